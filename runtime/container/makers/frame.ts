import { Stage, required, type Answer, type Answerer, type Call, type Recipe } from "../../engine/call.js";
import type { Need } from "../../engine/group.js";
import type { Deferral, Slot } from "../../engine/slot.js";
import { awaiting, type Fire } from "../../lifecycle/awaiting.js";
import { showArgument } from "../../plan/makers/signature.js";
import {
  componentsIn,
  type ArgumentInput,
  type Component,
  type EventInput,
  type Input,
  type LazyInput,
  type MakerInput,
} from "../../plan/steps.js";
import { argumentOf, produce, type Site } from "../construction.js";
import type { Audience, Hearing } from "./hearing.js";

/** How the calls of a maker reach the System. */
export interface Binding {
  slotOf(singleton: Component): Slot;
  consumerOf(input: EventInput): Fire;
  recipeOf(inner: MakerInput): Recipe;
}

/** What all the calls of a maker have in common. */
export interface Layout {
  readonly plan: MakerInput;
  /** All that a call may make, each after all that it needs. It begins with the plan's steps, and `scope.get` adds to it. */
  readonly made: Component[];
  /** The place of each in `made`. */
  readonly places: Map<Component, number>;
  readonly binding: Binding;
  readonly hearing: Hearing;
  answer(method: string, args: readonly unknown[], frame: Frame): Answer;
}

export function requiredArgument({ args }: MakerInput, given: readonly unknown[], index: number): unknown {
  return given[index] ?? required(given[index], showArgument(args[index]));
}

/** What a printed recipe has in its variables, for one call of a System's maker. */
export class Frame implements Site<void>, Answerer, Audience {
  /** If the plan's steps were constructed and kept, and so have no slots: their instances by place, and then other cells. */
  kept: readonly unknown[] | undefined = undefined;
  readonly #layout: Layout;
  readonly #call: Call;
  #lazies: Map<LazyInput, Deferral> | undefined = undefined;

  constructor(
    layout: Layout,
    call: Call,
    readonly args: readonly unknown[],
  ) {
    this.#layout = layout;
    this.#call = call;
  }

  /** Adds a step for each component that the call has none for. */
  addSteps(): void {
    const call = this.#call;
    const { made, plan } = this.#layout;
    for (let place = this.#keptCount() + call.steps.length; place < made.length; place++) {
      const component = made[place];
      const { method, async: isAsync, borrowed: isBorrowed } = component.producer!;
      const needs: Need[] = [];
      for (const input of component.inputs) {
        if (input.kind === "lazy") needs.push(this.#lazy(input));
        else this.#gatherSlots(input, needs);
      }
      const make = (): unknown => produce(component, this, undefined);
      const traits = { isLazy: place >= plan.steps.length, isProduct: method !== undefined, isBorrowed };
      if (isAsync) call.addAsync(component, needs, make, traits);
      else call.add(component, needs, make, traits);
    }
  }

  /** That of a singleton, or of a step. An object that was kept has none. */
  slotOf(component: Component): Slot | undefined {
    if (component.status !== "made") return this.#layout.binding.slotOf(component);
    const index = this.#layout.places.get(component)! - this.#keptCount();
    return index < 0 ? undefined : this.#call.steps[index];
  }

  /** It is `undefined` if the component is not built. */
  instanceOf(component: Component): unknown {
    const slot = this.slotOf(component);
    if (slot) return slot.value;
    const place = this.#layout.places.get(component)!;
    return place < this.#keptCount() ? this.kept![place] : undefined;
  }

  supply(input: Input): unknown {
    const { binding } = this.#layout;
    switch (input.kind) {
      case "argument":
        return this.#argument(input);
      case "value":
        return input.again ? input.again() : input.value;
      case "event":
        return this.#consumer(input);
      case "maker":
        return this.#call.maker(binding.recipeOf(input));
    }
    return this.#lazy(input as LazyInput).value;
  }

  answer(method: string, args: readonly unknown[]): Answer {
    return this.#layout.answer(method, args, this);
  }

  listener(copy: Component, isAwaited: boolean): object | undefined {
    if (this.#call.stage === Stage.Open) this.addSteps();
    return this.#call.listener(this.slotOf(copy) ?? (this.instanceOf(copy) as object | undefined), isAwaited);
  }

  #consumer(input: EventInput): unknown {
    const { hearing, binding } = this.#layout;
    const fire = this.#call.holding(hearing.hasObservers ? hearing.consumerOf(input, this) : binding.consumerOf(input));
    return input.isAsync ? awaiting(fire) : fire;
  }

  #keptCount(): number {
    return this.kept ? this.#layout.plan.steps.length : 0;
  }

  #gatherSlots<T>(input: Input, slots: (T | Slot)[]): (T | Slot)[] {
    for (const component of componentsIn(input)) {
      const slot = this.slotOf(component);
      if (slot) slots.push(slot);
    }
    return slots;
  }

  #lazy(input: LazyInput): Deferral {
    const lazies = (this.#lazies ??= new Map<LazyInput, Deferral>());
    if (lazies.has(input)) return lazies.get(input)!;
    const targets = (): Slot[] => this.#gatherSlots<never>(input.target, []);
    const read = (): unknown => argumentOf(input.target, this, undefined);
    const deferral = input.isAsync ? this.#call.lazyAsync(targets, read) : this.#call.lazy(targets, read);
    lazies.set(input, deferral);
    return deferral;
  }

  #argument({ index, fallback, takesNull }: ArgumentInput): unknown {
    const given = this.args[index];
    if (given != null || (given === null && takesNull)) return given;
    return fallback ? this.supply(fallback) : requiredArgument(this.#layout.plan, this.args, index);
  }
}
