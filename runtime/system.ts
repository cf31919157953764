import { SystemBuilder as BuilderOf, type SystemClass } from "./builder.js";
import type { Properties } from "./config/settings.js";
import type { Annotation, Consumer } from "./decorators.js";
import type { ClassDescriptor } from "./descriptor.js";
import { Doubts } from "./doubts.js";
import { invalidArgument } from "./errors.js";
import { ownDescriptor } from "./events/built-in.js";
import { Delivery, type Channel } from "./events/delivery.js";
import { Activity } from "./container/activity.js";
import { addComponent, addObserver, removeObserver } from "./container/additions.js";
import { Announcer } from "./container/announcer.js";
import { Boot } from "./container/boot.js";
import type { Core } from "./container/core.js";
import { Loader } from "./container/loader.js";
import { Lookup } from "./container/lookup.js";
import { Shutdown } from "./container/shutdown.js";
import { Singletons } from "./container/singletons.js";
import { readLogger, readRules, type SystemOptions } from "./options.js";
import { makesOwnClass } from "./plan/advice.js";
import type { Component } from "./plan/steps.js";
import { readQuery } from "./types/query.js";
import { isToken, popToken, readToken, type Token } from "./types/tokens.js";
import type { Class, Producing } from "./types/type.js";

/** Declares a System in code. `System.builder()` makes one. */
export type SystemBuilder<S extends System = System> = BuilderOf<S>;

/** False if the component is not built with its load, and is known not to carry the annotation. */
function mayCarry({ status, producer }: Component, annotation: Annotation): boolean {
  if (status !== "lazy" && status !== "scoped") return true;
  return makesOwnClass(producer!) ? annotation.isOn(producer!.class) : status === "lazy";
}

/** A set of components, each built once, and the events between them. It is itself the component `system`. */
export class System {
  readonly #activity: Activity = new Activity();
  readonly #announcer: Announcer;
  readonly #core: Core;
  readonly #boot: Boot;
  readonly #lookup: Lookup;
  readonly #shutdown: Shutdown;
  readonly #channels: WeakMap<object, Channel> = new WeakMap();

  constructor(properties?: Properties, options?: SystemOptions) {
    const rules = readRules(options ?? {});
    const logger = readLogger(options ?? {});
    const doubts = new Doubts(logger, options?.strict);
    const activity = this.#activity;
    const announcer = (this.#announcer = new Announcer(activity, new Delivery(logger, doubts)));
    const singletons = new Singletons(activity, announcer, doubts, logger);
    this.#core = { rules, logger, activity, announcer, doubts, singletons, readQuery };
    const loader = new Loader(this.#core);
    this.#lookup = new Lookup(this.#core, loader);
    this.#shutdown = new Shutdown(this.#core, loader);
    this.#boot = new Boot(this.#core, loader, this.#shutdown);
    addComponent(this.#core, "system", this);
    if (properties !== undefined) this.#boot.load(properties);
  }

  /** As the constructor, but it waits for asynchronous factories. */
  static async create<S extends System>(
    this: SystemClass<S>,
    properties?: Properties,
    options?: SystemOptions,
  ): Promise<S> {
    const system = new this(undefined, options);
    // Nobody has the System yet, unless the load injects it.
    const { producers } = system.#activity;
    producers.mayCallBack = false;
    if (properties !== undefined) await system.loadAsync(properties);
    producers.mayCallBack = true;
    return system;
  }

  /** Declares components in code. */
  static builder<S extends System>(this: SystemClass<S>, options?: SystemOptions): SystemBuilder<S> {
    return new BuilderOf(this, options);
  }

  /** @internal */
  static __pixie(): ClassDescriptor {
    return ownDescriptor("System");
  }

  /** Builds all that the properties declare, or nothing. */
  load(properties: Properties): void {
    this.#boot.load(properties);
  }

  /** As `load`, but it waits for asynchronous factories and observers. Overlapping loads take turns. */
  async loadAsync(properties: Properties): Promise<void> {
    return this.#boot.loadAsync(properties);
  }

  /** The component of that name, or else the first of the type. A buildable class is created if there is none. */
  get<F, T>(producer: Producing<F, T>, name?: string): Awaited<T>;
  get<T>(type: Class<T> | Token<T>, name?: string): T;
  get<T>(name?: string): T;
  get(first?: unknown, second?: unknown, third?: unknown): unknown {
    // One call site may pass many names with the same token. A name in second place is no key of the map.
    const isUnnamed = third === undefined && typeof first !== "string";
    return (
      (isUnnamed ? this.#activity.found.get((second ?? first) as object) : undefined) ?? this.#get(first, second, third)
    );
  }

  /** As `get`, but it waits for asynchronous producers. */
  getAsync<F, T>(producer: Producing<F, T>, name?: string): Promise<Awaited<T>>;
  getAsync<T>(type: Class<T> | Token<T>, name?: string): Promise<T>;
  getAsync<T>(name?: string): Promise<T>;
  async getAsync(...args: unknown[]): Promise<unknown> {
    return this.#lookup.getAsync(readQuery("getAsync", args));
  }

  /** As `get`, but it auto-creates nothing, and returns `undefined` if there is no match. */
  find<F, T>(producer: Producing<F, T>, name?: string): Awaited<T> | undefined;
  find<T>(type: Class<T> | Token<T>, name?: string): T | undefined;
  find<T>(name?: string): T | undefined;
  find(...args: unknown[]): unknown {
    return this.#lookup.find(readQuery("find", args));
  }

  /** Every component of the type, in the order added or declared. */
  getAll<F, T>(producer: Producing<F, T>): Awaited<T>[];
  getAll<T>(type?: Class<T> | Token<T>): T[];
  getAll(...args: unknown[]): unknown[] {
    return this.#lookup.getAll(readQuery("getAll", args));
  }

  /** Every component whose class carries the annotation. */
  getAnnotated(annotation: Annotation): object[] {
    const registry = this.#lookup.registry();
    if (!annotation?.isOn)
      throw invalidArgument("getAnnotated() was given no annotation", 'Make one with annotation("Name").');
    const candidates = registry.all().filter((component) => mayCarry(component, annotation));
    return (this.#lookup.instancesOf(candidates) as object[]).filter((value) => annotation.isOn(value.constructor));
  }

  /** Adds a ready object, found by its class and by `T`. It stays the caller's, and is never disposed. */
  add<T>(value: T): void;
  add<T>(name: string, value: T): void;
  add(...args: unknown[]): void {
    const token = popToken(args);
    const stated = readToken(token);
    const name = args.length > 1 ? args[0] : undefined;
    if (args.length > 1 && typeof name !== "string")
      throw invalidArgument("The name of a component is not text", "Call add(value) or add(name, value).");
    // The builder's `replace` comes this way too, for a subclass's override to see, and says so on its token.
    addComponent(
      this.#core,
      name as string | undefined,
      args.at(-1),
      stated,
      token && "replaces" in token ? stated : undefined,
    );
  }

  /** Delivers the event to its observers, and returns it. */
  fireEvent<T>(event: T): T;
  fireEvent(event: unknown, token?: object): unknown {
    this.#announcer.fire(this.#channel(token), event);
    return event;
  }

  /** As `fireEvent`, but it waits for the observers of each phase before the next. */
  fireEventAsync<T>(event: T): Promise<T>;
  async fireEventAsync(event: unknown, token?: object): Promise<unknown> {
    await this.#announcer.fireAsync(this.#channel(token), event);
    return event;
  }

  /** A function that fires events of the type. */
  consumersOf<T>(type?: Class<T> | Token<T>): Consumer<T>;
  consumersOf(...args: unknown[]): Consumer<unknown> {
    this.#activity.check();
    const { type } = readQuery("consumersOf", args);
    return this.#announcer.consumerOf(readToken(args.find(isToken)) ?? type);
  }

  /** Lets an object with `@Observes` methods observe. It returns whether anything changed. */
  addObserver<T extends object>(observer: T): boolean;
  addObserver(observer: object, token?: object): boolean {
    return addObserver(this.#core, observer, readToken(token));
  }

  /** It returns whether anything changed. */
  removeObserver(observer: object): boolean {
    return removeObserver(this.#core, observer);
  }

  /** Fires `PixieClose`, then disposes what the System built, dependents first. */
  close(): void {
    this.#shutdown.close();
  }

  /** As `close`, but it waits for loads under way, for observers and for asynchronous disposal. */
  closeAsync(): Promise<void> {
    return this.#shutdown.closeAsync();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.closeAsync();
  }

  #get(first: unknown, second: unknown, third: unknown): unknown {
    const activity = this.#activity;
    activity.check();
    const query = readQuery("get", [first, second, third]);
    if (second != null && typeof second !== "string" && !isToken(second))
      throw invalidArgument("The second argument of get() is not a name", "To create nothing, use find().");
    const value = this.#lookup.get(query);
    if (query.name === undefined) activity.remember((second ?? first) as object, value);
    return value;
  }

  #channel(token: object | undefined): Channel {
    let channel = this.#channels.get(token ?? this);
    if (!channel) {
      channel = this.#announcer.delivery.channel(readToken(token));
      this.#channels.set(isToken(token) ? token : this, channel);
    }
    return channel;
  }
}
