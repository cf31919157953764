import { TransformerMissingError, invalidArgument } from "./errors.js";
import { Phase } from "./lifecycle/activity.js";
import type { Core } from "./lifecycle/core.js";
import type { Slot } from "./lifecycle/holdings.js";
import type { Loader } from "./lifecycle/loader.js";
import { nameNotFound, notFound } from "./plan/advice.js";
import { planCreation } from "./plan/planner.js";
import type { Registry } from "./plan/registry.js";
import type { Component } from "./plan/steps.js";
import { modelOf, orLinkedClass } from "./types/class-model.js";
import { matches } from "./types/matching.js";
import { isToken, readToken } from "./types/tokens.js";
import { linkedClass, makeType, type Class, type Type } from "./types/type.js";

/** What a call of `get` or one of its kin asks for. */
export interface Query {
  readonly type: Type;
  readonly name?: string;
  /** The class to auto-create. */
  readonly class?: Class;
}

/** Reads a class, a name and a token from the arguments. The transformer puts its token last. */
export function readQuery(method: string, args: readonly unknown[]): Query {
  const name = args.find((arg) => typeof arg === "string");
  const stated = readToken(args.find(isToken));
  const [target] = args;
  if (typeof target !== "function") {
    if (stated) return { type: orLinkedClass(stated), name, class: linkedClass(stated) };
    if (typeof target === "string") throw new TransformerMissingError(`A call of ${method}<T>()`);
    if (target === undefined)
      throw new TransformerMissingError(`Unless its class is still undefined, a call of ${method}<T>()`);
    throw invalidArgument(`${method}() was given neither a class nor a token`, "Pass a class, or typeOf<T>().");
  }
  const { identity, described } = modelOf(target);
  if (stated?.args.length) return { type: stated, name, class: target };
  if (described || !stated) return { type: identity, name, class: target };
  // Of a class without a descriptor, only the call knows the id and whether it can be built.
  return { type: makeType("|", [identity, stated]), name, class: linkedClass(stated) };
}

export function findComponent({ type, name }: Query, registry: Registry): Component | undefined {
  if (name === undefined) return registry.first(type);
  const named = registry.named(name);
  return named && matches(named.type, type, true) ? named : undefined;
}

/** The slot of the component, which is auto-created if need be. */
export function getSlot(query: Query, { activity, rules }: Core, loader: Loader): Slot {
  const { type, name, class: target } = query;
  const { registry } = activity.visible;
  const found = findComponent(query, registry);
  if (found) return activity.visible.slotOf(found);
  const refusal = rules.ruledOut?.(name ?? type);
  if (refusal) throw refusal;
  if (name !== undefined) throw nameNotFound(name, type, registry.named(name), registry.all());
  if (target) activity.check(Phase.Draining);
  const plan = target && planCreation(target, type, loader.known());
  if (!plan?.components.length) throw notFound(type, target, registry.all(), rules.catalog);
  return loader.run(plan).slotOf(plan.components[0]);
}
