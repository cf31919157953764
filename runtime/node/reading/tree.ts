import type { PixieError } from "../../errors.js";
import { locate, syntaxError, type Entry, type Source } from "../entries.js";
import { checkCount, checkSize } from "../limits.js";

const NEW = ".$new";

/** The key of an object's member. The empty name is the object's own key. */
export function keyBelow(parent: string, name: string): string {
  return parent && name ? `${parent}.${name}` : parent || name;
}

export function notInList(origin: string, key: string): PixieError {
  const remedy = "Use text, numbers and booleans. To list components, declare each, and write its @name here.";
  return syntaxError("a list cannot hold an object, a list or null", remedy, origin, key);
}

/** The entry that a `$new` would be if that were a name like any other. */
export function asPlainMember(entry: Entry): Entry {
  return { ...entry, key: entry.key + NEW, value: entry.newMember!, newMember: undefined, class: undefined };
}

/** The entries of a file of nested objects: what JSON and YAML have in common. */
export class TreeEntries {
  readonly entries: Entry[] = [];
  readonly #source: Source;
  #keyLength: number = 0;

  constructor(source: Source) {
    this.#source = source;
  }

  add(key: string, given: string | string[], line: number, written: Entry["written"], ifUnused?: "ignore"): void {
    if (key === "$schema") return;
    const { path } = this.#source;
    // A long key is repeated in each key below it, so that a small file could fill the memory.
    checkSize((this.#keyLength += key.length), path, "its keys, written in full, are");
    const entry: Entry = { key, value: "", written, ifUnused, ...locate(this.#source, line) };
    if (typeof given !== "string") {
      Object.assign(entry, { value: given.join(", "), items: given });
    } else if (key.endsWith(NEW)) {
      const value = /^\s*(new|lazy|off):\/\//i.test(given) ? given : `new://${given}`;
      Object.assign(entry, { key: key.slice(0, -NEW.length), value, newMember: given });
    } else {
      entry.value = given;
      // Below the top, a map may take "$schema" as one of its keys.
      if (key.endsWith(".$schema")) entry.ifUnused = "ignore";
    }
    checkCount(this.entries.push(entry), path);
  }
}
