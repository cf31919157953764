import type { Host } from "../engine/call.js";
import { closingOrder } from "../engine/closing-order.js";
import { obtain, obtainAsync } from "../engine/demand.js";
import { Group, type Step } from "../engine/group.js";
import { Producers, State, type Slot } from "../engine/slot.js";
import { checkBuilt, type Logger } from "../errors.js";
import type { AwaitedCode } from "../lifecycle/closing.js";
import type { Leaving } from "../lifecycle/disposal.js";
import type { Inventory } from "../lifecycle/ownership.js";
import { runInOrder, runWhenReady } from "../lifecycle/start-order.js";
import { newApp, openAsync, openOrRollBack, type App, type Options } from "./app.js";
import { closed } from "./errors.js";
import { objectionTo, type Signs } from "./products.js";

/** The steps of an app that has lazy components, `Lazy` parameters or makers. */
export class Singletons extends Group implements Host {
  readonly app: App;
  readonly logger: Logger;
  readonly awaited: AwaitedCode;
  readonly producers: Producers = new Producers();
  /** What a factory must not return unawares. */
  signs: Signs | undefined;

  constructor(options: Options | undefined) {
    super();
    this.app = newApp(options, () => this.#order());
    this.app.finished = () => this.backwards();
    this.logger = this.app.logger;
    this.awaited = this.app.awaited;
  }

  /** The instance of a lazy component. */
  get<T>(slot: Slot<T>): T {
    this.checkOpen();
    checkBuilt(obtain([slot], "Await the component."));
    return slot.value;
  }

  async getAsync<T>(slot: Slot<T>): Promise<T> {
    this.checkOpen();
    checkBuilt(await obtainAsync([slot]));
    return this.get(slot);
  }

  inventory(): Inventory {
    return this;
  }

  checkOpen(): void {
    if (this.app.isClosed) throw closed();
  }

  /** An app that is closing goes on serving what it has built. A failed build serves nothing. */
  checkRetired({ state }: Step): void {
    if (state !== State.Built || this.app.held) throw closed();
  }

  objectionTo({ component, traits, isProduct, isBorrowed }: Step, value: unknown): unknown {
    const isNewProduct = isProduct && !this.holds(value);
    return isNewProduct && objectionTo(component.name, value, { signs: this.signs, routed: traits.routed }, isBorrowed);
  }

  objectionToMade({ component, traits }: Step, product: unknown): unknown {
    return objectionTo(component.name, product, { signs: this.signs, routed: traits.routed }, true);
  }

  /** The build announces its own when it ends. */
  announce({ component, value }: Step): void {
    if (!this.app.held) this.app.onBuilt?.(component.name, value);
  }

  #order(): Leaving[] {
    const deferred = this.steps.filter(({ traits }) => traits.isLazy);
    return [...this.refused, ...closingOrder([...new Set([...this.built, ...deferred, ...this.steps])].reverse())];
  }
}

/** Adds the steps, and returns a function that reads the named components once they are built. */
export type Definition<T> = (slots: Singletons, app: App) => () => T;

/** Runs a wiring that has lazy components, `Lazy` parameters or makers. */
export function buildLifetimes<T extends object>(
  options: Options | undefined,
  define: Definition<T>,
): T & Disposable & AsyncDisposable {
  const singletons = new Singletons(options);
  const read = define(singletons, singletons.app);
  return openOrRollBack(singletons.app, () => {
    checkBuilt(runInOrder(singletons.opening()));
    return read();
  });
}

/** As `buildLifetimes`, with asynchronous producers. Those that do not need each other work at the same time. */
export async function buildLifetimesAsync<T extends object>(
  options: Options | undefined,
  define: Definition<T>,
): Promise<T & Disposable & AsyncDisposable> {
  const singletons = new Singletons(options);
  const read = define(singletons, singletons.app);
  return openAsync(singletons.app, runWhenReady(singletons.opening()).then(checkBuilt), read);
}
