import { DESCRIPTOR_METHOD } from "../descriptor.js";
import { modelOf, type ClassModel } from "../types/class-model.js";
import { invalidArgument } from "../errors.js";
import { read } from "../types/definition.js";
import type { Class } from "../types/type.js";
import { append } from "./lists.js";
import { SharedKeys } from "./shared-keys.js";

/** What `new://` may name: an array of classes and functions, an object or module namespace, or nested ones. */
export type Classes = object;

/** Whether it can be called with `new`, or is a function with a descriptor. */
export function isClass(value: unknown): value is Class {
  return typeof value === "function" && (!!read(value, "prototype") || DESCRIPTOR_METHOD in value);
}

/** A listed class is not in use yet, so that it is no error if it cannot be read. */
export function tryModelOf(target: Class): ClassModel | undefined {
  try {
    return modelOf(target);
  } catch {
    return undefined;
  }
}

/** `Person` of `org.example.Person` or of `Outer$Person`. */
export function simpleName(name: string): string {
  return name.split(/[.$]/).pop()!;
}

export interface Listing {
  /** The dotted name that follows the nesting. */
  readonly path: string;
  readonly class: Class;
}

/** How a message writes a listing. A default export is found by its own name too. */
export function labelOf({ path, class: target }: Listing): string {
  return path.replace(/\bdefault$/, (key) => tryModelOf(target)?.name ?? key);
}

/** The `classes` option, searched by name. */
export class Catalog {
  /** Once it is listed: the keys and the names, in lower case, of the functions that can be neither called nor built. */
  readonly unmarked: string[] = [];
  readonly #classes: Classes;
  readonly #inherited: object;
  readonly #byName: Map<string, Listing[]> = new Map();
  #listings?: Listing[];
  #keys?: SharedKeys;

  constructor(classes: Classes = {}) {
    if (typeof classes !== "object" || !classes || (Symbol.iterator in classes && !Array.isArray(classes))) {
      throw invalidArgument('The option "classes" cannot be read', "Give an array, an object or a module namespace.");
    }
    this.#classes = classes;
    this.#inherited = Object(Object.getPrototypeOf(classes));
  }

  /** Every class. The walk is put off until a name is not simply a key, since it reads each descriptor. */
  list(): Listing[] {
    if (this.#listings) return this.#listings;
    const listings: Listing[] = (this.#listings = []);
    const groups = new Map<object, string>().set(this.#classes, "");
    for (const [group, prefix] of groups) {
      const isList = Array.isArray(group);
      for (const [key, member] of Object.entries(group) as [string, unknown][]) {
        if (isClass(member)) {
          const name = tryModelOf(member)?.name ?? member.name;
          const listing = { path: prefix + (isList ? name : key), class: member };
          listings.push(listing);
          append(this.#byName, listing.path.toLowerCase(), listing);
          for (const simple of isList ? [name] : [name, key]) append(this.#byName, `.${simple.toLowerCase()}`, listing);
          if (!groups.has(member)) groups.set(member, `${listing.path}.`);
        } else if (typeof member === "function") {
          this.unmarked.push(key.toLowerCase(), String(member.name).toLowerCase());
        } else if (member && typeof member === "object" && !groups.has(member)) {
          // A module exports instances too, and the classes that they happen to hold are not listed.
          const isGroup = Array.isArray(member) || (member.constructor?.name ?? "Object") === "Object";
          if (isGroup) groups.set(member, isList ? prefix : `${prefix + key}.`);
        }
      }
    }
    return listings;
  }

  /** The names and the classes, in a list that is the same while they are. */
  contents(): unknown[] {
    const members: unknown[] = Object.values(this.#classes);
    if (members.every(isClass)) return members.concat(Object.keys(this.#classes) as never);
    return this.list().flatMap((listing) => [listing.path, listing.class]);
  }

  /** The keys of the parameters of every class: bare, and after the name of the class. */
  keys(): SharedKeys {
    if (this.#keys) return this.#keys;
    const keys = new SharedKeys();
    for (const listing of this.list()) {
      const model = tryModelOf(listing.class);
      if (typeof model?.producer !== "object") continue;
      keys.add(model.producer);
      keys.add(model.producer, model.name);
    }
    return (this.#keys = keys);
  }

  /** The classes that `new://name` may mean. */
  find(name: string): Listing[] {
    const classes = this.#classes as Record<string, unknown>;
    const direct = classes[name];
    // `Object.hasOwn` is slow on a large object, and nothing is inherited under the name of most classes.
    const isOwn = !(name in this.#inherited) || Object.hasOwn(classes, name);
    if (isOwn && isClass(direct)) return [{ path: name, class: direct }];
    this.list();
    const lower = name.toLowerCase();
    const found = this.#byName.get(lower) ?? this.#byName.get(`.${simpleName(lower)}`) ?? [];
    const exact = found.filter(({ path }) => path === name);
    return [...new Map((exact.length ? exact : found).map((listing) => [listing.class, listing])).values()];
  }
}
