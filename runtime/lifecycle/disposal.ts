import { asyncRequired, type Requester } from "../errors.js";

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

export function isDisposable(value: unknown): boolean {
  const disposing = value as NonNullable<Disposing>;
  return disposing[Symbol.dispose] !== undefined || disposing[Symbol.asyncDispose] !== undefined;
}

export function needsAsyncDisposal({ isOwned, value, pending }: Leaving): boolean {
  const disposing = value as Disposing;
  return !!pending || (isOwned && !disposing?.[Symbol.dispose] && !!disposing?.[Symbol.asyncDispose]);
}

/** Throws if a synchronous close could not dispose all of these. */
export function checkSyncDisposal(order: readonly Leaving[]): void {
  const blocker = order.find(needsAsyncDisposal)?.component;
  if (blocker)
    throw asyncRequired(blocker, "it can only be disposed asynchronously", 'Use closeAsync or "await using".');
}

/**
 * Disposes each object once, and goes on past failures. It is synchronous up to the first asynchronous disposal, and
 * without `preferAsync` it uses that only where there is no other.
 */
export async function dispose<T extends Leaving>(
  order: readonly T[],
  preferAsync: boolean,
  onError: (error: unknown, leaving: T) => void,
  around: (call: () => unknown, leaving: T) => unknown = (call) => call(),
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
      onError(error, leaving);
    }
  }
}
