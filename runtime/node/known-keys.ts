import type { Property } from "../config/settings.js";
import type { SystemOptions } from "../options.js";
import { memberTypeOf } from "../plan/collections.js";
import { declare } from "../plan/declarations.js";
import { Draft, type Known } from "../plan/draft.js";
import { planLoad } from "../plan/planner.js";
import { Registry } from "../plan/registry.js";
import { configurable } from "../plan/shared-keys.js";
import { keysOfUnnamed, mayBeTaken } from "../plan/unused.js";
import { takesSubKeys } from "../plan/values.js";
import type { Parameter } from "../types/class-model.js";
import { holdsSecretType, type Type } from "../types/type.js";
import { emptySystem } from "./dry-run.js";
import type { Entry } from "./entries.js";

/** A parameter that takes a key. */
export interface Target {
  readonly parameter: Parameter;
  /** What the value is converted to: the parameter's type, or that of its values if the key is below a map. */
  readonly type: Type;
  /** The rest of a key that is below a map. */
  readonly subKey?: string;
}

export function isSecretParameter({ descriptor, type }: Parameter): boolean {
  return descriptor.role === "param" && holdsSecretType(type);
}

/**
 * An empty value for each collection of components. In a plan of the declarations alone, each would otherwise get
 * every match, which takes quadratic time, and tells nothing about keys.
 */
function emptyCollections(declarations: readonly Entry[], known: Known): Property[] {
  const draft = new Draft(known);
  declare(declarations, draft);
  return draft.registry.own.flatMap(({ name, producer }) =>
    configurable(producer)
      .filter(({ descriptor, type }) => descriptor.role === "component" && memberTypeOf(type))
      .map(({ key }): Property => ({ kind: "property", key: `${name}.${key}`, value: "", ifUnused: "ignore" })),
  );
}

/** The keys that some declarations give a meaning to. */
export class KnownKeys {
  /** The key of each parameter, as its class spells it. */
  readonly keys: string[] = [];
  /** The keys of maps, which take any key below them. */
  readonly maps: string[] = [];
  /** The components that are switched off or whose class is at fault, so that their parameters are unknown. */
  readonly unbuilt: string[] = [];
  /** Whether a parameter is a `Secret`. */
  hasSecrets: boolean = false;
  readonly #parameters: Map<string, Set<Parameter>> = new Map();
  readonly #maps: Set<Parameter> = new Set();

  constructor(declarations: readonly Entry[], options: SystemOptions) {
    const known = emptySystem(options);
    const { catalog, converters } = known.rules;
    const { components } = planLoad([...emptyCollections(declarations, known), ...declarations], known);
    const registry = new Registry();
    for (const component of components) registry.add(component);
    const shared = [
      ...[...registry.keys(), keysOfUnnamed(components)].flatMap((keys) => [...keys.all.values()]),
      ...[...catalog.keys().all.values()].filter((key) => mayBeTaken(key, registry)),
    ];
    const link = (key: string, parameter: Parameter): void => {
      this.#parameters.set(key, (this.#parameters.get(key) ?? new Set<Parameter>()).add(parameter));
      this.hasSecrets ||= isSecretParameter(parameter);
      if (takesSubKeys(parameter, converters)) this.#maps.add(parameter);
    };
    const note = (key: string, parameter: Parameter): void => {
      link(key.toLowerCase(), parameter);
      this.keys.push(key);
      if (this.#maps.has(parameter)) this.maps.push(key);
    };
    for (const { key, parameter } of new Map(shared.map((each) => [each.key, each])).values()) {
      note(key.slice(0, key.length - parameter.key.length) + parameter.descriptor.key, parameter);
    }
    for (const { name, named, producer } of components) {
      if (!producer) this.unbuilt.push(name);
      for (const parameter of configurable(producer)) {
        // A shared default may go to parameters of several types.
        link(parameter.key, parameter);
        if (named) note(`${name}.${parameter.descriptor.key}`, parameter);
      }
    }
  }

  /** The parameters that have the key, or else the closest maps that it is below. */
  targetsOf(key: string): Target[] {
    const own = this.#parametersOf(key);
    if (own.length || !this.#maps.size) return own.map((parameter) => ({ parameter, type: parameter.type }));
    for (let dot = key.lastIndexOf("."); dot > 0; dot = key.lastIndexOf(".", dot - 1)) {
      const maps = this.#parametersOf(key.slice(0, dot)).filter((parameter) => this.#maps.has(parameter));
      const subKey = key.slice(dot + 1);
      if (maps.length) return maps.map((parameter) => ({ parameter, type: parameter.type.args[1], subKey }));
    }
    return [];
  }

  #parametersOf(key: string): Parameter[] {
    return [...(this.#parameters.get(key.toLowerCase()) ?? [])];
  }
}
