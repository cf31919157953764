import { declaredClassName, isLazy, isOff, type Declaration, type Double, type Setting } from "../config/settings.js";
import { didYouMean, few } from "../config/spelling.js";
import { SettingTable } from "../config/table.js";
import {
  DuplicateComponentError,
  InvalidConstructorError,
  MissingComponentClassError,
  type PixieError,
  type Place,
} from "../errors.js";
import { inspectValue, modelOf, type ClassModel, type Producer } from "../types/class-model.js";
import { sourceOf } from "../types/definition.js";
import { makeType, type Class, type Type } from "../types/type.js";
import { ADD_MARKER, isUnmarked, whyNotBuildable } from "./advice.js";
import { labelOf, simpleName } from "./catalog.js";
import { checkStandIn, undeclaredDouble } from "./doubles.js";
import type { Draft } from "./draft.js";
import { isSystem, type Component, type Sketch } from "./steps.js";

/** What later settings know a declaration by: its name in lower case, or the definition itself if it has no name. */
type Handle = string | Setting;

/** A declaration, and the `off://` that takes it back, if there is one. */
interface Declared {
  readonly declaration: Declaration;
  readonly className: string;
  readonly isLazy: boolean;
  readonly off?: Declaration;
}

/** It matches any type, so that a reference to a broken declaration is not reported as well. */
const BROKEN = "never";

const ADD_DECORATORS =
  "Give it a public constructor with @Param, @Component or Options<…> on each parameter, or use a @Factory or @Builder.";

export function duplicateName(place: Place): DuplicateComponentError {
  return new DuplicateComponentError("the name is taken", "Choose another. Names ignore case.", place);
}

function placeOfDeclaration({ key, origin }: Setting): Place {
  return { component: { name: key }, origin };
}

function classOf({ declaration, className: name }: Declared, draft: Draft): Class {
  if (declaration.class) return declaration.class;
  const { catalog } = draft.rules;
  const found = catalog.find(name);
  if (found.length === 1) return found[0].class;
  const missing = (what: string, remedy: string): PixieError =>
    new MissingComponentClassError(
      `${declaration.value.trim()} names ${what}`,
      remedy,
      placeOfDeclaration(declaration),
    );
  const paths = new Set(found.map(({ path }) => path));
  const nesting = paths.size < found.length ? ` Nest them first, as in classes: { a, b }.` : "";
  if (paths.size)
    throw missing("several classes", `Use a dotted name that only one of these has: ${few([...paths])}.${nesting}`);
  const names = draft.canAdvise() ? catalog.list().map((listing) => simpleName(labelOf(listing))) : [];
  if (catalog.unmarked.includes(simpleName(name).toLowerCase())) throw missing("a function with no marker", ADD_MARKER);
  const hasLoaders = catalog.unmarked.some((key) => key.includes("/"));
  const remedy = hasLoaders ? "Give import.meta.glob { eager: true }." : 'List the class in the "classes" option.';
  throw missing("no known class", didYouMean(simpleName(name), names) + remedy);
}

function producerOf(entry: Declared, draft: Draft): Producer {
  const target = classOf(entry, draft);
  const { producer } = modelOf(target);
  const lacksMarker = isUnmarked(target);
  const refusal = (): PixieError =>
    new InvalidConstructorError(
      whyNotBuildable(target),
      lacksMarker ? ADD_MARKER : ADD_DECORATORS,
      placeOfDeclaration(entry.declaration),
    );
  if (typeof producer !== "object") throw refusal();
  // It is built with `new` and no arguments. Only its source shows a parameter that has a default.
  if (lacksMarker && /^[^(]*\((\s|\/\*.*?\*\/)*[^\s)/]/s.test(sourceOf(target))) draft.tolerated.push(refusal());
  return producer;
}

function sketchDeclared(entry: Declared, draft: Draft): Sketch {
  const { declaration } = entry;
  try {
    const producer = producerOf(entry, draft);
    return draft.sketchProduct(entry.isLazy ? "lazy" : "eager", declaration.key, producer.type, producer);
  } catch (error) {
    draft.fail(error, placeOfDeclaration(declaration));
    return draft.sketch("broken", declaration.key, makeType(BROKEN));
  }
}

/** What a declaration would have been. Its class need not be listed, since it is never built. */
function realOf(entry: Declared, draft: Draft): { readonly type?: Type; readonly producer?: Producer } {
  try {
    const { type, producer }: ClassModel = modelOf(classOf(entry, draft));
    return typeof producer === "object" ? { type: producer.type, producer } : { type };
  } catch (error) {
    // That works, unless the class is then auto-created in its place.
    draft.warnings.push(error as PixieError);
    return {};
  }
}

/** A declaration that is switched off, or replaced by `holder`, the component that has its name already. */
function sketchUnbuilt(entry: Declared, holder: Component | undefined, draft: Draft): Sketch {
  const { declaration } = entry;
  const { type } = realOf(entry, draft);
  if (!holder) return draft.sketch("off", declaration.key, type ?? makeType("unknown"));
  if (type) checkStandIn(holder, type, draft);
  return Object.assign(draft.sketchReplaced(declaration.key, type ?? holder.type, holder.type), { double: holder });
}

/** A declaration whose place a double takes. */
function sketchDoubled(entry: Declared, double: Double, draft: Draft): Sketch {
  const name = entry.declaration.key;
  const real = realOf(entry, draft);
  const { type } = inspectValue(double.value, double.stated);
  if (real.type) checkStandIn({ name, type }, real.type, draft);
  const component = draft.sketchReplaced(name, real.type ?? type, type, real.producer);
  draft.doubles.set(component, double);
  return component;
}

/** Adds the component of a declaration. One that is not built still takes its settings, so that they are not reported. */
function declareOne(entry: Declared, named: boolean, double: Double | undefined, draft: Draft): Sketch {
  const taken = named ? draft.registry.named(entry.declaration.key) : undefined;
  const holder = taken?.double?.named ? taken.double : taken;
  let component: Sketch;
  if (double && !holder) component = sketchDoubled(entry, double, draft);
  else component = holder || entry.off ? sketchUnbuilt(entry, holder, draft) : sketchDeclared(entry, draft);
  component.declaration = entry.off ?? entry.declaration;
  component.named = named;
  if (holder && (double || holder.declaration || isSystem(holder))) draft.fail(duplicateName({ component }));
  else draft.registry.add(component);
  return component;
}

/** `lazy://` was once plain text. It still is where it names no class, and a listed class has a parameter for the key. */
function isPlainText({ declaration, className }: Declared, { rules: { catalog } }: Draft): boolean {
  if (declaration.class || catalog.find(className).length) return false;
  // The name of the component may hold a few dots itself.
  const parts = declaration.key.toLowerCase().split(".");
  return parts.slice(0, 10).some((_, start) => catalog.keys().find(parts.slice(start).join(".")).length);
}

function readDeclaration(setting: Setting, draft: Draft): Declared | undefined {
  const className = declaredClassName(setting);
  if (className === undefined) return undefined;
  const declaration = setting as Declaration;
  const entry = { declaration, className, isLazy: isLazy(declaration) };
  return entry.isLazy && isPlainText(entry, draft) ? undefined : entry;
}

function handleOf(setting: Setting): Handle {
  const isNamed = setting.kind === "property" || (setting.kind === "definition" && setting.named);
  return isNamed ? setting.key.toLowerCase() : setting;
}

/** The same key again is an override, as in any properties file. A name spelled two ways, or given in code, is a slip. */
function isRedeclared(earlier: Declaration, later: Declaration): boolean {
  return earlier.key !== later.key || earlier.kind === "definition" || later.kind === "definition";
}

/** Tells the declarations that hold, each in the place where its key was first set, from the settings that are values. */
function sortOut(settings: readonly Setting[], draft: Draft): [Map<Handle, Declared | undefined>, Setting[]] {
  const entries = settings.map((setting) => readDeclaration(setting, draft));
  // Most values have a key of some other length than any declaration's, and so need no place in the map.
  const lengths = new Set<number>();
  entries.forEach((entry) => entry && lengths.add(entry.declaration.key.toLowerCase().length));
  const mayBeName = (setting: Setting): boolean => lengths.has(setting.key.toLowerCase().length);
  const declared = new Map<Handle, Declared | undefined>();
  const values: Setting[] = [];
  for (let index = 0; index < settings.length; index++) {
    const setting = settings[index];
    const entry = entries[index];
    if (setting.kind === "double") continue;
    if (!entry && !mayBeName(setting)) {
      values.push(setting);
      continue;
    }
    const handle = handleOf(setting);
    const earlier = declared.get(handle);
    if (entry) {
      if (earlier && !earlier.off && isRedeclared(earlier.declaration, entry.declaration))
        draft.fail(duplicateName(placeOfDeclaration(setting)));
      declared.set(handle, entry);
    } else if (earlier && isOff(setting)) {
      declared.set(handle, { ...earlier, off: setting });
    } else {
      declared.set(handle, undefined);
      values.push(setting);
    }
  }
  // A value that a later one overrides is kept: below a map, keys that differ in case are different keys.
  return [declared, values.filter((setting) => !mayBeName(setting) || !declared.get(handleOf(setting)))];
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
  const [declared, values] = sortOut(settings, draft);
  const doubles = new Map<Handle, Double>();
  for (const setting of settings) if (setting.kind === "double") doubles.set(setting.key.toLowerCase(), setting);
  declared.forEach((entry, handle) => {
    const component = entry && declareOne(entry, typeof handle === "string", doubles.get(handle), draft);
    if (component && values.length) owners.set(handle, component);
  });
  for (const [handle, double] of doubles) if (!declared.get(handle)) draft.fail(undeclaredDouble(double, draft));
  if (values.length) distribute(values, owners, draft.registry.shared);
}
