import type { Component } from "./registry.js";

type Disposing = Partial<Disposable & AsyncDisposable> | undefined;

/**
 * The objects to dispose when `leaving` go, dependents first. `leaving` is in the order built.
 * A factory may return an object that it was given: that is disposed once, and not at all if it is another's.
 */
export function toDispose(leaving: readonly Component[], staying: readonly Component[]): Component[] {
  const seen = new Set<unknown>(staying.map(({ value }) => value));
  for (const { producer, value, settings, offers } of leaving) {
    if (!producer) seen.add(value);
    if (producer?.method) for (const given of [...(settings?.values() ?? []), ...(offers ?? [])]) seen.add(given.value);
  }
  return leaving.filter(({ value }) => !seen.has(value) && seen.add(value)).reverse();
}

export function needsAsyncDisposal({ value }: Component): boolean {
  return !(value as Disposing)?.[Symbol.dispose] && !!(value as Disposing)?.[Symbol.asyncDispose];
}

/**
 * Disposes each in turn, and goes on past failures. It is synchronous up to the first asynchronous disposal, and
 * without `preferAsync` it uses that only where there is no other.
 */
export async function dispose(
  components: readonly Component[],
  preferAsync: boolean,
  onError: (error: unknown) => void,
  beforeEach?: (value: unknown) => void,
): Promise<void> {
  for (const component of components) {
    const value = component.value as Disposing;
    beforeEach?.(value);
    try {
      if (preferAsync ? value?.[Symbol.asyncDispose] : needsAsyncDisposal(component))
        await value![Symbol.asyncDispose]!();
      else value?.[Symbol.dispose]?.();
    } catch (error) {
      onError(error);
    }
  }
}
