import { failure, type PixieError, type Place } from "../errors.js";
import { modelOf } from "../types/class-model.js";
import { matches } from "../types/matching.js";
import { showName, supertypesOf, type Class, type Type } from "../types/type.js";
import type { Registry } from "./registry.js";
import type { Component } from "./steps.js";

// A class of plain JavaScript has no id. Its instances are known by the class itself, where the asker could link that.

/** Whether the component is known to have other type arguments than those asked for. The class alone does not tell. */
export function hasOtherArguments({ type }: Component, asked: Type): boolean {
  return supertypesOf(type).some(({ id, args }) => id === asked.id && args.length) && !matches(type, asked, true);
}

function underOtherId(
  asked: Type,
  found: readonly Component[],
  registry: Registry,
  place?: Place,
): PixieError | undefined {
  const isMissed = (_: Type, holder: string): boolean => !found.some(({ name }) => name === holder);
  return registry
    .namesakes()
    .map((namesakes) => namesakes.warningFor(asked, isMissed, place))
    .find(Boolean);
}

/** The warning for a component whose class has the name that was asked for, and that was not among those `found`. */
export function unrecognised(
  asked: Type,
  found: readonly Component[],
  registry: Registry,
  place?: Place,
): PixieError | undefined {
  const name = showName(asked.id);
  const hasId = ({ type }: Component): boolean =>
    supertypesOf(type).some(({ id }) => showName(id) === name && !/^\d+#/.test(id));
  const missed = registry.withoutId(name).find((other) => other.producer && !hasId(other) && !found.includes(other));
  if (!missed || missed === place?.component) return underOtherId(asked, found, registry, place);
  return failure(
    "UNTYPED_VALUE",
    `"${missed.name}" is a ${name} with no descriptor, which is not recognised here`,
    "Compile it with the transformer, import its module as a value where it is asked for, or produce it with a @Factory.",
    place,
  );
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
