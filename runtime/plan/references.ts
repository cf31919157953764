import { modelOf, orLinkedClass, type Parameter } from "../types/class-model.js";
import { collectionOf } from "../config/conversion.js";
import {
  CircularReferencesError,
  ComponentReferenceSyntaxError,
  TransformerMissingError,
  type Place,
} from "../errors.js";
import { matches } from "../types/matching.js";
import { absentValue, placeOf, settingFor, type Planning } from "./draft.js";
import { Component, State, type Input } from "./registry.js";
import { nameNotFound, notFound } from "./advice.js";
import { showValue, type Setting } from "../config/settings.js";
import { linkedClass, makeType, type Class, type Type } from "../types/type.js";

/** A generic class may ask for itself with ever larger type arguments. This many nested copies count as a cycle. */
const MAX_NESTED_COPIES = 8;

/**
 * Plans a component of the class, if the class can produce a `type`.
 * A class of plain JavaScript may have a component already, which its id did not find.
 */
export function autoCreate(
  target: Class,
  type: Type,
  planning: Planning,
  requester?: Component,
): Component | undefined {
  const { name, producer, described, identity } = modelOf(target, type.id === "|" ? undefined : type.args);
  const declared = described ? undefined : firstMatch(identity, requester, planning);
  if (declared) return declared;
  if (typeof producer === "string" || (described && !matches(producer.type, type))) return undefined;
  if (type.args.length || requester?.producer === producer) {
    const copies: Component[] = [];
    for (let step = requester; step && !step.declaration; step = step.requester) {
      if (step.producer!.class === target) copies.push(step);
    }
    if (copies.length > MAX_NESTED_COPIES || copies[0]?.type.key === producer.type.key) {
      throw new CircularReferencesError([copies[0]]);
    }
  }
  const component = new Component(name, described ? producer.type : makeType("&", [producer.type, type]), producer);
  component.requester = requester;
  planning.add(component);
  return component;
}

function memberTypeOf({ type }: Parameter): Type | undefined {
  return type.args.length && collectionOf(type) && type.id !== "Record" ? type.args.at(-1) : undefined;
}

function firstMatch(type: Type, component: Component | undefined, { registry }: Planning): Component | undefined {
  const found = registry.matching(type);
  return found.length && found[0] !== component ? found[0] : found.at(1);
}

function byName(
  text: string,
  component: Component,
  parameter: Parameter,
  planning: Planning,
  setting?: Setting,
): Input {
  const { registry, issues } = planning;
  const memberType = memberTypeOf(parameter);
  const type = memberType ?? parameter.type;
  const members: Component[] = [];
  let place: Place | undefined;
  for (const reference of memberType ? text.split(/[\s,]+/).filter(Boolean) : [text.trim()]) {
    const name = reference.replace(/^@/, "");
    const found = registry.names.get(name.toLowerCase());
    // In `@Default` the at sign is optional.
    const isReference = !setting || (name !== reference && name !== "");
    if (isReference && found && (matches(found.type, type, true) || matches(found.type, orLinkedClass(type)))) {
      members.push(found);
      continue;
    }
    place ??= placeOf(component, parameter, setting);
    issues.push(
      isReference
        ? nameNotFound(name, type, found || planning.canSuggest() ? registry : undefined, place)
        : new ComponentReferenceSyntaxError(
            `${showValue(reference, place)} is not a reference to a component`,
            `Write "@${found?.name ?? "name"}".`,
            place,
          ),
    );
  }
  return memberType ? { members } : (members[0] ?? {});
}

/** An object that a builder gave to one definition. It is in no registry. */
function readyComponent({ key, value, type = makeType("unknown") }: Setting): Component {
  return Object.assign(new Component(key, type), { value, state: State.Built });
}

/** Takes the objects that a builder offered with `comp(object)`. */
function byOffer(component: Component, parameter: Parameter, planning: Planning): Input | undefined {
  const memberType = memberTypeOf(parameter);
  const offers = component.offers!.filter((offer) => matches(offer.type!, memberType ?? parameter.type, true));
  const members = offers.slice(0, memberType ? undefined : 1).map((offer) => {
    planning.used.add(offer);
    return readyComponent(offer);
  });
  return memberType && members.length ? { members } : members[0];
}

/**
 * The input of a `@Component`, or `undefined` if it must wait for `planLateReference`: a collection, or a parameter that
 * cannot create its own match, has to find what is auto-created for the components declared after it.
 */
export function planReference(component: Component, parameter: Parameter, planning: Planning): Input | undefined {
  const { type, descriptor } = parameter;
  const offered =
    component.offers && !component.settings?.has(parameter.key) && byOffer(component, parameter, planning);
  if (offered) return offered;
  const setting = settingFor(component, parameter, planning.registry);
  if (setting) planning.used.add(setting);
  const given = setting ? setting.value : descriptor.default;
  try {
    if (typeof given === "string") return byName(given, component, parameter, planning, setting);
    if (setting) {
      const isMember = memberTypeOf(parameter) && !(Symbol.iterator in Object(given));
      return isMember ? { members: [readyComponent(setting)] } : { value: given };
    }
    if (memberTypeOf(parameter)) return undefined;
    const found = firstMatch(type, component, planning);
    const target = found || descriptor.absent ? undefined : linkedClass(type);
    return target ? autoCreate(target, type, planning, component) : found;
  } catch (error) {
    const place = placeOf(component, parameter, setting);
    planning.issues.push(
      error instanceof TransformerMissingError ? new TransformerMissingError(error.subject, place) : error,
    );
    return {};
  }
}

export function planLateReference(component: Component, parameter: Parameter, planning: Planning): Input {
  const { type, descriptor } = parameter;
  const memberType = memberTypeOf(parameter);
  if (memberType) {
    const members = planning.registry
      .matching(memberType)
      .filter((member) => member !== component && member.type.id !== "never");
    return members.length || descriptor.absent !== "initializer" ? { members } : {};
  }
  const found = firstMatch(type, component, planning);
  if (!found && !descriptor.absent) {
    const around = planning.canSuggest() ? planning : undefined;
    planning.issues.push(notFound(type, around, placeOf(component, parameter), linkedClass(type)));
  }
  return found ?? { value: absentValue(parameter) };
}
