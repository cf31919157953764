import { parseTree, printParseErrorCode, type Node, type ParseError } from "jsonc-parser";
import { SetupError } from "../../../transformer/hosts/projects/installation.js";
import type { TextFile } from "./files.js";

export function lineEndOf(text: string): string {
  return /\r\n|\r|\n/.exec(text)?.[0] ?? "\n";
}

/** Puts a member first in the object or array whose bracket is at `opening`, in the layout of its neighbours. */
export function insertFirst(text: string, opening: number, member: string, hasMembers: boolean): string {
  const [before, after] = [text.slice(0, opening + 1), text.slice(opening + 1)];
  const entry = hasMembers ? `${member},` : member;
  const [, restOfLine, indent] = /^([ \t]*(?:\/\/.*)?)(?:[ \t]*[\r\n])+([ \t]*)/.exec(after) ?? [];
  if (restOfLine !== undefined) {
    const line = `${lineEndOf(text)}${indent}${hasMembers ? "" : "  "}${entry}`;
    return before + restOfLine + line + after.slice(restOfLine.length);
  }
  if (after.startsWith(" ")) return `${before} ${entry}${after}`;
  return `${before}${entry}${hasMembers ? " " : ""}${after}`;
}

/** The tree of a JSON file that holds an object, or none if it holds only comments. */
export function parseObject({ path, text }: Pick<TextFile, "path" | "text">): Node | undefined {
  const errors: ParseError[] = [];
  const tree = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  if (errors.length) {
    const line = text.slice(0, errors[0].offset).split(/\r\n|\r|\n/).length;
    throw new SetupError(`${path}:${line} is not valid JSON (${printParseErrorCode(errors[0].error)}). Correct it.`);
  }
  if (tree && tree.type !== "object") throw new SetupError(`${path} must hold a JSON object.`);
  return tree;
}

/** The file's text with `key` added at the top, or in the object `section`. None if that place is taken. */
export function withJsonMember(
  file: Pick<TextFile, "path" | "text">,
  section: string | undefined,
  key: string,
  value: string | boolean,
): string | undefined {
  const { text } = file;
  const member = `"${key}": ${JSON.stringify(value)}`;
  const nested = section === undefined ? member : `"${section}": { ${member} }`;
  const root = parseObject(file);
  if (!root) return `${text}${text && lineEndOf(text)}{ ${nested} }${lineEndOf(text)}`;

  // Of two equal keys, the last one counts.
  const valueIn = (object: Node, name: string | undefined): Node | undefined =>
    object.children!.findLast(({ children }) => children![0].value === name)?.children![1];
  const add = (object: Node, entry: string): string =>
    insertFirst(text, object.offset, entry, object.children!.length > 0);
  const parent = section === undefined ? root : valueIn(root, section);
  if (!parent) return add(root, nested);
  return parent.type === "object" && !valueIn(parent, key) ? add(parent, member) : undefined;
}
