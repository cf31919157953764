import { invalidArgument } from "./errors.js";

/** Gives an object that closes under another name a `Symbol.asyncDispose`, in place of any disposal that it has. */
export function disposeWith<T extends object>(object: T, dispose: (object: T) => unknown): T & AsyncDisposable {
  if (typeof dispose !== "function" || !Object.isExtensible(object)) {
    throw invalidArgument("disposeWith() cannot do its work", "Give an object that is not frozen, and a function.");
  }
  const symbols = [Symbol.dispose, Symbol.asyncDispose];
  const own = symbols.map((symbol) => Object.getOwnPropertyDescriptor(object, symbol));
  const value = async (): Promise<void> => {
    // `dispose` may call the object's own disposal.
    symbols.forEach((symbol, index) => {
      if (own[index]) Object.defineProperty(object, symbol, own[index]);
      else Reflect.deleteProperty(object, symbol);
    });
    try {
      await dispose(object);
    } finally {
      // It may be disposed again, as a pooled object is.
      disposeWith(object, dispose);
    }
  };
  // A synchronous close would otherwise prefer the object's own method, and never call `dispose`.
  Object.defineProperty(object, Symbol.dispose, { value: undefined, configurable: true });
  return Object.defineProperty(object, Symbol.asyncDispose, { value, configurable: true }) as T & AsyncDisposable;
}
