import type { Fire } from "../lifecycle/awaiting.js";
import { isThenable } from "../lifecycle/trails.js";
import type { App, Pending } from "./app.js";
import { closed, failure } from "./errors.js";

export type Call = readonly [observer: object, method: string];

/** The observers of one phase of an event. `as` is `BeforeEvent` or `AfterEvent`, if they get it in one of those. */
export interface Phase {
  readonly calls: readonly Call[];
  readonly as?: new (event: unknown) => unknown;
}

/** A function, since the observers may be built after the sender. */
export type Route = () => readonly Phase[];

/** The class of a value. An object without a prototype counts as a plain one. */
export function classOf(value: unknown): unknown {
  return Object.getPrototypeOf(value)?.constructor ?? Object;
}

export function logFailure(app: App, error: unknown, observer: object, method: string): void {
  app.logger.error(`Observer ${observer.constructor.name}.${method} failed`, error);
}

/** Keeps what an observer threw away from the sender. */
export function report(
  app: App,
  error: unknown,
  observer: object,
  method: string,
  event: unknown,
  chain: number | undefined = app.chain,
): Promise<void> | void {
  return app.onFailure
    ? app.onFailure(error, observer, method, event, chain)
    : logFailure(app, error, observer, method);
}

/** Apart from `watch`, whose every call would otherwise allocate the context of this closure. */
function follow(app: App, result: unknown, observer: object, method: string, event: unknown): Promise<unknown> {
  const chain = app.chain ?? 0;
  return Promise.resolve(result).catch((error: unknown) => report(app, error, observer, method, event, chain));
}

/** If an observer returned a promise, reports its rejection. It then returns a promise that never rejects. */
export function watch(
  app: App,
  result: unknown,
  observer: object,
  method: string,
  event: unknown,
): Promise<unknown> | void {
  if (isThenable(result)) return follow(app, result, observer, method, event);
}

/** The phases that have observers left. */
export function liveOf({ gone }: App, route: Route): readonly Phase[] {
  return route()
    .map((phase) => ({ ...phase, calls: phase.calls.filter(([observer]) => !gone?.has(observer)) }))
    .filter(({ calls }) => calls.length);
}

/** Calls an observer. */
export type Invoke = (call: Call, event: unknown) => unknown;

export const invoke: Invoke = ([observer, method], event) =>
  (observer as Record<string, (event: unknown) => unknown>)[method](event);

/** Runs the phases at once. What the observers have yet to finish goes to `pending`. */
export function send(
  app: App,
  phases: readonly Phase[],
  event: unknown,
  pending?: Pending,
  run: Invoke = invoke,
): void {
  for (const phase of phases) {
    const given = phase.as ? new phase.as(event) : event;
    for (const call of phase.calls) {
      let unfinished: Promise<unknown> | void;
      try {
        unfinished = watch(app, run(call, given), ...call, given);
      } catch (error) {
        unfinished = report(app, error, ...call, given);
      }
      if (unfinished) pending?.push(unfinished);
    }
  }
}

/** As `send`, but an event without phases is reported as unheard. */
export function sendOrReport(app: App, phases: readonly Phase[], event: unknown, pending?: Pending): void {
  if (phases.length) send(app, phases, event, pending);
  else app.onUnheard?.(event, pending);
}

/** Fires an event. */
export type Consumer = (event: unknown) => void;

export function checkEvent(app: App, event: unknown): void {
  if (event == null) throw failure("INVALID_ARGUMENT", `An event cannot be ${event}`);
  if (app.isClosed) throw closed();
}

/** A function that fires events. `routeOf` throws if it knows no route for one. */
export function consumer(app: App, routeOf: (event: unknown) => Route): Consumer {
  return (event) => {
    checkEvent(app, event);
    const route = routeOf(event);
    const deliver = (pending?: Pending): void => sendOrReport(app, liveOf(app, route), event, pending);
    if (app.held) app.held.push(deliver);
    else deliver();
  };
}

/** Finds the route of an event by its class. An unlisted class may implement any type, so that nothing is assumed of it. */
export function byClass(
  ...routes: readonly (readonly [classes: readonly unknown[], route: Route])[]
): (event: unknown) => Route {
  return (event) => {
    const target = classOf(event) as () => unknown;
    const found = routes.find(([classes]) => classes.includes(target));
    if (found) return found[1];
    throw failure(
      "NOT_WIRED",
      `The event class ${target.name} is not wired. Export it, declare its type, and wire again.`,
    );
  };
}

/** The same consumer, which says once that a plain object reaches fewer observers than its sender may think. */
export function warningOfPlain(app: App, message: string, fire: Fire): Fire {
  return (event, manner) => {
    if (!app.held && event != null && classOf(event) === Object && !app.warned?.has(message)) {
      (app.warned ??= new Set()).add(message);
      app.logger.warn(message);
    }
    return fire(event, manner);
  };
}
