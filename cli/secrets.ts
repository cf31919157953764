import { append } from "../runtime/plan/lists.js";
import { declaredClassName } from "../runtime/config/settings.js";
import type { Entry } from "../runtime/node/entries.js";
import { isSecret } from "../runtime/config/secrets.js";

export const HIDDEN = "(hidden)";

/** A shorter secret would be found in ordinary words, and the gaps would give it away. */
const MIN_REDACTED_LENGTH = 4;

export function holdsSecret(entry: Entry): boolean {
  // A declaration names a class, whatever the component is called. Its text may still be a URL with a password.
  if (declaredClassName(entry) !== undefined) return isSecret("", entry.written[1]);
  return !!entry.secret || isSecret(entry.key, entry.value);
}

/** The ways in which code may quote a secret: whole, by its items or lines, or just the password in it. */
function formsOf({ value, items = [] }: Entry): string[] {
  const passwords = [...value.matchAll(/:\/\/[^/@:]*:([^/@]*)@|=([^\s;&=]+)/g)].map((found) => found[1] ?? found[2]);
  return [value, JSON.stringify(value).slice(1, -1), ...items, ...value.split(/[\n,]/), ...passwords].map((form) =>
    form.trim(),
  );
}

/** By their first characters, and the longest first, so that a text is not searched once for each secret. */
function indexSecrets(entries: readonly Entry[]): Map<string, string[]> {
  const index = new Map<string, string[]>();
  const secrets = [...new Set(entries.filter(holdsSecret).flatMap(formsOf))].sort((a, b) => b.length - a.length);
  for (const secret of secrets) {
    if (secret.length >= MIN_REDACTED_LENGTH) append(index, secret.slice(0, MIN_REDACTED_LENGTH), secret);
  }
  return index;
}

/** Takes the secrets out of text that the user's own code wrote, such as the message of what a constructor threw. */
export function redactor(entries: readonly Entry[]): (text: string) => string {
  let index: Map<string, string[]> | undefined;
  return (text) => {
    index ??= indexSecrets(entries);
    let result = "";
    let copied = 0;
    for (let at = 0; at < text.length; at++) {
      const secret = index.get(text.slice(at, at + MIN_REDACTED_LENGTH))?.find((each) => text.startsWith(each, at));
      if (!secret) continue;
      result += text.slice(copied, at) + HIDDEN;
      copied = at + secret.length;
      at = copied - 1;
    }
    return result + text.slice(copied);
  };
}
