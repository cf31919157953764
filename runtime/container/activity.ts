import { Producers, type Deferral } from "../engine/slot.js";
import { failure } from "../errors.js";
import type { AwaitedCode } from "../lifecycle/closing.js";
import type { Leaving } from "../lifecycle/disposal.js";
import { Trails } from "../lifecycle/trails.js";
import type { Component, LazyInput, MakerInput } from "../plan/steps.js";
import type { Query } from "../types/query.js";
import { Holdings, type Singleton } from "./holdings.js";
import { Transaction, asTransaction } from "./transaction.js";

export const enum Phase {
  Open,
  /** It will close when the loads that were asked for have ended. */
  Draining,
  /** It takes no more components, but still serves those that are being disposed. */
  Closing,
  Closed,
}

/** Makes the makers and the lazy functions of one System. */
export interface Supplier {
  /** What its makers can make. */
  readonly made: Set<Component>;
  deferralFor(input: MakerInput | LazyInput, holder: Singleton): Deferral;
  get(query: Query): unknown;
  getAsync(query: Query): Promise<unknown>;
  /** Puts each holder before what it can reach, and the open scopes of each maker after its holder. */
  disposalOrder(holdings: Holdings): Iterable<Leaving>;
}

/** What a System holds, and what it is in the middle of. Only its own methods change these fields. */
export class Activity {
  phase: Phase = Phase.Open;
  /** What the loads that succeeded, and `add`, have given the System. */
  published: Holdings = new Holdings();
  /** The innermost load that is under way. */
  transaction: Transaction | undefined;
  readonly producers: Producers = new Producers(true);
  readonly awaited: AwaitedCode = new Trails();
  /** A position is never used twice, so that loads and additions may overlap. */
  nextPosition: number = 0;
  /** What `get` found, by class or token. The first match of a type never changes, since later ones come after it. */
  found: WeakMap<object, unknown> = new WeakMap();
  /** There is none until a plan has a maker, a `Lazy` or a scoped class. */
  supplier: Supplier | undefined;
  /** Other Systems run one of its plans too, and must not get the same converted objects. */
  sharesPlan: boolean = false;
  /** Counts the loads and rollbacks at work, and never returns to zero once closing begins. Every event checks it. */
  busy: number = 0;

  /** All that can be found now: what is published, and what the loads under way have. */
  get visible(): Holdings {
    return this.transaction ?? this.published;
  }

  /** The load whose producer is on the call stack. Whatever is done to the System now is that load's doing. */
  caller(): Transaction | undefined {
    return asTransaction((this.producers.running.at(-1) as Singleton | undefined)?.holdings);
  }

  /** The slots whose producers led to the code that runs now, also by way of an `await`. */
  producing(): Singleton[] {
    return this.producers.callers() as Singleton[];
  }

  /** Whether the code that runs now is known to have nothing to do with any producer. */
  isOutside(): boolean {
    return !this.producing().length && !this.producers.isBlind();
  }

  /** Remembers what `get` found, unless a load may yet take that back or the System is closing. */
  remember(key: object, value: unknown): void {
    if (!this.busy) this.found.set(key, value);
  }

  engage(supplier: Supplier): Supplier {
    return (this.supplier = supplier);
  }

  disposalOrder(holdings: Holdings = this.published): Iterable<Leaving> {
    return this.supplier?.disposalOrder(holdings) ?? [...holdings.refused, ...holdings.slotsBackwards()];
  }

  sharePlan(): void {
    this.sharesPlan = true;
  }

  /** Notes that the instance has been given to a caller, who may have nothing to do with its load. */
  lend(slot: Singleton): void {
    const load = asTransaction(slot.holdings);
    if (load && !this.producing().length) load.lent.add(slot);
  }

  /** Sets `count` positions aside, and returns the first. */
  reserve(count: number): number {
    this.nextPosition += count;
    return this.nextPosition - count;
  }

  /** Starts a load with room for `count` components. */
  begin(count: number): Transaction {
    this.busy++;
    return (this.transaction = new Transaction(this.visible, this.reserve(count)));
  }

  /** Ends the innermost load, whatever became of it. */
  end(): void {
    this.busy--;
    this.transaction = asTransaction(this.transaction!.below);
  }

  /** Runs users' code as the doing of the slot's load, though that has ended. */
  onBehalfOf(slot: Singleton, call: () => unknown): unknown {
    this.busy++;
    this.producers.running.push(slot);
    try {
      return call();
    } finally {
      this.busy--;
      this.producers.running.pop();
    }
  }

  /** Moves towards closed. In the end it lets go of every component, since the System itself may be kept. */
  advance(phase: Phase): void {
    this.busy++;
    this.phase = phase;
    if (phase !== Phase.Closed) return;
    this.published = new Holdings();
    this.found = new WeakMap();
    this.supplier = undefined;
  }

  /** Throws once the System is past `latest`. */
  check(latest: Phase = Phase.Closing): void {
    if (this.phase > latest) throw failure("SYSTEM_CLOSED", "The System is closed", "Create a new one.");
  }
}
