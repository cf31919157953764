import { CircularReferencesError } from "../errors.js";
import { needsFirst } from "../lifecycle/build-order.js";
import { needsOf, type Component } from "./steps.js";

/** The roots and all that they need, each after its needs, without what `isSettled`. Cycles go to `issues`. */
export function buildOrder(
  roots: readonly Component[],
  isSettled: (component: Component) => boolean,
  issues?: unknown[],
): Component[] {
  return needsFirst(roots, needsOf, isSettled, (cycle) => issues?.push(new CircularReferencesError(cycle)));
}
