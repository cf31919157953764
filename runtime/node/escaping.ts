import { ConstructionFailedError, PixieError } from "../errors.js";

/** Escapes what a terminal or a log would act on, such as a line break in a key. */
export function escaped(text: string): string {
  return text.replace(/[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu, (character) =>
    character < " "
      ? JSON.stringify(character).slice(1, -1)
      : `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

function rewrite(error: Error, message: string): void {
  error.stack = error.stack?.replace(error.message, () => message);
  error.message = message;
}

/** Makes the messages of a failed load safe to log. Of one in which users' code threw, only the `keys` are escaped. */
export function escapeMessages<T>(error: T, keys: readonly string[] = []): T {
  if (!(error instanceof ConstructionFailedError)) return error;
  if (error.culprits.length) {
    const unsafe = keys.filter((key) => key !== escaped(key));
    for (const key of unsafe)
      rewrite(
        error,
        error.message.replaceAll(key, () => escaped(key)),
      );
    return error;
  }
  for (const issue of error.issues) if (issue instanceof PixieError) rewrite(issue, escaped(issue.message));
  return new ConstructionFailedError(error.issues) as T;
}
