import { ConstructionFailedError, PixieError } from "../errors.js";

const ESCAPES: Record<string, string> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };

/** What is invisible, turns the direction of text, or is a command to the terminal. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\u061c\u200b\u200e\u200f\u2028-\u202e\u2066-\u2069\ufeff]/gu;

function escape(character: string): string {
  return ESCAPES[character] ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

/** Text on one line, with nothing unprintable in it. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, escape);
}

function rewrite(error: Error, message: string): void {
  error.stack = error.stack?.replace(error.message, () => message);
  error.message = message;
}

/** Makes the messages of a failed load safe to log. Of one in which users' code threw, only the `keys` are escaped. */
export function escapeMessages<T>(error: T, keys: readonly string[] = []): T {
  if (!(error instanceof ConstructionFailedError)) return error;
  if (error.culprits.length) {
    const unsafe = keys.filter((key) => key !== printable(key));
    for (const key of unsafe)
      rewrite(
        error,
        error.message.replaceAll(key, () => printable(key)),
      );
    return error;
  }
  for (const issue of error.issues) if (issue instanceof PixieError) rewrite(issue, printable(issue.message));
  return new ConstructionFailedError(error.issues) as T;
}
