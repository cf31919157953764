import type { Input, LazyInput } from "../../plan/steps.js";

/** Where a `Lazy` gets its target: the System, or the call that made its holder. */
export interface Source {
  checkOpen(): void;
  /** What a parameter with this input gets, which is built now if need be. */
  obtain(input: Input): unknown;
  /** Waits until `obtain` has nothing left to build. */
  prepare(input: Input): Promise<void>;
}

/** The function that a `Lazy` parameter gets. It remembers its result, but not a failure. */
export function lazyFunction({ target, isAsync }: LazyInput, source: Source): () => unknown {
  let result: { readonly value: unknown } | undefined;
  const get = (): unknown => {
    source.checkOpen();
    return (result ??= { value: source.obtain(target) }).value;
  };
  const getAsync = async (): Promise<unknown> => {
    source.checkOpen();
    if (!result) await source.prepare(target);
    return get();
  };
  return isAsync ? getAsync : get;
}
