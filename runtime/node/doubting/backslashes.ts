import type { Entry } from "../entries.js";

/** What `Properties.store` escapes, what continues a line, and the quotes that a backslash marks as meant. */
const MEANT_IN_PROPERTIES = new Set("\\:=#! \t\xa0utnrf\n\"'“‘”’");

/** Control characters that no value means to hold, by the letter of their escape in any of the formats. */
const RARE = {
  f: "\f",
  b: "\b",
  a: "\x07",
  v: "\v",
  e: "\x1b",
  0: "\0",
  N: "\x85",
  L: "\u2028",
  P: "\u2029",
  _: "\xa0",
};

const WINDOWS_PATH = /^([a-zA-Z]:|\.\.?|%\w+%)[\\\t\n\r]\S|^[\\\t\n\r][a-z]|^\\[^\\\s]+[\t\n\r]/;
const WITHIN_WORD = /\S[\t\n\r][a-z]/;
const ACCOUNT_OR_FILE = /^[A-Z][A-Z\d-]+\n|\.[a-z]{2,4}$/;
const PATH_OR_ACCOUNT_KEY = /(dir|directory|folder|path|file|home|user|username|login|account|password)$/i;

/** The characters that follow a backslash, an escaped backslash aside. */
function escapesIn(written: string): Set<string> {
  const escapes = new Set<string>();
  for (let at = written.indexOf("\\"); at >= 0; at = written.indexOf("\\", at + 2)) escapes.add(written.charAt(at + 1));
  escapes.delete("\\");
  escapes.delete("");
  return escapes;
}

/** Whether a `.properties` value has a backslash that is simply dropped, as in `^\d+$`. */
export function dropsBackslash({ written }: Entry): boolean {
  return [...escapesIn(written[1])].some((character) => !MEANT_IN_PROPERTIES.has(character));
}

/** The escapes of a value, if it is written in a way that has any. */
function activeEscapes({ source, written: [, rest] }: Entry): Set<string> {
  const isLiteral = source.format !== "properties" && (!rest.includes('"') || /^\s*['`|>]/.test(rest));
  return escapesIn(isLiteral ? "" : rest);
}

/** Whether an escape has become a character such as a backspace, as in JSON's `"\bword"`. */
export function hasRareControl(entry: Entry): boolean {
  const escapes = activeEscapes(entry);
  // A terminal's colours are the one common use.
  const value = entry.value.replaceAll("\x1b[", "");
  return Object.entries(RARE).some(([letter, character]) => escapes.has(letter) && value.includes(character));
}

/**
 * Whether a tab or a line break looks like the start of a name, as in `C:\temp` or `CORP\nancy`. Outside `.properties`,
 * where `"one\ntwo"` is the usual way to write two lines, that takes a further sign.
 */
export function hasStrayBreak(entry: Entry): boolean {
  const { key, value, items, source } = entry;
  const escapes = activeEscapes(entry);
  if (![..."tnr"].some((letter) => escapes.has(letter)) || value.includes("-----BEGIN")) return false;
  return (items ?? [value]).some((text) => {
    if (WINDOWS_PATH.test(text)) return true;
    if (!WITHIN_WORD.test(text)) return false;
    if (source.format === "properties" || PATH_OR_ACCOUNT_KEY.test(key)) return true;
    return !text.includes(" ") && (!text.includes("\n") || ACCOUNT_OR_FILE.test(text));
  });
}

/** Whether a `.properties` line ends in a backslash, as a Windows folder does, and so takes in the next property. */
export function swallowsLine({ written }: Entry): boolean {
  return /\\\n(?<![\s,;&?]\\\n|\\n\\\n)[\w-]{1,99}\.[\w.-]{1,99} ?=/.test(written[1]);
}
