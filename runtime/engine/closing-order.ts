import { mayDispose, type Leaving } from "../lifecycle/disposal.js";
import { dependentsFirst } from "./dependents-first.js";
import type { Deferral, Slot } from "./slot.js";

/** The turn of a slot, or of the makers that it holds. */
interface Turn {
  readonly slot: Slot;
  readonly ofMakers: boolean;
}

function makersOf(slot: Slot): Deferral[] {
  return slot.owner.deferralsOf(slot).filter(({ closing }) => closing);
}

function holdsMakers(slot: Slot): boolean {
  return makersOf(slot).length > 0;
}

function usedByMakersOf(slot: Slot): Slot[] {
  return makersOf(slot).flatMap((maker) => maker.reach());
}

/** In a cycle some use has to give way: first a `Lazy`, then a maker. The holders of makers go as early as they can. */
function untangle(cycle: Slot[]): Slot[] {
  if (cycle.length === 1 || !cycle.some(holdsMakers)) return cycle;
  const withoutLazy = (slot: Slot): Slot[] => [...slot.needs(), ...usedByMakersOf(slot)];
  return dependentsFirst(cycle, withoutLazy, cycle.filter(holdsMakers)).flatMap((group) =>
    dependentsFirst(group, (slot) => slot.needs(), group.filter(holdsMakers)).flat(),
  );
}

/** Makers close right after their holder, or sooner if a cycle has put something that they use before that. */
function withMakers(slots: readonly Slot[]): Turn[] {
  const turns = slots.map((slot) => ({ slot, ofMakers: false }));
  for (const holder of slots.filter(holdsMakers)) {
    const used = new Set(usedByMakersOf(holder).filter(mayDispose));
    const limit = turns.findIndex(({ slot, ofMakers }) => !ofMakers && (slot === holder || used.has(slot)));
    turns.splice(turns[limit].slot === holder ? limit + 1 : limit, 0, { slot: holder, ofMakers: true });
  }
  return turns;
}

/**
 * The order in which to close, each before all that it may use. `backwards` is the order of building, reversed. It has
 * the slots that are not built too, since a disposer may still call a `Lazy`.
 */
export function closingOrder(backwards: readonly Slot[]): Leaving[] {
  // A scope can be asked for any singleton, so that whoever opens scopes goes before all that it can.
  const openers = backwards.filter((slot) => makersOf(slot).some(({ closing }) => closing!.opensScopes));
  return dependentsFirst(backwards, (slot) => slot.uses(), openers)
    .flatMap((group) => withMakers(untangle(group)))
    .flatMap(({ slot, ofMakers }): Leaving | Leaving[] =>
      ofMakers ? makersOf(slot).map(({ closing }) => closing!.scopes(`a scope of ${slot.component.name}`)) : slot,
    );
}

/** Those among the slots that use what is leaving, also by way of each other. */
function usersOf(leaving: Leaving, slots: readonly Slot[]): Slot[] {
  const reached = new Set([leaving]);
  for (const used of reached) for (const slot of slots) if (slot.uses().includes(used as Slot)) reached.add(slot);
  return slots.filter((slot) => reached.has(slot));
}

/**
 * The same order, with the slots that are appended to `arrivals` while it is gone through, as a scope's `get` appends
 * what it auto-creates. Each stays until the last maker has closed, or until something that it uses has its turn.
 */
export function* withLatecomers(order: readonly Leaving[], arrivals: readonly Slot[]): Iterable<Leaving> {
  const known = arrivals.length;
  const lastMaker = order.findLastIndex((leaving) => !("state" in leaving));
  const waiting = (): Slot[] => arrivals.slice(known).filter(({ isRetired }) => !isRetired);
  for (const [place, leaving] of order.entries()) {
    const due = usersOf(leaving, waiting());
    if (due.length) yield* closingOrder(due.reverse());
    yield leaving;
    // One that holds a maker may auto-create more as it closes.
    while (place === lastMaker && waiting().length) yield* closingOrder(waiting().reverse());
  }
}
