/** One call that is followed, and the one that led to it. */
interface Link<T> {
  /** There is none once the call has ended. */
  caller: T | undefined;
  readonly outer: Link<T> | undefined;
}

interface AsyncStorage<T> {
  run<R>(store: T, call: () => R): R;
  getStore(): T | undefined;
  disable(): void;
}

interface Host {
  process?: { getBuiltinModule?(name: string): { AsyncLocalStorage: new <T>() => AsyncStorage<T> } | undefined };
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === "function";
}

/** Waits for work that may be waiting for whoever asks, and so not for ever. It resolves to true if it gave up. */
export function waitAtMost(milliseconds: number, work: Promise<unknown>): Promise<boolean> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, milliseconds, true);
    void work.then(() => {
      clearTimeout(timer);
      resolve(false);
    });
  });
}

/**
 * Follows calls of users' code, to tell what that code asks from what someone else asks meanwhile. Past an `await`
 * that takes the host's `AsyncLocalStorage`, which Node, Bun and Deno have and browsers lack.
 */
export class Trails<T> {
  /** Those whose code is on the call stack. */
  readonly running: T[] = [];
  #storage: AsyncStorage<Link<T>> | undefined;
  #unfinished: number = 0;

  /** Runs `call` on behalf of `caller`. If that returns a promise, it is followed until that settles. */
  follow(caller: T, call: () => unknown): unknown {
    const hooks = (globalThis as Host).process?.getBuiltinModule?.("node:async_hooks");
    const storage = (this.#storage ??= hooks && new hooks.AsyncLocalStorage());
    const link: Link<T> = { caller, outer: storage?.getStore() };
    const end = (): void => {
      link.caller = undefined;
      try {
        // While it is on, every promise of the process may be a little slower.
        if (!--this.#unfinished) storage?.disable();
      } catch {
        // workerd has nothing to switch off, and says so by throwing.
      }
    };
    let result: unknown;
    this.#unfinished++;
    this.running.push(caller);
    try {
      result = storage ? storage.run(link, call) : call();
      return isThenable(result) ? Promise.resolve(result).finally(end) : result;
    } finally {
      this.running.pop();
      if (!isThenable(result)) end();
    }
  }

  /** Those that led to the code that runs now, the outermost first. */
  callers(): T[] {
    const callers: T[] = [];
    for (let link = this.#storage?.getStore(); link; link = link.outer) if (link.caller) callers.unshift(link.caller);
    return [...new Set([...callers, ...this.running])];
  }

  /** Whether the code that runs now belongs to a call that is unfinished, and is not left over from one within that. */
  isInside(): boolean {
    return this.running.length > 0 || !!this.#storage?.getStore()?.caller;
  }

  /** Whether some call is unfinished on a host that cannot follow it, so that it may have led to the code that runs now. */
  isBlind(): boolean {
    return !this.#storage && this.#unfinished > 0;
  }
}
