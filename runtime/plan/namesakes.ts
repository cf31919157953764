import { collectionOf, isKeyed } from "../config/conversion.js";
import type { Parameter } from "../types/class-model.js";
import { matches } from "../types/matching.js";
import { supertypesOf, type Type } from "../types/type.js";
import { memberTypeOf } from "./collections.js";
import { settingFor } from "./draft.js";
import type { Registry } from "./registry.js";
import { intendedProducer, type Component } from "./steps.js";

// The name of a member of an options object breaks a tie among its matches.

/** The component that has the name of a member. */
export function namesakeOf({ descriptor: { member } }: Parameter, registry: Registry): Component | undefined {
  return member ? registry.named(member) : undefined;
}

/** For a member that is a collection: its namesake, if that is such a collection itself. */
export function wholeCollectionFor(parameter: Parameter, registry: Registry): Component | undefined {
  const { type } = parameter;
  const namesake = namesakeOf(parameter, registry);
  const fits = (own: Type): boolean => {
    const memberType = memberTypeOf(own);
    const isSameKind = collectionOf(own) === collectionOf(type) || (type.id === "Iterable" && !isKeyed(own));
    return !!memberType && isSameKind && matches(memberType, memberTypeOf(type)!);
  };
  return namesake && supertypesOf(namesake.type).some(fits) ? namesake : undefined;
}

/** The parameters through which a component is given one other of the type. */
export function inletsFor(component: Component, type: Type): Parameter[] {
  const gives = (asked: Type): boolean =>
    matches(asked, type) || (/^(#Lazy|Promise)$/.test(asked.id) && gives(asked.args[0]));
  const parameters = intendedProducer(component)?.parameters ?? [];
  return parameters.filter(({ descriptor, type }) => descriptor.role === "component" && gives(type));
}

/**
 * Whether `match` is `namesake`, or a chain of wrappers around it. That is told from what each wrapper asks for, since
 * the wrappers may not have been settled yet.
 */
function leadsTo(match: Component, namesake: Component, tied: Component[], type: Type, registry: Registry): boolean {
  const passed = new Set<Component>();
  for (let step: Component | undefined = match; step && !passed.has(step);) {
    if (step === namesake) return true;
    passed.add(step);
    const [inlet, ...others] = inletsFor(step, type);
    if (!inlet || others.length) return false;
    const chosen: unknown = settingFor(step, inlet, registry.shared)?.value ?? inlet.descriptor.default;
    const named =
      typeof chosen === "string" ? registry.named(chosen.trim().replace("@", "")) : namesakeOf(inlet, registry);
    const isOpen = (other: Component | undefined): boolean => !passed.has(other!) && tied.includes(other!);
    step = chosen || isOpen(named) ? named : tied.find(isOpen);
  }
  return false;
}

/** The matches, which are equally near: first the one with the member's name and its wrappers, in their order. */
export function namesakeFirst(tied: Component[], parameter: Parameter, registry: Registry): Component[] {
  const { type } = parameter;
  const namesake = tied.length > 1 && namesakeOf(parameter, registry);
  if (!namesake) return tied;
  const earlier = tied.slice(0, tied.indexOf(namesake) + 1);
  return [...new Set([...earlier.filter((match) => leadsTo(match, namesake, tied, type, registry)), ...tied])];
}
