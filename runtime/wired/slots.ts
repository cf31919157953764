import type { Leaving } from "../lifecycle/disposal.js";
import { newApp, openAsync, type App, type Options } from "./app.js";
import { constructionFailed } from "./errors.js";
import { product, type Expectation } from "./products.js";
import { startWhenReady } from "./schedule.js";

/** The place of one component's instance, where the order of building depends on promises. */
export interface Slot<T = unknown> {
  value: T;
  readonly name: string;
  readonly needs: readonly Slot[];
  readonly produce: () => unknown;
  readonly isAsync: boolean;
  /** Only if it comes from a factory or a builder. */
  readonly expectation: Expectation | undefined;
}

/** The slots of an app. */
export class Slots {
  readonly app: App;
  /** Each after all that it needs. */
  readonly #slots: Slot[] = [];
  /** In the order that they were finished. */
  readonly #built: Leaving[] = [];
  readonly #values: Set<unknown> = new Set();
  readonly #failures: Map<Slot, unknown> = new Map();

  constructor(options: Options | undefined) {
    this.app = newApp(options, () => [...this.#built].reverse());
  }

  add<T>(name: string, needs: readonly Slot[], produce: () => T, expectation?: Expectation): Slot<NonNullable<T>> {
    return this.#keep({ name, needs, produce, isAsync: false, expectation });
  }

  addAsync<T>(
    name: string,
    needs: readonly Slot[],
    produce: () => T,
    expectation?: Expectation,
  ): Slot<NonNullable<Awaited<T>>> {
    return this.#keep({ name, needs, produce, isAsync: true, expectation });
  }

  /** Starts each slot as soon as its needs are built. After a failure it starts none, but waits for all. */
  async build(): Promise<void> {
    await startWhenReady(this.#slots, (slot) => this.#start(slot));
    if (this.#failures.size) throw constructionFailed([...this.#failures].map(([{ name }, error]) => [name, error]));
  }

  #keep<T>(empty: Omit<Slot, "value">): Slot<T> {
    const slot = { ...empty, value: undefined as T };
    this.#slots.push(slot);
    return slot;
  }

  /** It returns a promise, which never rejects, if the slot is still being filled. */
  #start(slot: Slot): Promise<unknown> | undefined {
    if (this.#failures.size) return undefined;
    const fail = (error: unknown): unknown => this.#failures.set(slot, error);
    try {
      const made = slot.produce();
      if (slot.isAsync) return this.#finishLater(slot, made).catch(fail);
      this.#finish(slot, made);
    } catch (error) {
      fail(error);
    }
    return undefined;
  }

  async #finishLater(slot: Slot, made: unknown): Promise<void> {
    this.#finish(slot, await made);
  }

  #finish(slot: Slot, value: unknown): void {
    const { name, expectation } = slot;
    // A factory may return what it was given. That is disposed in the turn of its first owner, or never.
    const isOwned = !expectation || !(this.#values.has(value) || this.app.borrowed?.includes(value));
    slot.value = expectation ? product(this.app, name, value, expectation) : value;
    this.#values.add(value);
    this.#built.push({ component: slot, value, isOwned });
  }
}

/**
 * Runs a wiring that has asynchronous producers. Those that do not need each other work at the same time.
 * `define` adds the slots, and returns a function that reads the named components once they are built.
 */
export async function buildSlots<T extends object>(
  options: Options | undefined,
  define: (slots: Slots, app: App) => () => T,
): Promise<T & Disposable & AsyncDisposable> {
  const slots = new Slots(options);
  const { app } = slots;
  const read = define(slots, app);
  return openAsync(app, slots.build(), read);
}
