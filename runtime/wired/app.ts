import { dispose, needsAsyncDisposal, type Leaving } from "../lifecycle/disposal.js";
import { closeFailed, needsAsyncClose, type Thrown } from "./errors.js";

/** The second argument of `wire`. */
export interface Options {
  /** Takes what cannot be thrown, such as the failure of an observer. The default is `console`. */
  readonly logger?: { warn(message: string): void; error(message: string, error?: unknown): void };
}

/** What observers have yet to finish. */
export type Pending = Promise<unknown>[];

/** Delivers an event that had to wait. */
export type Held = (pending?: Pending) => void;

/** The state of one call of `wire`. Each optional feature sets its own fields, so that the others cost nothing. */
export interface App {
  readonly logger: NonNullable<Options["logger"]>;
  /** It is being built or closed, so that an event cannot go straight to its observers. */
  busy: boolean;
  isClosed?: boolean;
  /** The events that wait for the build to succeed. There is no list after that. */
  held: Held[] | undefined;
  /** The components whose turn to be disposed has come. They observe no more. */
  gone?: Set<unknown>;
  /** What there is to dispose, dependents first. */
  order(): Leaving[];
  /** The components in the reverse of the order that they were finished, where that is not `order`. */
  backwards?(): Leaving[];
  /** What closing does before it disposes. Each step returns a promise only if `isAsync`. */
  readonly farewells: ((isAsync: boolean) => unknown)[];
  /** The objects that came in `values`. They stay the caller's, even if a factory returns one. */
  borrowed?: readonly unknown[];
  /** How many failures of observers led to what runs now. */
  chain?: number;
  /** A strict load has thrown because of an observer of `PixieLoad`, so that the close has nothing to add. */
  hasFailedLoad?: boolean;
  /** Calls an observer of `PixieLoad`. `start` returns a promise if that is still at work. */
  followStartup?(start: () => Promise<unknown> | undefined): Promise<unknown> | undefined;
  onLoad?(isAsync: boolean): unknown;
  onBuilt?(name: string, value: unknown): void;
  onUnheard?(event: unknown, pending?: Pending): void;
  onFailure?(error: unknown, observer: object, method: string, event: unknown, chain?: number): Promise<void>;
  /** Set once the app can be closed. */
  close?(): void;
  closeAsync?(): Promise<void>;
}

export function newApp(options: Options | undefined, order: () => Leaving[]): App {
  return { logger: options?.logger ?? console, busy: true, held: [], order, farewells: [] };
}

/** Disposes what a failed build had made. The events that it held are never delivered. */
export function rollBack(app: App, isAsync: boolean): Promise<void> {
  return dispose(app.order(), isAsync, (error, { component }) =>
    app.logger.error(`Disposing "${component.name}" failed`, error),
  );
}

/** Gives the components their dispose symbols, and delivers the events that waited for the build. */
export function open<T extends object>(app: App, components: T, pending?: Pending): T & Disposable & AsyncDisposable {
  const thrown: Thrown[] = [];
  let isClosing = false;
  /** What a second asynchronous close waits for. */
  let closing: Promise<void> | undefined;

  /** Runs users' code that the close waits for. If that code closes too, it must not wait for the close. */
  const asPartOfClose = (call: () => unknown): unknown => {
    const outer = closing;
    closing = undefined;
    try {
      return call();
    } finally {
      closing = outer;
    }
  };
  const disposeAll = (isAsync: boolean): Promise<void> =>
    dispose(
      app.order(),
      isAsync,
      (error, { component }) => thrown.push([component.name, error]),
      (call, { value }) => {
        (app.gone ??= new Set()).add(value);
        return asPartOfClose(call);
      },
    );
  const end = (): void => {
    app.isClosed = true;
    if (thrown.length) throw closeFailed(thrown);
  };
  const closeInTurn = async (): Promise<void> => {
    isClosing = app.busy = true;
    for (const farewell of app.farewells) await asPartOfClose(() => farewell(true));
    // As in a System, the caller goes on before the first disposer runs.
    await undefined;
    await disposeAll(true);
    end();
  };

  const closable = components as T & Disposable & AsyncDisposable;
  closable[Symbol.asyncDispose] = app.closeAsync = async () =>
    isClosing ? closing?.catch(() => {}) : (closing = closeInTurn());
  closable[Symbol.dispose] = app.close = () => {
    if (isClosing) return;
    const blocker = app.order().find(needsAsyncDisposal);
    if (blocker) throw needsAsyncClose(blocker.component.name);
    isClosing = app.busy = true;
    for (const farewell of app.farewells) farewell(false);
    void disposeAll(false);
    end();
  };

  const held = app.held!;
  app.held = undefined;
  app.busy = false;
  for (const deliver of held) deliver(pending);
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
    await rollBack(app, true);
    throw error;
  }
  const pending: Pending = [];
  const closable = open(app, read(), pending);
  const [conclude] = await Promise.all([app.onLoad?.(true) as Promise<() => Promise<void>> | undefined, ...pending]);
  await conclude?.();
  return closable;
}
