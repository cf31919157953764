import type { Setting } from "../config/settings.js";
import { didYouMean, few } from "../config/spelling.js";
import { MissingComponentDeclarationError, UnknownPropertyError } from "../errors.js";
import { showType } from "../types/type.js";
import { tryModelOf } from "./catalog.js";
import type { Draft } from "./draft.js";
import type { Registry } from "./registry.js";
import { SharedKeys, configurable, type SharedKey } from "./shared-keys.js";
import { intendedProducer, type Component } from "./steps.js";
import { takesSubKeys } from "./values.js";

/** The keys after the class's name of the components that have no other name. */
export function keysOfUnnamed(components: readonly Component[]): SharedKeys {
  const keys = new SharedKeys();
  for (const component of components) if (!component.named) keys.add(intendedProducer(component), component.name);
  return keys;
}

/** Whether a listed class may yet take the key. One that has a component is auto-created only with other type arguments. */
export function mayBeTaken({ producer }: SharedKey, registry: Registry): boolean {
  const first = producer && !producer.type.args.length ? registry.first(producer.type) : undefined;
  return !first || !!first.replaces;
}

function remedyForOwn(key: string, { producer }: Component): string {
  const keys = configurable(producer).map(({ descriptor }) => descriptor.key);
  return `${didYouMean(key, keys)}Remove it${keys.length ? `, or use one of: ${few(keys)}` : ""}.`;
}

function remedyForShared(key: string, neighbours: readonly Component[]): string {
  const dot = key.lastIndexOf(".");
  const prefix = dot < 0 ? undefined : key.slice(0, dot);
  if (neighbours.some(({ name }) => name.toLowerCase() === prefix)) {
    return "That component is built already. Set this in the load that declares it.";
  }
  const ofClass = neighbours.find(
    ({ producer }) => producer && tryModelOf(producer.class)!.name.toLowerCase() === prefix,
  );
  if (ofClass) return `Start it with the name of the component, as in "${ofClass.name}.${key.slice(dot + 1)}".`;
  const known = neighbours.flatMap(({ name, producer }) =>
    configurable(producer).flatMap(({ descriptor }) => [`${name}.${descriptor.key}`, descriptor.key]),
  );
  return `${didYouMean(key, known)}Remove it, or declare its component with "name = new://Class".`;
}

/** Its value is never shown: it may be a misplaced secret. */
function report(setting: Setting, problem: string, remedy: string, draft: Draft, component?: Component): void {
  const place = { component, property: setting.key, origin: setting.origin };
  if (setting.kind === "offer" || setting.kind === "comp") {
    const what = setting.kind === "offer" ? `the type ${showType(setting.type)}` : "this component";
    draft.fail(new MissingComponentDeclarationError(`no parameter takes ${what}`, remedy, place));
    return;
  }
  const error = new UnknownPropertyError(problem, remedy, place);
  if (draft.rules.warnOnUnused || setting.ifUnused) draft.tolerated.push(error);
  else draft.fail(error);
}

function isUnused(setting: Setting, { used }: Draft): boolean {
  return !used.has(setting) && setting.ifUnused !== "ignore";
}

function checkOwn(component: Component, draft: Draft): void {
  const offers = component.offers.map((offer) => ["", offer] as const);
  for (const [key, setting] of [...(component.settings?.own() ?? []), ...offers]) {
    if (!isUnused(setting, draft)) continue;
    report(setting, `"${component.name}" has no such parameter`, remedyForOwn(key, component), draft, component);
  }
}

function checkShared(draft: Draft): void {
  const { registry, rules } = draft;
  const unused = [...registry.shared.own()].filter(([, setting]) => isUnused(setting, draft));
  if (!unused.length) return;
  const ofComponents = [keysOfUnnamed(registry.own), ...registry.keys()];
  for (const [key, setting] of unused) {
    const listed = rules.catalog.keys().find(key);
    const takers = [
      ...ofComponents.flatMap((keys) => keys.find(key)),
      ...listed.filter((taker) => mayBeTaken(taker, registry)),
    ];
    if (takers.some((taker) => taker.key === key || takesSubKeys(taker.parameter, rules.converters))) continue;
    report(setting, "no component or parameter has this key", remedyForShared(key, draft.neighbours()), draft);
  }
}

/** Reports each setting that no parameter takes, or may take later. */
export function checkUnused(draft: Draft): void {
  const mayBeUnused = (setting: Setting): boolean => isUnused(setting, draft);
  draft.registry.own.forEach((component) => {
    const { producer, settings, offers } = component;
    if (producer && (offers.length || settings?.some(mayBeUnused))) checkOwn(component, draft);
  });
  checkShared(draft);
}
