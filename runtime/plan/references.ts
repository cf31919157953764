import { isKeyed } from "../config/conversion.js";
import { showValue } from "../config/secrets.js";
import type { Setting } from "../config/settings.js";
import { ComponentReferenceSyntaxError, type Place } from "../errors.js";
import { orLinkedClass, type Parameter } from "../types/class-model.js";
import { matches } from "../types/matching.js";
import { linkedClass, type Type } from "../types/type.js";
import { nameNotFound, notFound } from "./advice.js";
import { autoCreate } from "./auto-creation.js";
import { memberTypeOf } from "./collections.js";
import { FAILED, POSTPONED, absentInput, placeOf, settingFor, type Draft } from "./draft.js";
import { byObjects, offersFor } from "./given-objects.js";
import { isDeferred } from "./linked-lifetimes.js";
import { hasOtherArguments } from "./plain-classes.js";
import { distinct, type Component, type Input } from "./steps.js";

/** Whether a component that was asked for by name will do. The name has made the choice of open type arguments. */
export function fitsByName(component: Component, asked: Type): boolean {
  const { type } = component;
  return matches(type, asked, true) || (matches(type, orLinkedClass(asked)) && !hasOtherArguments(component, asked));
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
    const found = draft.registry.namedFor(name, type);
    const isReference = !setting || (name !== reference && name !== "");
    if (isReference && found && (found.replaces || fitsByName(found, type))) {
      members.push(found);
      continue;
    }
    if (isReference && !found && parameter.descriptor.absent && draft.registry.switchedOff(name)) continue;
    place ??= placeOf(component, parameter, setting);
    draft.fail(
      isReference ? nameNotFound(name, type, found, draft.neighbours(), place) : notAReference(reference, found, place),
    );
  }
  if (memberType) return { kind: "collection", type: parameter.type, members };
  return members[0] ?? (place ? FAILED : absentInput(parameter));
}

/** A class of plain JavaScript is known by the class itself, which says nothing of type arguments. */
function soughtFor(type: Type): Type {
  return type.args.length ? type : orLinkedClass(type);
}

function byType(component: Component, { type, descriptor }: Parameter, draft: Draft): Input {
  if (memberTypeOf(type)) return POSTPONED;
  const found = draft.registry.first(type, component.original ?? component);
  if (found) return found;
  const target = descriptor.absent ? undefined : linkedClass(type);
  return (target && autoCreate(target, type, draft, component)) ?? POSTPONED;
}

/** The input of a `@Component`, or `POSTPONED`. */
export function planReference(component: Component, parameter: Parameter, draft: Draft): Input {
  const offers = component.offers.length ? offersFor(component, parameter) : undefined;
  if (offers?.length) return byObjects(offers, component, parameter, draft);
  const setting = settingFor(component, parameter, draft.registry.shared);
  if (setting) draft.used.add(setting);
  const given = setting ? setting.value : parameter.descriptor.default;
  const isReady = setting && typeof given !== "string";
  if (!isReady && isDeferred(parameter.type) && !draft.registry.first(parameter.type)) {
    draft.lifetimes = parameter.type.source;
    return POSTPONED;
  }
  try {
    if (typeof given === "string" && !isDeferred(parameter.type))
      return byName(given, component, parameter, draft, setting);
    return isReady ? byObjects([setting], component, parameter, draft) : byType(component, parameter, draft);
  } catch (error) {
    return draft.fail(error, placeOf(component, parameter, setting));
  }
}

function resolveLate(component: Component, parameter: Parameter, draft: Draft): Input {
  const { type, descriptor } = parameter;
  const { registry, rules } = draft;
  const self = component.original ?? component;
  const memberType = memberTypeOf(type);
  if (memberType) {
    const members = distinct(registry.matching(soughtFor(memberType)), isKeyed(type)).filter(
      (other) => other !== self && other.status !== "broken",
    );
    const keepsInitializer = !members.length && descriptor.absent === "initializer";
    return keepsInitializer ? absentInput(parameter) : { kind: "collection", type, members };
  }
  const found = registry.first(soughtFor(type), self);
  if (found || descriptor.absent) return found ?? absentInput(parameter);
  const catalog = draft.canAdvise() ? rules.catalog : undefined;
  return draft.fail(notFound(type, linkedClass(type), draft.neighbours(), catalog, placeOf(component, parameter)));
}

export function planLateReference(component: Component, parameter: Parameter, draft: Draft): Input {
  try {
    return resolveLate(component, parameter, draft);
  } catch (error) {
    return draft.fail(error, placeOf(component, parameter));
  }
}
