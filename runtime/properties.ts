import { failure } from "./errors.js";

export type PropertyLine = [key: string, value: string, line: number];

const ESCAPES: Record<string, string> = { t: "\t", n: "\n", r: "\r", f: "\f" };

function unescape(text: string, origin: string): string {
  return text.replace(/\\(u[\da-fA-F]{4}|[^])/g, (_, escape: string): string => {
    if (escape === "u") {
      throw failure(
        "INVALID_PROPERTIES",
        "\\u is not followed by four hexadecimal digits",
        "In a Windows path, double each backslash or use forward slashes.",
        { origin },
      );
    }
    return escape[1] ? String.fromCharCode(parseInt(escape.slice(1), 16)) : (ESCAPES[escape] ?? escape);
  });
}

function splitEntry(text: string, line: number, prefix: string): PropertyLine {
  // A loop, because a pattern with an alternative for escapes overflows the stack on a very long key.
  let end = 0;
  while (end < text.length && !"=: \t\f".includes(text[end])) end += text[end] === "\\" ? 2 : 1;
  const key = text.slice(0, end);
  const value = text.slice(end).replace(/^[ \t\f]*[=:]?[ \t\f]*/, "");
  return text.includes("\\")
    ? [unescape(key, prefix + line), unescape(value, prefix + line), line]
    : [key, value, line];
}

/** Every entry, repeated keys too, with the line on which it starts. An error's origin is `prefix` and a line. */
export function readProperties(text: string, prefix: string = "line "): PropertyLine[] {
  const entries: PropertyLine[] = [];
  let pending = "";
  let start = 0;
  let number = 0;
  for (const indented of `${text.replace(/^\uFEFF/, "")}\n`.split(/\r\n?|\n/)) {
    const line = indented.replace(/^[ \t\f]+/, "");
    number++;
    if (!pending) {
      if (!line || line[0] === "#" || line[0] === "!") continue;
      start = number;
    }
    let slashes = 0;
    while (line[line.length - 1 - slashes] === "\\") slashes++;
    if (slashes % 2) {
      pending += line.slice(0, -1);
    } else {
      entries.push(splitEntry(pending + line, start, prefix));
      pending = "";
    }
  }
  return entries;
}

/** Reads `.properties` text as `java.util.Properties.load` does, in order, and drops a byte-order mark. */
export function parseProperties(text: string): Map<string, string> {
  return new Map(readProperties(text).map(([key, value]) => [key, value]));
}
