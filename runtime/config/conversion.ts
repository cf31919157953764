import { messageOf } from "../errors.js";
import { few } from "./spelling.js";
import { factOf, linkedClass, literalOf, showType, supertypesOf, type Type } from "../types/type.js";

/** Registered conversions, by the key of their type. */
export type Converters = ReadonlyMap<string, (text: string) => unknown>;

/** Why some text is no value of a type. `remedy` never holds the text; `thrown` may. */
export class Unconvertible {
  constructor(
    readonly text: string,
    readonly type: Type,
    readonly remedy: string,
    readonly thrown?: unknown,
  ) {}

  /** The remedy, with what the user's own conversion had to say. */
  explain(): string {
    return this.thrown === undefined ? this.remedy : messageOf(this.thrown);
  }
}

const WHOLE = /^[+-]?\d{1,9999}$/;

export function toNumber(text: string): number | undefined {
  const value = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(text) ? Number(text) : NaN;
  const whole = /^([+-]?\d{16,999})(\.0*)?$/.exec(text)?.[1];
  return isFinite(value) && (!whole || BigInt(whole) === BigInt(value)) ? value : undefined;
}

function toDate(text: string): Date | undefined {
  const day = /^(\d{4}-\d\d-\d\d)(T\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d)?)?$/.exec(text)?.[1];
  const date = new Date(text);
  // Engines roll 30 February over into March.
  return day && !isNaN(+date) && new Date(day).toJSON().startsWith(day) ? date : undefined;
}

/** Each gives `undefined`, or throws, for text that it does not accept. */
const BUILT_IN: ReadonlyMap<string, [expected: string, convert: (text: string) => unknown]> = new Map([
  ["number", ["a number such as 12 or 1.5 that needs no rounding", toNumber]],
  [
    "pixie-ts#Int",
    ["a whole number that needs no rounding", (text: string) => (WHOLE.test(text) ? toNumber(text) : undefined)],
  ],
  ["bigint", ["a whole number", (text: string) => (WHOLE.test(text) ? BigInt(text) : undefined)]],
  [
    "boolean",
    [
      "true/false, yes/no, on/off or 1/0",
      (text: string) => /^(true|yes|on|1)$/i.test(text) || (/^(false|no|off|0)$/i.test(text) ? false : undefined),
    ],
  ],
  ["URL", ["an absolute URL", (text: string) => new URL(text)]],
  ["RegExp", ["a valid regular expression", (text: string) => new RegExp(text)]],
  ["Date", ["a real date in ISO 8601, such as 2030-01-31 or 2030-01-31T12:00:00Z", toDate]],
] as [string, [string, (text: string) => unknown]][]);

/** What a collection type is made as. */
export function collectionOf({ id }: Type): string | undefined {
  return /^(?:Readonly)?(Array|Iterable|Set|Map|Record)$/.exec(id)?.[1];
}

export function isKeyed(type: Type): boolean {
  return /^[MR]/.test(collectionOf(type) ?? "");
}

/** The `key=value` lines of a map, or `undefined` if a line has no `=`. */
export function splitPairs(text: string): [string, string][] | undefined {
  const lines = text.split(/[\r\n]/).filter((line) => line.trim());
  if (!lines.every((line) => line.includes("="))) return undefined;
  return lines.map((line) => [line.slice(0, line.indexOf("=")).trim(), line.slice(line.indexOf("=") + 1).trim()]);
}

function choicesOf(type: Type): [name: string, value: unknown][] | undefined {
  const literal = literalOf(type);
  return literal === undefined ? factOf(type)?.choices : [[String(literal), literal]];
}

/** Enums, literals and unions: a named choice first, then the other members, with `string` as the last resort. */
function choose(type: Type, text: string, converters: Converters): unknown {
  const members = type.id === "|" ? type.args : [type];
  const choices = members.flatMap((member) => choicesOf(member) ?? []);
  for (const fold of [String, (word: unknown): string => String(word).toLowerCase()]) {
    for (const side of [0, 1]) {
      const values = new Set(choices.filter((choice) => fold(choice[side]) === fold(text)).map((choice) => choice[1]));
      if (values.size === 1) return [...values][0];
    }
  }
  const others = members.filter((member) => !choicesOf(member));
  for (const member of others.sort(
    (a, b) => +(a.id === "string") - +(b.id === "string") || +(a.id === "boolean") - +(b.id === "boolean"),
  )) {
    try {
      return convert(member, text, converters);
    } catch {
      // The next member may take it.
    }
  }
  throw new Unconvertible(
    text,
    type,
    `Use one of: ${few([...choices.map(([name]) => name), ...others.map(showType)])}.`,
  );
}

function userConversion(type: Type): ((text: string) => unknown) | undefined {
  const parse = factOf(type)?.parse;
  const target = parse && linkedClass(type);
  if (!target) return undefined;
  return (text) => (parse === true ? Reflect.construct(target, [text]) : Reflect.get(target, parse).call(target, text));
}

/** Converts text to a single value or a list, or throws `Unconvertible`. `items` is the list, already split. */
export function convert(type: Type, raw: string, converters: Converters, items?: readonly string[]): unknown {
  const text = type.id === "string" ? raw : raw.trim();
  const registered = converters.get(type.key);
  const builtIn = registered ? undefined : BUILT_IN.get(type.id);
  const conversion = registered ?? builtIn?.[1] ?? userConversion(type);
  if (conversion) {
    let thrown: unknown;
    try {
      const value = conversion(text);
      if (registered || value != null) return value;
    } catch (error) {
      if (!builtIn) thrown = error;
    }
    throw new Unconvertible(text, type, `Write ${builtIn?.[0] ?? "a value that its conversion accepts"}.`, thrown);
  }
  if (type.id === "string") return text;
  if (collectionOf(type) && !isKeyed(type)) {
    const pieces = items ?? (text ? text.split(",").map((piece) => piece.trim()) : []);
    const values = pieces.map((piece) => convert(type.args[0], piece, converters));
    return collectionOf(type) === "Set" ? new Set(values) : values;
  }
  if (type.id === "|" || choicesOf(type)) return choose(type, text, converters);
  const branded = supertypesOf(type).find(({ id }) => /^(string|number|bigint|pixie-ts#Int)$/.test(id));
  if (branded) return convert(branded, raw, converters);
  throw new Unconvertible(
    text,
    type,
    `Register a converter<${showType(type)}>, give the class a constructor or static method that takes one string, or use @Component.`,
  );
}
