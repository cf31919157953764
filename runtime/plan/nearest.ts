import { isKeyed } from "../config/conversion.js";
import { orLinkedClass } from "../types/class-model.js";
import { matches } from "../types/matching.js";
import type { Type } from "../types/type.js";
import { memberTypeOf } from "./collections.js";
import type { Registry } from "./registry.js";
import { distinct, intendedProducer, originalOf, type Component } from "./steps.js";

// Within what a maker makes, a scoped component goes before a singleton. Anywhere else only singletons count, and a
// scoped match is returned just so that it can be refused.

/** A double has the lifetime of the component that it replaces. */
export function isScoped({ status, real }: Component): boolean {
  return status === "scoped" || !!real?.scoped;
}

export function isInScope({ status }: Component): boolean {
  return status === "made" || status === "scoped";
}

/** Whether the component is made from another of the type, as a request's logger is from the shared one. */
function isViewOf(component: Component, type: Type): boolean {
  const gives = (asked: Type): boolean =>
    matches(asked, type) || (/^(#Lazy|Promise)$/.test(asked.id) && gives(asked.args[0]));
  return !!intendedProducer(component)?.parameters.some(
    ({ descriptor, type }) => descriptor.role === "component" && gives(type),
  );
}

/** The matches that count, in the same order. A scoped view of a singleton is no reason not to auto-create that. */
export function visibleAmong(found: readonly Component[], type: Type, inScope: boolean): readonly Component[] {
  if (inScope) return found;
  const singletons = found.filter((match) => !isScoped(match));
  return singletons.length ? singletons : found.filter((match) => !isViewOf(match, type));
}

/** What a single parameter may get, the nearest first. */
export function byNearness(type: Type, registry: Registry, inScope: boolean, except?: Component): Component[] {
  const others = registry.candidates(type).filter((other) => other !== except);
  const visible = visibleAmong(others, type, inScope);
  return [...visible.filter(isScoped), ...visible.filter((match) => !isScoped(match))];
}

export function nearest(type: Type, registry: Registry, inScope: boolean, except?: Component): Component | undefined {
  const first = registry.first(type, except);
  return !first || isScoped(first) === inScope ? first : byNearness(type, registry, inScope, except)[0];
}

/** A class of plain JavaScript is known by the class itself, which says nothing of type arguments. */
export function soughtFor(type: Type): Type {
  return type.args.length ? type : orLinkedClass(type);
}

/** All that a component's parameter of the type may get: for a collection in the order declared, else the nearest first. */
export function matchesOf(asker: Component, type: Type, registry: Registry): readonly Component[] {
  const self = originalOf(asker);
  const memberType = memberTypeOf(type);
  const sought = soughtFor(memberType ?? type);
  if (!memberType) return byNearness(sought, registry, isInScope(asker), self);
  const members = distinct(registry.matching(sought), isKeyed(type));
  const others = members.filter((other) => other !== self && other.status !== "broken");
  return visibleAmong(others, sought, isInScope(asker));
}
