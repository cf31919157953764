import type { Parameter } from "../../types/class-model.js";
import { NONE } from "../../types/type.js";
import { dependentsOf, usersBelow } from "../order.js";
import type { Registry } from "../registry.js";
import {
  behindLazy,
  componentsIn,
  needsOf,
  type Component,
  type EventInput,
  type Input,
  type MakerInput,
} from "../steps.js";
import { Wrappers } from "../wrappers.js";
import { readLazy } from "./signature.js";

/** A parameter of a component, and what it is given. For a `Lazy<T>` they are those of `T`. */
export interface Inlet {
  readonly component: Component;
  readonly parameter: Parameter;
  readonly input: Input;
}

/** The parameter of type `T` that a `Lazy<T>` stands for. Any other is itself. */
export function throughLazy(parameter: Parameter): Parameter {
  return parameter.type.id === "#Lazy" ? readLazy(parameter)[0] : parameter;
}

export function inletsOf(component: Component): Inlet[] {
  return component.inputs.map((input, index) => {
    const written = component.producer!.parameters[index];
    return { component, parameter: input.kind === "lazy" ? readLazy(written)[0] : written, input: behindLazy(input) };
  });
}

export function isAutoCreated(input: Input): boolean {
  return input.kind === "component" && !!input.producer && !input.declaration && input.status !== "made";
}

/** The components that a component is given, at once or through a `Lazy`. */
export function givenTo({ inputs }: Component): Component[] {
  return inputs.flatMap((input) => componentsIn(behindLazy(input)));
}

/** The components, and all that they are given, at any depth. */
export function reachedFrom(components: readonly Component[]): Set<Component> {
  const reached = new Set(components);
  for (const component of reached) for (const need of givenTo(component)) reached.add(need);
  return reached;
}

/** The singletons, and those by way of which `made` reach them. All would have to be scoped for the former to be. */
export function singletonsAbove(singletons: readonly Component[], made: readonly Component[]): Component[] {
  return [...dependentsOf(singletons, usersBelow(made, givenTo))].filter(({ status }) => status !== "made");
}

/** The component and all that it needs in any call. A scoped one has those inputs only in its copies. */
export function neededBy(component: Component, registry: Registry): Set<Component> {
  return new Wrappers(registry, throughLazy).reachedFrom([component]);
}

export function consumersOf({ inputs }: Component): EventInput[] {
  return inputs.filter((input) => input.kind === "event");
}

export function makersOf({ inputs }: Component): MakerInput[] {
  return inputs.filter((input) => input.kind === "maker");
}

/** The maker, and those that are injected into what it makes, at any depth. */
export function withInnerMakers(maker: MakerInput): Set<MakerInput> {
  const makers = new Set([maker]);
  for (const { made } of makers) for (const inner of made.flatMap(makersOf)) makers.add(inner);
  return makers;
}

/** The System's own components that the calls of a maker can be given. */
export function singletonsOf(maker: MakerInput): Component[] {
  return [...withInnerMakers(maker)]
    .flatMap(({ root, made }) => [...(root ? [root] : NONE), ...made.flatMap(givenTo)])
    .filter(({ status }) => status !== "made");
}

/** Those that each call needs at once. */
export function singletonsNeededBy({ root, steps }: MakerInput): Component[] {
  const needs = new Set([...steps.flatMap(needsOf), ...(root ? [root] : NONE)]);
  return [...needs].filter(({ status }) => status !== "made");
}

/** The indices of the maker's arguments that the component cannot do without. */
export function requiredArguments({ inputs }: Component): number[] {
  return inputs.flatMap((input) => (input.kind === "argument" && !input.fallback ? input.index : []));
}

/** Whether each call runs the same constructors in the same order, so that it needs no slots. */
export function isStraight({ made, steps }: MakerInput): boolean {
  const isPlain = ({ producer, inputs }: Component): boolean =>
    producer!.method === undefined && inputs.every(({ kind }) => kind !== "lazy");
  return steps.length > 0 && made.length === steps.length && steps.every(isPlain);
}
