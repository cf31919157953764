import { CircularReferencesError, ConstructionFailedError } from "../../errors.js";
import { collect } from "../../plan/collections.js";
import { buildOrder } from "../../plan/order.js";
import { componentsIn, type Component, type Input } from "../../plan/steps.js";
import type { Core } from "../core.js";
import { instanceOf, prepare } from "../demand.js";
import { State, type Holdings, type Slot } from "../holdings.js";
import type { Source } from "./lazy.js";
import type { Waits } from "./waits.js";

/** A call that needs something under construction has built nothing, so that the cycle itself is its error. */
function cycleIn(error: unknown): unknown {
  const isRefusal = error instanceof ConstructionFailedError && !error.culprits.length;
  return isRefusal && error.cause instanceof CircularReferencesError ? error.cause : error;
}

/** One error with the issues of several runs. What two of them met is listed once. */
function merged(errors: readonly unknown[]): ConstructionFailedError {
  const issues = errors.flatMap((error) => (error instanceof ConstructionFailedError ? error.issues : [error]));
  return new ConstructionFailedError([...new Set(issues)]);
}

/** The System's own components, as one maker or `Lazy` reaches them. */
export class Singletons implements Source {
  readonly #core: Core;
  readonly #waits: Waits;
  /** Looked up beforehand: after a failed load the System knows them no more. */
  readonly #slots: Map<Component, Slot> = new Map();

  constructor(core: Core, waits: Waits, components: readonly Component[], holdings: Holdings) {
    this.#core = core;
    this.#waits = waits;
    for (const component of components) this.#slots.set(component, holdings.slotOf(component));
  }

  slotOf(component: Component): Slot {
    let slot = this.#slots.get(component);
    if (!slot) this.#slots.set(component, (slot = this.#core.activity.visible.slotOf(component)));
    return slot;
  }

  reached(): Slot[] {
    return [...this.#slots.values()];
  }

  checkOpen(): void {
    this.#core.activity.check();
  }

  obtain(input: Input): unknown {
    const values = componentsIn(input).map((component) => this.#instanceOf(component));
    if (input.kind === "collection") return collect(input.type, input.members, values);
    return input.kind === "value" ? (input.again?.() ?? input.value) : values[0];
  }

  prepare(input: Input): Promise<void> {
    return this.prepareAll(componentsIn(input));
  }

  /** Waits until the components are built. */
  async prepareAll(components: readonly Component[]): Promise<void> {
    const core = this.#core;
    const unbuilt = components.map((component) => this.slotOf(component)).filter(({ state }) => state !== State.Built);
    const needed = unbuilt.flatMap(({ component, holdings }) =>
      buildOrder([component], (need) => holdings.slotOf(need).state === State.Built, []),
    );
    const askers = core.activity.producing().map(({ component }) => component);
    // A producer that needs itself is refused by `prepare`, which knows the whole cycle.
    const others = needed.filter((need) => !askers.includes(need));
    await this.#waits.during(askers, others, async () => {
      const outcomes = await Promise.allSettled(unbuilt.map((slot) => prepare(core, slot)));
      const errors = outcomes.flatMap((outcome) => (outcome.status === "rejected" ? (outcome.reason as unknown) : []));
      if (errors.length) throw errors.length > 1 ? merged(errors) : cycleIn(errors[0]);
    });
  }

  #instanceOf(component: Component): unknown {
    try {
      return instanceOf(this.#core, this.slotOf(component));
    } catch (error) {
      throw cycleIn(error);
    }
  }
}
