import { OWN } from "../descriptor.js";
import { asyncRequired, type Failure, type PixieError, type Requester } from "../errors.js";
import { wrapRoute, type Calls, type Route } from "../events/observers.js";
import { Startups } from "../lifecycle/startups.js";
import { observedBy } from "../plan/advice.js";
import type { Component } from "../plan/steps.js";
import type { Class, Type } from "../types/type.js";

/** What an observer of `PixieLoad` threw. Its component has the name of the observer's class. */
interface LoadFailure extends Failure {
  /** The event of the asynchronous load that is to hear of it. With none, the next load to ask does. */
  readonly load: unknown;
}

const LOAD_ASYNC = "Load with System.create, loadAsync or buildAsync.";

function asyncObserver(component: Requester, method: string, remedy: string = LOAD_ASYNC): PixieError {
  const problem = `${method}() observes PixieLoad asynchronously, and a strict load has to wait for that`;
  return asyncRequired(component, problem, remedy);
}

function mentionsPixieLoad({ id, args }: Type): boolean {
  return id === `${OWN}PixieLoad` || args.some(mentionsPixieLoad);
}

function isAsyncMethod({ prototype }: Class, method: string): boolean {
  return Object(prototype)[method]?.[Symbol.toStringTag] === "AsyncFunction";
}

/** An error for each `async` method that observes `PixieLoad`, which a strict load cannot wait for if it is synchronous. */
export function asyncLoadObservers(steps: readonly Component[], remedy?: string): PixieError[] {
  return steps.flatMap((step) =>
    observedBy(step)
      .filter(([method, type]) => mentionsPixieLoad(type) && isAsyncMethod(step.producer!.class, method))
      .map(([method]) => asyncObserver(step, method, remedy)),
  );
}

/** Follows the observers of `PixieLoad`, and keeps their failures for the load. */
export class LoadObservers extends Startups {
  /** A strict load has thrown because of them, so that the close which follows has nothing to add. */
  hasFailedLoad: boolean = false;
  #failures: LoadFailure[] = [];

  /** The same route, with each of its calls kept track of. Their failures are filed under `load`. */
  follow(route: Route, isAwaited: boolean, load?: unknown): Route {
    return wrapRoute(route, (call, event) => this.#call(call, event, isAwaited, load));
  }

  /** The observers that threw or rejected, and those that went on after a load that does not wait for them. */
  takeFailures(load: unknown): Failure[] {
    const isOwn = (failure: LoadFailure): boolean => (failure.load ?? load) === load;
    const taken = this.#failures.filter(isOwn);
    this.#failures = this.#failures.filter((failure) => !isOwn(failure));
    return taken;
  }

  #call({ observer, method, run }: Calls, event: unknown, isAwaited: boolean, load: unknown): unknown {
    const component = { name: observer.constructor.name };
    const fail = (error: unknown): void => void this.#failures.push({ error, component, load });
    try {
      const working = this.track(() => run.call(observer, event), isAwaited);
      if (isAwaited) working?.catch(fail);
      else if (working) fail(asyncObserver(component, method));
      return working;
    } catch (error) {
      fail(error);
      throw error;
    }
  }
}
