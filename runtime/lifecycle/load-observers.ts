import { OWN } from "../descriptor.js";
import { asyncRequired, type PixieError, type Requester } from "../errors.js";
import type { Calls, Route } from "../events/observers.js";
import { observedBy } from "../plan/advice.js";
import type { Component } from "../plan/steps.js";
import type { Class, Type } from "../types/type.js";
import { Trail } from "./trail.js";

/** An observer of `PixieLoad` that has not finished, or the delivery that is still to call some. */
interface Startup {
  readonly trail: Trail;
  /** Whether its load waits for it. */
  readonly isAwaited: boolean;
  readonly ended: Promise<void>;
  end(): void;
}

/** What an observer of `PixieLoad` threw, and the name of its class. */
interface Failure extends Requester {
  readonly error: unknown;
  /** The event of the asynchronous load that is to hear of it. With none, the next load to ask does. */
  readonly load: unknown;
}

/**
 * How many milliseconds the close waits for observers that their load waits for, and for the others. It cannot wait
 * for ever: nothing tells a slow start from a loop that runs until its component is told to stop.
 */
const PATIENCE = { awaited: 5000, all: 1000 };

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

/** Keeps track of the observers of `PixieLoad`, so that no component is disposed while it is still starting. */
export class LoadObservers {
  /** A strict load has thrown because of them, so that the close which follows has nothing to add. */
  hasFailedLoad: boolean = false;
  readonly #unfinished: Set<Startup> = new Set();
  #failures: Failure[] = [];

  /** The same route, with each of its calls kept track of. Their failures are filed under `load`. */
  follow({ before, during, after }: Route, isAwaited: boolean, load?: unknown): Route {
    const followAll = (first: Calls | undefined): Calls | undefined => {
      const calls: Calls[] = [];
      for (let call = first; call; call = call.next) calls.push(call);
      return calls.reduceRight<Calls | undefined>(
        (next, call) => ({ ...call, run: (event) => this.#call(call, event, isAwaited, load), next }),
        undefined,
      );
    };
    return { before: followAll(before), during: followAll(during), after: followAll(after) };
  }

  /** It returns a promise if `call` is still at work. */
  track(call: () => unknown, isAwaited: boolean): Promise<unknown> | undefined {
    const trail = new Trail();
    let resolve: () => void;
    const ended = new Promise<void>((settle) => (resolve = settle));
    const end = (): void => {
      this.#unfinished.delete(startup);
      trail.end();
      resolve();
    };
    const startup = { trail, isAwaited, ended, end };
    this.#unfinished.add(startup);
    let working: Promise<unknown> | undefined;
    try {
      const result = trail.follow(call) as Partial<PromiseLike<unknown>> | undefined;
      return (working = typeof result?.then === "function" ? Promise.resolve(result) : undefined);
    } finally {
      if (working) working.then(end, end);
      else end();
    }
  }

  /** The observers that threw or rejected, and those that went on after a load that does not wait for them. */
  takeFailures(load: unknown): Failure[] {
    const isOwn = (failure: Failure): boolean => (failure.load ?? load) === load;
    const taken = this.#failures.filter(isOwn);
    this.#failures = this.#failures.filter((failure) => !isOwn(failure));
    return taken;
  }

  isEmpty(): boolean {
    return !this.#unfinished.size;
  }

  /** Stops waiting for the observer that asks for the close, since that would wait for itself. */
  excuseCaller(): void {
    for (const { trail, end } of this.#unfinished) if (trail.isInside()) end();
  }

  /**
   * Waits for them, but not for ever. It does not wait at all on a host that has no trails, where any of them may be
   * the one that awaits the close. It returns false if it gave up.
   */
  async settle(which: keyof typeof PATIENCE): Promise<boolean> {
    let timer: ReturnType<typeof setTimeout> | undefined;
    let timeUp: Promise<true> | undefined;
    // The iterator goes on to those that begin meanwhile.
    for (const { trail, isAwaited, ended } of this.#unfinished) {
      if ((which === "awaited" && !isAwaited) || trail.isInside() === undefined) continue;
      timeUp ??= new Promise((resolve) => (timer = setTimeout(resolve, PATIENCE[which], true)));
      if (await Promise.race([ended, timeUp])) return false;
    }
    clearTimeout(timer);
    return true;
  }

  #call({ observer, method, run }: Calls, event: unknown, isAwaited: boolean, load: unknown): unknown {
    const { name } = observer.constructor;
    const fail = (error: unknown): void => void this.#failures.push({ name, error, load });
    try {
      const working = this.track(() => run.call(observer, event), isAwaited);
      if (isAwaited) working?.catch(fail);
      else if (working) fail(asyncObserver({ name }, method));
      return working;
    } catch (error) {
      fail(error);
      throw error;
    }
  }
}
