import { isKeyed } from "../config/conversion.js";
import { modelOf, orLinkedClass, type Parameter } from "../types/class-model.js";
import { creatorOf, supertypesOf, type Type } from "../types/type.js";
import { memberTypeOf } from "./collections.js";
import { inletsFor, namesakeFirst } from "./namesakes.js";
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

/**
 * The matches that count, in the same order. A scoped one that is made from another of the type, as a request's logger is
 * from the shared one, is no reason not to auto-create that.
 */
export function visibleAmong(found: readonly Component[], type: Type, inScope: boolean): readonly Component[] {
  if (inScope) return found;
  const singletons = found.filter((match) => !isScoped(match));
  return singletons.length ? singletons : found.filter((match) => !inletsFor(match, type).length);
}

/** Whether the type was asked for as the result of a function, and the component is that. */
export function isResultFor({ type }: Component, { resultOf }: Type): boolean {
  return supertypesOf(type).some(({ id }) => id === resultOf);
}

/**
 * Whoever asks for a `Pool` as `ReturnType<typeof openReplica>` means no product of another function. One still serves
 * if it is nearer, if it is a declared wrapper, or if it is declared and that function is not.
 */
function withoutRivals(found: Component[], type: Type): Component[] {
  const own = found.find((match) => isResultFor(match, type));
  const creator = creatorOf(type);
  const meansScoped = own ? isScoped(own) : !!(creator && modelOf(creator).scoped);
  return found.filter((match) => {
    if (!intendedProducer(match)?.isFunction || isResultFor(match, type)) return true;
    if (isScoped(match) !== meansScoped) return !meansScoped;
    return match.declaration && (!own || inletsFor(match, type).length);
  });
}

/** What a single parameter may get, the nearest first. */
export function byNearness(type: Type, registry: Registry, inScope: boolean, except?: Component): Component[] {
  const others = registry.candidates(type).filter((other) => other !== except);
  const visible = visibleAmong(type.resultOf ? withoutRivals(others, type) : others, type, inScope);
  return [...visible.filter(isScoped), ...visible.filter((match) => !isScoped(match))];
}

export function nearest(type: Type, registry: Registry, inScope: boolean, except?: Component): Component | undefined {
  const first = registry.first(type, except);
  const isSettled = !first || (isScoped(first) === inScope && !type.resultOf);
  return isSettled ? first : byNearness(type, registry, inScope, except)[0];
}

/** A class of plain JavaScript is known by the class itself, which says nothing of type arguments. */
export function soughtFor(type: Type): Type {
  return type.args.length ? type : orLinkedClass(type);
}

/** All that a component's parameter may get: for a collection in the order declared, else the nearest first. */
export function matchesOf(asker: Component, parameter: Parameter, registry: Registry): readonly Component[] {
  const { type } = parameter;
  const self = originalOf(asker);
  const memberType = memberTypeOf(type);
  const sought = soughtFor(memberType ?? type);
  if (!memberType) {
    const found = byNearness(sought, registry, isInScope(asker), self);
    const tiers = [found.filter(isScoped), found.filter((match) => !isScoped(match))];
    return tiers.flatMap((tied) => namesakeFirst(tied, parameter, registry));
  }
  const members = distinct(registry.matching(sought), isKeyed(type));
  const others = members.filter((other) => other !== self && other.status !== "broken");
  return visibleAmong(others, sought, isInScope(asker));
}

/** The first of `matchesOf` for a single parameter. Without a name to break a tie, it is that of `sought`. */
export function firstMatchOf(
  asker: Component,
  parameter: Parameter,
  registry: Registry,
  sought: Type = parameter.type,
): Component | undefined {
  if (parameter.descriptor.member) return matchesOf(asker, parameter, registry)[0];
  return nearest(sought, registry, isInScope(asker), originalOf(asker));
}
