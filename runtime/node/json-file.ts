import { printParseErrorCode, visit, type ParseErrorCode } from "jsonc-parser";
import type { PixieError } from "../errors.js";
import { locate, syntaxError, type Entry, type Source } from "./entries.js";
import { checkCount, checkDepth, checkSize } from "./limits.js";

/** The member whose value is being read. */
interface Member {
  readonly key: string;
  readonly offset: number;
  readonly line: number;
}

function remedyAt(text: string, offset: number): string {
  const rest = text.slice(offset, offset + 9);
  if (/\d,$/.test(text.slice(offset - 2, offset)) && /^\d/.test(rest))
    return "Use a point for decimals, and no separator for thousands.";
  if (rest.startsWith("#")) return 'Start a comment with "//".';
  if (rest.startsWith("```")) return "Remove the Markdown fence.";
  if (/^(NaN|-?Infinity)/.test(rest)) return "JSON has no NaN or Infinity.";
  return "Check the commas and brackets, and put keys and text in straight double quotes.";
}

/** The parser's own position and code, and never the text, which may be a secret. */
function malformed(code: ParseErrorCode, text: string, offset: number, column: number, origin: string): PixieError {
  const name = printParseErrorCode(code);
  const remedy = /Escape|Unicode/.test(name)
    ? "In a Windows path, double each backslash or use forward slashes."
    : remedyAt(text, offset);
  const words = name.replace(/\B[A-Z]/g, " $&").toLowerCase();
  return syntaxError(`this is not JSON: ${words} at column ${column + 1}`, remedy, origin);
}

/** Reads a JSON object. Nested objects become dotted keys, and arrays become lists. */
export function readJsonFile(text: string, source: Source): Entry[] {
  const entries: Entry[] = [];
  /** The key of each open object. */
  const parents: string[] = [];
  let member: Member | undefined;
  let list: { items: string[]; offset: number } | undefined;
  let keyBytes = 0;

  const originAt = (line: number): string => locate(source, line + 1).origin;
  const checkPlace = (isScalar: boolean, line: number): void => {
    if (list && !isScalar) {
      const remedy = "Use text, numbers and booleans. To list components, declare each, and write its @name here.";
      throw syntaxError("a list cannot hold an object, a list or null", remedy, originAt(line), member!.key);
    }
  };
  const current = (line: number): Member => {
    if (member) return member;
    throw syntaxError("the file does not hold an object", 'Write it as { "key": "value" }.', originAt(line));
  };
  const add = (value: string, start: number, end: number, items?: string[]): void => {
    const { key, offset, line } = member!;
    // A long key is repeated in each key below it, so that a small file could fill the memory.
    checkSize((keyBytes += key.length), source.path, "its keys, written in full, are");
    const written = [text.slice(offset, start), text.slice(start, end)] as const;
    checkCount(entries.push({ key, value, items, written, ...locate(source, line + 1) }), source.path);
  };

  visit(
    text,
    {
      onObjectBegin(_offset, _length, line) {
        checkPlace(false, line);
        checkDepth(parents.push(member?.key ?? ""), originAt(line));
      },
      onObjectEnd: () => void parents.pop(),
      onObjectProperty(name, offset, _length, line) {
        const parent = parents.at(-1)!;
        member = { key: parent && name ? `${parent}.${name}` : parent || name, offset, line };
      },
      onArrayBegin(offset, _length, line) {
        current(line);
        checkPlace(false, line);
        list = { items: [], offset };
      },
      onArrayEnd(offset) {
        add(list!.items.join(", "), list!.offset, offset + 1, list!.items);
        list = undefined;
      },
      onLiteralValue(literal: unknown, offset, length, line) {
        current(line);
        checkPlace(literal !== null, line);
        if (literal === null) return;
        // A number keeps its digits: the parameter may be a bigint or a string.
        const value = typeof literal === "string" ? literal : text.slice(offset, offset + length);
        if (list) list.items.push(value);
        else add(value, offset, offset + length);
      },
      onError(code, offset, _length, line, column) {
        throw malformed(code, text, offset, column, originAt(line));
      },
    },
    { allowTrailingComma: true, allowEmptyContent: true },
  );
  return entries;
}
