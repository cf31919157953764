import { isResultId } from "../runtime/descriptor.js";
import { observedBy } from "../runtime/plan/advice.js";
import { tryModelOf } from "../runtime/plan/catalog.js";
import { append } from "../runtime/plan/lists.js";
import { makersOf, withInnerMakers } from "../runtime/plan/makers/reach.js";
import type { Component, MakerInput, Plan } from "../runtime/plan/steps.js";
import { modelOf, type Observed } from "../runtime/types/class-model.js";
import { matches } from "../runtime/types/matching.js";
import { linkedClass, makeType, showType, type Class, type Type } from "../runtime/types/type.js";

/** The type that a component is declared as, without all that it extends. A faulty declaration has none. */
export function typeNameOf({ producer, declaration }: Component): string | null {
  if (!producer) return declaration ? null : "System";
  return producer.method === undefined ? modelOf(producer.class).name : showType(withoutResults(producer.type));
}

/** Whether it is a function that has a descriptor, and so no class. */
export function isFunction(target: Class): boolean {
  const producer = tryModelOf(target)?.producer;
  return typeof producer === "object" && !!producer.isFunction;
}

/** A function's product is also known by that function. That says nothing of it, unless it has no other name. */
export function withoutResults(type: Type): Type {
  const others = type.id === "&" ? type.args.filter(({ id }) => !isResultId(id)) : [];
  return others.length ? makeType("&", others) : type;
}

/** What a singleton factory's product observes is certain only once it exists. Its declared class is the best guess. */
export function likelyObserved(component: Component): readonly Observed[] {
  const { producer } = component;
  if (!producer || producer.observed || producer.scoped) return observedBy(component);
  const model = [linkedClass(withoutResults(producer.type)), producer.class]
    .map((candidate) => candidate && tryModelOf(candidate))
    .find((candidate) => candidate && matches(producer.type, candidate.identity));
  return model?.observed ?? [];
}

/** The makers that the components are given, and those inside them. */
export function makersAmong(components: readonly Component[]): MakerInput[] {
  return [...new Set(components.flatMap(makersOf).flatMap((maker) => [...withInnerMakers(maker)]))];
}

export function makersIn(plan: Plan): MakerInput[] {
  return makersAmong(plan.components);
}

/** All that has inputs: the plan's own components, and the copies that its makers make. */
export function askersIn(plan: Plan): Component[] {
  return [...plan.components, ...makersIn(plan).flatMap(({ made }) => made)];
}

/** A component as the commands list it. A scoped one stands once, however many makers have a copy of it. */
export interface Listed {
  readonly component: Component;
  /** Where its inputs are settled: in the component itself, or in each copy. */
  readonly instances: readonly Component[];
  /** The maker of each copy. */
  readonly makers: readonly MakerInput[];
}

/** How long an instance lives, where that is not from the load to the close. */
export type Lifetime = "lazy" | "scoped" | "made" | "off";

export function lifetimeOf({ status }: Component): Lifetime | undefined {
  return status === "lazy" || status === "scoped" || status === "made" || status === "off" ? status : undefined;
}

/** The listed component that stands for this one. */
export function listedAs(component: Component): Component {
  return component.original?.status === "scoped" ? component.original : component;
}

/** The plan's own components, then the roots that its makers make. */
export function listOf(plan: Plan): Listed[] {
  const copies = new Map<Component, [Component, MakerInput][]>(plan.components.map((component) => [component, []]));
  for (const maker of makersIn(plan)) for (const copy of maker.made) append(copies, listedAs(copy), [copy, maker]);
  return [...copies].map(([component, made]) => ({
    component,
    instances: made.length ? made.map(([copy]) => copy) : [component],
    makers: made.map(([, maker]) => maker),
  }));
}
