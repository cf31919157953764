import { failure } from "../errors.js";
import type { Class, Type } from "../types/type.js";
import { readProperties } from "./properties.js";

/** `.properties` text, an object, or entries. */
export type Properties = string | Readonly<Record<string, string | undefined>> | Iterable<readonly [string, string]>;

interface Common {
  readonly key: string;
  /** The file and line, or the variable. */
  readonly origin?: string;
  /** The value is secret, whatever its key. */
  readonly secret?: boolean;
  /** What happens if no parameter takes it, in place of an error. */
  readonly ifUnused?: "ignore" | "warn";
  /** Why it has no value. That fails a load only if a parameter takes it. */
  readonly lack?: unknown;
}

/** A key and its text. If the text starts with `new://` or `lazy://`, it declares a component. */
export interface Property extends Common {
  readonly kind: "property";
  readonly value: string;
  /** The elements of a list, which may then hold commas. */
  readonly items?: readonly string[];
  /** It declares nothing, whatever it starts with. */
  readonly isText?: boolean;
  /** The class that it declares, if that was imported from a module. */
  readonly class?: Class;
}

/** A builder's `definition`. */
export interface Definition extends Common {
  readonly kind: "definition";
  /** The declaration as a property would spell it. */
  readonly value: string;
  readonly class: Class;
  /** Whether `@key` finds the component. Otherwise the key is only the name of the class. */
  readonly named: boolean;
}

/** What a builder's `param` or `comp` gives to one key of a definition: text, or a ready value. */
export interface Assignment extends Common {
  readonly kind: "param" | "comp";
  readonly value: unknown;
  readonly owner: Definition;
}

/** An object that a builder gives to whichever parameters of a definition take its type. */
export interface Offer extends Common {
  readonly kind: "offer";
  readonly value: unknown;
  readonly type: Type;
  /** The type as the call gave it, whose token links the classes of copied observers. */
  readonly stated: Type | undefined;
  readonly owner: Definition;
}

/** An object that a builder's `replace` puts in the place of the declaration whose name is the key. */
export interface Double extends Common {
  readonly kind: "double";
  readonly value: unknown;
  readonly stated: Type | undefined;
}

export type Declaration = Property | Definition;

/** What a load is told. The builders and `loadSystem` pass these in place of entries, to say more than text can. */
export type Setting = Declaration | Assignment | Offer | Double;

/** The class name in a `new://Class` or `lazy://Class` value, or `undefined` if the setting declares nothing. */
export function declaredClassName(setting: Setting): string | undefined {
  if (setting.kind === "property" ? setting.isText : setting.kind !== "definition") return undefined;
  const { value } = setting as Declaration;
  return /^\s*(?:new|lazy):\/\//i.test(value) ? value.slice(value.indexOf("/") + 2).trimEnd() : undefined;
}

export function isLazy({ value }: Declaration): boolean {
  return /^\s*lazy:/i.test(value);
}

/** Whether the text is `off://`. That takes back an earlier declaration of the key, and is plain text if there is none. */
export function isOff(setting: Setting): setting is Property {
  return setting.kind === "property" && /^\s*off:\/\/\s*$/i.test(setting.value);
}

export function readSettings(properties: Properties | Iterable<Setting>): Setting[] {
  if (typeof properties === "string") return readProperties(properties);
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
    if (value !== undefined) settings.push({ kind: "property", key, value });
  }
  return settings;
}

/** Settings that also read as entries, for a subclass of `System` that overrides `load`. */
export function asProperties(settings: readonly Setting[]): Properties {
  return settings.map((setting) => {
    const entry = [setting.key, setting.value] as [string, string] & { setting: Setting };
    entry.setting = setting;
    return entry;
  });
}
