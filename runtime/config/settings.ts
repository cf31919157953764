import { failure, type Place } from "../errors.js";
import { readProperties } from "./properties.js";
import type { Class, Type } from "../types/type.js";

/** `.properties` text, an object, or entries. */
export type Properties = string | Readonly<Record<string, string | undefined>> | Iterable<readonly [string, string]>;

/** One property. The builders and `loadSystem` pass these in place of entries, to say more than text can. */
export interface Setting {
  readonly key: string;
  /** Text, or a ready value. */
  readonly value: unknown;
  /** The file and line, or the variable. */
  readonly origin?: string;
  /** The value is secret, whatever its key. */
  readonly secret?: boolean;
  /** It declares a component of this class, whatever `classes` holds. */
  readonly class?: Class;
  /** It declares a component that cannot be found by name. */
  readonly unnamed?: boolean;
  /** The declaration that it belongs to, whatever other names the key starts with. */
  readonly owner?: Setting;
  /** The elements of a list, which may then hold commas. */
  readonly items?: readonly string[];
  /** It is an object for whichever parameter of its owner takes this type. */
  readonly type?: Type;
  /** What happens if no parameter takes it, in place of an `UnknownPropertyError`. */
  readonly ifUnused?: "ignore" | "warn" | "missing";
}

/** Settings by their key in lower case. */
export type Settings = Map<string, Setting>;

export function readSettings(properties: Properties | Iterable<Setting>): Setting[] {
  if (typeof properties === "string") {
    return readProperties(properties).map(([key, value, line]) => ({ key, value, origin: `line ${line}` }));
  }
  if (typeof properties !== "object" || !properties || properties instanceof Promise) {
    throw failure(
      "INVALID_PROPERTIES",
      "The properties cannot be read",
      "Give text, an object or entries, and await a promise first.",
    );
  }
  const settings: Setting[] = [];
  const entries = Symbol.iterator in properties ? properties : Object.entries(properties);
  for (const entry of entries as Iterable<[string, unknown] | Setting>) {
    const setting = (entry as { setting?: Setting } | undefined)?.setting ?? (entry as Setting | undefined);
    if (typeof setting?.key === "string") {
      settings.push(setting);
      continue;
    }
    const [key, value] = Array.isArray(entry) ? entry : [];
    if (typeof key !== "string" || (typeof value !== "string" && value !== undefined)) {
      throw failure("INVALID_PROPERTIES", "A property is not text", "Give each key and value as a string.", {
        property: key,
      });
    }
    if (value !== undefined) settings.push({ key, value });
  }
  return settings;
}

/** Settings that also read as entries, for a subclass of `System` that overrides `load`. */
export function asProperties(settings: readonly Setting[]): Properties {
  return settings.map((setting) => Object.assign([setting.key, setting.value] as [string, string], { setting }));
}

/** Whether a value must stay out of messages: its key looks secret, or it holds a password as a URL or a pair does. */
export function isSecret(key: string, text: string): boolean {
  // A password may hold "/" and "@" unescaped, which is just what makes a URL fail to convert.
  const scheme = text.indexOf("://");
  const colon = scheme < 0 ? -1 : text.indexOf(":", scheme + 1);
  return (
    (colon > 0 && text.includes("@", colon)) ||
    /passw|pwd|secret|token|key/i.test(key) ||
    /(passw|pwd|secret|token|key)\w{0,20}\s?=/i.test(text)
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
