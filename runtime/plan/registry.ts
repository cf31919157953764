import { SettingTable } from "../config/table.js";
import { isExact, isWide, matches } from "../types/matching.js";
import { NONE, supertypesOf, type Type } from "../types/type.js";
import { append } from "./lists.js";
import { SharedKeys } from "./shared-keys.js";
import type { Component } from "./steps.js";

/** The matches of an inexact type so far, and how many candidates were tried. */
interface Search {
  readonly found: Component[];
  tried: number;
}

/**
 * Components by name and by type. A registry may lie on another, whose components it finds first and never changes:
 * that is how a plan sees the System's components beside its own.
 */
export class Registry {
  /** In the order added or declared, without those below. */
  readonly own: Component[] = [];
  readonly shared: SettingTable;
  readonly #below: Registry | undefined;
  readonly #names: Map<string, Component> = new Map();
  /** Components under the id and the key of each of their supertypes, in order. */
  readonly #index: Map<string, Component[]> = new Map();
  readonly #searches: Map<string, Search> = new Map();
  readonly #keys: SharedKeys = new SharedKeys();
  /** How many components have their parameters in `#keys`. */
  #keyed: number = 0;

  constructor(below?: Registry, shared: SettingTable = new SettingTable(below?.shared)) {
    this.#below = below;
    this.shared = shared;
  }

  add(component: Component): void {
    this.own.push(component);
    if (component.named) this.#names.set(component.name.toLowerCase(), component);
    const types = supertypesOf(component.type);
    for (let index = 0; index < types.length; index++) {
      const { id, key } = types[index];
      append(this.#index, key, component);
      if (key !== id && this.#index.get(id)?.at(-1) !== component) append(this.#index, id, component);
    }
  }

  named(name: string): Component | undefined {
    return this.#names.get(name.toLowerCase()) ?? this.#below?.named(name);
  }

  /** Its own components, after the latest of those below, of which each registry gives `limit` at most. */
  all(limit: number = Infinity, own: readonly Component[] = this.own): Component[] {
    return [...(this.#below?.all(limit, this.#below.own.slice(-limit)) ?? NONE), ...own];
  }

  /** The first match that is not `except`. */
  first(type: Type, except?: Component): Component | undefined {
    const earlier = this.#below?.first(type, except);
    if (earlier) return earlier;
    const found = this.#ownMatches(type);
    return found.length && found[0] !== except ? found[0] : found.at(1);
  }

  /** Every match, in order. */
  matching(type: Type): Component[] {
    return [...(this.#below?.matching(type) ?? NONE), ...this.#ownMatches(type)];
  }

  /** The keys of its components' parameters, and of those below. */
  keys(): SharedKeys[] {
    while (this.#keyed < this.own.length) this.#keys.add(this.own[this.#keyed++].producer);
    return [this.#keys, ...(this.#below?.keys() ?? NONE)];
  }

  #ownMatches(type: Type): readonly Component[] {
    if (isExact(type)) return this.#index.get(type.key) ?? NONE;
    const candidates = isWide(type) ? this.own : (this.#index.get(type.id) ?? NONE);
    let search = this.#searches.get(type.key);
    if (!search) this.#searches.set(type.key, (search = { found: [], tried: 0 }));
    while (search.tried < candidates.length) {
      const candidate = candidates[search.tried++];
      if (matches(candidate.type, type)) search.found.push(candidate);
    }
    return search.found;
  }
}
