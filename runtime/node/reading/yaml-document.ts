import type * as Yaml from "yaml";
import type { PixieError } from "../../errors.js";
import { codePageRemedy } from "./decoding.js";
import { syntaxError, type Source } from "../entries.js";
import { MAX_DEPTH, checkDepth, checkQuoted, checkTokens } from "../limits.js";

/** The one document of a YAML file, with no syntax error in it. */
export interface YamlDocument {
  readonly root: Yaml.ParsedNode | null;
  /** The line, from 1, of a place in the text. */
  lineAt(offset: number): number;
}

const QUOTE = "Put the value in quotes.";
const LAYOUT = 'Check the indentation, put a space after each key\'s ":", and quote a value that holds ": ".';

/** The parser's own messages quote the text, which may be a secret. */
const FAULTS: Partial<Record<Yaml.ErrorCode, [problem: string, remedy: string]>> = {
  TAB_AS_INDENT: ["a tab is used to indent", "Indent with spaces."],
  BAD_INDENT: ["the indentation does not fit, or a bracket is not closed", "Align the keys of one object."],
  BAD_DQ_ESCAPE: ["a backslash in double quotes starts no escape", "Put a Windows path or a pattern in single quotes."],
  BAD_SCALAR_START: ["a value without quotes cannot start with this sign", QUOTE],
  BLOCK_AS_IMPLICIT_KEY: ['a value holds ": ", or the next line is indented too far', LAYOUT],
  MULTILINE_IMPLICIT_KEY: ['a line is not "key: value"', LAYOUT],
  MISSING_CHAR: ["a quote, a bracket, a comma, a colon or a space is missing", LAYOUT],
};

/** Habits that the parser's code alone would not explain, by the line up to the fault and from there on. */
function adviceFor(before: string, after: string): string | undefined {
  if (after.startsWith("@")) return 'Put a reference in quotes, as "@name".';
  if (after.startsWith("```")) return "Remove the Markdown fence.";
  if (before.endsWith("$") && after.startsWith("{")) return "Within [ ] or { }, put a placeholder in quotes.";
  if (/^\s*(\/\/|;)/.test(before + after)) return 'Start a comment with "#".';
  if (/^\s*[\w.-]+\s*=/.test(before + after)) return 'Write "key: value", not "key = value".';
  if (/(^|:) *\xa0/.test(before + after)) return "Replace the no-break spaces with plain ones.";
  return undefined;
}

function malformed({ code, pos }: Yaml.YAMLError, text: string, lines: Yaml.LineCounter, source: Source): PixieError {
  const [offset] = pos;
  const { line, col } = lines.linePos(offset);
  const [problem, remedy] = FAULTS[code] ?? [code.replaceAll("_", " ").toLowerCase(), LAYOUT];
  const [before, after] = [text.slice(offset - col + 1, offset), text.slice(offset, offset + 200).split("\n")[0]];
  const advice = codePageRemedy(source, before + after) ?? adviceFor(before, after);
  return syntaxError(`this is not YAML: ${problem} at column ${col}`, advice ?? remedy, `${source.path}:${line}`);
}

/** The parser is fed by hand, so that a limit stops it before the memory or the stack is full. */
function* tokensOf(yaml: typeof Yaml, text: string, lines: Yaml.LineCounter, path: string): Generator<Yaml.CST.Token> {
  const parser = new yaml.Parser(lines.addNewLine);
  lines.addNewLine(0);
  let count = 0;
  let quoted = 0;
  for (const lexeme of new yaml.Lexer().lex(text)) {
    if (lexeme !== yaml.CST.SCALAR) checkTokens(++count, path);
    if (lexeme.startsWith('"')) checkQuoted((quoted += lexeme.length), path);
    yield* parser.next(lexeme);
    // Beside the open objects, the stack holds the document, a list and a scalar.
    const depth = parser.stack.length - 3;
    if (depth > MAX_DEPTH) checkDepth(depth, `${path}:${lines.lineStarts.length}`);
  }
  yield* parser.end();
}

/** Every scalar is text, as it was written. A `---` with nothing after it is no document. */
export function parseYaml(yaml: typeof Yaml, text: string, source: Source): YamlDocument {
  const { path } = source;
  const lines = new yaml.LineCounter();
  const lineAt = (offset: number): number => lines.linePos(offset).line;
  // The library looks for repeated keys in quadratic time. They are reported later, as in every format.
  const composer = new yaml.Composer({ schema: "failsafe", uniqueKeys: false, merge: false });
  let root: Yaml.ParsedNode | null = null;
  for (const { contents, errors, range } of composer.compose(tokensOf(yaml, text, lines, path), true, text.length)) {
    if (errors.length) throw malformed(errors[0], text, lines, source);
    if (!contents || contents.range[0] === contents.range[1]) continue;
    if (root) {
      const remedy = "Put each document in a file of its own, and list the files as sources.";
      throw syntaxError("a second document starts here", remedy, `${path}:${lineAt(range[0])}`);
    }
    root = contents;
  }
  return { root, lineAt };
}
