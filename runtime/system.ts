import { SystemBuilder as BuilderOf, type SystemClass } from "./builder.js";
import { readSettings, type Properties } from "./config/settings.js";
import type { Annotation, Consumer } from "./decorators.js";
import type { ClassDescriptor } from "./descriptor.js";
import { invalidArgument } from "./errors.js";
import { ownDescriptor } from "./events/built-in.js";
import { Delivery, type Channel } from "./events/delivery.js";
import { Activity } from "./lifecycle/activity.js";
import { addComponent, addObserver, removeObserver } from "./lifecycle/additions.js";
import { Announcer } from "./lifecycle/announcer.js";
import type { Core } from "./lifecycle/core.js";
import { instanceOf } from "./lifecycle/demand.js";
import { State } from "./lifecycle/holdings.js";
import { Loader } from "./lifecycle/loader.js";
import { Shutdown } from "./lifecycle/shutdown.js";
import { readLogger, readRules, type SystemOptions } from "./options.js";
import type { Registry } from "./plan/registry.js";
import type { Component } from "./plan/steps.js";
import { findComponent, getSlot, readQuery } from "./query.js";
import { isToken, readToken, type Token } from "./types/tokens.js";
import type { Class } from "./types/type.js";

/** Declares a System in code. `System.builder()` makes one. */
export type SystemBuilder<S extends System = System> = BuilderOf<S>;

/** A set of components, each built once, and the events between them. It is itself the component `system`. */
export class System {
  readonly #activity: Activity = new Activity();
  readonly #announcer: Announcer;
  readonly #core: Core;
  readonly #loader: Loader;
  readonly #shutdown: Shutdown;
  readonly #channels: WeakMap<object, Channel> = new WeakMap();

  constructor(properties?: Properties, options?: SystemOptions) {
    const rules = readRules(options ?? {});
    const logger = readLogger(options ?? {});
    this.#announcer = new Announcer(this.#activity, new Delivery(logger));
    this.#core = { rules, logger, activity: this.#activity, announcer: this.#announcer };
    this.#loader = new Loader(this.#core);
    this.#shutdown = new Shutdown(this.#core, this.#loader);
    addComponent(this.#core, "system", this);
    if (properties !== undefined) this.#loader.load(readSettings(properties));
  }

  /** As the constructor, but it waits for asynchronous factories. */
  static async create<S extends System>(
    this: SystemClass<S>,
    properties?: Properties,
    options?: SystemOptions,
  ): Promise<S> {
    const system = new this(undefined, options);
    if (properties !== undefined) await system.loadAsync(properties);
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
    this.#loader.load(readSettings(properties));
  }

  /** As `load`, but it waits for asynchronous factories and observers. Overlapping loads take turns. */
  async loadAsync(properties: Properties): Promise<void> {
    return this.#loader.loadAsync(readSettings(properties));
  }

  /** The component of that name, or else the first of the type. A buildable class is created if there is none. */
  get<T>(type: Class<T> | Token<T>, name?: string): T;
  get<T>(name?: string): T;
  get(first?: unknown, second?: unknown, third?: unknown): unknown {
    // One call site may pass many names with the same token. A name in second place is no key of the map.
    const isUnnamed = third === undefined && typeof first !== "string";
    return (
      (isUnnamed ? this.#activity.found.get((second ?? first) as object) : undefined) ?? this.#get(first, second, third)
    );
  }

  /** As `get`, but it creates nothing, and returns `undefined` if there is no match. */
  find<T>(type: Class<T> | Token<T>, name?: string): T | undefined;
  find<T>(name?: string): T | undefined;
  find(...args: unknown[]): unknown {
    const registry = this.#registry();
    const found = findComponent(readQuery("find", args), registry);
    return found && this.#instances([found])[0];
  }

  /** Every component of the type, in the order added or declared. */
  getAll<T>(type?: Class<T> | Token<T>): T[];
  getAll(...args: unknown[]): unknown[] {
    return this.#instances(this.#registry().matching(readQuery("getAll", args).type));
  }

  /** Every component whose class carries the annotation. */
  getAnnotated(annotation: Annotation): object[] {
    const registry = this.#registry();
    if (!annotation?.isOn)
      throw invalidArgument("getAnnotated() was given no annotation", 'Make one with annotation("Name").');
    return this.#instances(registry.all()).filter((value) => annotation.isOn(value.constructor));
  }

  /** Adds a ready object, found by its class and by `T`. It stays the caller's, and is never disposed. */
  add<T>(value: T): void;
  add<T>(name: string, value: T): void;
  add(...args: unknown[]): void {
    const stated = args.length > 1 && isToken(args.at(-1)) ? readToken(args.pop()) : undefined;
    const name = args.length > 1 ? args[0] : undefined;
    if (args.length > 1 && typeof name !== "string")
      throw invalidArgument("The name of a component is not text", "Call add(value) or add(name, value).");
    addComponent(this.#core, name as string | undefined, args.at(-1), stated);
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
    const value = instanceOf(this.#core, getSlot(query, this.#core, this.#loader));
    // A load may yet be rolled back.
    if (query.name === undefined && !activity.busy) activity.found.set((second ?? first) as object, value);
    return value;
  }

  #registry(): Registry {
    this.#activity.check();
    return this.#activity.visible.registry;
  }

  /** The instances of those that are built. */
  #instances(components: readonly Component[]): object[] {
    const slots = components.map((component) => this.#activity.visible.slotOf(component));
    return slots.filter(({ state }) => state === State.Built).map(({ value }) => value as object);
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
