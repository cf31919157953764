import { printParseErrorCode, visit, type ParseErrorCode } from "jsonc-parser";
import type { PixieError } from "../../errors.js";
import { codePageRemedy } from "./decoding.js";
import { locate, syntaxError, type Entry, type Source } from "../entries.js";
import { checkDepth } from "../limits.js";
import { TreeEntries, keyBelow, notInList } from "./tree.js";

/** The member whose value is being read. */
interface Member {
  readonly key: string;
  readonly offset: number;
  readonly line: number;
}

/** The token at which the parser stopped. */
interface Spot {
  readonly offset: number;
  readonly length: number;
  readonly column: number;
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
function malformed(
  code: ParseErrorCode,
  text: string,
  { offset, length, column }: Spot,
  source: Source,
  origin: string,
): PixieError {
  const name = printParseErrorCode(code);
  const usual = /Escape|Unicode/.test(name)
    ? "In a Windows path, double each backslash or use forward slashes."
    : remedyAt(text, offset);
  const remedy = codePageRemedy(source, text.slice(offset - column, offset + length)) ?? usual;
  const words = name.replace(/\B[A-Z]/g, " $&").toLowerCase();
  return syntaxError(`this is not JSON: ${words} at column ${column + 1}`, remedy, origin);
}

/** Reads a JSON object. Nested objects become dotted keys, and arrays become lists. */
export function readJsonFile(text: string, source: Source): Entry[] {
  const tree = new TreeEntries(source);
  /** The key of each open object. */
  const parents: string[] = [];
  let member: Member | undefined;
  let list: { items: string[]; offset: number } | undefined;

  const originAt = (line: number): string => locate(source, line + 1).origin;
  const checkPlace = (isScalar: boolean, line: number): void => {
    if (list && !isScalar) throw notInList(originAt(line), member!.key);
  };
  const current = (line: number): Member => {
    if (member) return member;
    throw syntaxError("the file does not hold an object", 'Write it as { "key": "value" }.', originAt(line));
  };
  const add = (value: string | string[], start: number, end: number): void => {
    const { key, offset, line } = member!;
    tree.add(key, value, line + 1, [text.slice(offset, start), text.slice(start, end)]);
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
        member = { key: keyBelow(parents.at(-1)!, name), offset, line };
      },
      onArrayBegin(offset, _length, line) {
        current(line);
        checkPlace(false, line);
        list = { items: [], offset };
      },
      onArrayEnd(offset) {
        add(list!.items, list!.offset, offset + 1);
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
      onError(code, offset, length, line, column) {
        throw malformed(code, text, { offset, length, column }, source, originAt(line));
      },
    },
    { allowTrailingComma: true, allowEmptyContent: true },
  );
  return tree.entries;
}
