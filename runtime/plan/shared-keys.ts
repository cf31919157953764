import { isKeyed } from "../config/conversion.js";
import type { Parameter, Producer } from "../types/class-model.js";

/** Whether a property can set the parameter. */
export function isConfigurable({ descriptor: { role } }: Parameter): boolean {
  return role === "param" || role === "component";
}

export function configurable(producer: Producer | undefined): Parameter[] {
  return producer?.parameters.filter(isConfigurable) ?? [];
}

/** A parameter that a property with no component may set. */
export interface SharedKey {
  readonly key: string;
  readonly parameter: Parameter;
  /** If the key starts with the name of a class: what that class produces. */
  readonly producer: Producer | undefined;
}

/** The keys, in lower case, that some producers give a meaning to. */
export class SharedKeys {
  readonly all: Map<string, SharedKey> = new Map();
  /** Those of maps, which may take any key below them. */
  readonly #maps: Map<string, SharedKey> = new Map();

  /** With `className`, the keys start with that. */
  add(producer: Producer | undefined, className?: string): void {
    for (const parameter of configurable(producer)) {
      const key = className ? `${className.toLowerCase()}.${parameter.key}` : parameter.key;
      const entry = { key, parameter, producer: className ? producer : undefined };
      this.all.set(key, entry);
      if (isKeyed(parameter.type)) this.#maps.set(key, entry);
    }
  }

  /** The parameter of that key, and the maps that the key lies below. */
  find(key: string): SharedKey[] {
    const maps = [...this.#maps.values()].filter((map) => key.startsWith(`${map.key}.`));
    return maps.concat(this.all.get(key) ?? []);
  }
}
