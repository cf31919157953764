import { tryModelOf } from "./catalog.js";
import type { Parameter } from "./classes.js";
import { MissingComponentDeclarationError, UnknownPropertyError } from "./errors.js";
import type { Planning } from "./planning.js";
import type { Component } from "./registry.js";
import type { Setting } from "./settings.js";
import { didYouMean, few } from "./spelling.js";
import { NONE, showType } from "./types.js";
import { takesSubKeys } from "./values.js";

function configurable(parameters: readonly Parameter[] = NONE): Parameter[] {
  return parameters.filter(({ descriptor: { role } }) => role === "param" || role === "component");
}

/** The keys that a property with no component may have, in lower case: bare, and after the name of a class. */
export function sharedKeys({ registry, catalog }: Planning): Map<string, Parameter> {
  const keys = new Map<string, Parameter>();
  const note = (name: string | undefined, parameters?: readonly Parameter[]): void => {
    for (const parameter of configurable(parameters)) {
      keys.set(parameter.key, parameter);
      if (name) keys.set(`${name.toLowerCase()}.${parameter.key}`, parameter);
    }
  };
  for (const { named, name, producer } of registry.all) note(named ? undefined : name, producer?.parameters);
  for (const listing of catalog.list()) {
    const model = tryModelOf(listing.class);
    // A declared name keeps its keys to itself, even in a later load.
    if (typeof model?.producer === "object")
      note(registry.names.has(model.name.toLowerCase()) ? undefined : model.name, model.producer.parameters);
  }
  return keys;
}

/** Reports each setting that no parameter takes. Its value is never shown: it may be a misplaced secret. */
export function checkUnused(shared: readonly Setting[], planning: Planning, warnOnly?: boolean): void {
  const { used, issues, warnings, registry } = planning;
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
    const remedy = (): string => {
      if (registry.names.has(key.slice(0, key.lastIndexOf("."))))
        return "That component is built already. Set this in the load that declares it.";
      const full = planning.canSuggest()
        ? registry.all.flatMap(({ name, producer }) =>
            configurable(producer?.parameters).flatMap(({ descriptor }) => [
              `${name}.${descriptor.key}`,
              descriptor.key,
            ]),
          )
        : NONE;
      return `${didYouMean(key, full)}Remove it, or declare its component with "name = new://Class".`;
    };
    report(setting, "no component or parameter has this key", remedy);
  }
}
