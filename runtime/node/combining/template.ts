import { isSecret } from "../../config/secrets.js";
import { failure, type PixieError } from "../../errors.js";
import type { Entry } from "../entries.js";
import { MAX_DEPTH } from "../limits.js";

/** `${name}`, or `${name:-fallback}`. */
export interface Reference {
  readonly name: string;
  readonly fallback?: Template;
}

/** A value, cut into its text and its placeholders. */
export type Template = (string | Reference)[];

/** A default that is being read, and how many braces of its own are open. */
interface Level {
  readonly template: Template;
  braces: number;
}

const NAME = String.raw`[^\s\${}:]{1,1000}`;
const NAMES = new RegExp(String.raw`\$\$\{|\$\{(${NAME})`, "g");
const SIGNS = new RegExp(String.raw`\$\$\{|\$\{(?:(${NAME})(\}|:-|:))?|[{}]`, "g");
const FORMS = "Write ${NAME} or ${NAME:-default}, or $${ for the text itself.";

export function hasPlaceholders({ value, isVerbatim }: Entry): boolean {
  return !isVerbatim && value.includes("${");
}

/** The names in a value, those in defaults too, whether or not it is well formed. */
export function* namesIn(text: string): Generator<string> {
  for (const [, name] of text.matchAll(NAMES)) if (name) yield name;
}

function invalid(problem: string, remedy: string, { origin, variable, key }: Entry): PixieError {
  return failure("INVALID_PLACEHOLDER", problem, remedy, { origin, property: variable ?? key });
}

/** The error for `${NAME:default}`, as Spring writes it, and for the other forms of a shell. */
function wrongForm(name: string, rest: string, entry: Entry): PixieError {
  if (/^[?+=]/.test(rest)) return invalid(`a placeholder has no form with ":${rest[0]}"`, FORMS, entry);
  const isHidden = entry.secret || isSecret(entry.key, entry.value) || isSecret(name, "");
  const fallback = (isHidden ? undefined : /^[^{}]{0,80}(?=\})/.exec(rest)?.[0]) ?? "default";
  return invalid('a default follows ":-", not ":"', `Write \${${name}:-${fallback}}.`, entry);
}

/** Reads the text, which is the entry's value or one of its items, in one pass. */
export function parseTemplate(text: string, entry: Entry): Template {
  const levels: Level[] = [{ template: [], braces: 0 }];
  let copied = 0;
  for (const { 0: sign, 1: name, 2: end, index } of text.matchAll(SIGNS)) {
    const level = levels.at(-1)!;
    const closesDefault = sign === "}" && levels.length > 1 && level.braces === 0;
    if (sign.length === 1 && !closesDefault) {
      level.braces += sign === "{" ? 1 : -1;
      continue;
    }
    if (index > copied) level.template.push(text.slice(copied, index));
    copied = index + sign.length;
    if (closesDefault) {
      levels.pop();
    } else if (sign === "$${") {
      level.template.push("${");
      level.braces++;
    } else if (end === "}") {
      level.template.push({ name });
    } else if (end === ":-") {
      const fallback: Template = [];
      level.template.push({ name, fallback });
      levels.push({ template: fallback, braces: 0 });
      if (levels.length > MAX_DEPTH) throw invalid("defaults are nested deeper than the limit of 100", FORMS, entry);
    } else if (end === ":") {
      throw wrongForm(name, text.slice(copied), entry);
    } else {
      throw invalid('"${" is not followed by a name and "}"', FORMS, entry);
    }
  }
  if (levels.length > 1) throw invalid('a placeholder lacks its "}"', FORMS, entry);
  levels[0].template.push(text.slice(copied));
  return levels[0].template;
}
