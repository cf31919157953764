interface AsyncStorage {
  run<T>(store: true, call: () => T): T;
  getStore(): true | undefined;
  disable(): void;
}

interface Host {
  process?: { getBuiltinModule?(name: string): { AsyncLocalStorage: new () => AsyncStorage } | undefined };
}

/**
 * Follows one call of users' code past its `await`s, so that the System can tell what that code asks of it from what
 * someone else asks meanwhile. It takes the host's `AsyncLocalStorage`, which Node, Bun and Deno have and browsers lack.
 */
export class Trail {
  readonly #storage: AsyncStorage | undefined;

  constructor() {
    const hooks = (globalThis as Host).process?.getBuiltinModule?.("node:async_hooks");
    this.#storage = hooks && new hooks.AsyncLocalStorage();
  }

  follow<T>(call: () => T): T {
    return this.#storage ? this.#storage.run(true, call) : call();
  }

  /** Whether the code that runs now is part of the call, or `undefined` if the host cannot tell. */
  isInside(): boolean | undefined {
    return this.#storage && !!this.#storage.getStore();
  }

  /** While a trail lasts, every promise of the process may be a little slower. */
  end(): void {
    try {
      this.#storage?.disable();
    } catch {
      // workerd has nothing to switch off, and says so by throwing.
    }
  }
}
