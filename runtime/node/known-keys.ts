import type { SystemOptions } from "../options.js";
import { planLoad } from "../plan/planner.js";
import { Registry } from "../plan/registry.js";
import { configurable } from "../plan/shared-keys.js";
import { keysOfUnnamed, mayBeTaken } from "../plan/unused.js";
import { takesSubKeys } from "../plan/values.js";
import type { Parameter } from "../types/class-model.js";
import { emptySystem } from "./dry-run.js";
import type { Entry } from "./entries.js";

/** The keys that some declarations give a meaning to. */
export class KnownKeys {
  /** The key of each parameter, as its class spells it. */
  readonly keys: string[] = [];
  /** The keys of maps, which take any key below them. */
  readonly maps: string[] = [];
  /** The components whose class is at fault, so that their parameters are unknown. */
  readonly faulty: string[] = [];
  readonly #parameters: Map<string, Parameter> = new Map();

  constructor(declarations: readonly Entry[], options: SystemOptions) {
    const known = emptySystem(options);
    const { catalog, converters } = known.rules;
    const { components } = planLoad(declarations, known);
    const registry = new Registry();
    for (const component of components) registry.add(component);
    const shared = [
      ...[...registry.keys(), keysOfUnnamed(components)].flatMap((keys) => [...keys.all.values()]),
      ...[...catalog.keys().all.values()].filter((key) => mayBeTaken(key, registry)),
    ];
    const note = (key: string, parameter: Parameter): void => {
      this.#parameters.set(key.toLowerCase(), parameter);
      this.keys.push(key);
      if (takesSubKeys(parameter, converters)) this.maps.push(key);
    };
    for (const { key, parameter } of new Map(shared.map((each) => [each.key, each])).values()) {
      note(key.slice(0, key.length - parameter.key.length) + parameter.descriptor.key, parameter);
    }
    for (const { name, named, producer } of components) {
      if (!producer) this.faulty.push(name);
      if (named) for (const parameter of configurable(producer)) note(`${name}.${parameter.descriptor.key}`, parameter);
    }
  }

  parameterOf(key: string): Parameter | undefined {
    return this.#parameters.get(key.toLowerCase());
  }
}
