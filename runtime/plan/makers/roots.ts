import type { Parameter } from "../../types/class-model.js";
import { creatorOf, type Type } from "../../types/type.js";
import { makesOwnClass, notFound } from "../advice.js";
import { absentInput, isChosen, placeOf, type Draft } from "../draft.js";
import type { Resolver } from "../linked-lifetimes.js";
import { byNearness, isScoped } from "../nearest.js";
import { intendedProducer, originalOf, type Component, type Input } from "../steps.js";

function isSource(component: Component): boolean {
  return !!(component.declaration ?? component.replaces ?? component.real) || isScoped(component);
}

function isOfAnotherScopedFactory(component: Component): boolean {
  return isScoped(component) && !makesOwnClass(intendedProducer(component)!);
}

/** The nearest source of the type, or else one of its own class. */
function sourceOf(type: Type, holder: Component, { registry }: Draft, resolver: Resolver): Component | undefined {
  const target = creatorOf(type);
  const ofOwnClass = (): Component | undefined => target && resolver.sketchOf(target, type, holder);
  const buildsItself = (): boolean => {
    const own = ofOwnClass();
    return !!own && !intendedProducer(own)!.isFunction;
  };
  const sources = byNearness(type, registry, true).filter(
    (source) => isSource(source) && !(isOfAnotherScopedFactory(source) && buildsItself()),
  );
  // As everywhere, a wrapper gets what it wraps. But a component may also make more of its own kind.
  if (sources.length) return sources.find((source) => source !== originalOf(holder)) ?? sources[0];
  const root = ofOwnClass();
  // A scoped class is registered, so that all makers know it as one. Any other root is its maker's alone.
  if (root?.status === "scoped") registry.add(root);
  return root?.double ?? root;
}

/**
 * The component that a maker's root is a copy of: the one that the maker's property names, or else its source by type.
 * Any other input is what the parameter gets in place of the maker.
 */
export function findRoot(type: Type, holder: Component, parameter: Parameter, draft: Draft, resolver: Resolver): Input {
  const { registry, rules } = draft;
  if (isChosen(holder, parameter, registry.shared)) return resolver.planInput(holder, { ...parameter, type });
  const found = sourceOf(type, holder, draft, resolver);
  if (found || parameter.descriptor.absent) return found ?? absentInput(parameter);
  const catalog = draft.canAdvise() ? rules.catalog : undefined;
  const neighbours = draft.neighbours().filter(({ status }) => status !== "added");
  return draft.fail(notFound(type, creatorOf(type), neighbours, catalog, placeOf(holder, parameter)));
}
