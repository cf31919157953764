import type { Catalog } from "./catalog.js";
import type { Parameter } from "../types/class-model.js";
import type { Converters } from "../config/conversion.js";
import type { Place } from "../errors.js";
import type { Component, Registry } from "./registry.js";
import { isSecret, type Setting } from "../config/settings.js";

/** What the steps of one plan work on. */
export class Planning {
  /** The new components: the declared ones in order, then the auto-created ones. */
  readonly components: Component[] = [];
  readonly issues: unknown[] = [];
  readonly warnings: Error[] = [];
  /** The settings that a parameter has taken. */
  readonly used: Set<Setting> = new Set();
  /** The sub-keys among the shared defaults, by the key of their parameter. */
  readonly sharedSubKeys: Map<string, [string, Setting][]> = new Map();

  constructor(
    readonly registry: Registry,
    readonly catalog: Catalog,
    readonly converters: Converters,
  ) {}

  add(component: Component): void {
    this.registry.add(component);
    this.components.push(component);
  }

  /** A suggestion takes a search, and a search for each of thousands of issues would take quadratic time. */
  canSuggest(): boolean {
    return this.issues.length + this.warnings.length < 50;
  }
}

/** The property of a parameter: the component's own, or else a shared default. */
export function settingFor(component: Component, { key }: Parameter, { shared }: Registry): Setting | undefined {
  const own = component.settings?.get(key);
  if (own || !shared.size) return own;
  return (component.named ? undefined : shared.get(`${component.name.toLowerCase()}.${key}`)) ?? shared.get(key);
}

export function placeOf(component: Component, parameter: Parameter, setting?: Setting): Place {
  return {
    component,
    property: setting?.key ?? `${component.name}.${parameter.descriptor.key}`,
    origin: setting?.origin,
    secret: setting && (setting.secret || (typeof setting.value === "string" && isSecret("", setting.value))),
  };
}

/** What a parameter that may be absent is given when it is. */
export function absentValue({ descriptor }: Parameter): null | undefined {
  return descriptor.absent === "null" ? null : undefined;
}
