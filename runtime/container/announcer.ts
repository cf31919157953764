import { State } from "../engine/slot.js";
import { ComponentAdded, ComponentRemoved, ObserverAdded, PixieClose, PixieLoad } from "../events/built-in.js";
import { takes, type Channel, type Delivery, type Pending } from "../events/delivery.js";
import { isEmpty, wrapRoute, type Route } from "../events/observers.js";
import { AWAITED, type Fire } from "../lifecycle/awaiting.js";
import { isSystem, type EventInput } from "../plan/steps.js";
import { ownType, type Type } from "../types/type.js";
import type { Activity } from "./activity.js";
import { type Sender, type Singleton } from "./holdings.js";
import { LoadObservers } from "./load-observers.js";
import { asTransaction, type Notice } from "./transaction.js";

/** Decides when an event is delivered: at once, or when the load that caused it has succeeded. */
export class Announcer {
  readonly loadObservers: LoadObservers = new LoadObservers();
  readonly #activity: Activity;

  constructor(
    activity: Activity,
    readonly delivery: Delivery,
  ) {
    this.#activity = activity;
  }

  /** Only an injected consumer has a `sender`. This is kept short, for engines to inline. */
  fire(channel: Channel, event: unknown, sender?: Sender): void {
    const { last } = channel;
    const isCalm = this.#activity.busy === 0 && sender?.load === undefined;
    if (isCalm && last !== undefined && takes(last, event)) this.delivery.send(last, event);
    else this.#routeAndFire(channel, event, sender);
  }

  async fireAsync(channel: Channel, event: unknown): Promise<void> {
    const route = this.delivery.route(channel, event);
    if (this.mayDeliver(channel, event)) await this.delivery.sendAsync(route, event);
  }

  consumerOf(type: Type, sender?: Sender): (event: unknown) => void {
    const channel = this.delivery.channel(type);
    return (event) => this.fire(channel, event, sender);
  }

  /** What fires the events of an injected `Consumer` or `AsyncConsumer`. */
  fireFor({ type, isAsync }: EventInput, sender?: Sender): Fire {
    if (!isAsync) return this.consumerOf(type, sender);
    const channel = this.delivery.channel(type);
    return (event, manner) => {
      if (manner !== AWAITED) return this.fire(channel, event, sender);
      const route = this.delivery.route(channel, event);
      if (this.mayDeliver(channel, event, sender)) return this.delivery.sendInTurn(route, event);
    };
  }

  /** False if the event was queued until its load ends. It `isHeard` if a scoped observer has it meanwhile. */
  mayDeliver(channel: Channel, event: unknown, sender?: Sender, isHeard?: boolean): boolean {
    const activity = this.#activity;
    activity.check();
    const cause = activity.caller() ?? asTransaction(sender?.load);
    const suspect = !sender && activity.transaction?.injectsSystem ? activity.transaction : undefined;
    const load = cause ?? suspect;
    load?.held.push({ event, channel, sender, mayBeOutside: !cause, isHeard });
    return !load;
  }

  /** Delivers the notices, or holds them for the load that caused them. Unfinished observers go to `pending`. */
  announce(notices: readonly Notice[], pending?: Pending): void {
    const caller = this.#activity.caller();
    for (const notice of notices) {
      if (caller) {
        caller.held.push(notice);
        continue;
      }
      const route = this.#routeOf(notice, !!pending);
      if (route && !(notice.isHeard && isEmpty(route))) this.delivery.send(route, notice.event, pending);
    }
  }

  /** As `announce` of one event, but it waits for each phase. The first starts at once. */
  async announceAsync(event: unknown): Promise<void> {
    const route = this.#routeOf({ event }, true, event);
    if (route) await this.delivery.sendAsync(route, event);
  }

  /** A notice for each instance but the System, with the instance's own type as its type argument. */
  noticesFor(slots: readonly Singleton[], event: typeof ComponentAdded): Notice[] {
    const { name } = event.__pixie();
    if (!this.delivery.mayObserve(name)) return [];
    return slots
      .filter(({ component, state }) => state === State.Built && !isSystem(component) && component.status !== "given")
      .map(({ component, value, type }) => ({
        event: new event(component.name, value),
        channel: this.delivery.channel(ownType(name, [type])),
      }));
  }

  /** Lets new instances observe, and returns the notices that say so. */
  admit(built: readonly Singleton[]): Notice[] {
    const slots = built.filter(({ isAdmitted }) => !isAdmitted);
    const notices: Notice[] = [];
    for (let index = 0; index < slots.length; index++) {
      const { value, observed, component } = slots[index];
      slots[index].isAdmitted = true;
      if (observed.length && this.delivery.add(value as object, observed, component.position))
        notices.push({ event: new ObserverAdded(value as object) });
    }
    return notices.concat(this.noticesFor(slots, ComponentAdded));
  }

  #routeOf({ event, channel }: Notice, isAwaited: boolean, load?: unknown): Route | undefined {
    const route = this.delivery.routeQuietly(event, channel);
    if (route && event instanceof PixieLoad) return this.loadObservers.follow(route, isAwaited, load);
    if (!route || !isAwaited || !(event instanceof PixieClose || event instanceof ComponentRemoved)) return route;
    // Each is followed by itself, so that what one leaves behind when it returns is no part of the close.
    const { awaited } = this.#activity;
    return wrapRoute(route, ({ run, observer }, given) => awaited.follow(true, () => run.call(observer, given)));
  }

  #routeAndFire(channel: Channel, event: unknown, sender: Sender | undefined): void {
    const route = this.delivery.route(channel, event);
    if (this.mayDeliver(channel, event, sender)) this.delivery.send(route, event);
  }
}
