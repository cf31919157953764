import type { Failure, Logger, Requester } from "../errors.js";

type Disposing = Partial<Disposable & AsyncDisposable> | undefined;

/** Something whose turn comes when a System or a scope closes. It may not be built yet, or ever. */
export interface Leaving {
  readonly component: Requester;
  readonly value: unknown;
  /** Whether the value is ours to dispose. */
  readonly isOwned: boolean;
  /** It is being built. */
  readonly pending?: Promise<unknown>;
  /** Its turn has come: if it is not built, it never will be. */
  retire?(): void;
}

/** Runs a disposer. */
export type Around = (dispose: () => unknown, leaving: Leaving) => unknown;

export function isDisposable(value: unknown): boolean {
  const disposing = value as NonNullable<Disposing>;
  return disposing[Symbol.dispose] !== undefined || disposing[Symbol.asyncDispose] !== undefined;
}

/** Whether its turn would do anything. */
export function mayDispose({ isOwned, value, pending }: Leaving): boolean {
  return !!pending || (isOwned && isDisposable(value));
}

export function needsAsyncDisposal({ isOwned, value, pending }: Leaving): boolean {
  const disposing = value as Disposing;
  return !!pending || (isOwned && !disposing?.[Symbol.dispose] && !!disposing?.[Symbol.asyncDispose]);
}

/**
 * Disposes each object once, and goes on past failures. It is synchronous up to the first asynchronous disposal, and
 * without `preferAsync` it uses that only where there is no other.
 */
export async function dispose(
  order: Iterable<Leaving>,
  preferAsync: boolean,
  onFailure: (failure: Required<Failure>) => unknown,
  around: Around = (call) => call(),
): Promise<void> {
  const disposed = new Set<unknown>();
  for (const leaving of order) {
    // Whoever asked for it hears of its failure.
    if (leaving.pending) await leaving.pending.catch(() => {});
    leaving.retire?.();
    const value = leaving.value as Disposing;
    if (!leaving.isOwned || disposed.has(value)) continue;
    disposed.add(value);
    try {
      const isAsync = preferAsync ? value?.[Symbol.asyncDispose] : needsAsyncDisposal(leaving);
      const result = around(() => value?.[isAsync ? Symbol.asyncDispose : Symbol.dispose]?.(), leaving);
      if (isAsync) await result;
    } catch (error) {
      onFailure({ error, component: leaving.component });
    }
  }
}

/**
 * Disposes what a failed load or call had made. The caller is to hear of the first failure, so that further ones are
 * only logged. After a synchronous load or call the promise is still pending if something had to be awaited.
 */
export function rollBack(order: readonly Leaving[], isAsync: boolean, logger: Logger, around?: Around): Promise<void> {
  return dispose(
    order,
    isAsync,
    ({ error, component }) => logger.error(`Disposing "${component.name}" failed`, error),
    around,
  );
}
