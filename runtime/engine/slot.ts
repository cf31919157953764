import { failure, type PixieError, type Requester, type Logger } from "../errors.js";
import type { Fire } from "../lifecycle/awaiting.js";
import type { Leaving } from "../lifecycle/disposal.js";
import type { Inventory } from "../lifecycle/ownership.js";
import { Trails } from "../lifecycle/trails.js";
import { Gate } from "./gate.js";

export const enum State {
  Empty,
  Building,
  Built,
}

/** The function that a `Lazy` or a `Maker` parameter gets. Its holder has to close before all that it reaches. */
export interface Deferral<F = unknown> {
  readonly value: F;
  reach(): readonly Slot[];
  /** A maker has this. `scopes` closes it, with the scopes that it has open. */
  readonly closing?: { readonly opensScopes: boolean; scopes(name: string): Leaving };
}

/** The slots whose producers are at work. */
export class Producers extends Trails<Slot> {
  /** Until one can ask for something, none is followed past an `await`, since that has a price. */
  mayCallBack: boolean;

  constructor(mayCallBack: boolean = false) {
    super();
    this.mayCallBack = mayCallBack;
  }
}

/** Whoever has slots: a System, a wired app, or one call of a maker. It knows what each of its slots stands for. */
export interface Owner<S extends Slot = Slot> {
  readonly producers: Producers;
  readonly logger: Logger;
  /** Throws if a `Lazy` of this owner can no longer be called. */
  checkOpen(): void;
  /** Throws if the slot, whose turn to be disposed has come, can no longer be had. */
  checkRetired(slot: S): void;
  inventoryOf(slot: S): Inventory;
  needsOf(slot: S): readonly Slot[];
  deferralsOf(slot: S): readonly Deferral[];
  /** Calls the producer. All that it needs is built. */
  produce(slot: S): unknown;
  /** The error, if the value cannot be the slot's instance. */
  objectionTo(slot: S, value: unknown, isOwned: boolean): unknown;
  /** The slot has its instance, and the events that this has fired are about to go out. */
  announce?(slot: S): void;
}

function emptyComponent(component: Requester, value: unknown): PixieError {
  const producer = component.producer ? `${component.producer.method}()` : "its factory";
  return failure("EMPTY_COMPONENT", `${producer} produced ${value}`, "Return the component, or throw.", { component });
}

/** The place of one component's instance. */
export class Slot<T = unknown> implements Leaving {
  state: State = State.Empty;
  value!: T;
  /** While an asynchronous producer is at work: settles as it does. */
  pending: Promise<void> | undefined;
  /** Whether its owner disposes the instance. It does not if that is the caller's, or another slot's. */
  isOwned: boolean = false;
  isRetired: boolean = false;
  /** What its producer is waiting for. */
  awaited: (readonly Slot[])[] | undefined;
  #gate: Gate | undefined;

  /** `isProduct` if the instance comes from a factory or a builder, and `isBorrowed` if that says it is someone else's. */
  constructor(
    readonly owner: Owner,
    readonly component: Requester,
    readonly isAsync: boolean,
    readonly isProduct: boolean,
    readonly isBorrowed: boolean,
  ) {}

  needs(): readonly Slot[] {
    return this.owner.needsOf(this);
  }

  /** All that its instance may use: what it is given, and what its `Lazy` parameters and its makers reach. */
  uses(): Slot[] {
    return [...this.needs(), ...this.owner.deferralsOf(this).flatMap((deferral) => deferral.reach())];
  }

  retire(): void {
    this.isRetired = true;
  }

  /** The same consumer, for the instance that is being built. Its events wait for that, and are lost if it fails. */
  holding<E>(fire: Fire<E>): Fire<E> {
    return (this.#gate ??= new Gate(this.owner.logger)).guard(fire);
  }

  /** Has the instance built, unless that has begun. It returns a promise if the producer is still at work. */
  start(): Promise<void> | undefined {
    if (this.isRetired) this.owner.checkRetired(this);
    // A producer that called a `Lazy` or `get` may have had it built already.
    if (this.state !== State.Empty) return this.pending;
    const { producers } = this.owner;
    this.state = State.Building;
    producers.running.push(this);
    try {
      const made = this.isAsync && producers.mayCallBack ? this.#follow() : this.owner.produce(this);
      if (this.isAsync) return (this.pending = this.#finishLater(made));
      this.#accept(made);
    } catch (error) {
      this.#reset();
      throw error;
    } finally {
      producers.running.pop();
    }
    this.#announce();
    return undefined;
  }

  /** Apart from `start`, whose every call would otherwise allocate the context of this closure. */
  #follow(): unknown {
    return this.owner.producers.follow(this, () => this.owner.produce(this));
  }

  async #finishLater(made: unknown): Promise<void> {
    try {
      this.#accept(await made);
    } catch (error) {
      this.#reset();
      throw error;
    } finally {
      this.pending = undefined;
    }
    this.#announce();
  }

  #accept(value: unknown): void {
    const { owner, component, isProduct } = this;
    if (value == null) throw emptyComponent(component, value);
    const inventory = owner.inventoryOf(this);
    const isOwned = !isProduct || (!this.isBorrowed && inventory.owns(value));
    const objection = owner.objectionTo(this, value, isOwned);
    if (objection) {
      inventory.discard({ component, value, isOwned });
      throw objection;
    }
    this.value = value as T;
    this.isOwned = isOwned;
    this.state = State.Built;
    inventory.built.push(this);
  }

  #announce(): void {
    const release = this.#gate?.open();
    this.owner.announce?.(this);
    release?.();
  }

  /** The next caller may try again. */
  #reset(): void {
    this.state = State.Empty;
    this.#gate = undefined;
  }
}
