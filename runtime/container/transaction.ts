import type { Channel } from "../events/delivery.js";
import type { Registry } from "../plan/registry.js";
import { Holdings, type Sender, type Singleton } from "./holdings.js";

/** An event that has no sender to throw to: a built-in one, or one that waited for its load. */
export interface Notice {
  readonly event: unknown;
  readonly channel?: Channel;
  readonly sender?: Sender;
  /** It may have come from outside the load that holds it, and so outlives a failure. */
  readonly mayBeOutside?: boolean;
  /** A scoped observer has had it, so that it is no matter if no other does. */
  readonly isHeard?: boolean;
}

/** What one load or auto-creation has made and done so far. None of it is the System's until it succeeds. */
export class Transaction extends Holdings {
  declare readonly below: Holdings;
  /** The events that wait for its end. */
  readonly held: Notice[] = [];
  /** How to undo what its producers did to the observers. */
  readonly undo: (() => unknown)[] = [];
  /** What callers outside the load have got from it. That outlives a failure, with all that it needs. */
  readonly lent: Set<Singleton> = new Set();
  /** Its plan's own components, filed. */
  planned: Registry | undefined;
  /** It gave the System itself to a component, which may fire events through it at any time. */
  injectsSystem: boolean = false;
}

/** The holdings as a transaction, or `undefined` if they are the System's own. */
export function asTransaction(holdings: Holdings | undefined): Transaction | undefined {
  return holdings?.below && (holdings as Transaction);
}
