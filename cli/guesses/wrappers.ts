import { failure, type PixieError } from "../../runtime/errors.js";
import { memberTypeOf } from "../../runtime/plan/collections.js";
import { isByType } from "../../runtime/plan/draft.js";
import { append } from "../../runtime/plan/lists.js";
import { inletsOf, reachedFrom, type Inlet } from "../../runtime/plan/makers/reach.js";
import { isInScope, isScoped } from "../../runtime/plan/nearest.js";
import { componentsIn, originalOf, type Component, type Plan } from "../../runtime/plan/steps.js";
import { wraps } from "../../runtime/plan/wrappers.js";
import { isVague, matches } from "../../runtime/types/matching.js";
import { askersIn, makersIn } from "../components.js";

function isSingle({ parameter: { type }, input }: Inlet): boolean {
  return input.kind === "component" && !memberTypeOf(type) && !isVague(type);
}

function wrappedIn({ input }: Inlet): Component {
  return originalOf(input as Component);
}

/** Whether the parameter would get the wrapper, if that were declared first. */
function wouldTake(wrapper: Component, { component, parameter }: Inlet, { shared }: Plan): boolean {
  const sees = isInScope(component) || !isScoped(originalOf(wrapper));
  const asks = isByType(component, parameter, shared) && matches(wrapper.type, parameter.type);
  return sees && asks && !wraps(component, parameter) && !reachedFrom([wrapper]).has(component);
}

/** A wrapper that nothing receives, while others get the bare object. The program may still ask the System for it. */
export function bypassedWrappers(plan: Plan): PixieError[] {
  const roots = makersIn(plan).flatMap(({ root }) => root ?? []);
  // A collection of every match has the wrapper only beside the bare object.
  const chosen = askersIn(plan)
    .flatMap(inletsOf)
    .filter(
      ({ component, parameter, input }) => input.kind !== "collection" || !isByType(component, parameter, plan.shared),
    );
  const received = new Set([...chosen.flatMap(({ input }) => componentsIn(input)), ...roots].map(originalOf));
  const inlets = chosen.filter(isSingle);
  const takers = new Map<Component, Inlet[]>();
  for (const inlet of inlets) append(takers, wrappedIn(inlet), inlet);

  return inlets.flatMap((inlet) => {
    const { component: wrapper, parameter } = inlet;
    if (received.has(originalOf(wrapper)) || !wraps(wrapper, parameter)) return [];
    const bare = wrappedIn(inlet);
    const taker = takers.get(bare)!.find((other) => wouldTake(wrapper, other, plan));
    if (!taker) return [];
    const { name } = taker.component;
    const naming = `"${name}.${taker.parameter.descriptor.key} = @${bare.named ? bare.name : "name"}"`;
    return failure(
      "UNUSED_WRAPPER",
      `it wraps "${bare.name}", but nothing receives it, and "${name}" gets the bare "${bare.name}"`,
      `Declare it before "${bare.name}". If the bare one is meant, write ${naming}.`,
      { component: wrapper },
    );
  });
}
