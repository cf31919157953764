import MagicString from "magic-string";
import { DESCRIPTOR_METHOD, LAYERS } from "../../runtime/descriptor.js";
import {
  CALLERS_TOKEN,
  LAYER_RECORDER,
  lostNameOf,
  type FunctionEdit,
  type LayerEdit,
  type CallEdit,
  type ClassLink,
  type FileAnalysis,
  type ImportEdit,
  type OverrideEdit,
} from "../analysis/result.js";

const DEFAULT_FUNCTION = "__pixieDefault";

const RECORDER_TEXT =
  `function ${LAYER_RECORDER}(layers) { return (layer) => { layers.unshift(layer); ` +
  `Reflect.defineProperty(layer, "${LAYERS}", { value: layers, configurable: true }); }; }`;

/** JSON on one line: JavaScript counts two separators as line ends that JSON leaves bare. */
function literal(value: unknown): string {
  return JSON.stringify(value).replace(/[\u2028\u2029]/g, (separator) => `\\u${separator.charCodeAt(0).toString(16)}`);
}

function linkStatements(links: readonly ClassLink[]): string {
  const member = (name: string): string => (/^[A-Za-z_$][\w$]*$/.test(name) ? `.${name}` : `[${literal(name)}]`);
  const cases = links.map(
    ({ id, path: [root, ...rest] }) => `case ${literal(id)}: return ${root}${rest.map(member).join("")};`,
  );
  return `switch (__id) { ${cases.join(" ")} } `;
}

/** An id that is not linked gives nothing, since the runtime asks every class for some. */
function descriptorMethodText(name: string, descriptor: unknown, links: readonly ClassLink[]): string {
  if (!links.length) return `${name}() { return ${literal(descriptor)}; }`;
  return `${name}(__id) { ${linkStatements(links)}if (!__id) return ${literal(descriptor)}; }`;
}

/** `Object` itself may be the name of an import. */
function editFunction(edited: MagicString, edit: FunctionEdit): void {
  const { place, end, descriptor, links } = edit;
  const lostName = lostNameOf(edit);
  const name = lostName === undefined ? "" : `name: { value: ${literal(lostName)} }, `;
  const opening = "globalThis.Object.defineProperties(";
  const closing = `, { ${name}${DESCRIPTOR_METHOD}: { ${descriptorMethodText("value", descriptor, links)} } })`;
  if (place.kind === "expression") {
    edited.appendLeft(place.start, ` /*#__PURE__*/ ${opening}`);
    edited.appendLeft(end, closing + (place.endsStatement ? ";" : ""));
    return;
  }
  edited.appendLeft(place.position, `${opening}${place.name ?? DEFAULT_FUNCTION}${closing}; `);
  if (place.name === undefined) edited.appendLeft(place.namePosition, ` ${DEFAULT_FUNCTION}`);
}

function tokenText({ token, links, variable }: CallEdit): string {
  const object = links.length
    ? `${literal(token).slice(0, -1)},"link":(__id) => { ${linkStatements(links)}}}`
    : literal(token);
  return variable ? `${variable} || (${variable} = ${object})` : object;
}

function argumentText(call: CallEdit): string {
  if (!call.isForwarded) return tokenText(call);
  return call.token ? `${CALLERS_TOKEN} || (${tokenText(call)})` : CALLERS_TOKEN;
}

function prologueText({ holders, rest }: OverrideEdit): string {
  const take = (holder: string, removal: string, guard: string = ""): string =>
    ` if (!${CALLERS_TOKEN} && ${guard}${holder} && ${holder}.pixie > 0) { ${CALLERS_TOKEN} = ${holder}; ${removal}; }`;
  const list = rest?.name;
  return [
    rest ? ` var ${CALLERS_TOKEN};` : "",
    list ? take(`${list}[${list}.length - 1]`, `${list}.pop()`, `${list}.length > ${rest.keeps} && `) : "",
    ...holders.map((holder) => take(holder, `${holder} = void 0`)),
  ].join("");
}

function importText({ name, specifier, isRequire }: ImportEdit): string {
  return isRequire
    ? `import ${name} = require(${literal(specifier)});`
    : `import * as ${name} from ${literal(specifier)};`;
}

function addRecorders(edited: MagicString, { variable, wrappers, annotations }: LayerEdit): void {
  const repeated = annotations.map(({ start, end }) => `${edited.original.slice(start, end)} `).join("");
  edited.appendRight(wrappers[0].start, `@${LAYER_RECORDER}(${variable} = []) ${repeated}`);
  for (const { end } of wrappers) edited.appendRight(end, ` @${LAYER_RECORDER}(${variable}) ${repeated}`);
}

/** See `es5.ts`. */
function hidingText(self: string = "this"): string {
  return ` static { ${self} && Object.defineProperty(${self}, ${literal(DESCRIPTOR_METHOD)}, { enumerable: false }); }`;
}

/**
 * Applies an analysis to the text that it was made from. Every line keeps its number.
 * `es5Names` is given if TypeScript is to compile the result to ES5.
 */
export function editText(
  text: string,
  { decorators, classes, functions, calls, overrides, imports }: FileAnalysis,
  es5Names?: ReadonlyMap<number, string>,
): MagicString {
  const edited = new MagicString(text);
  for (const { start, end } of decorators)
    edited.update(start, end, text.slice(start, end).replace(/[^\r\n\u2028\u2029]/g, " "));
  for (const edit of imports)
    edited.appendLeft(edit.position, (edit.statement && text[edit.position - 1] !== ";" ? ";" : "") + importText(edit));
  for (const { position, end, descriptor, links } of classes) {
    edited.appendLeft(position, ` static ${descriptorMethodText(DESCRIPTOR_METHOD, descriptor, links)}`);
    if (es5Names) edited.appendLeft(position, hidingText(es5Names.get(end)));
  }
  for (const edit of functions) editFunction(edited, edit);
  for (const edit of overrides) {
    if (!edit.rest) edited.appendLeft(edit.parameterPosition, `${edit.hasParameters ? ", " : ""}${CALLERS_TOKEN}?`);
    edited.appendLeft(edit.bodyPosition, prologueText(edit));
  }
  for (const call of calls) edited.appendLeft(call.position, (call.hasArguments ? ", " : "") + argumentText(call));
  const layers = classes.flatMap((edit) => edit.layers ?? []);
  for (const edit of layers) addRecorders(edited, edit);
  if (layers.length) edited.append(`\n${RECORDER_TEXT}`);
  const variables = [...calls, ...layers].flatMap(({ variable }) => variable ?? []);
  // A `var` without a value is usable before its module has run, as it must be in an import cycle.
  if (variables.length) edited.append(`\nvar ${variables.join(", ")};\n`);
  return edited;
}
