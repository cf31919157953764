import type { Converters } from "./config/conversion.js";
import { invalidArgument, printable, type Logger } from "./errors.js";
import { Catalog, type Classes } from "./plan/catalog.js";
import type { Rules } from "./plan/draft.js";
import { isToken, readToken, type Converter } from "./types/tokens.js";

export interface SystemOptions {
  /** What `new://` may name. */
  readonly classes?: Classes;
  readonly converters?: readonly Converter[];
  /** Log an unknown property and go on, rather than fail the load. */
  readonly warnOnUnusedProperties?: boolean;
  /** Fail a load on what it would only log: a warning, or an observer of `PixieLoad` that throws or rejects. */
  readonly strict?: boolean;
  /** `console` serves in place of it, or of a method that it lacks. */
  readonly logger?: Partial<Logger>;
}

function readConverters({ converters = [] }: SystemOptions): Converters {
  if (!Array.isArray(converters) || !converters.every((each) => isToken(each?.token))) {
    throw invalidArgument('The option "converters" holds something else', "Give an array of converter<T>(...).");
  }
  return new Map(converters.map(({ token, convert }) => [readToken(token)!.key, convert]));
}

export function readRules(options: SystemOptions): Rules {
  return {
    catalog: new Catalog(options.classes),
    converters: readConverters(options),
    warnOnUnused: options.warnOnUnusedProperties,
  };
}

export function readLogger({ logger }: SystemOptions): Logger {
  return {
    warn: (message) => (logger?.warn ? logger : console).warn!(printable(message)),
    error: (message, error) => (logger?.error ? logger : console).error!(message, error),
  };
}
