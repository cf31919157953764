import { readProperties, type PropertyLine } from "../../config/properties.js";
import { codePageRemedy } from "./decoding.js";
import { locate, splitLines, syntaxError, type Entry, type Findings, type Source } from "../entries.js";
import { checkCount } from "../limits.js";

/** Stands for a bad `\u`. Decoded text holds no NUL. */
const BAD_ESCAPE = "\0u";
const WINDOWS_REMEDY = "In a Windows path, double each backslash or use forward slashes.";

/** The parser stops at the first bad escape. With each of them marked it reads on, and all can be reported. */
function readPastBadEscapes(text: string): [read: PropertyLine[], isMarked: boolean] {
  try {
    return [readProperties(text), false];
  } catch {
    const marked = text.replaceAll("\\\\", "\0\0").replace(/\\u(?![\da-fA-F]{4})/g, BAD_ESCAPE);
    return [readProperties(marked.replaceAll("\0\0", "\\\\")), true];
  }
}

/** The key and the value without the no-break spaces around the separator, which the parser takes for letters. */
function withoutPadding(key: string, value: string, lead: string): Pick<Entry, "key" | "value"> {
  if (!lead.includes("\xa0")) return { key, value };
  const start = lead.indexOf("\xa0", endOfKey(lead));
  return { key: key.trimEnd(), value: start < 0 ? value : value.slice(lead.length - start) };
}

function endOfKey(line: string): number {
  let end = 0;
  while (end < line.length && !"=: \t\f".includes(line[end])) end += line[end] === "\\" ? 2 : 1;
  return end;
}

function isContinued(line: string): boolean {
  let kept = line.length;
  while (line[kept - 1] === "\\") kept--;
  return (line.length - kept) % 2 === 1;
}

/** The entry that starts at `lines[start]`, with the lines that continue it. */
function splitWritten(lines: readonly string[], start: number): Entry["written"] {
  const line = lines[start];
  let end = endOfKey(line);
  end += /^\s*[=:]?\s*/.exec(line.slice(end))![0].length;
  let last = start;
  while (last + 1 < lines.length && isContinued(lines[last])) last++;
  return [line.slice(0, end), [line.slice(end), ...lines.slice(start + 1, last + 1)].join("\n")];
}

/** Reads a `.properties` file, and names the lines that follow the habits of other formats. */
export function readPropertiesFile(text: string, source: Source, findings: Findings): Entry[] {
  // Joined files have a byte-order mark in the middle, and text from a web page is indented with no-break spaces.
  const lines = splitLines(text).map((line) => line.trimStart());
  const [read, isMarked] = readPastBadEscapes(lines.join("\n"));
  checkCount(read.length, source.path);

  const entries: Entry[] = [];
  let isInPem = false;
  for (const { key, value, line } of read) {
    const written = lines[line - 1];
    // The lines of a pasted key would be reported as unknown keys, and so be shown.
    if (isInPem) {
      isInPem = !written.startsWith("-----END");
      continue;
    }
    const parts = splitWritten(lines, line - 1);
    // An object that starts with a spread gets a shape of its own in V8, which slows every later use of it.
    const entry: Entry = { written: parts, ...withoutPadding(key, value, parts[0]), ...locate(source, line) };
    const refuse = (problem: string, remedy: string, property?: string): void => {
      findings.issues.push(syntaxError(problem, remedy, entry.origin, property));
    };
    const section = /^\[[^\]=]*\](?=\s*($|[#;]))/.exec(written)?.[0];
    if (section) {
      refuse("a .properties file has no [section] lines", 'Remove it, and write each key in full, as "section.key".');
      findings.strays.push({ ...entry, written: [section, ""] });
      continue;
    }
    if (/^(;|\/\/)/.test(written)) {
      refuse('";" and "//" do not start a comment', 'Start it with "#".');
      findings.strays.push(entry);
      continue;
    }
    if (isMarked && (key.includes(BAD_ESCAPE) || value.includes(BAD_ESCAPE))) {
      [entry.key, entry.value] = [key, value].map((part) => part.replaceAll(BAD_ESCAPE, "\\u"));
      refuse(
        "\\u is not followed by four hexadecimal digits",
        codePageRemedy(source, written) ?? WINDOWS_REMEDY,
        entry.key,
      );
    }
    if (/^["'“‘]new:\/\//i.test(value)) {
      refuse("a declaration in quotes is only text", "Remove the quotes.", key);
      // Read as it was meant, so that the component's properties are not all reported as unknown.
      entry.value = value.slice(1).replace(/["'”’]\s?$/, "");
    }
    isInPem = value.startsWith("-----BEGIN") && !value.includes("-----END");
    if (isInPem) refuse("the value stops at the end of its line", "End each line but its last with \\n\\.", key);
    entries.push(entry);
  }
  return entries;
}
