import { CircularReferencesError } from "../errors.js";
import { needsFirst } from "../lifecycle/build-order.js";
import { append } from "./lists.js";
import { needsOf, type Component } from "./steps.js";

/** The roots and all that they need, each after its needs, without what `isSettled`. Cycles go to `issues`. */
export function buildOrder(
  roots: readonly Component[],
  isSettled: (component: Component) => boolean,
  issues?: unknown[],
): Component[] {
  return needsFirst(roots, needsOf, isSettled, (cycle) => issues?.push(new CircularReferencesError(cycle)));
}

/** The target, and those that need it at any depth, among the roots and all that they need. Cycles do no harm. */
export function dependentsOf(
  target: Component,
  roots: readonly Component[],
  needs: (component: Component) => readonly Component[],
): Set<Component> {
  const users = new Map<Component, Component[]>();
  const reached = new Set(roots);
  for (const user of reached) {
    for (const need of user === target ? [] : needs(user)) {
      append(users, need, user);
      reached.add(need);
    }
  }
  const dependents = new Set([target]);
  for (const dependent of dependents) for (const user of users.get(dependent) ?? []) dependents.add(user);
  return dependents;
}
