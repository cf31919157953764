import { PATIENCE } from "./closing.js";
import { Trails, isThenable, waitAtMost } from "./trails.js";

/** An observer of `PixieLoad` that has not finished, or the delivery that is still to call some. */
interface Startup {
  /** Whether its load waits for it. */
  readonly isAwaited: boolean;
  readonly ended: Promise<void>;
  end(): void;
}

/** Nothing tells a slow start from a loop that runs until its component is told to stop. Most loops are not awaited. */
const PATIENCE_WITH_ALL = 1000;

/** Keeps track of the observers of `PixieLoad`, so that no component is disposed while it is still starting. */
export class Startups {
  readonly #unfinished: Set<Startup> = new Set();
  readonly #trails: Trails<Startup> = new Trails();

  /** It returns a promise if `call` is still at work. */
  track(call: () => unknown, isAwaited: boolean): Promise<unknown> | undefined {
    let resolve: () => void;
    const ended = new Promise<void>((settle) => (resolve = settle));
    const end = (): void => {
      this.#unfinished.delete(startup);
      resolve();
    };
    const startup = { isAwaited, ended, end };
    this.#unfinished.add(startup);
    let working: Promise<unknown> | undefined;
    try {
      const result = this.#trails.follow(startup, call);
      return (working = isThenable(result) ? (result as Promise<unknown>) : undefined);
    } finally {
      if (working) working.then(end, end);
      else end();
    }
  }

  isEmpty(): boolean {
    return !this.#unfinished.size;
  }

  /** Stops waiting for the observer that asks for the close, since that would wait for itself. */
  excuseCaller(): void {
    for (const { end } of this.#trails.callers()) end();
  }

  /**
   * Waits for them, but not for ever. It does not wait at all on a host that cannot follow them, where any of them may
   * be the one that awaits the close. It resolves to true if it gave up.
   */
  async settle(which: "awaited" | "all"): Promise<boolean> {
    if (this.isEmpty() || this.#trails.isBlind()) return false;
    return waitAtMost(which === "all" ? PATIENCE_WITH_ALL : PATIENCE, this.#ends(which));
  }

  async #ends(which: "awaited" | "all"): Promise<void> {
    // The iterator goes on to those that begin meanwhile.
    for (const { isAwaited, ended } of this.#unfinished) if (isAwaited || which === "all") await ended;
  }
}

export function stillStarting(subject: "System" | "app"): string {
  return `The ${subject} closes while an observer of PixieLoad is still at work. Start in a factory, or do not await a loop.`;
}
