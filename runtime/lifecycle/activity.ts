import { failure } from "../errors.js";
import { Holdings, type Slot } from "./holdings.js";
import { Transaction, asTransaction } from "./transaction.js";

export const enum Phase {
  Open,
  /** It will close when the loads that were asked for have ended. */
  Draining,
  /** It takes no more components, but still serves those that are being disposed. */
  Closing,
  Closed,
}

/** What a System holds, and what it is in the middle of. Only its own methods change these fields. */
export class Activity {
  phase: Phase = Phase.Open;
  /** What the loads that succeeded, and `add`, have given the System. */
  published: Holdings = new Holdings();
  /** The innermost load that is under way. */
  transaction: Transaction | undefined;
  /** The slots whose producers are on the call stack. */
  readonly running: Slot[] = [];
  /** A position is never used twice, so that loads and additions may overlap. */
  nextPosition: number = 0;
  /** What `get` found, by class or token. The first match of a type never changes, since later ones come after it. */
  found: WeakMap<object, unknown> = new WeakMap();
  /** Zero if it is open and nothing is under way. One number, since every event checks it. */
  busy: number = 0;

  /** All that can be found now: what is published, and what the loads under way have. */
  get visible(): Holdings {
    return this.transaction ?? this.published;
  }

  /** The load whose producer is on the call stack. Whatever is done to the System now is that load's doing. */
  caller(): Transaction | undefined {
    return asTransaction(this.running.at(-1)?.holdings);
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

  /** Users' code is about to run on behalf of a slot. */
  enter(slot: Slot): void {
    this.busy++;
    this.running.push(slot);
  }

  leave(): void {
    this.busy--;
    this.running.pop();
  }

  /** Moves towards closed. In the end it lets go of every component, since the System itself may be kept. */
  advance(phase: Phase): void {
    this.busy++;
    this.phase = phase;
    if (phase !== Phase.Closed) return;
    this.published = new Holdings();
    this.found = new WeakMap();
  }

  /** Throws once the System is past `latest`. */
  check(latest: Phase = Phase.Closing): void {
    if (this.phase > latest) throw failure("SYSTEM_CLOSED", "The System is closed", "Create a new one.");
  }
}
