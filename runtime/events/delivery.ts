import { inspectValue, type Observed } from "../types/class-model.js";
import { OWN, isBuiltInEvent } from "../descriptor.js";
import type { Doubts } from "../doubts.js";
import { invalidArgument, type Logger } from "../errors.js";
import { AfterEvent, BeforeEvent, ObserverFailed, ObserverNotFound } from "./built-in.js";
import { MAX_FAILURE_CHAIN, handleFailure, type FailureChain } from "./failure-chain.js";
import { isThenable } from "../lifecycle/trails.js";
import { matches } from "../types/matching.js";
import { Observers, isEmpty, type Calls, type Route } from "./observers.js";
import type { Type } from "../types/type.js";
import { lacksName, unionWarning, untypedWarning } from "../types/untyped.js";

/** A route, and how to know the events that take it far more cheaply than by `getPrototypeOf`. */
export interface ClassRoute extends Route {
  /** All that its events are. */
  readonly type: Type;
  readonly class: unknown;
  /**
   * Tells an instance from a plain object whose "constructor" key holds the class.
   * There is none where the static type alone would send both the same way.
   */
  readonly prototype: object | undefined;
}

/** The routes of the events that are fired as one static type. */
export interface Channel {
  readonly type: Type | undefined;
  /** By the prototype of the event. */
  readonly routes: Map<object, ClassRoute>;
  /** That of the last event, which spares most events the look-up. */
  last: ClassRoute | undefined;
}

export type Pending = Promise<unknown>[];

const { isPrototypeOf } = Object.prototype;

/** Whether an event is of the class that the route was worked out for. */
export function takes(route: ClassRoute, event: unknown): boolean {
  return (
    event != null &&
    event.constructor === route.class &&
    (route.prototype === undefined || typeof event !== "object" || isPrototypeOf.call(route.prototype, event))
  );
}

/** The calls of each phase, and what they are given. */
function phasesOf({ before, during, after }: Route, event: unknown): [Calls | undefined, unknown][] {
  return [
    [before, before && new BeforeEvent(event)],
    [during, event],
    [after, after && new AfterEvent(event)],
  ];
}

/** Delivers events, and keeps what observers throw away from the sender. */
export class Delivery {
  readonly #observers: Observers = new Observers();
  readonly #logger: Logger;
  readonly #doubts: Doubts;
  readonly #channels: Map<string | undefined, Channel> = new Map();
  /** The channels that hold routes. They are emptied at each change, so that no route keeps a removed observer alive. */
  readonly #routed: Channel[] = [];
  readonly #failures: Required<FailureChain> = { chain: 0, failuresInHand: 0 };
  #reportingNotFound: boolean = false;

  constructor(logger: Logger, doubts: Doubts) {
    this.#logger = logger;
    this.#doubts = doubts;
  }

  add(observer: object, observed: readonly Observed[], rank: number): boolean {
    for (const [method] of observed.filter(([, type]) => lacksName(type)))
      this.#doubts.log(`${observer.constructor.name}.${method} observes a type that has no name. Declare one for it.`);
    return this.#observers.add(observer, observed, rank) && this.#forgetRoutes();
  }

  /** If the object was an observer, it returns a function that puts it back in its place. */
  remove(observer: object): (() => void) | undefined {
    const entry = this.#observers.remove(observer);
    return entry && this.#forgetRoutes() && ((): unknown => this.#observers.insert(entry) && this.#forgetRoutes());
  }

  clear(): void {
    this.#observers.clear();
    this.#forgetRoutes();
  }

  mayObserve(builtIn: string): boolean {
    return this.#observers.mayObserve(OWN + builtIn);
  }

  channel(type?: Type): Channel {
    let channel = this.#channels.get(type?.key);
    if (!channel) this.#channels.set(type?.key, (channel = { type, routes: new Map(), last: undefined }));
    return channel;
  }

  route(channel: Channel, event: unknown): ClassRoute {
    if (event == null) throw invalidArgument(`An event cannot be ${event}`, "Fire any other value.");
    const prototype = (Object.getPrototypeOf(event) ?? Object.prototype) as object;
    let route = channel.routes.get(prototype);
    if (!route) {
      const { type } = inspectValue(event, channel.type);
      this.#checkTyped(channel, event);
      const isStated = prototype === Object.prototype || (channel.type && matches(channel.type, type));
      const { before, during, after } = this.#observers.route(type);
      route = {
        before,
        during,
        after,
        type,
        class: prototype.constructor,
        prototype: isStated ? undefined : prototype,
      };
      if (!channel.routes.size) this.#routed.push(channel);
      channel.routes.set(prototype, route);
    }
    return (channel.last = route);
  }

  /** Runs the three phases at once. What the observers have yet to finish goes to `pending`. */
  send(route: Route, event: unknown, pending?: Pending): void {
    if (route.before !== undefined) this.#call(route.before, new BeforeEvent(event), pending);
    if (route.during !== undefined) this.#call(route.during, event, pending);
    else if (isEmpty(route)) this.#reportNotFound(event, pending);
    if (route.after !== undefined) this.#call(route.after, new AfterEvent(event), pending);
  }

  /** Runs the phases one after the other. It is synchronous up to the first observer that returns a promise. */
  async sendAsync(route: Route, event: unknown): Promise<void> {
    const pending: Pending = [];
    if (isEmpty(route)) this.#reportNotFound(event, pending);
    for (const [calls, argument] of phasesOf(route, event)) {
      this.#call(calls, argument, pending);
      if (pending.length) await Promise.all(pending.splice(0));
    }
  }

  /** Awaits one observer after another. The first failure is the sender's, and ends the delivery. */
  async sendInTurn(route: Route, event: unknown): Promise<void> {
    if (isEmpty(route)) return this.sendAsync(route, event);
    for (const [calls, argument] of phasesOf(route, event))
      for (let call = calls; call; call = call.next) await call.run.call(call.observer, argument);
  }

  /** The route of an event that has no sender to throw to. */
  routeQuietly(event: unknown, channel: Channel = this.channel()): Route | undefined {
    try {
      return this.route(channel, event);
    } catch (error) {
      this.#logger.error("An event was not delivered", error);
      return undefined;
    }
  }

  #checkTyped({ type }: Channel, event: unknown): void {
    const warning =
      untypedWarning("fireEvent", event, type) ?? unionWarning(event, type, (id) => this.#observers.observes(id));
    if (warning) this.#doubts.log(warning.message);
  }

  #forgetRoutes(): true {
    for (const channel of this.#routed.splice(0)) {
      channel.routes.clear();
      channel.last = undefined;
    }
    return true;
  }

  #call(calls: Calls | undefined, event: unknown, pending: Pending | undefined): void {
    for (let call = calls; call !== undefined; call = call.next) {
      try {
        const result = call.run.call(call.observer, event);
        if (result !== undefined) this.#watch(result, call, event, pending);
      } catch (error) {
        const handled = this.#reportFailure(call, event, error, this.#failures.chain);
        pending?.push(handled);
      }
    }
  }

  #watch(result: unknown, call: Calls, event: unknown, pending: Pending | undefined): void {
    if (isThenable(result)) this.#await(result, call, event, pending);
  }

  /** Apart from `#watch`, whose every call would otherwise allocate the context of this closure. */
  #await(result: unknown, call: Calls, event: unknown, pending: Pending | undefined): void {
    const chain = this.#failures.chain;
    const settled = Promise.resolve(result).catch((error: unknown) => this.#reportFailure(call, event, error, chain));
    pending?.push(settled);
  }

  async #reportFailure({ observer, method }: Calls, event: unknown, error: unknown, chain: number): Promise<void> {
    const failed = new ObserverFailed(observer, method, event, error);
    const route = chain < MAX_FAILURE_CHAIN ? this.routeQuietly(failed) : undefined;
    if (!route?.during) this.#logger.error(`Observer ${observer.constructor.name}.${method} failed`, error);
    if (route) await handleFailure(this.#failures, chain, (pending) => this.send(route, failed, pending));
  }

  #reportNotFound(event: unknown, pending: Pending | undefined): void {
    if (this.#reportingNotFound || !this.mayObserve("ObserverNotFound")) return;
    if (isBuiltInEvent(inspectValue(event).type.id)) return;
    const notFound = new ObserverNotFound(event);
    const route = this.routeQuietly(notFound);
    this.#reportingNotFound = true;
    if (route) this.send(route, notFound, pending);
    this.#reportingNotFound = false;
  }
}
