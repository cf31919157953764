import type { Parameter } from "../types/class-model.js";
import { matches } from "../types/matching.js";
import type { Type } from "../types/type.js";
import { settingFor } from "./draft.js";
import type { Registry } from "./registry.js";
import { intendedProducer, type Component } from "./steps.js";

// The name of a member of an options object breaks a tie among its matches.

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
    const { member, default: fallback } = inlet.descriptor;
    const chosen: unknown = settingFor(step, inlet, registry.shared)?.value ?? fallback;
    const named = registry.named(typeof chosen === "string" ? chosen.trim().replace("@", "") : (member ?? ""));
    const isOpen = (other: Component | undefined): boolean => !passed.has(other!) && tied.includes(other!);
    step = chosen || isOpen(named) ? named : tied.find(isOpen);
  }
  return false;
}

/** The matches, which are equally near: first the one with the member's name and its wrappers, in their order. */
export function namesakeFirst(tied: Component[], { descriptor, type }: Parameter, registry: Registry): Component[] {
  const namesake = tied.length > 1 && descriptor.member && registry.named(descriptor.member);
  if (!namesake) return tied;
  const earlier = tied.slice(0, tied.indexOf(namesake) + 1);
  return [...new Set([...earlier.filter((match) => leadsTo(match, namesake, tied, type, registry)), ...tied])];
}
