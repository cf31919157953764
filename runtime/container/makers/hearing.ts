import type { Channel, ClassRoute } from "../../events/delivery.js";
import { Observers, isEmpty, listOf, routeOf, type Calls, type Route } from "../../events/observers.js";
import { AWAITED, type Fire } from "../../lifecycle/awaiting.js";
import { observedBy } from "../../plan/advice.js";
import { unmadeObserver } from "../../plan/makers/faults.js";
import type { Component, EventInput } from "../../plan/steps.js";
import type { Phase } from "../../types/observed.js";
import { unionWarning } from "../../types/untyped.js";
import type { Core } from "../core.js";
import type { Sender } from "../holdings.js";

/** One call of a maker. */
export interface Audience {
  /** The instance of one of the maker's copies, if it is there to hear an event. */
  listener(copy: Component, isAwaited: boolean): object | undefined;
}

/** A call of a singleton, or of whichever instance of `copy` a scope has. */
interface Turn extends Calls {
  readonly copy?: Component;
}

/** What `Observers` is given for a scoped component. Its messages name the class of an observer. */
interface StandIn {
  readonly constructor: { readonly name: string };
  readonly component: Component;
}

type Turns = Readonly<Record<Phase, readonly Turn[]>>;

/** Each scoped turn comes after the singletons that are declared before its component. */
function merge(shared: readonly Turn[], scoped: readonly Turn[]): Turn[] {
  const turns = [...shared];
  for (const turn of scoped) turns.splice(turns.findLastIndex(({ rank }) => rank < turn.rank) + 1, 0, turn);
  return turns;
}

/** The route of one event in one call. The singletons are left out if they have to wait for a load. */
function routeIn(audience: Audience, turns: Turns, isAwaited: boolean, withSingletons: boolean): Route {
  return routeOf((phase) => {
    const calls: Omit<Calls, "next">[] = [];
    for (const turn of turns[phase]) {
      const { copy, method, rank } = turn;
      const observer = copy && audience.listener(copy, isAwaited);
      if (observer) calls.push({ observer, method, run: Reflect.get(observer, method), rank });
      else if (!copy && withSingletons) calls.push(turn);
    }
    return calls;
  });
}

/** Lets the scoped observers of a maker's calls hear the consumers of those, among the System's observers. */
export class Hearing {
  readonly #core: Core;
  readonly #sender: Sender | undefined;
  /** All that a call may make. A scope's `get` adds to it. */
  readonly #made: readonly Component[];
  readonly #scoped: Observers = new Observers();
  readonly #admitted: Set<Component> = new Set();
  /** By the System's own route, which is dropped when its observers change. There are none if no scoped one is on it. */
  #turns: WeakMap<Route, Turns | undefined> = new WeakMap();

  constructor(made: readonly Component[], core: Core, sender: Sender | undefined) {
    this.#core = core;
    this.#sender = sender;
    this.#made = made;
  }

  get hasObservers(): boolean {
    return this.#admitted.size > 0;
  }

  /** Call it at the start, and whenever `made` has grown. */
  admit(observers: readonly Component[]): void {
    this.#turns = new WeakMap();
    for (const component of observers.filter((observer) => !this.#admitted.has(observer))) {
      const standIn: StandIn = { constructor: component.producer!.class, component };
      this.#scoped.add(standIn, observedBy(component), component.position);
      this.#admitted.add(component);
    }
  }

  consumerOf({ type }: EventInput, audience: Audience): Fire {
    const { announcer } = this.#core;
    const { delivery } = announcer;
    const channel = delivery.channel(type);
    return (event, manner) => {
      const isAwaited = manner === AWAITED;
      const shared = delivery.route(channel, event);
      const turns = this.#turnsOn(shared, channel, event);
      const isDue = announcer.mayDeliver(channel, event, this.#sender, !!turns);
      if (!isDue && !turns) return;
      // The scope may be closed by the end of a load, so that its own observers do not wait for that.
      const route = turns ? routeIn(audience, turns, isAwaited, isDue) : shared;
      if (turns && isEmpty(route)) return;
      return isAwaited ? delivery.sendInTurn(route, event) : delivery.send(route, event);
    };
  }

  #turnsOn(shared: ClassRoute, channel: Channel, event: unknown): Turns | undefined {
    const known = this.#turns.get(shared);
    if (known || this.#turns.has(shared)) return known;
    const warning = unionWarning(event, channel.type, (id) => this.#scoped.observes(id));
    if (warning) this.#core.doubts.log(warning.message);
    const own = this.#scoped.route(shared.type);
    const [before, during, after] = [own.before, own.during, own.after].map((calls) =>
      listOf(calls).flatMap((call) => this.#turnOf(call, shared)),
    );
    const isHeard = before.length + during.length + after.length > 0;
    const turns = {
      before: merge(listOf(shared.before), before),
      during: merge(listOf(shared.during), during),
      after: merge(listOf(shared.after), after),
    };
    this.#turns.set(shared, isHeard ? turns : undefined);
    return isHeard ? turns : undefined;
  }

  #turnOf(call: Calls, { type }: ClassRoute): Turn[] {
    const { component } = call.observer as StandIn;
    const copy = this.#made.find(({ original }) => original === component);
    if (!copy) this.#core.doubts.log(unmadeObserver(component, call.method, type).message);
    return copy ? [{ ...call, copy }] : [];
  }
}
