import { invalidArgument } from "./errors.js";

/** Gives an object that closes under another name a `Symbol.asyncDispose`, in place of any disposal that it has. */
export function disposeWith<T extends object>(object: T, dispose: (object: T) => unknown): T & AsyncDisposable {
  if (typeof dispose !== "function" || !Object.isExtensible(object)) {
    throw invalidArgument("disposeWith() cannot do its work", "Give an object that is not frozen, and a function.");
  }
  const value = async (): Promise<void> => void (await dispose(object));
  // A synchronous close would otherwise prefer the object's own method, and never call `dispose`.
  if (Symbol.dispose in object) Object.defineProperty(object, Symbol.dispose, { value: undefined, configurable: true });
  return Object.defineProperty(object, Symbol.asyncDispose, { value, configurable: true }) as T & AsyncDisposable;
}
