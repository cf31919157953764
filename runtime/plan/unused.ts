import { tryModelOf } from "./catalog.js";
import type { Parameter } from "../types/class-model.js";
import { MissingComponentDeclarationError, UnknownPropertyError } from "../errors.js";
import type { Planning } from "./draft.js";
import type { Component } from "./registry.js";
import type { Setting } from "../config/settings.js";
import { didYouMean, few } from "../config/spelling.js";
import { NONE, showType } from "../types/type.js";
import { takesSubKeys } from "./values.js";

function configurable(parameters: readonly Parameter[] = NONE): Parameter[] {
  return parameters.filter(({ descriptor: { role } }) => role === "param" || role === "component");
}

/** The keys that a property with no component may have, in lower case: bare, and after the name of a class. */
export function sharedKeys({ registry, catalog, components }: Planning): Map<string, Parameter> {
  const keys = new Map<string, Parameter>();
  const note = (parameters: readonly Parameter[] | undefined, name?: string): void => {
    for (const parameter of configurable(parameters))
      keys.set((name ? `${name.toLowerCase()}.` : "") + parameter.key, parameter);
  };
  for (const { producer } of registry.all) note(producer?.parameters);
  for (const { named, name, producer } of components) if (!named) note(producer?.parameters, name);
  for (const listing of catalog.list()) {
    const model = tryModelOf(listing.class);
    if (typeof model?.producer !== "object") continue;
    const { type, parameters } = model.producer;
    note(parameters);
    // A class that has a component will not be auto-created, unless with other type arguments.
    if (type.args.length || !registry.matching(type).length) note(parameters, model.name);
  }
  return keys;
}

function remedyForShared(key: string, planning: Planning): string {
  const { all } = planning.registry;
  const dot = key.lastIndexOf(".");
  const prefix = dot < 0 ? undefined : key.slice(0, dot);
  const searched = planning.canSuggest() ? all : NONE;
  if (searched.some(({ name }) => name.toLowerCase() === prefix)) {
    return "That component is built already. Set this in the load that declares it.";
  }
  const ofClass = searched.find(
    ({ producer }) => producer && tryModelOf(producer.class)!.name.toLowerCase() === prefix,
  );
  if (ofClass) return `Start it with the name of the component, as in "${ofClass.name}.${key.slice(dot + 1)}".`;
  const known = searched.flatMap(({ name, producer }) =>
    configurable(producer?.parameters).flatMap(({ descriptor }) => [`${name}.${descriptor.key}`, descriptor.key]),
  );
  return `${didYouMean(key, known)}Remove it, or declare its component with "name = new://Class".`;
}

/** Reports each setting that no parameter takes. Its value is never shown: it may be a misplaced secret. */
export function checkUnused(shared: readonly Setting[], planning: Planning, warnOnly?: boolean): void {
  const { used, issues, warnings } = planning;
  const report = (setting: Setting, problem: string, remedy: () => string, component?: Component): void => {
    const { key, origin, ifUnused } = setting;
    if (used.has(setting) || ifUnused === "ignore") return;
    const place = { component, property: key, origin };
    if (ifUnused === "missing") {
      const what = setting.type ? `the type ${showType(setting.type)}` : "this component";
      issues.push(new MissingComponentDeclarationError(`no parameter takes ${what}`, remedy(), place));
    } else {
      (warnOnly || ifUnused ? warnings : issues).push(new UnknownPropertyError(problem, remedy(), place));
    }
  };

  for (const component of planning.components) {
    const { producer, settings, offers } = component;
    if (!producer || !(settings || offers)) continue;
    for (const [key, setting] of [...(settings ?? NONE), ...(offers ?? NONE).map((offer) => ["", offer] as const)]) {
      const remedy = (): string => {
        const keys = configurable(producer.parameters).map(({ descriptor }) => descriptor.key);
        return `${didYouMean(key, keys)}Remove it${keys.length ? `, or use one of: ${few(keys)}` : ""}.`;
      };
      report(setting, `"${component.name}" has no such parameter`, remedy, component);
    }
  }

  const unused = shared.filter((setting) => !used.has(setting));
  if (!unused.length) return;
  const keys = sharedKeys(planning);
  const mapKeys = [...keys.keys()].filter((key) => takesSubKeys(keys.get(key)!, planning.converters));
  for (const setting of unused) {
    const key = setting.key.toLowerCase();
    if (keys.has(key) || mapKeys.some((mapKey) => key.startsWith(`${mapKey}.`))) continue;
    report(setting, "no component or parameter has this key", () => remedyForShared(key, planning));
  }
}
