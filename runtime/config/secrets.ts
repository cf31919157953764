import type { Place } from "../errors.js";

/** Whether a value must stay out of messages: its key looks secret, or it holds a password as a URL or a pair does. */
export function isSecret(key: string, text: string): boolean {
  // A password may hold "/" and "@" unescaped, which is just what makes a URL fail to convert.
  const scheme = text.indexOf("://");
  const colon = scheme < 0 ? -1 : text.indexOf(":", scheme + 1);
  return (
    (colon > 0 && text.includes("@", colon)) ||
    /passw|pwd|secret|token|key|authorization|credential/i.test(key) ||
    // A pair, a header's value, or what stands before a host: "//token@", "user:password@" and "user/password@".
    /(passw|pwd|secret|token|key|\bsig|signature)\w{0,20}("\s?:|\s?=)|\bbearer |^basic \S+$|[:/][^\s:/@]+@|private key/i.test(
      text,
    )
  );
}

/** Whether a property's text, or the piece of it that is at fault, must stay out of messages. */
export function isHidden(text: string, { property = "", secret }: Place = {}): boolean {
  return secret || isSecret(property, text);
}

/** A value as a message may show it. */
export function showValue(text: string, place?: Place): string {
  return isHidden(text, place) ? "(hidden)" : JSON.stringify(text.length > 80 ? `${text.slice(0, 80)}...` : text);
}
