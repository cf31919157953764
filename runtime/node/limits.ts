import { failure, type PixieError } from "../errors.js";

/** Each limit holds for one source. Bytes alone would not bound memory: a line or a property costs far more. */
export const MAX_BYTES = 64 * 1024 * 1024;
const MAX_LINES = 2_000_000;
const MAX_PROPERTIES = 250_000;
const MAX_PLACEHOLDERS = 1_000_000;
const MAX_YAML_TOKENS = 2_000_000;
export const MAX_DEPTH = 100;
export const MAX_KEY_LENGTH = 1000;

function tooLarge(problem: string, origin: string, remedy: string = "Check the path, or split it up."): PixieError {
  return failure("SOURCE_TOO_LARGE", problem, remedy, { origin });
}

export function checkSize(bytes: number, origin: string, what: string = "it is"): void {
  if (bytes > MAX_BYTES) throw tooLarge(`${what} larger than the limit of 64 MiB`, origin);
}

export function checkLines(text: string, origin: string): void {
  const lineBreak = /\r\n?|\n/g;
  for (let lines = 1; lineBreak.test(text) && lineBreak.lastIndex < text.length; lines++) {
    if (lines === MAX_LINES) throw tooLarge("it has more than the limit of 2,000,000 lines", origin);
  }
}

export function checkCount(properties: number, origin: string): void {
  if (properties > MAX_PROPERTIES) throw tooLarge("it has more than the limit of 250,000 properties", origin);
}

export function checkDepth(depth: number, origin: string): void {
  if (depth > MAX_DEPTH) throw tooLarge("it is nested deeper than the limit of 100", origin, "Use dotted keys.");
}

/** A YAML parser holds some hundred bytes for each word, sign and run of spaces. */
export function checkTokens(tokens: number, origin: string): void {
  if (tokens > MAX_YAML_TOKENS) throw tooLarge("it has more than the limit of 2,000,000 words and signs", origin);
}

/** The YAML parser builds such text a character at a time, which takes forty times its size. */
export function checkQuoted(length: number, origin: string): void {
  if (length <= MAX_BYTES / 4) return;
  throw tooLarge("it has more than the limit of 16 MiB in double quotes", origin, "Use single quotes or a | block.");
}

export function checkPlaceholders(count: number, origin: string): void {
  if (count > MAX_PLACEHOLDERS) throw tooLarge("there are more than the limit of 1,000,000 placeholders", origin);
}

/** Aliases of aliases multiply. */
export function checkCopies(values: number, origin: string): void {
  if (values > MAX_PROPERTIES)
    throw tooLarge(
      "its aliases copy more than the limit of 250,000 values",
      origin,
      "Use fewer aliases within anchors.",
    );
}

export function checkGrowth(length: number, origin: string): void {
  if (length > MAX_BYTES)
    throw tooLarge(
      "with its placeholders filled in, the configuration grows past the limit of 64 MiB",
      origin,
      "Look for values that repeat each other.",
    );
}

export function checkKey(key: string, origin: string): void {
  if (key.length > MAX_KEY_LENGTH)
    throw tooLarge("a key is longer than the limit of 1,000 characters", origin, 'Check that the line has its "=".');
}
