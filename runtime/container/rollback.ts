import { State } from "../engine/slot.js";
import { needsFirst } from "../lifecycle/build-order.js";
import { rollBack, type Leaving } from "../lifecycle/disposal.js";
import type { Core } from "./core.js";
import { Singleton } from "./holdings.js";
import type { Notice, Transaction } from "./transaction.js";

/** Saves what outside callers got from a failed load, with all that it may use, and returns what to announce. */
function keepLent(transaction: Transaction, { announcer }: Core): Notice[] {
  const isOlder = ({ holdings }: Singleton): boolean => holdings !== transaction;
  const kept = needsFirst([...transaction.lent], (slot) => slot.uses() as Singleton[], isOlder);
  transaction.below.rescue(transaction, kept);
  return announcer.admit(kept.filter(({ state }) => state === State.Built));
}

/** Undoes what a failed load did outside its own slots, and returns what is left to dispose. */
export function abandon(transaction: Transaction, core: Core): Leaving[] {
  for (const undo of transaction.undo.reverse()) undo();
  const admitted = keepLent(transaction, core);
  const outside = transaction.held.filter(({ mayBeOutside, sender }) => mayBeOutside || (sender && !sender.load));
  core.announcer.announce([...admitted, ...outside]);
  return [...core.activity.disposalOrder(transaction)];
}

export function disposeAbandoned(order: readonly Leaving[], isAsync: boolean, core: Core): Promise<void> {
  const { activity, logger } = core;
  return rollBack(order, isAsync, logger, (call, leaving) =>
    // What a component fires as it is disposed is the load's doing too.
    activity.awaited.follow(true, leaving instanceof Singleton ? () => activity.onBehalfOf(leaving, call) : call),
  );
}
