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

/** Each of the roots and all that they need, with those among them that need it directly. Cycles do no harm. */
export type Users = ReadonlyMap<Component, readonly Component[]>;

export function usersBelow(roots: readonly Component[], needs: (component: Component) => readonly Component[]): Users {
  const users = new Map<Component, Component[]>(roots.map((root) => [root, []]));
  for (const user of users.keys()) for (const need of needs(user)) append(users, need, user);
  return users;
}

/** The targets, and all that need one of them at any depth. */
export function dependentsOf(targets: readonly Component[], users: Users): Set<Component> {
  const dependents = new Set(targets);
  for (const dependent of dependents) for (const user of users.get(dependent) ?? []) dependents.add(user);
  return dependents;
}
