import { parse } from "dotenv";
import { locate, splitLines, syntaxError, type Entry, type Findings, type Source } from "../entries.js";
import { checkCount } from "../limits.js";

const ASSIGNMENT = /^\s*(?:export\s+)?([\w.-]+)(?:\s*=|:(?=\s))/;

function parseLines(lines: readonly string[]): Record<string, string> {
  // The scanner is linear, whereas the default parser's pattern overflows the stack on a long quoted value.
  return parse(lines.join("\n"), { fast: true });
}

/**
 * The indexes of the lines that are neither blank, nor comments, nor within a quoted value.
 *
 * dotenv gives no positions, drops repeated names and skips what it cannot read. So it is asked about a copy in which
 * every line assigns to a name made from its index: the names that come back are those outside quotes.
 */
function findStarts(lines: readonly string[]): number[] {
  const numbered = lines.map((line, index) => {
    if (/^\s*(#|$)/.test(line)) return line;
    const lead = ASSIGNMENT.exec(line)?.[0];
    return `L${index}=${lead ? line.slice(lead.length) : `#${line}`}`;
  });
  return Object.keys(parseLines(numbered)).map((name) => Number(name.slice(1)));
}

/** Reads the variables of a `.env` file. */
export function readEnvFile(text: string, source: Source, findings: Findings): Entry[] {
  const lines = splitLines(text);
  const starts = findStarts(lines);
  checkCount(starts.length, source.path);

  return starts.flatMap((start, index): Entry[] => {
    const place = locate(source, start + 1);
    const [lead, variable] = ASSIGNMENT.exec(lines[start]) ?? [];
    if (!lead || !variable) {
      // The line may be part of a secret, so that it is not kept for display.
      findings.issues.push(
        lines[start].trimStart().startsWith("[")
          ? syntaxError("a .env file has no [section] lines", "Remove it, and write each name in full.", place.origin)
          : syntaxError(
              "this line is not NAME=value",
              'Start a comment with "#", and quote a value of several lines.',
              place.origin,
            ),
      );
      return [];
    }
    const rest = lines[start].slice(lead.length);
    const value = parseLines([`value=${rest}`, ...lines.slice(start + 1, starts[index + 1])]).value;
    const quote = /^\s*(["'`])/.exec(rest)?.[1];
    // Where such a value ends is unknown, and its later lines would be shown as the names of variables.
    if (quote ? value.startsWith(quote) : value.startsWith("-----BEGIN") && !value.includes("-----END")) {
      const problem = quote
        ? "the value does not end with its closing quote"
        : "the value stops at the end of its line";
      throw syntaxError(problem, "Put the whole value in one pair of quotes.", place.origin, variable);
    }
    return [{ key: variable, value, variable, isVerbatim: quote === "'", written: [lead.trimStart(), rest], ...place }];
  });
}
