import type { TokenDescriptor } from "../descriptor.js";
import { TransformerMissingError } from "../errors.js";
import { checkVersion, readType, type Type } from "./type.js";

declare const phantom: unique symbol;

/** A type as a value. `typeOf<T>()` makes one. */
export interface Token<T> {
  readonly pixie: number;
  readonly [phantom]?: T;
}

/** Turns a property's text into a `T`. `converter<T>()` makes one. */
export interface Converter<T = unknown> {
  readonly token: Token<T>;
  readonly convert: (text: string) => T;
}

/** Marks the type argument of `Extends`. */
export interface UpperBound<X> {
  readonly [phantom]?: X;
}

/** Marks the type argument of `Super`. */
export interface LowerBound<X> {
  readonly [phantom]?: X;
}

/** Marks `Int`. */
export interface Whole {
  readonly [phantom]?: never;
}

/** Marks `Secret`. */
export interface Concealed {
  readonly [phantom]?: never;
}

/** As a type argument, matches `X` and its subtypes. */
export type Extends<X> = X & UpperBound<X>;

/** As a type argument, matches `X` and its supertypes. */
export type Super<X> = X & LowerBound<X>;

/** A number whose property must be a whole number. */
export type Int = number & Whole;

/** A string whose value no message or command shows. */
export type Secret = string & Concealed;

export function isToken(value: unknown): value is TokenDescriptor {
  return typeof (value as TokenDescriptor | undefined)?.pixie === "number";
}

/** Takes the token off the end of the arguments, if the transformer put one there. A lone argument is the user's. */
export function popToken(args: unknown[]): object | undefined {
  return args.length > 1 && isToken(args.at(-1)) ? (args.pop() as object) : undefined;
}

export function readToken(token: unknown): Type | undefined {
  if (!isToken(token)) return undefined;
  checkVersion(token.pixie);
  return readType(token.type, token);
}

function required<T>(token: Token<T> | undefined, call: string): Token<T> {
  if (!token) throw new TransformerMissingError(`A call of ${call}`);
  return token;
}

/** The token of a type, for code that passes types around. */
export function typeOf<T>(): Token<T>;
export function typeOf<T>(token?: Token<T>): Token<T> {
  return required(token, "typeOf<T>()");
}

/** A conversion from text to `T` for the `converters` option. It goes before the built-in ones. */
export function converter<T>(convert: (text: string) => T): Converter<T>;
export function converter<T>(convert: (text: string) => T, token?: Token<T>): Converter<T> {
  return { token: required(token, "converter<T>()"), convert };
}
