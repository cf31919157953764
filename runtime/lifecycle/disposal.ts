import type { Holdings, Slot } from "./holdings.js";

type Disposing = Partial<Disposable & AsyncDisposable> | undefined;

/** Something whose turn comes when a System or a wired app closes. */
export interface Leaving {
  readonly component: { readonly name: string };
  readonly value: unknown;
  /** Whether the value is ours to dispose. */
  readonly isOwned: boolean;
}

/** The slots of the holdings in the order to dispose them: dependents first. */
export function disposalOrder({ built }: Holdings): Slot[] {
  return [...built].reverse();
}

export function needsAsyncDisposal({ isOwned, value }: Leaving): boolean {
  return isOwned && !(value as Disposing)?.[Symbol.dispose] && !!(value as Disposing)?.[Symbol.asyncDispose];
}

/**
 * Disposes what the slots own, each object once, and goes on past failures. It is synchronous up to the first
 * asynchronous disposal, and without `preferAsync` it uses that only where there is no other.
 */
export async function dispose<T extends Leaving>(
  slots: readonly T[],
  preferAsync: boolean,
  onError: (error: unknown, slot: T) => void,
  around: (call: () => unknown, slot: T) => unknown,
): Promise<void> {
  const disposed = new Set<unknown>();
  for (const slot of slots) {
    const value = slot.value as Disposing;
    if (!slot.isOwned || disposed.has(value)) continue;
    disposed.add(value);
    try {
      const isAsync = preferAsync ? value?.[Symbol.asyncDispose] : needsAsyncDisposal(slot);
      const result = around(() => value?.[isAsync ? Symbol.asyncDispose : Symbol.dispose]?.(), slot);
      if (isAsync) await result;
    } catch (error) {
      onError(error, slot);
    }
  }
}
