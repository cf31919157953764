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

export function isSwitchedOff({ status, name, type }: Component, sought: string | Type): boolean {
  if (status !== "off") return false;
  return typeof sought === "string" ? name.toLowerCase() === sought.toLowerCase() : matches(type, sought);
}

/**
 * Components by name and by type. A registry may lie on another, whose components it finds first and never changes:
 * that is how a plan sees the System's components beside its own.
 */
export class Registry {
  /** In the order added or declared, without those below. */
  readonly own: Component[];
  readonly shared: SettingTable;
  readonly #below: Registry | undefined;
  readonly #names: Map<string, Component>;
  /** Components under the id and the key of each of their supertypes, in order. */
  readonly #index: Map<string, Component[]>;
  readonly #searches: Map<string, Search> = new Map();
  /** Those that are switched off, and the doubles that replace a type. There are few. */
  readonly #exceptions: Component[];
  readonly #keys: SharedKeys = new SharedKeys();
  /** How many components have their parameters in `#keys`. */
  #keyed: number = 0;

  /** With `finished`, it has the components of that plan's registry without filing them again, and takes no more. */
  constructor(below?: Registry, shared: SettingTable = new SettingTable(below?.shared), finished?: Registry) {
    this.#below = below;
    this.shared = shared;
    this.own = finished?.own ?? [];
    this.#names = finished ? finished.#names : new Map();
    this.#index = finished ? finished.#index : new Map();
    this.#exceptions = finished ? finished.#exceptions : [];
  }

  add(component: Component): void {
    this.own.push(component);
    if (component.replaces || component.status === "off") this.#exceptions.push(component);
    if (component.status === "off") return;
    if (component.named) this.#names.set(component.name.toLowerCase(), component);
    const types = supertypesOf(component.type);
    for (let index = 0; index < types.length; index++) {
      const { id, key } = types[index];
      append(this.#index, key, component);
      if (key !== id && this.#index.get(id)?.at(-1) !== component) append(this.#index, id, component);
    }
  }

  named(name: string): Component | undefined {
    return this.#named(name.toLowerCase());
  }

  /** Its own components, after the latest of those below, of which each registry gives `limit` at most. */
  all(limit: number = Infinity, own: readonly Component[] = this.own): Component[] {
    return [...(this.#below?.all(limit, this.#below.own.slice(-limit)) ?? NONE), ...own];
  }

  /** The first match that is not `except`. */
  first(type: Type, except?: Component): Component | undefined {
    const earlier = this.#below?.first(type, except);
    if (earlier || !this.own.length) return earlier;
    const found = this.#ownMatches(type);
    if (!found.length) return undefined;
    return found[0] === except ? found.at(1) : found[0];
  }

  /** Every match, in order. */
  matching(type: Type): Component[] {
    return [...(this.#below?.matching(type) ?? NONE), ...this.#ownMatches(type)];
  }

  /** The added object that stands for every component of a type that `type` has. */
  doubleFor(type: Type): Component | undefined {
    const earlier = this.#below?.doubleFor(type);
    if (earlier || !this.#exceptions.length) return earlier;
    return this.#exceptions.find(({ replaces }) => replaces && matches(type, replaces));
  }

  /** A component that is switched off and has this name, or this type. */
  switchedOff(sought: string | Type): Component | undefined {
    return this.#exceptions.find((other) => isSwitchedOff(other, sought)) ?? this.#below?.switchedOff(sought);
  }

  /** The keys of its components' parameters, and of those below. */
  keys(): SharedKeys[] {
    while (this.#keyed < this.own.length) this.#keys.add(this.own[this.#keyed++].producer);
    return [this.#keys, ...(this.#below?.keys() ?? NONE)];
  }

  #named(key: string): Component | undefined {
    return this.#names.get(key) ?? (this.#below && this.#below.#named(key));
  }

  #ownMatches(type: Type): readonly Component[] {
    if (isExact(type)) return this.#index.get(type.key) ?? NONE;
    const candidates = isWide(type) ? this.own : (this.#index.get(type.id) ?? NONE);
    let search = this.#searches.get(type.key);
    if (!search) this.#searches.set(type.key, (search = { found: [], tried: 0 }));
    while (search.tried < candidates.length) {
      const candidate = candidates[search.tried++];
      if (candidate.status !== "off" && matches(candidate.type, type)) search.found.push(candidate);
    }
    return search.found;
  }
}
