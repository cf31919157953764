import { SettingTable } from "../config/table.js";
import { isExact, isWide, matches } from "../types/matching.js";
import { NONE, supertypesOf, type Type } from "../types/type.js";
import { append } from "./lists.js";
import { SharedKeys } from "./shared-keys.js";
import { byPosition, intendedProducer, type Component } from "./steps.js";

/** The matches of an inexact type so far, and how many candidates were tried. */
interface Search {
  readonly found: Component[];
  tried: number;
}

/** It is not filed: it is switched off, or it is a double that has the places of the components that it replaces. */
function isException({ status, replaces }: Component): boolean {
  return status === "off" || replaces !== undefined;
}

export function isSwitchedOff({ status, name, type }: Component, sought: string | Type): boolean {
  if (status !== "off") return false;
  return typeof sought === "string" ? name.toLowerCase() === sought.toLowerCase() : matches(type, sought);
}

/** Whether something joined `earlier` while the load of `arrivals` was under way, and so belongs after them. */
export function isOvertaken(arrivals: readonly Component[], earlier: readonly Component[]): boolean {
  return arrivals.length > 0 && earlier.length > 0 && arrivals[0].position < earlier[earlier.length - 1].position;
}

/**
 * Components by name and by type. A registry may lie on another, whose components it finds too and never changes:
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
    if (isException(component)) return void this.#exceptions.push(component);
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

  /** The component of that name, or the double if whoever names it asks for a type that is replaced. */
  namedFor(name: string, asked: Type): Component | undefined {
    const named = this.named(name);
    if (named?.real) return named;
    const isKnown = named ? matches(named.type, asked, true) : this.switchedOff(name);
    return (isKnown && this.doubleFor(asked)) || named;
  }

  /** The first of the `candidates` that is not `except`. */
  first(type: Type, except?: Component): Component | undefined {
    if (!this.doubles().length) return this.#firstFiled(type, except);
    return this.candidates(type).find((other) => other !== except);
  }

  /** The matches of which a parameter may get one. For a type that is replaced, those are the places of its double. */
  candidates(type: Type): Component[] {
    const replacing = this.doubleFor(type);
    if (!replacing) return this.matching(type);
    const places = this.#allFiled(type).filter(
      ({ real, double = replacing }) => real && double.position === replacing.position,
    );
    return places.length ? places : [replacing];
  }

  /** Every match, in order. */
  matching(type: Type): Component[] {
    const filed = this.#allFiled(type);
    const isUnplaced = ({ position }: Component): boolean => !filed.some(({ double }) => double?.position === position);
    return filed.concat(this.doubles().filter((double) => matches(double.type, type) && isUnplaced(double)));
  }

  /** The added objects that stand for every component of some type. */
  doubles(): readonly Component[] {
    const earlier = this.#below?.doubles() ?? NONE;
    return this.#exceptions.length ? [...earlier, ...this.#exceptions.filter(({ replaces }) => replaces)] : earlier;
  }

  doubleFor(type: Type): Component | undefined {
    const doubles = this.doubles();
    return doubles.length ? doubles.find(({ replaces }) => matches(type, replaces!)) : undefined;
  }

  /** A component that is switched off and has this name, or this type. */
  switchedOff(sought: string | Type): Component | undefined {
    return this.#exceptions.find((other) => isSwitchedOff(other, sought)) ?? this.#below?.switchedOff(sought);
  }

  /** The keys of its components' parameters, and of those below. */
  keys(): SharedKeys[] {
    for (const component of this.own.slice(this.#keyed)) this.#keys.add(intendedProducer(component));
    this.#keyed = this.own.length;
    return [this.#keys, ...(this.#below?.keys() ?? NONE)];
  }

  #named(key: string): Component | undefined {
    return this.#names.get(key) ?? (this.#below && this.#below.#named(key));
  }

  #firstFiled(type: Type, except: Component | undefined): Component | undefined {
    const earlier = this.#below && this.#below.#firstFiled(type, except);
    // What is below came first, unless it was added while this registry's load was under way.
    if (!this.own.length || (earlier && earlier.position < this.own[0].position)) return earlier;
    const found = this.#ownMatches(type);
    const own = found.length && found[0] !== except ? found[0] : found.at(1);
    return earlier && !(own && own.position < earlier.position) ? earlier : own;
  }

  #allFiled(type: Type): Component[] {
    const earlier = this.#below ? this.#below.#allFiled(type) : NONE;
    const own = this.#ownMatches(type);
    const filed = [...earlier, ...own];
    return isOvertaken(own, earlier) ? filed.sort(byPosition) : filed;
  }

  #ownMatches(type: Type): readonly Component[] {
    if (isExact(type)) return this.#index.get(type.key) ?? NONE;
    const candidates = isWide(type) ? this.own : (this.#index.get(type.id) ?? NONE);
    let search = this.#searches.get(type.key);
    if (!search) this.#searches.set(type.key, (search = { found: [], tried: 0 }));
    while (search.tried < candidates.length) {
      const candidate = candidates[search.tried++];
      if (!isException(candidate) && matches(candidate.type, type)) search.found.push(candidate);
    }
    return search.found;
  }
}
