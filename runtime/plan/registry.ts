import { append } from "./catalog.js";
import type { Observed, Producer } from "../types/class-model.js";
import { isExact, isWide, matches } from "../types/matching.js";
import type { Setting, Settings } from "../config/settings.js";
import { NONE, supertypesOf, type Type } from "../types/type.js";

/** What a parameter is given: a component, a value, or the members of a collection. */
export interface Input {
  readonly value?: unknown;
  readonly members?: readonly Component[];
}

export const enum State {
  Planned,
  /** On the stack of the walk that orders components. */
  Visiting,
  Ordered,
  Building,
  Built,
}

/** One component, from its declaration to its instance. */
export class Component {
  value: unknown;
  /** A component is an `Input` that is no collection. */
  readonly members: undefined;
  state: State = State.Planned;
  /** Its place in the order added or declared. */
  position: number = 0;
  /** Its place on the stack while it is `Visiting`. */
  depth: number = 0;
  /** Whether `@name` finds it. */
  named: boolean = false;
  /** The first component that needed it. */
  requester: Component | undefined;
  /** The `new://` line. Added and auto-created components have none. */
  declaration: Setting | undefined;
  settings: Settings | undefined;
  /** Objects that a builder's `comp(object)` offers to its parameters. */
  offers: Setting[] | undefined;
  /** One for each parameter of the producer. */
  inputs: Input[] = NONE as never;
  observed: readonly Observed[] = NONE;

  /** An added object has no producer, and nor has a declaration whose class is at fault. */
  constructor(
    readonly name: string,
    public type: Type,
    readonly producer?: Producer,
  ) {}
}

/** The components of a System, by name and by type. */
export class Registry {
  all: Component[] = [];
  readonly names: Map<string, Component> = new Map();
  /** The properties that belong to no component. */
  shared: Settings = new Map();
  /** Components under the id and the key of each of their supertypes, in order. */
  readonly #index: Map<string, Component[]> = new Map();
  /** For inexact types: the matches so far, and how many candidates were tried. */
  readonly #searches: Map<string, { found: Component[]; tried: number }> = new Map();

  add(component: Component): void {
    component.position = this.all.push(component);
    if (component.named) this.names.set(component.name.toLowerCase(), component);
    const types = supertypesOf(component.type);
    for (let index = 0; index < types.length; index++) {
      const { id, key } = types[index];
      append(this.#index, key, component);
      if (key !== id && this.#index.get(id)?.at(-1) !== component) append(this.#index, id, component);
    }
  }

  /** Files components under the types that their factories turned out to produce. */
  refine(refined: readonly (readonly [Component, Type])[]): void {
    const unsorted = new Set<string>();
    const keysOf = (type: Type): Set<string> => new Set(supertypesOf(type).flatMap(({ id, key }) => [id, key]));
    for (const [component, type] of refined) {
      const known = keysOf(component.type);
      component.type = type;
      for (const key of keysOf(type)) {
        if (known.has(key)) continue;
        if ((this.#index.get(key)?.at(-1)?.position ?? 0) > component.position) unsorted.add(key);
        append(this.#index, key, component);
        this.#searches.clear();
      }
    }
    for (const key of unsorted) this.#index.get(key)!.sort((a, b) => a.position - b.position);
  }

  /** Forgets all other components. */
  keepOnly(kept: readonly Component[]): void {
    this.all = [];
    for (const map of [this.names, this.#index, this.#searches]) map.clear();
    for (const component of kept) this.add(component);
  }

  /** Every match, in order. The list is the registry's own and may grow. */
  matching(type: Type): readonly Component[] {
    if (isExact(type)) return this.#index.get(type.key) ?? NONE;
    const candidates = isWide(type) ? this.all : (this.#index.get(type.id) ?? NONE);
    let search = this.#searches.get(type.key);
    if (!search) this.#searches.set(type.key, (search = { found: [], tried: 0 }));
    while (search.tried < candidates.length) {
      const candidate = candidates[search.tried++];
      if (matches(candidate.type, type)) search.found.push(candidate);
    }
    return search.found;
  }
}
