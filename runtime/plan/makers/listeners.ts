import type { Observed } from "../../types/class-model.js";
import { matches } from "../../types/matching.js";
import { eventOf } from "../../types/observed.js";
import type { Type } from "../../types/type.js";
import { observedBy } from "../advice.js";
import { buildOrder, dependentsOf, usersBelow } from "../order.js";
import { originalOf, type Component, type EventInput, type Input } from "../steps.js";
import { consumersOf, givenTo } from "./reach.js";

// The scoped observers of a maker's calls. One that is declared is made with each consumer that it could hear.

/** Whether some event is of both types, as far as they tell. A class may yet extend the one and implement the other. */
export function overlaps(one: Type, other: Type): boolean {
  if (one.id === "|") return one.args.some((member) => overlaps(member, other));
  return other.id === "|" ? overlaps(other, one) : matches(one, other) || matches(other, one);
}

export function couldHear(observer: Component, { type }: EventInput): boolean {
  return observedBy(observer).some(([, observed]) => overlaps(type, eventOf(observed)));
}

/** The routes of a call are those of its plan, which knows only what the return type of a factory observes. */
export function isForeseen(observed: readonly Observed[], product: Component): boolean {
  return observed.every(([method]) => observedBy(product).some(([known]) => known === method));
}

/** Whether it is a scoped component that observes, or a maker's copy of one. */
export function isScopedObserver(component: Component): boolean {
  return originalOf(component).status === "scoped" && observedBy(component).length > 0;
}

export function declaredObserversAmong(components: Iterable<Component>): Component[] {
  return [...components].filter((component) => component.declaration && isScopedObserver(component));
}

/** Has each consumer of the holder wait for those of the `observers` that could hear it, unless they need the holder. */
export function tieToObservers(holder: Component, observers: readonly Component[]): void {
  const withinCall = (component: Component): Component[] => (component.status === "made" ? givenTo(component) : []);
  holder.inputs.forEach((input, index) => {
    if (input.kind !== "event") return;
    const hearing = observers.filter((observer) => couldHear(observer, input));
    const dependents = dependentsOf([holder], usersBelow(hearing, withinCall));
    const listeners = hearing.filter((observer) => !dependents.has(observer));
    (holder.inputs as Input[])[index] = { ...input, listeners };
  });
}

/** What a call makes at once: its root, all that that needs, and those of the `observers` that could hear any of it. */
export function openingSteps(root: Component, observers: readonly Component[]): Component[] {
  const roots = [root];
  for (;;) {
    const steps = buildOrder(roots, ({ status }) => status !== "made");
    const consumers = steps.flatMap(consumersOf);
    const late = observers.filter((each) => !steps.includes(each) && consumers.some((one) => couldHear(each, one)));
    if (!late.length) return steps;
    roots.push(...late);
  }
}
