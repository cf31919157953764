import { runWhenReady } from "../lifecycle/start-order.js";
import { newApp, openAsync, type App, type Options } from "./app.js";
import { constructionFailed } from "./errors.js";
import { product, type Expectation } from "./products.js";

/** The place of one component's instance, where the order of building depends on promises. */
export interface Slot<T = unknown> {
  value: T;
  readonly component: { readonly name: string };
  needs(): readonly Slot[];
  start(): Promise<void> | undefined;
}

/** The slots of an app. */
export class Slots {
  readonly app: App;
  /** Each after all that it needs. */
  readonly all: Slot[] = [];

  constructor(options: Options | undefined) {
    this.app = newApp(options);
  }

  /** Only a factory or a builder has an `expectation`. */
  add<T>(name: string, needs: readonly Slot[], produce: () => T, expectation?: Expectation): Slot<NonNullable<T>> {
    return this.#add(name, needs, expectation, (finish) => void finish(produce()));
  }

  addAsync<T>(
    name: string,
    needs: readonly Slot[],
    produce: () => T,
    expectation?: Expectation,
  ): Slot<NonNullable<Awaited<T>>> {
    return this.#add(name, needs, expectation, (finish) => Promise.resolve(produce()).then(finish));
  }

  #add<T>(
    name: string,
    needs: readonly Slot[],
    expectation: Expectation | undefined,
    start: (finish: (value: unknown) => void) => Promise<void> | undefined,
  ): Slot<T> {
    const { app } = this;
    const finish = (value: unknown): void => {
      slot.value = (expectation ? product(app, name, value, expectation) : value) as T;
      app.built.push({ component: slot.component, value, isOwned: !expectation || app.owns(value) });
    };
    const slot = { value: undefined as T, component: { name }, needs: () => needs, start: () => start(finish) };
    this.all.push(slot);
    return slot;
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
  const read = define(slots, slots.app);
  const building = runWhenReady(slots.all).then((failures) => {
    if (failures.length) throw constructionFailed(failures);
  });
  return openAsync(slots.app, building, read);
}
