import { declaredClassName, type Declaration, type Setting } from "../config/settings.js";
import { didYouMean, few } from "../config/spelling.js";
import { SettingTable } from "../config/table.js";
import { DuplicateComponentError, InvalidConstructorError, MissingComponentClassError, type Place } from "../errors.js";
import { modelOf, type Producer } from "../types/class-model.js";
import { makeType, type Class } from "../types/type.js";
import { whyNotBuildable } from "./advice.js";
import { simpleName } from "./catalog.js";
import type { Draft } from "./draft.js";
import type { Sketch } from "./steps.js";

/** What later settings know a declaration by: its name in lower case, or the definition itself if it has no name. */
type Handle = string | Setting;

/** It matches any type, so that a reference to a broken declaration is not reported as well. */
const BROKEN = "never";

export function duplicateName(place: Place): DuplicateComponentError {
  return new DuplicateComponentError("the name is taken", "Choose another. Names ignore case.", place);
}

function placeOfDeclaration({ key, origin }: Setting): Place {
  return { component: { name: key }, origin };
}

function classOf(declaration: Declaration, draft: Draft): Class {
  if (declaration.class) return declaration.class;
  const { catalog } = draft.rules;
  const name = declaredClassName(declaration)!;
  const found = catalog.find(name);
  if (found.length === 1) return found[0].class;
  const paths = (found.length || !draft.canAdvise() ? found : catalog.list()).map(({ path }) => path);
  throw new MissingComponentClassError(
    `${declaration.value.trim()} names ${found.length ? "several classes" : "no known class"}`,
    found.length
      ? `Use a dotted name that only one of these has: ${few(paths)}.`
      : `${didYouMean(simpleName(name), paths.map(simpleName))}List the class in the "classes" option.`,
    placeOfDeclaration(declaration),
  );
}

function producerOf(declaration: Declaration, draft: Draft): Producer {
  const target = classOf(declaration, draft);
  const { producer } = modelOf(target);
  if (typeof producer === "object") return producer;
  throw new InvalidConstructorError(
    whyNotBuildable(target),
    "Give it a public constructor with @Param or @Component on each parameter, or use a @Factory or @Builder.",
    placeOfDeclaration(declaration),
  );
}

function sketchDeclared(declaration: Declaration, draft: Draft): Sketch {
  try {
    const producer = producerOf(declaration, draft);
    return draft.sketch("eager", declaration.key, producer.type, producer);
  } catch (error) {
    draft.fail(error, placeOfDeclaration(declaration));
    return draft.sketch("broken", declaration.key, makeType(BROKEN));
  }
}

/** Adds the component of a declaration, unless an added object replaces it. */
function declareOne(declaration: Declaration, named: boolean, draft: Draft): Sketch {
  const existing = named ? draft.registry.named(declaration.key) : undefined;
  // A declaration that is replaced still takes its settings, so that they are not reported.
  const component = existing
    ? draft.sketch("added", declaration.key, existing.type)
    : sketchDeclared(declaration, draft);
  component.declaration = declaration;
  component.named = named;
  if (!existing) draft.registry.add(component);
  // The first component is the System itself.
  else if (existing.declaration || existing.position === 0) draft.fail(duplicateName({ component }));
  return component;
}

function isDeclaration(setting: Setting): setting is Declaration {
  return declaredClassName(setting) !== undefined;
}

function handleOf(setting: Setting): Handle {
  const isOverridable = setting.kind === "property" || (setting.kind === "definition" && setting.named);
  return isOverridable ? setting.key.toLowerCase() : setting;
}

/** The same key again is an override, as in any properties file. A name spelled two ways, or given in code, is a slip. */
function isRedeclared(earlier: Setting, later: Setting): boolean {
  if (!isDeclaration(earlier) || !isDeclaration(later)) return false;
  return earlier.key !== later.key || earlier.kind === "definition" || later.kind === "definition";
}

/** The last setting of each key, in the place of the first. */
function lastOfEach(settings: readonly Setting[], draft: Draft): Map<Handle, Setting> {
  const latest = new Map<Handle, Setting>();
  for (let index = 0; index < settings.length; index++) {
    const setting = settings[index];
    const handle = handleOf(setting);
    const earlier = latest.get(handle);
    if (earlier && isRedeclared(earlier, setting)) draft.fail(duplicateName(placeOfDeclaration(setting)));
    latest.set(handle, setting);
  }
  return latest;
}

function giveTo(owner: Sketch, setting: Setting): void {
  if (setting.kind === "offer") {
    owner.offers = [...owner.offers, setting];
    return;
  }
  const key = setting.key.toLowerCase().slice(owner.name.toLowerCase().length + 1);
  owner.settings ??= new SettingTable();
  const earlier = owner.settings.get(key);
  const isSetInCode = earlier && earlier.kind !== "property";
  if (setting.kind !== "property" || !isSetInCode) owner.settings.set(key, setting);
}

/** Hands each setting to its definition, or to the declared component with the longest name that starts its key. */
function distribute(settings: readonly Setting[], owners: ReadonlyMap<Handle, Sketch>, shared: SettingTable): void {
  // Trying only these lengths keeps a key of a million dots from taking quadratic time.
  const nameLengths = new Set([...owners.keys()].map((handle) => (handle as string).length));
  for (const setting of settings) {
    const key = setting.key.toLowerCase();
    let owner = "owner" in setting ? owners.get(handleOf(setting.owner)) : undefined;
    for (let dot = key.lastIndexOf("."); !owner && dot > 0; dot = key.lastIndexOf(".", dot - 1)) {
      if (nameLengths.has(dot)) owner = owners.get(key.slice(0, dot));
    }
    if (owner) giveTo(owner, setting);
    else shared.set(key, setting);
  }
}

/** Adds a component for each declaration, with its settings. The other settings become shared defaults. */
export function declare(settings: readonly Setting[], draft: Draft): void {
  const owners = new Map<Handle, Sketch>();
  const others: Setting[] = [];
  lastOfEach(settings, draft).forEach((setting, handle) => {
    if (isDeclaration(setting)) owners.set(handle, declareOne(setting, handle !== setting, draft));
    else others.push(setting);
  });
  if (others.length) distribute(others, owners, draft.registry.shared);
}
