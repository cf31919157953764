import type { Parameter } from "../types/class-model.js";
import type { SystemOptions } from "../lifecycle/container.js";
import { sharedKeys } from "../plan/unused.js";
import { takesSubKeys } from "../plan/values.js";
import { dryRun } from "./dry-run.js";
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
    const planning = dryRun(declarations, options);
    const note = (key: string, parameter: Parameter): void => {
      this.#parameters.set(key.toLowerCase(), parameter);
      this.keys.push(key);
      if (takesSubKeys(parameter, planning.converters)) this.maps.push(key);
    };
    for (const [key, parameter] of sharedKeys(planning)) {
      note(key.slice(0, key.length - parameter.key.length) + parameter.descriptor.key, parameter);
    }
    for (const { name, named, producer } of planning.components) {
      if (!producer) this.faulty.push(name);
      if (!producer || !named) continue;
      for (const parameter of producer.parameters) {
        const { role, key } = parameter.descriptor;
        if (role === "param" || role === "component") note(`${name}.${key}`, parameter);
      }
    }
  }

  parameterOf(key: string): Parameter | undefined {
    return this.#parameters.get(key.toLowerCase());
  }
}
