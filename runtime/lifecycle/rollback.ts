import { buildOrder } from "../plan/order.js";
import type { Component } from "../plan/steps.js";
import type { Core } from "./core.js";
import { dispose, type Leaving } from "./disposal.js";
import { Slot, State } from "./holdings.js";
import type { Notice, Transaction } from "./transaction.js";

/** Saves what outside callers got from a failed load, and returns what to announce. */
function keepLent(transaction: Transaction, { announcer }: Core): Notice[] {
  const lent = [...transaction.lent].map(({ component }) => component);
  const isOlder = (component: Component): boolean => transaction.slotOf(component).holdings !== transaction;
  const kept = buildOrder(lent, isOlder, []).map((component) => transaction.slotOf(component));
  transaction.below.rescue(transaction, kept);
  return announcer.admit(kept.filter(({ state }) => state === State.Built));
}

/** Undoes what a failed load did outside its own slots, and returns what is left to dispose. */
export function abandon(transaction: Transaction, core: Core): Leaving[] {
  for (const undo of transaction.undo.reverse()) undo();
  const admitted = keepLent(transaction, core);
  const outside = transaction.held.filter(({ mayBeOutside, sender }) => mayBeOutside || (sender && !sender.load));
  core.announcer.announce([...admitted, ...outside]);
  return core.activity.disposalOrder(transaction);
}

export function disposeAbandoned(order: readonly Leaving[], isAsync: boolean, core: Core): Promise<void> {
  const { activity, logger } = core;
  return dispose(
    order,
    isAsync,
    (error, { component }) => logger.error(`Disposing "${component.name}" of a failed load failed`, error),
    (call, leaving) => {
      if (!(leaving instanceof Slot)) return call();
      // What a component fires as it is disposed is the load's doing too.
      activity.enter(leaving);
      try {
        return call();
      } finally {
        activity.leave();
      }
    },
  );
}
