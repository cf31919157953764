import { simpleName, type Catalog } from "./catalog.js";
import { modelOf } from "../types/class-model.js";
import {
  DuplicateComponentError,
  InvalidConstructorError,
  MissingComponentClassError,
  TransformerMissingError,
  type Place,
} from "../errors.js";
import type { Planning } from "./draft.js";
import { Component } from "./registry.js";
import { whyNotBuildable } from "./advice.js";
import type { Setting } from "../config/settings.js";
import { didYouMean, few } from "../config/spelling.js";
import { makeType, type Class } from "../types/type.js";

/** The class name in a `new://Class` value. */
export function declaredClassName({ value, owner }: Setting): string | undefined {
  return !owner && typeof value === "string" && /^\s*new:\/\//i.test(value) ? value.trim().slice(6) : undefined;
}

export function duplicateName(place: Place): DuplicateComponentError {
  return new DuplicateComponentError("the name is taken", "Choose another. Names ignore case.", place);
}

function findClass(name: string, catalog: Catalog, place: Place, suggest: boolean): Class {
  const found = catalog.find(name);
  if (found.length === 1) return found[0].class;
  const paths = (found.length ? found : suggest ? catalog.list() : []).map(({ path }) => path);
  throw new MissingComponentClassError(
    `new://${name} names ${found.length ? "several classes" : "no known class"}`,
    found.length
      ? `Use a dotted name that only one of these has: ${few(paths)}.`
      : `${didYouMean(simpleName(name), paths.map(simpleName))}List the class in the "classes" option.`,
    place,
  );
}

function declareOne(declaration: Setting, className: string, planning: Planning): Component {
  const { key, origin } = declaration;
  const place: Place = { component: { name: key }, origin };
  try {
    const target = declaration.class ?? findClass(className, planning.catalog, place, planning.canSuggest());
    const { producer } = modelOf(target);
    if (typeof producer === "object") return new Component(key, producer.type, producer);
    throw new InvalidConstructorError(
      whyNotBuildable(target),
      "Give it a public constructor with @Param or @Component on each parameter, or use a @Factory or @Builder.",
      place,
    );
  } catch (error) {
    planning.issues.push(
      error instanceof TransformerMissingError ? new TransformerMissingError(error.subject, place) : error,
    );
    // `never` matches any type, so that a reference to this name is not reported as well.
    return new Component(key, makeType("never"));
  }
}

/** A setting's key in lower case, or the setting itself if no other can override it. */
type Slot = string | Setting;

function isDeclaration(setting: Setting): boolean {
  return !!setting.class || declaredClassName(setting) !== undefined;
}

/** The last setting of each key, in the place of the first. */
function lastOfEach(settings: readonly Setting[], issues: unknown[]): Map<Slot, Setting> {
  const latest = new Map<Slot, Setting>();
  for (let index = 0; index < settings.length; index++) {
    const setting = settings[index];
    const slot = setting.unnamed || setting.owner ? setting : setting.key.toLowerCase();
    const earlier = latest.get(slot);
    // The same key again is an override, as in any properties file; the same name spelled two ways is a slip.
    if (
      earlier &&
      isDeclaration(earlier) &&
      isDeclaration(setting) &&
      (earlier.key !== setting.key || earlier.class || setting.class)
    ) {
      issues.push(duplicateName({ component: { name: setting.key }, origin: setting.origin }));
    }
    latest.set(slot, setting);
  }
  return latest;
}

function slotOf({ declaration, named, name }: Component): Slot {
  return named ? name.toLowerCase() : declaration!;
}

/** Hands each setting to the declared component with the longest name that starts its key. It returns the rest. */
function distribute(settings: readonly Setting[], declared: readonly Component[]): Setting[] {
  const owners = new Map(declared.map((component) => [slotOf(component), component]));
  // Trying only these lengths keeps a key of a million dots from taking quadratic time.
  const nameLengths = new Set([...owners.keys()].map((slot) => (slot as string).length));
  return settings.filter((setting) => {
    const key = setting.key.toLowerCase();
    const name = setting.owner?.key.toLowerCase();
    let owner = name === undefined ? undefined : owners.get(setting.owner!.unnamed ? setting.owner! : name);
    let dot = (name ?? key).length;
    while (!owner && (dot = key.lastIndexOf(".", dot - 1)) > 0) {
      if (nameLengths.has(dot)) owner = owners.get(key.slice(0, dot));
    }
    if (!owner) return true;
    const ownKey = key.slice(dot + 1);
    if (setting.type) (owner.offers ??= []).push(setting);
    // What a builder's `param` set goes before any property.
    else if (setting.owner || !owner.settings?.get(ownKey)?.owner) (owner.settings ??= new Map()).set(ownKey, setting);
    return false;
  });
}

/** Adds a component for each declaration, with its settings. It returns the settings that became shared defaults. */
export function declare(settings: readonly Setting[], planning: Planning): Setting[] {
  const { registry, issues } = planning;
  const declared: Component[] = [];
  const others: Setting[] = [];
  lastOfEach(settings, issues).forEach((setting, slot) => {
    const className = declaredClassName(setting);
    if (className === undefined && !setting.class) return void others.push(setting);
    // A declaration that is replaced still takes its settings, so that they are not reported.
    const existing = registry.names.get(slot as string);
    const component = existing ? new Component(setting.key, existing.type) : declareOne(setting, className!, planning);
    component.declaration = setting;
    component.named = !setting.unnamed;
    declared.push(component);
    if (!existing) planning.add(component);
    else if (existing.declaration || existing === registry.all[0]) issues.push(duplicateName({ component }));
  });

  const shared = others.length ? distribute(others, declared) : others;
  if (shared.length) {
    registry.shared = new Map(registry.shared);
    for (const setting of shared) registry.shared.set(setting.key.toLowerCase(), setting);
  }
  return shared;
}
