import { failure, type PixieError } from "../errors.js";
import { modelOf } from "../types/class-model.js";
import { matches } from "../types/matching.js";
import { supertypesOf, type Class, type Type } from "../types/type.js";
import type { Component } from "./steps.js";

// A class of plain JavaScript has no id. Its instances are known by the class itself, where the asker could link that.

/** Whether the component is known to have other type arguments than those asked for. The class alone does not tell. */
export function hasOtherArguments({ type }: Component, asked: Type): boolean {
  return supertypesOf(type).some(({ id, args }) => id === asked.id && args.length) && !matches(type, asked, true);
}

/** Whether a static or an instance method could be a factory or an observer. */
function mayHaveMarkers(target: Class): boolean {
  const methodsOf = (holder: unknown): Class[] =>
    Object.entries(Object.getOwnPropertyDescriptors(Object(holder)))
      .map(([key, { value }]) => key !== "constructor" && value)
      .filter((value) => typeof value === "function");
  return methodsOf(target).length > 0 || methodsOf(target.prototype).some(({ length }) => length === 1);
}

/** Marker types leave nothing behind, so that only the lack of any descriptor hints that the transformer did not run. */
export function maybeUntransformed(components: readonly Component[]): PixieError | undefined {
  const isDescribed = ({ producer }: Component): boolean => !!producer && modelOf(producer.class).described;
  const component =
    !components.some(isDescribed) && components.find(({ producer }) => producer && mayHaveMarkers(producer.class));
  if (!component) return undefined;
  const problem = "no declared class has a descriptor, so that any marker types have no effect";
  return failure("TRANSFORMER_MISSING", problem, "If they have some, build with the transformer.", { component });
}
