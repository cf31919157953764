import type { Token } from "./tokens.js";
import type { Class, Producing } from "./type.js";

declare const phantom: unique symbol;

/** Marks `Maker`. The checker would erase a plain alias, and the mark is optional so that a test can pass a lambda. */
export interface Makes<F> {
  readonly [phantom]?: F;
}

/** Marks `Lazy`. */
export interface Defers<T> {
  readonly [phantom]?: T;
}

/**
 * The function `F`. Each call makes a new object of the type that `F` returns, and a new instance of each `@Scoped`
 * component that it needs. `F` returns `T`, `Scope<T>` or a promise of either.
 */
export type Maker<F extends (...args: never[]) => unknown> = F & Makes<F>;

/** Gives what a parameter of type `T` would get, and builds that at the first call. `Lazy<Promise<T>>` may wait. */
export type Lazy<T> = (() => T) & Defers<T>;

/** What one call of a maker made. Closing it disposes that, dependents first. */
export declare abstract class Scope<T = unknown> {
  /** The root. A bare `Scope` has none. */
  readonly value: T;
  /** As the System's, with this scope's instances and arguments first. */
  get<F, R>(producer: Producing<F, R>, name?: string): Awaited<R>;
  get<C>(type: Class<C> | Token<C>, name?: string): C;
  get<C>(name?: string): C;
  /** As `get`, but it waits for asynchronous producers. */
  getAsync<F, R>(producer: Producing<F, R>, name?: string): Promise<Awaited<R>>;
  getAsync<C>(type: Class<C> | Token<C>, name?: string): Promise<C>;
  getAsync<C>(name?: string): Promise<C>;
  close(): void;
  closeAsync(): Promise<void>;
  [Symbol.dispose](): void;
  [Symbol.asyncDispose](): Promise<void>;
}
