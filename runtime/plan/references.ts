import { showValue } from "../config/secrets.js";
import type { Setting } from "../config/settings.js";
import { ComponentReferenceSyntaxError, failure, type Place } from "../errors.js";
import { orLinkedClass, type Parameter } from "../types/class-model.js";
import { matches } from "../types/matching.js";
import { creatorOf, type Type } from "../types/type.js";
import { nameNotFound, notFound } from "./advice.js";
import { autoCreate } from "./auto-creation.js";
import { memberTypeOf } from "./collections.js";
import { FAILED, POSTPONED, absentInput, offersFor, placeOf, settingFor, type Draft } from "./draft.js";
import { byObjects } from "./given-objects.js";
import { isDeferred } from "./linked-lifetimes.js";
import { inletsFor, wholeCollectionFor } from "./namesakes.js";
import { firstMatchOf, isInScope, isScoped, matchesOf } from "./nearest.js";
import { hasOtherArguments } from "./plain-classes.js";
import { originalOf, type Component, type Input } from "./steps.js";
import { wraps, type Wrappers } from "./wrappers.js";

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

/** `add(double)` goes first everywhere else. A member that shares its type with another is no such case. */
function checkNoneAdded(component: Component, parameter: Parameter, found: Component, draft: Draft): void {
  const first = draft.registry.first(parameter.type);
  const isPassedOver = first?.status === "added" && !first.named && found.named && !isScoped(found);
  if (!isPassedOver || inletsFor(component, parameter.type).length > 1) return;
  const problem = `it gets "${found.name}" by its name, and not the object that was added`;
  const remedy = "Use replace() for a double, or add the object under a name.";
  draft.tolerated.push(failure("DOUBTFUL_MATCH", problem, remedy, placeOf(component, parameter)));
}

function byType(component: Component, parameter: Parameter, draft: Draft): Input {
  const { type, descriptor } = parameter;
  if (memberTypeOf(type)) {
    const whole = wholeCollectionFor(parameter, draft.registry);
    return whole && whole !== originalOf(component) ? whole : POSTPONED;
  }
  const found = firstMatchOf(component, parameter, draft.registry);
  if (found && descriptor.member) checkNoneAdded(component, parameter, found, draft);
  // A singleton that has found only a scoped match may yet get one that is auto-created for another.
  const isOpen = found && (wraps(component, parameter) || (isScoped(found) && !isInScope(component)));
  if (found && !found.replaces) return isOpen ? POSTPONED : found;
  // A double that has no place yet takes that of the class which would be auto-created, with its lifetime and its keys.
  const target = descriptor.absent ? undefined : creatorOf(type);
  return (target && autoCreate(target, type, draft, component)) ?? found ?? POSTPONED;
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

/** Auto-creates what a wrapper wraps, if it has passed over every match. It returns whether it has. */
export function createWrapped(component: Component, parameter: Parameter, draft: Draft, wrappers: Wrappers): boolean {
  const { type, descriptor } = parameter;
  const target = descriptor.absent || memberTypeOf(type) ? undefined : creatorOf(type);
  if (!target || wrappers.choiceFor(component, parameter).length) return false;
  const passed = matchesOf(component, parameter, draft.registry);
  // One more of the same class would need what that one does.
  if (!passed.length || [component, ...passed].some(({ producer }) => producer?.class === target)) return false;
  return !!autoCreate(target, type, draft, component);
}

/** The input of a parameter that was postponed. */
export function planLateReference(component: Component, parameter: Parameter, draft: Draft, wrappers: Wrappers): Input {
  const { type, descriptor } = parameter;
  const { registry, rules } = draft;
  const chosen = wrappers.choiceFor(component, parameter);
  if (memberTypeOf(type)) {
    const keepsInitializer = !chosen.length && descriptor.absent === "initializer";
    return keepsInitializer ? absentInput(parameter) : { kind: "collection", type, members: chosen };
  }
  if (chosen.length || descriptor.absent) return chosen[0] ?? absentInput(parameter);
  // A wrapper that has passed over every match is in a cycle, which is reported as one unless a `Lazy` breaks it.
  const [first] = matchesOf(component, parameter, registry);
  if (first) return first;
  const catalog = draft.canAdvise() ? rules.catalog : undefined;
  return draft.fail(notFound(type, creatorOf(type), draft.neighbours(), catalog, placeOf(component, parameter)));
}
