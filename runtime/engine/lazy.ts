import { obtain, obtainAsync, throwFirst } from "./demand.js";
import type { Deferral, Owner, Slot } from "./slot.js";

/** The function for a `Lazy` parameter. `read` gives its result once the targets are built. A failure is not remembered. */
export function lazy<T>(owner: Owner, targets: () => readonly Slot[], read: () => T): Deferral<() => T> {
  let result: { readonly value: T } | undefined;
  const value = (): T => {
    owner.checkOpen();
    if (!result) throwFirst(obtain(targets(), "Write Lazy<Promise<T>>."), owner.logger);
    return (result ??= { value: read() }).value;
  };
  return { value, reach: targets };
}

/** The function for a `Lazy<Promise<T>>` parameter. */
export function lazyAsync<T>(owner: Owner, targets: () => readonly Slot[], read: () => T): Deferral<() => Promise<T>> {
  const get = lazy(owner, targets, read).value;
  let isReady = false;
  owner.producers.mayCallBack = true;
  const value = async (): Promise<T> => {
    owner.checkOpen();
    if (!isReady) throwFirst(await obtainAsync(targets()), owner.logger);
    isReady = true;
    return get();
  };
  return { value, reach: targets };
}
