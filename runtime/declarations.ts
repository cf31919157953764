import { simpleName, type Catalog } from "./catalog.js";
import { modelOf } from "./classes.js";
import {
  DuplicateComponentError,
  InvalidConstructorError,
  MissingComponentClassError,
  TransformerMissingError,
  type Place,
} from "./errors.js";
import type { Planning } from "./planning.js";
import { Component } from "./registry.js";
import { whyNotBuildable } from "./remedies.js";
import type { Setting } from "./settings.js";
import { didYouMean, few } from "./spelling.js";
import { makeType, type Class } from "./types.js";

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

function declareOne(declaration: Setting, planning: Planning): Component {
  const { key, origin } = declaration;
  const place: Place = { component: { name: key }, origin };
  try {
    const target =
      declaration.class ?? findClass(declaredClassName(declaration)!, planning.catalog, place, planning.canSuggest());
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

/**
 * Adds a component for each declaration, and hands each other setting to its component or to the shared defaults.
 * It returns the shared ones.
 */
export function declare(settings: readonly Setting[], planning: Planning): Setting[] {
  const { registry, issues } = planning;
  const latest = new Map<string | Setting, Setting>();
  for (const setting of settings) {
    const key = setting.unnamed || setting.owner ? setting : setting.key.toLowerCase();
    const earlier = latest.get(key);
    // The same key again is an override, as in any properties file; the same name spelled two ways is a slip.
    if (earlier && isDeclaration(earlier) && isDeclaration(setting) && (earlier.key !== setting.key || setting.class)) {
      issues.push(duplicateName({ component: { name: setting.key }, origin: setting.origin }));
    }
    latest.set(key, setting);
  }

  const owners = new Map<string | Setting, Component>();
  const nameLengths = new Set<number>();
  const others: [string | Setting, Setting][] = [];
  latest.forEach((setting, key) => {
    if (!isDeclaration(setting)) return void others.push([key, setting]);
    const existing = registry.names.get(key as string);
    const component = existing ? new Component(setting.key, existing.type) : declareOne(setting, planning);
    component.declaration = setting;
    component.named = !setting.unnamed;
    owners.set(key, component);
    if (typeof key === "string") nameLengths.add(key.length);
    if (!existing) planning.add(component);
    else if (existing.declaration || existing === registry.all[0]) issues.push(duplicateName({ component }));
  });

  const shared: Setting[] = [];
  for (const [key, setting] of others) {
    const lower = typeof key === "string" ? key : setting.key.toLowerCase();
    let owner: Component | undefined;
    let dot = lower.length;
    if (setting.owner) {
      const name = setting.owner.key.toLowerCase();
      owner = owners.get(setting.owner.unnamed ? setting.owner : name);
      dot = name.length;
    }
    while (!owner && (dot = lower.lastIndexOf(".", dot - 1)) > 0) {
      if (nameLengths.has(dot)) owner = owners.get(lower.slice(0, dot));
    }
    if (!owner) shared.push(setting);
    else if (setting.type) (owner.offers ??= []).push(setting);
    else if (setting.owner || !owner.settings?.get(lower.slice(dot + 1))?.owner) {
      // What a builder's `param` set goes before any property.
      (owner.settings ??= new Map()).set(lower.slice(dot + 1), setting);
    }
  }
  if (shared.length) {
    registry.shared = new Map(registry.shared);
    for (const setting of shared) registry.shared.set(setting.key.toLowerCase(), setting);
  }
  return shared;
}

function isDeclaration(setting: Setting): boolean {
  return !!setting.class || declaredClassName(setting) !== undefined;
}
