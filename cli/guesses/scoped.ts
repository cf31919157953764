import { failure, type PixieError } from "../../runtime/errors.js";
import { memberTypeOf } from "../../runtime/plan/collections.js";
import { isByType, placeOf } from "../../runtime/plan/draft.js";
import { inletsOf } from "../../runtime/plan/makers/reach.js";
import type { Component, Plan } from "../../runtime/plan/steps.js";
import { isVague, matches } from "../../runtime/types/matching.js";
import { listOf } from "../components.js";

/** Only an argument could give these values, and no maker of the load has been seen to. */
function lackingValues(scoped: Component): PixieError[] {
  const lacking = inletsOf(scoped).filter(
    ({ parameter, input }) => parameter.descriptor.role === "param" && input.kind === "postponed",
  );
  return lacking.map(({ parameter }) => {
    const place = placeOf(scoped, parameter);
    const remedy = `Set "${place.property}", unless it is the argument of a maker that is asked for later.`;
    return failure("UNREACHED_COMPONENT", "it has no value, and no maker of this load makes it", remedy, place);
  });
}

/** A singleton's collection has only singletons. That matters if nothing else ever gets the scoped one. */
function leftOutOfCollections(unreached: readonly Component[], { components, shared }: Plan): PixieError[] {
  const inlets = components.filter(({ status }) => status !== "scoped").flatMap(inletsOf);
  return inlets.flatMap(({ component, parameter, input }) => {
    const memberType = input.kind === "collection" ? memberTypeOf(parameter.type) : undefined;
    if (!memberType || isVague(memberType) || !isByType(component, parameter, shared)) return [];
    const missed = unreached.find((each) => matches(each.type, memberType));
    if (!missed || (input.kind === "collection" && input.members.includes(missed))) return [];
    return failure(
      "UNREACHED_COMPONENT",
      `the collection of a singleton leaves out the scoped "${missed.name}", and no maker of this load makes that`,
      `Remove @Scoped from the class of "${missed.name}", or name the members.`,
      placeOf(component, parameter),
    );
  });
}

/** The scoped components that no maker of the load makes. One that is asked for later still may. */
export function unreachedScoped(plan: Plan): PixieError[] {
  const unreached = listOf(plan).flatMap(({ component, makers }) =>
    component.status === "scoped" && !makers.length ? component : [],
  );
  return unreached.length ? [...unreached.flatMap(lackingValues), ...leftOutOfCollections(unreached, plan)] : [];
}
