import { failure } from "../errors.js";

/** An entry, and the line on which it starts. */
export class PropertyLine {
  constructor(
    readonly key: string,
    readonly value: string,
    readonly line: number,
  ) {}

  // These are getters, since a large file has hundreds of thousands of entries.

  get kind(): "property" {
    return "property";
  }

  get origin(): string {
    return `line ${this.line}`;
  }
}

const ESCAPES: Record<string, string> = { t: "\t", n: "\n", r: "\r", f: "\f" };

function unescape(text: string, origin: string): string {
  const decode = (_: string, escape: string): string => {
    if (escape === "u") {
      throw failure(
        "INVALID_PROPERTIES",
        "\\u is not followed by four hexadecimal digits",
        "In a Windows path, double each backslash or use forward slashes.",
        { origin },
      );
    }
    return escape[1] ? String.fromCharCode(parseInt(escape.slice(1), 16)) : (ESCAPES[escape] ?? escape);
  };
  // In slices, because `replace` gathers all its matches first, which takes gigabytes for a line of millions.
  return text.replace(/(?:\\u[\da-fA-F]{4}|\\?[^]){1,9999}/g, (slice) =>
    slice.replace(/\\(u[\da-fA-F]{4}|[^])/g, decode),
  );
}

function isBlank(character: string): boolean {
  return character === " " || character === "\t" || character === "\f";
}

function isSeparator(character: string): boolean {
  return character === "=" || character === ":";
}

function skipBlanks(text: string, index: number): number {
  while (index < text.length && isBlank(text[index])) index++;
  return index;
}

function splitEntry(text: string, line: number, prefix: string): PropertyLine {
  let end = 0;
  while (end < text.length && !isSeparator(text[end]) && !isBlank(text[end])) end += text[end] === "\\" ? 2 : 1;
  const gap = skipBlanks(text, end);
  const key = text.slice(0, end);
  const value = text.slice(isSeparator(text.charAt(gap)) ? skipBlanks(text, gap + 1) : gap);
  return text.includes("\\")
    ? new PropertyLine(unescape(key, prefix + line), unescape(value, prefix + line), line)
    : new PropertyLine(key, value, line);
}

/** Every entry, repeated keys too. An error's origin is `prefix` and a line. */
export function readProperties(text: string, prefix: string = "line "): PropertyLine[] {
  const entries: PropertyLine[] = [];
  const lines = `${text.replace(/^\uFEFF/, "")}\n`.split(text.includes("\r") ? /\r\n?|\n/ : "\n");
  let pending = "";
  let start = 0;
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index].slice(skipBlanks(lines[index], 0));
    if (!pending) {
      if (!line || line[0] === "#" || line[0] === "!") continue;
      start = index + 1;
    }
    let kept = line.length;
    while (kept && line[kept - 1] === "\\") kept--;
    if ((line.length - kept) % 2) {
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
  return new Map(readProperties(text).map(({ key, value }) => [key, value]));
}
