import type { Component } from "../plan/registry.js";

type Disposing = Partial<Disposable & AsyncDisposable> | undefined;

/**
 * The objects to dispose when `leaving` go, dependents first. `leaving` is in the order built.
 * A factory may return an object that it was given: that is disposed once, and not at all if it is another's.
 */
export function toDispose(leaving: readonly Component[], staying: readonly Component[]): Component[] {
  const others = new Set<unknown>(staying.map(({ value }) => value));
  const owned = new Map<unknown, Component>();
  for (const component of leaving) {
    const { producer, value, settings, offers } = component;
    if (!producer) others.add(value);
    else if (producer.method)
      for (const given of [...(settings?.values() ?? []), ...(offers ?? [])]) others.add(given.value);
    // What a constructor made is the System's, even if it has been added under another name.
    if (producer && !owned.has(value) && !(producer.method && others.has(value))) owned.set(value, component);
  }
  return [...owned.values()].reverse();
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
  onError: (error: unknown, component: Component) => void,
  around: (call: () => unknown, value: unknown) => unknown = (call) => call(),
): Promise<void> {
  for (const component of components) {
    const value = component.value as Disposing;
    try {
      const isAsync = preferAsync ? value?.[Symbol.asyncDispose] : needsAsyncDisposal(component);
      const result = around(() => value?.[isAsync ? Symbol.asyncDispose : Symbol.dispose]?.(), value);
      if (isAsync) await result;
    } catch (error) {
      onError(error, component);
    }
  }
}
