import { addComponent, addObserver, removeObserver } from "./lifecycle/additions.js";
import { fire, makeConsumer, mayDeliver } from "./lifecycle/announcements.js";
import { SystemBuilder } from "./builder.js";
import { close, closeAsync } from "./lifecycle/closing.js";
import { Container, Phase, type SystemOptions } from "./lifecycle/container.js";
import type { Annotation, Consumer } from "./decorators.js";
import type { Channel } from "./events/delivery.js";
import type { ClassDescriptor } from "./descriptor.js";
import { invalidArgument } from "./errors.js";
import { ownDescriptor } from "./events/built-in.js";
import { loadAsync, loadSync } from "./lifecycle/loading.js";
import { findComponent, getComponent, readQuery } from "./query.js";
import { State, type Component } from "./plan/registry.js";
import { readSettings, type Properties } from "./config/settings.js";
import { isToken, readToken, type Token } from "./types/tokens.js";
import type { Class } from "./types/type.js";

/** `System`, or a subclass that keeps its constructor's parameters. */
export type SystemClass<S> = new (properties?: Properties, options?: SystemOptions) => S;

function builtValues<T>(components: readonly Component[]): T[] {
  return components.filter(({ state }) => state === State.Built).map(({ value }) => value as T);
}

/** A set of components, each built once, and the events between them. It is itself the component `system`. */
export class System {
  readonly #container: Container;
  readonly #channels: WeakMap<object, Channel> = new WeakMap();

  constructor(properties?: Properties, options?: SystemOptions) {
    this.#container = new Container(options ?? {});
    addComponent(this.#container, "system", this);
    if (properties !== undefined) loadSync(this.#container, readSettings(properties));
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
    return new SystemBuilder(this, options);
  }

  /** @internal */
  static __pixie(): ClassDescriptor {
    return ownDescriptor("System");
  }

  /** Builds all that the properties declare, or nothing. */
  load(properties: Properties): void {
    loadSync(this.#container, readSettings(properties));
  }

  /** As `load`, but it waits for asynchronous factories and observers. Overlapping loads take turns. */
  async loadAsync(properties: Properties): Promise<void> {
    return loadAsync(this.#container, readSettings(properties));
  }

  /** The component of that name, or else the first of the type. A buildable class is created if there is none. */
  get<T>(type: Class<T> | Token<T>, name?: string): T;
  get<T>(name?: string): T;
  get(first?: unknown, second?: unknown, third?: unknown): unknown {
    // One call site may pass many names with the same token. A name in second place is no key of the map.
    const isUnnamed = third === undefined && typeof first !== "string";
    return (
      (isUnnamed ? this.#container.found.get((second ?? first) as object) : undefined) ??
      this.#get(first, second, third)
    );
  }

  /** As `get`, but it creates nothing, and returns `undefined` if there is no match. */
  find<T>(type: Class<T> | Token<T>, name?: string): T | undefined;
  find<T>(name?: string): T | undefined;
  find(...args: unknown[]): unknown {
    this.#container.check();
    return findComponent(readQuery("find", args), this.#container.registry)?.value;
  }

  /** Every component of the type, in the order added or declared. */
  getAll<T>(type?: Class<T> | Token<T>): T[];
  getAll(...args: unknown[]): unknown[] {
    this.#container.check();
    return builtValues(this.#container.registry.matching(readQuery("getAll", args).type));
  }

  /** Every component whose class carries the annotation. */
  getAnnotated(annotation: Annotation): object[] {
    this.#container.check();
    if (!annotation?.isOn)
      throw invalidArgument("getAnnotated() was given no annotation", 'Make one with annotation("Name").');
    return builtValues<object>(this.#container.registry.all).filter((value) => annotation.isOn(value.constructor));
  }

  /** Adds a ready object, found by its class and by `T`. It stays the caller's, and is never disposed. */
  add<T>(value: T): void;
  add<T>(name: string, value: T): void;
  add(...args: unknown[]): void {
    const stated = args.length > 1 && isToken(args.at(-1)) ? readToken(args.pop()) : undefined;
    const name = args.length > 1 ? args[0] : undefined;
    if (args.length > 1 && typeof name !== "string")
      throw invalidArgument("The name of a component is not text", "Call add(value) or add(name, value).");
    addComponent(this.#container, name as string | undefined, args.at(-1), stated);
  }

  /** Delivers the event to its observers, and returns it. */
  fireEvent<T>(event: T): T;
  fireEvent(event: unknown, token?: object): unknown {
    fire(this.#container, this.#channel(token), event);
    return event;
  }

  /** As `fireEvent`, but it waits for the observers of each phase before the next. */
  fireEventAsync<T>(event: T): Promise<T>;
  async fireEventAsync(event: unknown, token?: object): Promise<unknown> {
    const { delivery } = this.#container;
    const channel = this.#channel(token);
    const route = delivery.route(channel, event);
    if (mayDeliver(this.#container, channel, event)) await delivery.sendAsync(route, event);
    return event;
  }

  /** A function that fires events of the type. */
  consumersOf<T>(type?: Class<T> | Token<T>): Consumer<T>;
  consumersOf(...args: unknown[]): Consumer<unknown> {
    this.#container.check();
    const { type } = readQuery("consumersOf", args);
    return makeConsumer(this.#container, readToken(args.find(isToken)) ?? type);
  }

  /** Lets an object with `@Observes` methods observe. It returns whether anything changed. */
  addObserver<T extends object>(observer: T): boolean;
  addObserver(observer: object, token?: object): boolean {
    return addObserver(this.#container, observer, readToken(token));
  }

  /** It returns whether anything changed. */
  removeObserver(observer: object): boolean {
    return removeObserver(this.#container, observer);
  }

  /** Fires `PixieClose`, then disposes what the System built, dependents first. */
  close(): void {
    close(this.#container);
  }

  /** As `close`, but it waits for loads under way, for observers and for asynchronous disposal. */
  closeAsync(): Promise<void> {
    return closeAsync(this.#container);
  }

  [Symbol.dispose](): void {
    this.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.closeAsync();
  }

  #get(first: unknown, second: unknown, third: unknown): unknown {
    const container = this.#container;
    container.check();
    const query = readQuery("get", [first, second, third]);
    const { value } = getComponent(query, container);
    // A load may yet be rolled back, and an observer of the new component may have closed the System.
    if (query.name === undefined && !container.load && container.phase === Phase.Open)
      container.found.set((second ?? first) as object, value);
    return value;
  }

  #channel(token: object | undefined): Channel {
    let channel = this.#channels.get(token ?? this);
    if (!channel) {
      channel = this.#container.delivery.channel(readToken(token));
      this.#channels.set(isToken(token) ? token : this, channel);
    }
    return channel;
  }
}
