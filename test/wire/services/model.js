// What the manual says that each part of a service gets, and each call makes. It shares no code with the planner.

/** The phase, the method's type, and the classes of event that it takes. */
export const OBSERVED = {
  Placed: { phase: "during", takes: ["Placed", "Paid"] },
  Paid: { phase: "during", takes: ["Paid"] },
  Stray: { phase: "during", takes: ["Stray"] },
  "BeforeEvent<Placed>": { phase: "before", takes: ["Placed", "Paid"] },
  "AfterEvent<Paid>": { phase: "after", takes: ["Paid"] },
};

/** The classes of event that are fired through a consumer of each type. */
export const FIRED = { Placed: ["Placed", "Paid"], Paid: ["Paid"], Stray: ["Stray"] };

export function hears({ observes = [] }, event, phase) {
  return observes.some((type) => OBSERVED[type].takes.includes(event) && (!phase || OBSERVED[type].phase === phase));
}

/** The parts, and all that `next` leads to from them. */
export function closure(parts, next) {
  const found = new Set(parts);
  for (const part of found) for (const other of next(part)) found.add(other);
  return [...found];
}

export class Model {
  /** What each store that asks for a store wraps. */
  #wrapped = new Map();

  /** `declared` is in the order of the configuration. */
  constructor(parts, declared) {
    this.parts = parts;
    this.declared = declared;
    this.stores = declared.filter(({ isStore }) => isStore);
    const needsOf = (part) => [...part.needs, ...(this.#wrapped.get(part) ?? [])];
    for (const wrapper of this.stores.filter(({ asks }) => asks)) {
      const free = this.stores.filter((store) => !closure([store], needsOf).includes(wrapper));
      this.#wrapped.set(wrapper, nearestOf(free, wrapper.asks, wrapper.isScoped));
    }
  }

  /** The stores that a part gets, in the call of `maker` or as a singleton. There are none if it gets the argument. */
  storesOf(part, maker) {
    if (!part.asks || this.takesArgument(part, maker)) return [];
    if (part.chosen) return [part.chosen];
    return this.#wrapped.get(part) ?? nearestOf(this.stores, part.asks, !!maker);
  }

  takesArgument({ asks, chosen }, maker) {
    return !!maker?.givesStore && !!asks && asks !== "Store[]" && !chosen;
  }

  /** What a part is given at once, and `withLazy` also what it can ask for. */
  givenTo(part, maker, withLazy) {
    const stores = withLazy || part.asks !== "Lazy" ? this.storesOf(part, maker) : [];
    return [...part.needs, ...stores, ...(withLazy && part.later ? [part.later] : [])];
  }

  /** What a call makes at once, and `withLazy` all that it can make. */
  madeBy(maker, withLazy) {
    const declared = this.declared.filter(({ isScoped }) => isScoped);
    const observers = declared.filter(({ isBorrowed }) => !isBorrowed);
    const observersOf = ({ fires }) =>
      fires && maker.form !== "root" ? observers.filter((each) => FIRED[fires.type].some((e) => hears(each, e))) : [];
    const roots = maker.form !== "bare" ? [maker.root] : withLazy ? declared : [];
    return closure(roots, (part) => [
      ...this.givenTo(part, maker, withLazy).filter(({ isScoped }) => isScoped),
      ...observersOf(part),
    ]);
  }

  singletonsReachedBy(maker) {
    const given = this.madeBy(maker, true).flatMap((part) => this.givenTo(part, maker, true));
    return closure(
      given.filter(({ isScoped }) => !isScoped),
      (part) => this.givenTo(part, undefined, true),
    );
  }
}

function nearestOf(stores, asks, isInCall) {
  const shared = stores.filter(({ isScoped }) => !isScoped);
  if (asks === "Store[]") return isInCall ? stores : shared;
  return [(isInCall && stores.find(({ isScoped }) => isScoped)) || shared[0]];
}
