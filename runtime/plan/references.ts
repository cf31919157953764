import { showValue } from "../config/secrets.js";
import type { Setting } from "../config/settings.js";
import { ComponentReferenceSyntaxError, type Place } from "../errors.js";
import { orLinkedClass, type Parameter } from "../types/class-model.js";
import { matches } from "../types/matching.js";
import { linkedClass, type Type } from "../types/type.js";
import { nameNotFound, notFound } from "./advice.js";
import { autoCreate } from "./auto-creation.js";
import { collect, memberTypeOf } from "./collections.js";
import { absentInput, placeOf, settingFor, valueInput, type Draft } from "./draft.js";
import type { Component, FailedInput, Input } from "./steps.js";

/**
 * Stands for an input until `planLateReference` gives it. A collection, or a parameter that cannot create its own match,
 * has to find what is auto-created for the components that are declared after it.
 */
export const POSTPONED: FailedInput = { kind: "failed" };

/** Whether a component that was asked for by name will do. The name has made the choice of open type arguments. */
export function fitsByName({ type }: Component, asked: Type): boolean {
  return matches(type, asked, true) || matches(type, orLinkedClass(asked));
}

function notAReference(text: string, meant: Component | undefined, place: Place): ComponentReferenceSyntaxError {
  const problem = `${showValue(text, place)} is not a reference to a component`;
  return new ComponentReferenceSyntaxError(problem, `Write "@${meant?.name ?? "name"}".`, place);
}

/** `text` is that of `setting`, or else of a `@Default`, in which the at sign is optional. */
function byName(text: string, component: Component, parameter: Parameter, draft: Draft, setting?: Setting): Input {
  const memberType = memberTypeOf(parameter.type);
  const type = memberType ?? parameter.type;
  const members: Component[] = [];
  let place: Place | undefined;
  for (const reference of memberType ? text.split(/[\s,]+/).filter(Boolean) : [text.trim()]) {
    const name = reference.replace(/^@/, "");
    const found = draft.registry.named(name);
    const isReference = !setting || (name !== reference && name !== "");
    if (isReference && found && fitsByName(found, type)) {
      members.push(found);
      continue;
    }
    place ??= placeOf(component, parameter, setting);
    const refusal = isReference && !found && draft.rules.ruledOut?.(name, place);
    if (refusal && parameter.descriptor.absent) continue;
    draft.fail(
      refusal ||
        (isReference
          ? nameNotFound(name, type, found, draft.neighbours(), place)
          : notAReference(reference, found, place)),
    );
  }
  return memberType ? { kind: "collection", type: parameter.type, members } : (members[0] ?? absentInput(parameter));
}

/** The input of objects that a builder gave to one definition. They are in no registry. */
function byObjects(settings: readonly Setting[], { type }: Parameter, draft: Draft): Input {
  for (const setting of settings) draft.used.add(setting);
  const values = settings.map(({ value }) => value);
  const isWhole = !memberTypeOf(type) || (settings[0].kind !== "offer" && Symbol.iterator in Object(values[0]));
  if (isWhole) return valueInput(values[0]);
  const members = settings.map(({ key }) => ({ name: key, named: false }));
  return valueInput(collect(type, members, values));
}

/** The objects of `comp(object)` that the parameter takes. A key of its own goes before them. */
function offersFor(component: Component, { type, key }: Parameter): readonly Setting[] {
  if (!component.offers.length || component.settings?.get(key)) return [];
  const memberType = memberTypeOf(type);
  const offers = component.offers.filter((offer) => matches(offer.type, memberType ?? type, true));
  return memberType ? offers : offers.slice(0, 1);
}

function byType(component: Component, { type, descriptor }: Parameter, draft: Draft): Input {
  if (memberTypeOf(type)) return POSTPONED;
  const found = draft.registry.first(type, component);
  if (found) return found;
  const target = descriptor.absent ? undefined : linkedClass(type);
  return (target && autoCreate(target, type, draft, component)) ?? POSTPONED;
}

/** The input of a `@Component`, or `POSTPONED`. */
export function planReference(component: Component, parameter: Parameter, draft: Draft): Input {
  const offers = offersFor(component, parameter);
  if (offers.length) return byObjects(offers, parameter, draft);
  const setting = settingFor(component, parameter, draft.registry.shared);
  if (setting) draft.used.add(setting);
  const given = setting ? setting.value : parameter.descriptor.default;
  try {
    if (typeof given === "string") return byName(given, component, parameter, draft, setting);
    return setting ? byObjects([setting], parameter, draft) : byType(component, parameter, draft);
  } catch (error) {
    return draft.fail(error, placeOf(component, parameter, setting));
  }
}

export function planLateReference(component: Component, parameter: Parameter, draft: Draft): Input {
  const { type, descriptor } = parameter;
  const { registry, rules } = draft;
  const memberType = memberTypeOf(type);
  if (memberType) {
    const members = registry.matching(memberType).filter((other) => other !== component && other.status !== "broken");
    const keepsInitializer = !members.length && descriptor.absent === "initializer";
    return keepsInitializer ? absentInput(parameter) : { kind: "collection", type, members };
  }
  const found = registry.first(type, component);
  if (found || descriptor.absent) return found ?? absentInput(parameter);
  const catalog = draft.canAdvise() ? rules.catalog : undefined;
  const place = placeOf(component, parameter);
  return draft.fail(
    rules.ruledOut?.(type, place) ?? notFound(type, linkedClass(type), draft.neighbours(), catalog, place),
  );
}
