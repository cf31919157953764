import { append } from "../runtime/plan/lists.js";
import type { Entry } from "../runtime/node/entries.js";
import { isDeclaration } from "../runtime/node/combining/overrides.js";
import { isSecret } from "../runtime/config/secrets.js";

export const HIDDEN = "(hidden)";

/** A shorter secret would be found in ordinary words, and the gaps would give it away. */
const MIN_REDACTED_LENGTH = 4;

export function holdsSecret(entry: Entry): boolean {
  // A declaration names a class, whatever the component is called. Its text may still be a URL with a password.
  if (isDeclaration(entry) || entry.namesComponent) return isSecret("", entry.written[1]);
  return !!entry.secret || isSecret(entry.key, entry.value);
}

/** Where a value holds a password: after a user's name, in place of one, in a pair, in JSON, or in a header. */
const PASSWORDS =
  /:\/\/[^/@:]*:([^@\s]{1,999})@|[:/]([^\s:/@]+)@|=([^\s;&=]+)|":\s*"([^"]+)"|\b(?:bearer|basic) (\S+)/gi;

/** The piece of its input that `JSON.parse` quotes. */
const JSON_EXCERPT = /(?:Unexpected token '[^]', )?(?:\.\.\.)?"([^]{1,45}?)"(?:\.\.\.)? is not valid JSON/g;

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** The text as it is, and as it would stand in JSON, a URL or a form. */
function encodingsOf(text: string): string[] {
  if (/^[\w.-]*$/.test(text)) return [text];
  // This mends half of a surrogate pair, for which the encoders would throw.
  const whole = Buffer.from(text).toString();
  const url = Object.assign(new URL("http://host"), { password: whole });
  const inForm = new URLSearchParams({ "": whole }).toString().slice(1);
  const inJson = JSON.stringify(text).slice(1, -1);
  return [text, inJson, decoded(text), encodeURIComponent(whole), encodeURI(whole), url.password, inForm];
}

/** The ways in which code may quote a secret: whole, by its parts, items or lines, or just the password in it. */
function formsOf({ value, items = [], placeholders = [] }: Entry): string[] {
  const passwords = [...value.matchAll(PASSWORDS)].map((found) => found.slice(1).find(Boolean)!);
  const parts = placeholders.filter(({ secret }) => secret).map(({ text }) => text);
  const pieces = new Set(
    [value, ...items, ...value.split(/[\n,]/), ...passwords, ...parts].map((piece) => piece.trim()),
  );
  return [...pieces].flatMap(encodingsOf);
}

/** By their first characters, and the longest first, so that a text is not searched once for each secret. */
function indexSecrets(secrets: readonly Entry[]): Map<string, string[]> {
  const index = new Map<string, string[]>();
  for (const form of [...new Set(secrets.flatMap(formsOf))].sort((a, b) => b.length - a.length)) {
    if (form.length >= MIN_REDACTED_LENGTH) append(index, form.slice(0, MIN_REDACTED_LENGTH), form);
  }
  return index;
}

function withoutForms(text: string, index: ReadonlyMap<string, string[]>): string {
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
}

/** Takes the secrets out of text that the user's own code wrote, such as the message of what a constructor threw. */
export function redactor(entries: readonly Entry[]): (text: string) => string {
  let secrets: Entry[] | undefined;
  let index: Map<string, string[]> | undefined;
  return (text) => {
    secrets ??= entries.filter(holdsSecret);
    index ??= indexSecrets(secrets);
    const unquoted = text.replace(JSON_EXCERPT, (message, excerpt: string) =>
      secrets!.some(({ value }) => value.includes(excerpt)) ? `${HIDDEN} is not valid JSON` : message,
    );
    return withoutForms(unquoted, index);
  };
}
