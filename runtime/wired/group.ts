import type { Leaving } from "../lifecycle/disposal.js";
import { Trail } from "../lifecycle/trail.js";
import { constructionFailed, failure } from "./errors.js";
import type { Gate } from "./gate.js";
import type { Expectation } from "./products.js";
import { startWhenReady } from "./schedule.js";

/** What is out of the ordinary about a component. */
export interface Traits<Plan = unknown> {
  /** It is built on first need. */
  readonly isLazy?: boolean;
  /** It comes from a factory or a builder. */
  readonly product?: Expectation;
  /** It is asynchronous, and its producer could come to wait for itself. */
  readonly mayDeadlock?: boolean;
  /** What its `Lazy` parameters lead to. */
  readonly defers?: () => readonly Slot[];
  /** The plans of its makers. */
  readonly makers?: readonly Plan[];
  /** The arguments of the maker's call that it cannot do without. */
  readonly requires?: readonly number[];
}

/** The place of one component's instance, where the order of building is not fixed. */
export class Slot<T = unknown> implements Leaving {
  state: "empty" | "building" | "built" = "empty";
  value!: T;
  /** While an asynchronous producer is at work: settles as it does. */
  pending: Promise<void> | undefined;
  /** Whether its group disposes the instance. */
  isOwned: boolean = false;
  /** Its turn to be disposed has come. */
  isRetired: boolean = false;
  /** Follows its asynchronous producer, if that may deadlock. */
  trail: Trail | undefined;
  /** Holds the events of the latest attempt to build it. */
  gate: Gate | undefined;
  /** What its producer is waiting for. */
  awaited: (readonly Slot[])[] | undefined;

  constructor(
    readonly group: Group,
    readonly name: string,
    readonly needs: readonly Slot[],
    readonly produce: (self: Slot) => unknown,
    readonly isAsync: boolean,
    readonly traits: Traits,
  ) {}

  get component(): { name: string } {
    return this;
  }

  retire(): void {
    this.isRetired = true;
  }

  /** The slots that it is given, at once or through a `Lazy`. */
  given(): readonly Slot[] {
    return [...this.needs, ...(this.traits.defers?.() ?? [])];
  }
}

export function cycleOf(members: readonly Slot[]): Error {
  const cycle = [...members, members[0]].map(({ name }) => name);
  const message = `circular references: ${cycle.join(" -> ")}. Call the Lazy or the maker later.`;
  return failure("CIRCULAR_REFERENCES", message, { cycle }, "CircularReferences");
}

export function mustAwait({ name }: Slot): Error {
  return failure(
    "ASYNC_REQUIRED",
    `${name}: it is not built yet, and is asynchronous. Use Lazy<Promise<T>> or getAsync.`,
  );
}

/** Slots that are built and closed together: those of the app, or those of one call of a maker. */
export abstract class Group {
  /** Each after all that it needs. */
  readonly slots: Slot[] = [];
  /** In the order that they were finished. */
  readonly built: Slot[] = [];
  /** The slots whose producers are on the call stack, or are followed past their `await`s. */
  readonly #working: Set<Slot> = new Set();

  slot<T>(name: string, needs: readonly Slot[], produce: (self: Slot) => T, traits: Traits = {}): Slot<NonNullable<T>> {
    return this.#add(new Slot<NonNullable<T>>(this, name, needs, produce, false, traits));
  }

  asyncSlot<T>(
    name: string,
    needs: readonly Slot[],
    produce: (self: Slot) => T,
    traits: Traits = {},
  ): Slot<NonNullable<Awaited<T>>> {
    return this.#add(new Slot<NonNullable<Awaited<T>>>(this, name, needs, produce, true, traits));
  }

  /** Throws if a `Lazy` of this group can no longer be called. */
  abstract checkOpen(): void;
  /** Builds what the targets lack. */
  abstract obtain(targets: readonly Slot[]): void;
  /** Waits until `obtain` has nothing left to build. */
  abstract prepare(targets: readonly Slot[]): Promise<void>;
  /** Throws if it is too late to build the slot. */
  protected abstract checkMayBuild(slot: Slot): void;
  /** Throws if the value is refused, and otherwise says whether it is this group's to dispose. */
  protected abstract accept(slot: Slot, value: unknown): boolean;
  protected announce?(slot: Slot): void;

  /** `steps` are in build order. */
  build(steps: readonly Slot[]): void {
    const failures = new Map<Slot, unknown>();
    for (const step of steps) void this.#start(step, failures);
    this.#check(failures);
  }

  /** Starts each step as soon as its needs are built. After a failure it starts none, but waits for all. */
  async buildAsync(steps: readonly Slot[]): Promise<void> {
    const failures = new Map<Slot, unknown>();
    await startWhenReady(steps, (step) => this.#start(step, failures));
    this.#check(failures);
  }

  /** This group's slots that the targets need and that are not built, each after its needs. Chains may be very long. */
  protected unbuilt(targets: readonly Slot[]): Slot[] {
    const order: Slot[] = [];
    const met = new Set<Slot>();
    const stack: [Slot | undefined, Iterator<Slot>][] = [[undefined, targets.values()]];
    while (stack.length) {
      const [slot, needs] = stack[stack.length - 1];
      const { done, value: need } = needs.next();
      if (done) {
        stack.pop();
        if (slot) order.push(slot);
      } else if (need.group === this && need.state !== "built" && !met.has(need)) {
        met.add(need);
        stack.push([need, need.needs.values()]);
      }
    }
    return order;
  }

  /** The slots whose producers led to the code that runs now. */
  protected askers(): Slot[] {
    return [...this.#working].filter(({ trail, pending }) => !pending || trail?.isInside());
  }

  /** Runs `wait`, which the producers of `askers` have called and which needs `needed`, unless it could never end. */
  protected async during(askers: readonly Slot[], needed: readonly Slot[], wait: () => Promise<void>): Promise<void> {
    const reached = new Set(askers.length ? needed : []);
    for (const slot of reached) {
      if (askers.includes(slot)) throw cycleOf([...new Set([slot, needed[needed.length - 1]])]);
      for (const next of slot.awaited?.flat() ?? []) reached.add(next);
    }
    for (const asker of askers) (asker.awaited ??= []).push(needed);
    try {
      await wait();
    } finally {
      for (const asker of askers) asker.awaited = asker.awaited!.filter((each) => each !== needed);
    }
  }

  #add<T>(slot: Slot<T>): Slot<T> {
    this.slots.push(slot);
    return slot;
  }

  #check(failures: ReadonlyMap<Slot, unknown>): void {
    if (failures.size) throw constructionFailed([...failures].map(([{ name }, error]) => [name, error]));
  }

  /** It returns a promise, which never rejects, if the slot is still being filled. */
  #start(slot: Slot, failures: Map<Slot, unknown>): Promise<unknown> | undefined {
    if (failures.size) return undefined;
    try {
      // A producer that called a `Lazy` may have had it built already.
      if (slot.state === "empty") this.#fill(slot);
    } catch (error) {
      failures.set(slot, error);
    }
    return slot.pending?.catch((error: unknown) => failures.set(slot, error));
  }

  #fill(slot: Slot): void {
    this.checkMayBuild(slot);
    slot.state = "building";
    slot.gate = undefined;
    this.#working.add(slot);
    try {
      if (slot.isAsync) {
        slot.trail = slot.traits.mayDeadlock ? new Trail() : undefined;
        const made = slot.trail ? slot.trail.follow(async () => slot.produce(slot)) : slot.produce(slot);
        slot.pending = this.#finishLater(slot, made);
      } else {
        this.#finish(slot, slot.produce(slot));
      }
    } catch (error) {
      slot.state = "empty";
      throw error;
    } finally {
      if (!slot.trail) this.#working.delete(slot);
    }
    if (!slot.isAsync) this.announce?.(slot);
  }

  async #finishLater(slot: Slot, made: unknown): Promise<void> {
    try {
      this.#finish(slot, await made);
    } catch (error) {
      slot.state = "empty";
      throw error;
    } finally {
      slot.pending = undefined;
      slot.trail?.end();
      this.#working.delete(slot);
    }
    this.announce?.(slot);
  }

  #finish(slot: Slot, value: unknown): void {
    slot.isOwned = this.accept(slot, value);
    slot.value = value;
    slot.state = "built";
    this.built.push(slot);
  }
}

/** The function for a `Lazy` parameter. `read` gives its result once `targets` are built. A failure is not remembered. */
export function lazy<T>({ group }: Slot, targets: readonly Slot[], read: () => T): () => T {
  let result: { readonly value: T } | undefined;
  return () => {
    group.checkOpen();
    if (!result) {
      group.obtain(targets);
      result ??= { value: read() };
    }
    return result.value;
  };
}

/** The function for a `Lazy<Promise<T>>` parameter. */
export function lazyAsync<T>(holder: Slot, targets: readonly Slot[], read: () => T): () => Promise<T> {
  const get = lazy(holder, targets, read);
  let isReady = false;
  return async () => {
    holder.group.checkOpen();
    if (!isReady) await holder.group.prepare(targets);
    const value = get();
    isReady = true;
    return value;
  };
}
