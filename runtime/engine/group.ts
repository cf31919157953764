import type { Requester, Logger } from "../errors.js";
import { Inventory } from "../lifecycle/ownership.js";
import { lazy, lazyAsync } from "./lazy.js";
import { Slot, type Deferral, type Owner, type Producers } from "./slot.js";

/** What is out of the ordinary about a step. */
export interface Traits {
  /** It is built on first need. */
  readonly isLazy?: boolean;
  /** It comes from a factory or a builder. */
  readonly isProduct?: boolean;
  /** Its product is someone else's to dispose. */
  readonly isBorrowed?: boolean;
  /** In a wiring: the observing classes that its product may have, since there are routes for those. */
  readonly routed?: readonly { readonly prototype: unknown }[];
}

/** What a step is given: the instance of a slot, a `Lazy` or a maker. */
export type Need = Slot | Deferral;

export function isDeferral(need: Need): need is Deferral {
  return "reach" in need;
}

/** A wiring knows a component by its name alone. */
export type Label = string | Requester;

export function componentOf(label: Label): Requester {
  return typeof label === "string" ? { name: label } : label;
}

/** A slot, and the plain function that makes its instance. */
export class Step<T = unknown> extends Slot<T> {
  constructor(
    owner: Group,
    label: Label,
    readonly given: readonly Need[],
    readonly make: (self: Slot) => unknown,
    isAsync: boolean,
    readonly traits: Traits = {},
  ) {
    super(owner, componentOf(label), isAsync, !!traits.isProduct, !!traits.isBorrowed);
  }
}

/** Steps that are built and closed together: those of a wired app, or those of one call of a maker. */
export abstract class Group extends Inventory<Slot> implements Owner<Step> {
  /** Each after all that it needs. */
  readonly steps: Step[] = [];
  abstract readonly producers: Producers;
  abstract readonly logger: Logger;

  abstract checkOpen(): void;
  abstract checkRetired(step: Step): void;
  abstract objectionTo(step: Step, value: unknown, isOwned: boolean): unknown;

  add<T>(label: Label, needs: readonly Need[], make: (self: Slot) => T, traits?: Traits): Slot<NonNullable<T>> {
    return this.#register(new Step<NonNullable<T>>(this, label, needs, make, false, traits));
  }

  addAsync<T>(
    label: Label,
    needs: readonly Need[],
    make: (self: Slot) => T,
    traits?: Traits,
  ): Slot<NonNullable<Awaited<T>>> {
    return this.#register(new Step<NonNullable<Awaited<T>>>(this, label, needs, make, true, traits));
  }

  lazy<T>(targets: () => readonly Slot[], read: () => T): Deferral<() => T> {
    return lazy(this, targets, read);
  }

  lazyAsync<T>(targets: () => readonly Slot[], read: () => T): Deferral<() => Promise<T>> {
    return lazyAsync(this, targets, read);
  }

  /** The steps that are built at once. */
  opening(): Step[] {
    return this.steps.filter(({ traits }) => !traits.isLazy);
  }

  inventoryOf(): Inventory {
    return this;
  }

  needsOf({ given }: Step): readonly Slot[] {
    return given.filter((need): need is Slot => !isDeferral(need));
  }

  deferralsOf({ given }: Step): readonly Deferral[] {
    return given.filter(isDeferral);
  }

  produce(step: Step): unknown {
    return step.make(step);
  }

  #register<T>(step: Step<T>): Slot<T> {
    this.steps.push(step);
    return step;
  }
}
