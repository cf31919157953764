import type { Parameter } from "../../types/class-model.js";
import { linkedClass, type Type } from "../../types/type.js";
import { notFound } from "../advice.js";
import { absentInput, placeOf, type Draft } from "../draft.js";
import type { Resolver } from "../linked-lifetimes.js";
import type { Component, Input } from "../steps.js";
import { isChosen } from "./templates.js";

function isSource({ declaration, replaces, status }: Component): boolean {
  return !!(declaration ?? replaces) || status === "scoped";
}

/** A scoped class is registered, so that all makers know it as one. Any other root is its maker's alone. */
function ofOwnClass(type: Type, holder: Component, draft: Draft, resolver: Resolver): Component | undefined {
  const target = linkedClass(type);
  const root = target && resolver.sketchOf(target, type, holder);
  if (root?.status === "scoped") draft.registry.add(root);
  return root?.double ?? root;
}

/**
 * The component that a maker's root is a copy of: the one that the maker's property names, the first declaration that
 * matches, or one of the root's own class. Any other input is what the parameter gets in place of the maker.
 */
export function findRoot(type: Type, holder: Component, parameter: Parameter, draft: Draft, resolver: Resolver): Input {
  const { registry, rules } = draft;
  if (isChosen(holder, parameter, draft)) return resolver.planInput(holder, { ...parameter, type });
  const sources = registry.matching(type).filter(isSource);
  // As everywhere, a wrapper gets what it wraps. But a component may also make more of its own kind.
  const self = holder.original ?? holder;
  const found = sources.find((source) => source !== self) ?? sources[0] ?? ofOwnClass(type, holder, draft, resolver);
  if (found || parameter.descriptor.absent) return found ?? absentInput(parameter);
  const catalog = draft.canAdvise() ? rules.catalog : undefined;
  const neighbours = draft.neighbours().filter(({ status }) => status !== "added");
  return draft.fail(notFound(type, linkedClass(type), neighbours, catalog, placeOf(holder, parameter)));
}
