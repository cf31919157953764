import { failure, type PixieError } from "../../runtime/errors.js";
import { memberTypeOf } from "../../runtime/plan/collections.js";
import { isByType, placeOf } from "../../runtime/plan/draft.js";
import { inletsOf, isAutoCreated, reachedFrom, type Inlet } from "../../runtime/plan/makers/reach.js";
import { inletsFor, namesakeOf } from "../../runtime/plan/namesakes.js";
import { isResultFor, isScoped, matchesOf } from "../../runtime/plan/nearest.js";
import type { FiledPlan } from "../../runtime/plan/planner.js";
import { originalOf, type Component } from "../../runtime/plan/steps.js";
import { matches } from "../../runtime/types/matching.js";
import { showName, showType } from "../../runtime/types/type.js";
import { askersIn } from "../components.js";

// A member of an options object goes by its type. Whoever is used to a container that goes by name may expect otherwise.

/** What the member is given, and all that went into that. */
function sourcesOf({ input }: Inlet): Set<Component> {
  return new Set([...reachedFrom(input.kind === "component" ? [input] : [])].map(originalOf));
}

function doubt({ component, parameter }: Inlet, problem: string, remedy: string): PixieError {
  return failure("DOUBTFUL_MATCH", problem, remedy, placeOf(component, parameter));
}

/** A component has the member's name and another type, so that the member gets nothing, or something auto-created. */
function ofAnotherType(inlet: Inlet, namesake: Component): PixieError | undefined {
  const { parameter, input } = inlet;
  if (input.kind !== "value" && !isAutoCreated(input)) return undefined;
  const outcome = input.kind === "component" ? `the auto-created ${input.name}` : "nothing";
  return doubt(
    inlet,
    `it gets ${outcome}, since "${namesake.name}" does not have the type ${showType(parameter.type)}`,
    `If "${namesake.name}" is meant, write that type as its return type, or after "implements". If not, rename it.`,
  );
}

/** A scoped match goes before the singleton of the member's name, though it is made from another singleton. */
function passedOver(inlet: Inlet, namesake: Component): PixieError | undefined {
  const { component, parameter, input } = inlet;
  const sources = sourcesOf(inlet);
  const other = [...sources].find((source) => !isScoped(source) && matches(source.type, parameter.type));
  if (input.kind !== "component" || !other || sources.has(namesake) || reachedFrom([namesake]).has(other))
    return undefined;
  const { property } = placeOf(component, parameter);
  return doubt(
    inlet,
    `it gets "${input.name}", which is made from "${other.name}" and not from "${namesake.name}"`,
    `Name the one that is meant, as in "${property} = @${namesake.name}".`,
  );
}

/** Two members get one component, since the name of this one fits no match. That is fine if there is just one for both. */
function sameAsSibling(inlet: Inlet, siblings: readonly Inlet[], { registry }: FiledPlan): PixieError | undefined {
  const { component, parameter, input } = inlet;
  const twin = siblings.find((sibling) => sibling !== inlet && sibling.input === input);
  if (!twin || input.kind !== "component") return undefined;
  const used = new Set(siblings.flatMap((sibling) => [...sourcesOf(sibling)]));
  const spare = matchesOf(component, parameter, registry).find((match) => match.named && !used.has(match));
  if (!spare && !namesakeOf(twin.parameter, registry)) return undefined;
  const { member } = parameter.descriptor;
  const naming = `${placeOf(component, parameter).property} = @${(spare ?? input).name}`;
  return doubt(
    inlet,
    `it gets "${input.name}", as "${twin.parameter.descriptor.member}" does, since no component is named "${member}"`,
    `Declare one of that name, or name the one that is meant, as in "${naming}".`,
  );
}

/** The type is written as the result of one function, and what is given is the declared product of another. */
function ofAnotherFunction(inlet: Inlet, { registry, shared }: FiledPlan): PixieError | undefined {
  const { component, parameter, input } = inlet;
  const { type } = parameter;
  if (!type.resultOf || input.kind !== "component" || !isByType(component, parameter, shared)) return undefined;
  const given = originalOf(input);
  const isMeant = given === namesakeOf(parameter, registry) || isScoped(given) || inletsFor(given, type).length > 0;
  if (isMeant || !given.producer?.isFunction || isResultFor(given, type)) return undefined;
  return doubt(
    inlet,
    `it asks for ${showName(type.resultOf)}, and gets "${given.name}", which is another function's ${showType(type)}`,
    `Declare that function too. If "${given.name}" is meant, write the type as ${showType(type)}.`,
  );
}

export function otherFunctions(plan: FiledPlan): PixieError[] {
  return askersIn(plan)
    .flatMap(inletsOf)
    .flatMap((inlet) => ofAnotherFunction(inlet, plan) ?? []);
}

export function surprisedMembers(plan: FiledPlan): PixieError[] {
  return askersIn(plan).flatMap((asker) => {
    const members = inletsOf(asker).filter(
      ({ parameter }) =>
        parameter.descriptor.member && !memberTypeOf(parameter.type) && isByType(asker, parameter, plan.shared),
    );
    return members.flatMap((inlet) => {
      const namesake = namesakeOf(inlet.parameter, plan.registry);
      if (!namesake || namesake === originalOf(asker)) return sameAsSibling(inlet, members, plan) ?? [];
      const fits = matches(namesake.type, inlet.parameter.type);
      return (fits ? passedOver(inlet, namesake) : ofAnotherType(inlet, namesake)) ?? [];
    });
  });
}
