import type { Logger } from "../errors.js";
import type { FailureChain } from "../events/failure-chain.js";
import { Closer, type AwaitedCode } from "../lifecycle/closing.js";
import { rollBack, type Leaving } from "../lifecycle/disposal.js";
import { Inventory } from "../lifecycle/ownership.js";
import { Trails } from "../lifecycle/trails.js";
import { closeFailed, needsAsyncClose } from "./errors.js";

/** The second argument of `wire`. */
export interface Options {
  /** Takes what cannot be thrown, such as the failure of an observer. The default is `console`. */
  readonly logger?: Logger;
}

/** What observers have yet to finish. */
export type Pending = Promise<unknown>[];

/** Delivers an event that had to wait. */
export type Held = (pending?: Pending) => void;

/** The state of one call of `wire`. Each optional feature sets its own fields, so that the others cost nothing. */
export interface App extends Inventory, FailureChain {
  readonly logger: Logger;
  readonly awaited: AwaitedCode;
  /** It is being built or closed, so that an event cannot go straight to its observers. */
  busy: boolean;
  isClosed?: boolean;
  /** The events that wait for the build to succeed. There is no list after that. */
  held: Held[] | undefined;
  /** The components whose turn to be disposed has come. They observe no more. */
  gone?: Set<unknown>;
  /** The warnings that are given only once, and have been. */
  warned?: Set<string>;
  /** What there is to dispose, dependents first. */
  order(): Leaving[];
  /** The components in the reverse of the order that they were finished, where that is not `order`. */
  finished?(): Leaving[];
  /** What closing does before it disposes. Each step returns a promise only if `isAsync`. */
  readonly farewells: ((isAsync: boolean) => unknown)[];
  /** A strict load has thrown because of an observer of `PixieLoad`, so that the close has nothing to add. */
  hasFailedLoad?: boolean;
  /** Calls an observer of `PixieLoad`. `start` returns a promise if that is still at work. */
  followStartup?(start: () => Promise<unknown> | undefined): Promise<unknown> | undefined;
  onLoad?(isAsync: boolean): unknown;
  onBuilt?(name: string, value: unknown): void;
  onUnheard?(event: unknown, pending?: Pending): void;
  onFailure?(error: unknown, observer: object, method: string, event: unknown, chain?: number): Promise<void>;
  /** Set once the app can be closed. */
  closer?: Closer;
}

export function newApp(options: Options | undefined, order?: () => Leaving[]): App {
  const inventory = new Inventory();
  const logger = options?.logger ?? console;
  order ??= () => inventory.backwards();
  return Object.assign(inventory, { logger, awaited: new Trails<true>(), busy: true, held: [], order, farewells: [] });
}

/** Gives the components their dispose symbols, and delivers the events that waited for the build. */
function open<T extends object>(app: App, components: T, pending?: Pending): T & Disposable & AsyncDisposable {
  const closer = (app.closer = new Closer(
    {
      logger: app.logger,
      order: app.order,
      begin: () => (app.busy = true),
      // As in a System, the caller of an asynchronous close goes on before the first disposer runs.
      farewells: [...app.farewells, () => {}],
      leave: (value) => (app.gone ??= new Set()).add(value),
      mustWaitFor: needsAsyncClose,
      end(failures) {
        app.isClosed = true;
        if (failures.length) throw closeFailed(failures);
      },
    },
    app.awaited,
  ));
  const closable = components as T & Disposable & AsyncDisposable;
  closable[Symbol.asyncDispose] = () => closer.closeAsync();
  closable[Symbol.dispose] = () => closer.close();

  const held = app.held!;
  app.held = undefined;
  app.busy = false;
  for (const deliver of held) deliver(pending);
  return closable;
}

/** Opens the app once `build` has returned its components. The events that a failed build held are never delivered. */
export function openOrRollBack<T extends object>(app: App, build: () => T): T & Disposable & AsyncDisposable {
  let components: T;
  try {
    components = build();
  } catch (error) {
    void rollBack(app.order(), false, app.logger);
    throw error;
  }
  const closable = open(app, components);
  app.onLoad?.(false);
  return closable;
}

/** Opens the app once it is built, and waits for the observers of that. If the build fails, it is rolled back. */
export async function openAsync<T extends object>(
  app: App,
  building: Promise<void>,
  read: () => T,
): Promise<T & Disposable & AsyncDisposable> {
  try {
    await building;
  } catch (error) {
    await rollBack(app.order(), true, app.logger);
    throw error;
  }
  const pending: Pending = [];
  const closable = open(app, read(), pending);
  const [conclude] = await Promise.all([app.onLoad?.(true) as Promise<() => Promise<void>> | undefined, ...pending]);
  await conclude?.();
  return closable;
}
