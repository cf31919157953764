import { Catalog, type Classes } from "../plan/catalog.js";
import type { Converters } from "../config/conversion.js";
import { Delivery, type Logger } from "../events/delivery.js";
import { failure, invalidArgument } from "../errors.js";
import type { Load } from "./run.js";
import { Registry, type Component } from "../plan/registry.js";
import { isToken, readToken, type Converter } from "../types/tokens.js";

export interface SystemOptions {
  /** What `new://` may name. */
  readonly classes?: Classes;
  readonly converters?: readonly Converter[];
  /** Log an unknown property and go on, rather than fail the load. */
  readonly warnOnUnusedProperties?: boolean;
  /** `console` serves in place of it, or of a method that it lacks. */
  readonly logger?: Partial<Logger>;
}

export function readConverters({ converters = [] }: SystemOptions): Converters {
  if (!Array.isArray(converters) || !converters.every((each) => isToken(each?.token))) {
    throw invalidArgument('The option "converters" holds something else', "Give an array of converter<T>(...).");
  }
  return new Map(converters.map(({ token, convert }) => [readToken(token)!.key, convert]));
}

export function readLogger({ logger }: SystemOptions): Logger {
  return {
    warn: (message) => (logger?.warn ? logger : console).warn!(message),
    error: (message, error) => (logger?.error ? logger : console).error!(message, error),
  };
}

export const enum Phase {
  Open,
  /** It will close when the loads that were asked for have ended. */
  Draining,
  /** It takes no more components, but still serves those that are being disposed. */
  Closing,
  Closed,
}

/** All that a System holds. Loading, announcing and closing work on it. */
export class Container {
  readonly registry: Registry = new Registry();
  /** The components in the order that they were finished or added. */
  readonly built: Component[] = [];
  /** What `get` found, by class or token. The first match of a type never changes, since later ones come after it. */
  found: WeakMap<object, unknown> = new WeakMap();
  readonly catalog: Catalog;
  readonly converters: Converters;
  readonly warnOnUnused: boolean | undefined;
  readonly logger: Logger;
  readonly delivery: Delivery;
  phase: Phase = Phase.Open;
  /** The load that is building, if any. */
  load: Load | undefined;
  /** Counts the outermost loads, so that a consumer can tell whether its own is still building. */
  serial: number = 0;
  /** Settles when the last asynchronous load in line has finished building. */
  queue: Promise<void> | undefined;
  closing: Promise<void> | undefined;
  /** The disposals of failed synchronous loads that are still going on. */
  readonly cleanups: Set<Promise<void>> = new Set();

  constructor(options: SystemOptions) {
    this.catalog = new Catalog(options.classes);
    this.converters = readConverters(options);
    this.warnOnUnused = options.warnOnUnusedProperties;
    this.logger = readLogger(options);
    this.delivery = new Delivery(this.logger);
  }

  /** The load whose producer is on the call stack. Whatever is done to the System now is that load's doing. */
  caller(): Load | undefined {
    return this.load?.running.length ? this.load : undefined;
  }

  /** Throws once the System is past `latest`. */
  check(latest: Phase = Phase.Closing): void {
    if (this.phase > latest) throw failure("SYSTEM_CLOSED", "The System is closed", "Create a new one.");
  }

  checkIdle(alternative: string, isBusy?: boolean): void {
    if (isBusy || this.queue || this.load)
      throw failure("LOAD_IN_PROGRESS", "A load is under way", `Use ${alternative}, which waits for it.`);
  }
}
