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

/** Keeps track of the observers of `PixieLoad`, so that no component is disposed while it is still starting. */
export class Startups {
  readonly #unfinished: Set<Startup> = new Set();

  /** The same route, with each of its calls kept track of. */
  follow({ before, during, after }: Route, isAwaited: boolean): Route {
    const followAll = (first: Calls | undefined): Calls | undefined => {
      const calls: Calls[] = [];
      for (let call = first; call; call = call.next) calls.push(call);
      return calls.reduceRight<Calls | undefined>((next, { observer, method, run }) => {
        const followed = (event: unknown): unknown => this.track(() => run.call(observer, event), isAwaited);
        return { observer, method, run: followed, next };
      }, undefined);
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
}
