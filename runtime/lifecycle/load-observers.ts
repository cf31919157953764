import { asyncRequired, type PixieError, type Requester } from "../errors.js";
import type { Calls, Route } from "../events/observers.js";
import { Trail } from "./trail.js";

/** An observer of `PixieLoad` that has not finished, or the delivery that is still to call some. */
interface Startup {
  readonly trail: Trail;
  /** Whether its load waits for it. If not, it may be a loop that runs until it hears `PixieClose`. */
  readonly isAwaited: boolean;
  readonly ended: Promise<void>;
  end(): void;
}

/** What an observer of `PixieLoad` threw, and the name of its class. */
export interface Failure extends Requester {
  readonly error: unknown;
}

export function asyncObserver(component: Requester, method: string): PixieError {
  const problem = `${method}() observes PixieLoad asynchronously, and a strict load has to wait for that`;
  return asyncRequired(component, problem, "Load with System.create, loadAsync or buildAsync.");
}

/** Keeps track of the observers of `PixieLoad`, so that no component is disposed while it is still starting. */
export class LoadObservers {
  readonly #unfinished: Set<Startup> = new Set();
  readonly #failures: Failure[] = [];

  /** The same route, with each of its calls kept track of. */
  follow({ before, during, after }: Route, isAwaited: boolean): Route {
    const followAll = (first: Calls | undefined): Calls | undefined => {
      const calls: Calls[] = [];
      for (let call = first; call; call = call.next) calls.push(call);
      return calls.reduceRight<Calls | undefined>(
        (next, call) => ({ ...call, run: (event) => this.#call(call, event, isAwaited), next }),
        undefined,
      );
    };
    return { before: followAll(before), during: followAll(during), after: followAll(after) };
  }

  track<T>(call: () => T, isAwaited: boolean): T {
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
    let result: T | undefined;
    try {
      return (result = trail.follow(call));
    } finally {
      if (result instanceof Promise) result.then(end, end);
      else end();
    }
  }

  /** What has gone wrong since the last time. To a strict load, an observer that it cannot wait for is wrong too. */
  takeFailures(): Failure[] {
    return this.#failures.splice(0);
  }

  isEmpty(): boolean {
    return !this.#unfinished.size;
  }

  /** Stops waiting for the observer that asks for the close, since that would wait for itself. */
  excuseCaller(): void {
    for (const { trail, end } of this.#unfinished) if (trail.isInside()) end();
  }

  /** Waits for those that their loads wait for, or with `all` for every one. It cannot where any may be the caller. */
  async settle(all: boolean): Promise<void> {
    // The iterator goes on to those that begin meanwhile.
    for (const { trail, isAwaited, ended } of this.#unfinished) {
      if ((all || isAwaited) && trail.isInside() !== undefined) await ended;
    }
  }

  #call({ observer, method, run }: Calls, event: unknown, isAwaited: boolean): unknown {
    const { name } = observer.constructor;
    const fail = (error: unknown): void => void this.#failures.push({ name, error });
    try {
      const result = this.track(() => run.call(observer, event), isAwaited);
      if (result instanceof Promise) {
        if (isAwaited) result.catch(fail);
        else fail(asyncObserver({ name }, method));
      }
      return result;
    } catch (error) {
      fail(error);
      throw error;
    }
  }
}
