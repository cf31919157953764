import { SystemBuilder } from "./builder.js";
import { Container, type SystemOptions } from "./container.js";
import type { Annotation, Consumer } from "./decorators.js";
import type { Channel } from "./delivery.js";
import type { ClassDescriptor } from "./descriptor.js";
import { ownDescriptor } from "./events.js";
import { findComponent, readQuery } from "./query.js";
import { State, type Component } from "./registry.js";
import { nameNotFound, notFound } from "./remedies.js";
import { readSettings, type Properties } from "./settings.js";
import { isToken, readToken, type Token } from "./tokens.js";
import type { Class } from "./types.js";

/** `System`, or a subclass that keeps its constructor's parameters. */
export type SystemClass<S> = new (properties?: Properties, options?: SystemOptions) => S;

function builtValues<T>(components: readonly Component[]): T[] {
  return components.filter(({ state }) => state === State.Built).map(({ value }) => value as T);
}

/** A set of components, each built once, and the events between them. It is itself the component `system`. */
export class System {
  readonly #container: Container;
  /** What `get` found, by class or token. The first match of a type never changes, since later ones come after it. */
  #found: WeakMap<object, unknown> = new WeakMap();
  readonly #channels: WeakMap<object, Channel> = new WeakMap();

  constructor(properties?: Properties, options: SystemOptions = {}) {
    this.#container = new Container(this, options, () => (this.#found = new WeakMap()));
    if (properties !== undefined) this.#container.loadSync(readSettings(properties));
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
    this.#container.loadSync(readSettings(properties));
  }

  /** As `load`, but it waits for asynchronous factories and observers. Overlapping loads take turns. */
  async loadAsync(properties: Properties): Promise<void> {
    return this.#container.loadAsync(readSettings(properties));
  }

  /** The component of that name, or else the first of the type. A buildable class is created if there is none. */
  get<T>(type: Class<T> | Token<T>, name?: string): T;
  get<T>(name?: string): T;
  get(...args: unknown[]): unknown {
    // The last argument is the token if there is one. A name is never a key of the map.
    return (
      (typeof args[0] === "string" ? undefined : this.#found.get(args[args.length - 1] as object)) ?? this.#get(...args)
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
    return builtValues<object>(this.#container.registry.all).filter((value) => annotation.isOn(value.constructor));
  }

  /** Adds a ready object, found by its class and by `T`. It stays the caller's, and is never disposed. */
  add<T>(value: T): void;
  add<T>(name: string, value: T): void;
  add(...args: unknown[]): void {
    const stated = args.length > 1 && isToken(args.at(-1)) ? readToken(args.pop()) : undefined;
    this.#container.add(args.length > 1 ? String(args[0]) : undefined, args.at(-1), stated);
  }

  /** Delivers the event to its observers, and returns it. */
  fireEvent<T>(event: T): T;
  fireEvent(event: unknown, token?: object): unknown {
    this.#container.fire(this.#channel(token), event);
    return event;
  }

  /** As `fireEvent`, but it waits for the observers of each phase before the next. */
  fireEventAsync<T>(event: T): Promise<T>;
  async fireEventAsync(event: unknown, token?: object): Promise<unknown> {
    const { delivery } = this.#container;
    const channel = this.#channel(token);
    const route = delivery.route(channel, event);
    if (this.#container.mayDeliver(channel, event)) await delivery.sendAsync(route, event);
    return event;
  }

  /** A function that fires events of the type. */
  consumersOf<T>(type?: Class<T> | Token<T>): Consumer<T>;
  consumersOf(...args: unknown[]): Consumer<unknown> {
    this.#container.check();
    const { type } = readQuery("consumersOf", args);
    return this.#container.consumer(readToken(args.find(isToken)) ?? type);
  }

  /** Lets an object with `@Observes` methods observe. It returns whether anything changed. */
  addObserver<T extends object>(observer: T): boolean;
  addObserver(observer: object, token?: object): boolean {
    return this.#container.addObserver(observer, readToken(token));
  }

  /** It returns whether anything changed. */
  removeObserver(observer: object): boolean {
    return this.#container.removeObserver(observer);
  }

  /** Fires `PixieClose`, then disposes what the System built, dependents first. */
  close(): void {
    this.#container.close();
  }

  /** As `close`, but it waits for loads under way, for observers and for asynchronous disposal. */
  closeAsync(): Promise<void> {
    return this.#container.closeAsync();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.closeAsync();
  }

  #get(...args: unknown[]): unknown {
    const container = this.#container;
    const { registry } = container;
    container.check();
    const query = readQuery("get", args);
    const { type, name } = query;
    let component = findComponent(query, registry);
    if (!component && name !== undefined) throw nameNotFound(name, type, registry);
    component ??= query.class && container.create(query.class, type);
    if (!component) throw notFound(type, container, undefined, query.class);
    if (component.state !== State.Built) container.hasten(component);
    // A call whose name is a variable shares its token between all the names.
    const isLasting = args.length === 1 || (args.length === 2 && typeof args[0] === "function" && isToken(args[1]));
    // A load may yet be rolled back, and an observer of the new component may have closed the System.
    if (isLasting && !container.load && !container.phase) this.#found.set(args.at(-1) as object, component.value);
    return component.value;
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
