import { printable } from "../../../runtime/errors.js";

// Pieces of TypeScript as text. A line break in a piece is always layout: text from the user goes through `quote`.

/** A piece does not know how deep it will be indented, so that this is less than a line. */
const MAX_INLINE = 96;

const IDENTIFIER = /^[A-Za-z_$][\w$]*$/;

export function isIdentifier(text: string): boolean {
  return IDENTIFIER.test(text);
}

/** A string literal. "<" is escaped before a "/" or a "!", so that the file may be put into a page. */
export function quote(text: string): string {
  return printable(JSON.stringify(text)).replace(/<(?=[/!])/g, "\\u003c");
}

/** The key of an object literal. A plain `__proto__` would set the prototype. */
export function keyOf(name: string): string {
  if (name === "__proto__") return `[${quote(name)}]`;
  return isIdentifier(name) ? name : quote(name);
}

export function member(object: string, name: string): string {
  return isIdentifier(name) ? `${object}.${name}` : `${object}[${quote(name)}]`;
}

function indent(text: string): string {
  return text.replace(/^(?=.)/gm, "  ");
}

function isInline(text: string): boolean {
  return text.length <= MAX_INLINE && !text.includes("\n");
}

/** On one line if that is short, and otherwise with a line for each item. */
function list(open: string, items: readonly string[], close: string, pad: string = ""): string {
  if (!items.length) return open + close;
  const line = `${open}${pad}${items.join(", ")}${pad}${close}`;
  return isInline(line) ? line : column(open, items, close);
}

/** A line for each item. */
export function column(open: string, items: readonly string[], close: string): string {
  return `${open}\n${indent(items.map((item) => `${item},`).join("\n"))}\n${close}`;
}

export function array(items: readonly string[]): string {
  return list("[", items, "]");
}

export function braces(items: readonly string[]): string {
  return list("{", items, "}", " ");
}

/** An object literal of the fields that have a value. */
export function object(fields: Readonly<Record<string, string | false | undefined>>): string {
  return braces(Object.entries(fields).flatMap(([key, value]) => (value ? `${key}: ${value}` : [])));
}

/** A last argument of several lines begins on the line of the call. */
export function call(callee: string, args: readonly string[]): string {
  const line = `${callee}(${args.join(", ")})`;
  const opening = line.split("\n", 1)[0];
  const hugs = args.at(-1)?.includes("\n") && args.slice(0, -1).every(isInline) && isInline(opening);
  return hugs ? line : list(`${callee}(`, args, ")");
}

export function block(statements: readonly string[]): string {
  return statements.length ? `{\n${indent(statements.join("\n"))}\n}` : "{}";
}

/** The statements of each paragraph, with an empty line between those that have any. */
export function paragraphs(...parts: readonly (readonly string[])[]): string[] {
  return parts.filter((part) => part.length).flatMap((part, index) => (index ? ["", ...part] : part));
}

/** The variables that some code mentions. The names of members and of getters are none. */
export function mentionsIn(code: string): Set<string> {
  return new Set(code.replace(/"(?:[^"\\]|\\.)*"/g, "").match(/(?<![\w$.]|\bget )[A-Za-z_$][\w$]*(?![\w$]*:)/g));
}

/** A variable, and its type if that is not inferred. To write a type may import it, so that is put off until it is needed. */
export type Parameter = readonly [name: string, type?: () => string];

/** The list of parameters, without those that the body does not use, for projects that forbid those. */
function parametersFor(parameters: readonly Parameter[], body: string): string {
  const used = parameters.length ? mentionsIn(body) : new Set();
  const kept = parameters.slice(0, parameters.findLastIndex(([name]) => used.has(name)) + 1);
  return `(${kept.map(([name, type]) => `${used.has(name) ? "" : "_"}${name}${type ? `: ${type()}` : ""}`).join(", ")})`;
}

export function arrow(names: readonly string[], body: string): string {
  const parameters = names.map((name): Parameter => [name]);
  return `${parametersFor(parameters, body)} => ${body}`;
}

export function method(name: string, parameters: readonly Parameter[], body: string): string {
  return `${name}${parametersFor(parameters, body)} ${body}`;
}
