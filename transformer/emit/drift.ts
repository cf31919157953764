import type {
  CallEdit,
  ClassEdit,
  FileAnalysis,
  FunctionEdit,
  ImportEdit,
  OverrideEdit,
  Span,
} from "../analysis/result.js";

const COMMENTS = /\/\/[^\r\n\u2028\u2029]*|\/\*.*?\*\//gs;

function splitsWord(text: string, position: number): boolean {
  return position > 0 && /^[\p{ID_Continue}$]{2}$/u.test(text.slice(position - 1, position + 1));
}

/** A file that breaks off in the middle of a class ends without the brace. */
function closesWith(text: string, end: number, bracket: string): boolean {
  return text[end - 1] === bracket || (end <= text.length && !text.slice(end).trim());
}

function fitsDecorator(text: string, { start, end }: Span): boolean {
  return text[start] === "@" && /\S/.test(text[end - 1] ?? "") && !splitsWord(text, end);
}

function fitsClass(text: string, { position, end }: ClassEdit): boolean {
  return text[position - 1] === "{" && closesWith(text, end, "}");
}

function fitsFunction(text: string, { place, end }: FunctionEdit): boolean {
  if (place.kind === "declaration") return text[place.namePosition] === "(" && !splitsWord(text, place.position);
  const opens = /^(\(|async\b|function\b)/.test(text.slice(place.start, end));
  return opens && end <= text.length && !splitsWord(text, place.start) && !splitsWord(text, end);
}

function fitsCall(text: string, { position, end, hasArguments }: CallEdit): boolean {
  const rest = text.slice(position, end).replace(COMMENTS, "");
  return hasArguments ? /^\s*(,\s*)?\)$/.test(rest) : text[position - 1] === "(" && /^\s*\)$/.test(rest);
}

function fitsOverride(text: string, { parameterPosition, hasParameters, bodyPosition, end }: OverrideEdit): boolean {
  const fitsParameter = hasParameters ? !splitsWord(text, parameterPosition) : text[parameterPosition - 1] === "(";
  return fitsParameter && text[bodyPosition - 1] === "{" && closesWith(text, end, "}");
}

function fitsImport(text: string, { position }: ImportEdit): boolean {
  return position <= text.length && !splitsWord(text, position);
}

/** The position of the first edit at which the text does not have what the edit expects there. */
export function findDrift(text: string, analysis: FileAnalysis): number | undefined {
  const { decorators, classes, functions, calls, overrides, imports } = analysis;
  const recorded = classes.flatMap(({ layers }) => (layers ? [...layers.wrappers, ...layers.annotations] : []));
  const positions = [
    ...[...decorators, ...recorded].filter((span) => !fitsDecorator(text, span)).map(({ start }) => start),
    ...classes.filter((edit) => !fitsClass(text, edit)).map(({ position }) => position),
    ...functions.filter((edit) => !fitsFunction(text, edit)).map(({ end }) => Math.min(end, text.length)),
    ...calls.filter((edit) => !fitsCall(text, edit)).map(({ position }) => position),
    ...overrides.filter((edit) => !fitsOverride(text, edit)).map(({ bodyPosition }) => bodyPosition),
    ...imports.filter((edit) => !fitsImport(text, edit)).map(({ position }) => position),
  ];
  return positions.sort((a, b) => a - b)[0];
}
