import { NONE } from "../../types/type.js";
import { componentsIn, needsOf, type Component, type Input, type MakerInput } from "../steps.js";

/** The input itself, or what its `Lazy` gives. */
export function behindLazy(input: Input): Input {
  return input.kind === "lazy" ? input.target : input;
}

/** The components that a component is given, at once or through a `Lazy`. */
export function givenTo({ inputs }: Component): Component[] {
  return inputs.flatMap((input) => componentsIn(behindLazy(input)));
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
