import { Catalog, type Classes } from "./catalog.js";
import { inspectValue, nameOfValue } from "./classes.js";
import type { Converters } from "./conversion.js";
import { duplicateName } from "./declarations.js";
import { Delivery, type Channel, type Logger } from "./delivery.js";
import { dispose, needsAsyncDisposal, toDispose } from "./disposal.js";
import { CloseFailedError, ConstructionFailedError, failure } from "./errors.js";
import { ComponentAdded, ComponentRemoved, ObserverAdded, ObserverRemoved, PixieClose, PixieLoad } from "./events.js";
import { Load, asyncRequired, type HeldEvent } from "./load.js";
import { buildOrder, needsOf } from "./order.js";
import { plan } from "./plan.js";
import { Planning } from "./planning.js";
import { autoCreate } from "./references.js";
import { Component, Registry, State } from "./registry.js";
import type { Setting } from "./settings.js";
import { readToken, type Converter } from "./tokens.js";
import { NONE, ownType, type Class, type Type } from "./types.js";

export interface SystemOptions {
  /** What `new://` may name. */
  readonly classes?: Classes;
  readonly converters?: readonly Converter[];
  /** Log an unknown property and go on, rather than fail the load. */
  readonly warnOnUnusedProperties?: boolean;
  /** The default is `console`. */
  readonly logger?: Logger;
}

export function readConverters({ converters }: SystemOptions): Converters {
  return new Map(converters?.map(({ token, convert }) => [readToken(token)!.key, convert]));
}

const enum Phase {
  Open,
  /** It will close when the loads that were asked for have ended. */
  Draining,
  /** It takes no more components, but still serves those that are being disposed. */
  Closing,
  Closed,
}

/** The life of a System: loads that take effect whole or not at all, and closing. */
export class Container {
  readonly registry: Registry = new Registry();
  readonly delivery: Delivery;
  readonly catalog: Catalog;
  /** The load that is building, if any. */
  load: Load | undefined;
  phase: Phase = Phase.Open;
  readonly #options: SystemOptions;
  readonly #logger: Logger;
  readonly #converters: Converters;
  readonly #onClosed: () => void;
  readonly #built: Component[] = [];
  /** Settles when the last asynchronous load in line has finished building. */
  #queue: Promise<void> | undefined;
  #closing: Promise<void> | undefined;
  /** Counts the outermost loads, so that a consumer can tell whether its own is still building. */
  #serial: number = 0;
  /** The load gave the System itself to a component, which may then fire events through it at any time. */
  #systemIsInjected: boolean = false;

  constructor(system: object, options: SystemOptions, onClosed: () => void) {
    this.#options = options;
    this.#logger = options.logger ?? console;
    this.#converters = readConverters(options);
    this.#onClosed = onClosed;
    this.catalog = new Catalog(options.classes);
    this.delivery = new Delivery(this.#logger);
    this.add("system", system);
  }

  /** Throws once the System is past `latest`. */
  check(latest: Phase = Phase.Closing): void {
    if (this.phase > latest) throw failure("SYSTEM_CLOSED", "The System is closed", "Create a new one.");
  }

  add(name: string | undefined, value: unknown, stated?: Type): void {
    this.check(Phase.Draining);
    if (value == null)
      throw failure("INVALID_ARGUMENT", `A component cannot be ${value}`, "Add any other value.", { property: name });
    if (name !== undefined && this.registry.names.has(name.toLowerCase())) throw duplicateName({ component: { name } });
    const { type, observed } = inspectValue(value, stated);
    const component = new Component(name ?? nameOfValue(value), type);
    Object.assign(component, { value, observed, named: name !== undefined, state: State.Built });
    this.registry.add(component);
    this.#built.push(component);
    if (this.load?.running.length) this.load.components.push(component);
    else this.#announce(this.#admit([component]));
  }

  addObserver(observer: object, stated?: Type): boolean {
    this.check();
    const added = this.delivery.add(observer, inspectValue(observer, stated).observed);
    if (added && this.load?.running.length) this.load.observers.push(observer);
    if (added) this.#announceOrHold(new ObserverAdded(observer));
    return added;
  }

  removeObserver(observer: object): boolean {
    this.check();
    const removed = this.delivery.remove(observer);
    if (removed) this.#announceOrHold(new ObserverRemoved(observer));
    return removed;
  }

  /** `serial` is that of the load that injects the consumer. */
  consumer(type: Type, serial?: number): (event: unknown) => void {
    const channel = this.delivery.channel(type);
    return (event) => this.fire(channel, event, serial);
  }

  fire(channel: Channel, event: unknown, serial?: number): void {
    const route = this.delivery.route(channel, event);
    if ((this.load === undefined && this.phase === Phase.Open) || this.mayDeliver(channel, event, serial))
      this.delivery.send(route, event);
  }

  /** Holds the event back, and says no, if it comes from a load that is still building. */
  mayDeliver(channel: Channel, event: unknown, serial?: number): boolean {
    this.check();
    const { load } = this;
    if (!load) return true;
    const isOwn = load.running.length > 0 || serial === this.#serial;
    const hold = isOwn || (serial === undefined && this.#systemIsInjected);
    if (hold) load.held.push([event, channel, !isOwn]);
    return !hold;
  }

  loadSync(settings: readonly Setting[]): void {
    this.check(Phase.Draining);
    if (!this.load?.running.length) this.#checkIdle("loadAsync");
    this.#run((planning) => this.#planLoad(settings, planning), settings);
  }

  async loadAsync(settings: readonly Setting[]): Promise<void> {
    this.check(Phase.Open);
    const earlier = this.#queue ?? (this.load && Promise.resolve());
    let release!: () => void;
    const turn = (this.#queue = new Promise<void>((resolve) => (release = resolve)));
    let events: HeldEvent[];
    try {
      if (earlier) await earlier;
      const [load, order] = this.#begin((planning) => this.#planLoad(settings, planning), true);
      await load.buildAsync(order);
      if (load.culprit) await this.#rollBack(load, true);
      events = this.#end(load, settings);
    } finally {
      // Released before the events are delivered: an observer may wait for another load, or for the close.
      if (this.#queue === turn) this.#queue = undefined;
      release();
    }
    await this.#announceAsync(events);
  }

  /** Auto-creates a component of the class, or gives `undefined` if the class cannot produce a `type`. */
  create(target: Class, type: Type): Component | undefined {
    this.check(Phase.Draining);
    let created: Component | undefined;
    this.#run((planning) => {
      created = autoCreate(target, type, planning);
      return plan(NONE, planning);
    });
    return created;
  }

  /** Builds a component of the current load ahead of its turn. */
  hasten(component: Component): void {
    this.#run(({ issues }) => {
      this.load!.checkNotBuilding(component, issues);
      return buildOrder([component], issues);
    });
  }

  close(): void {
    if (this.phase !== Phase.Open) return;
    this.#checkIdle("closeAsync");
    const blocker = toDispose(this.#built, NONE).find(needsAsyncDisposal);
    if (blocker)
      throw asyncRequired(blocker, "it can only be disposed asynchronously", 'Use closeAsync or "await using".');
    const errors: unknown[] = [];
    this.phase = Phase.Closing;
    this.#announce(this.#farewells());
    void this.#disposeAll(false, errors);
    this.#finishClosing(errors);
  }

  async closeAsync(): Promise<void> {
    if (this.phase !== Phase.Open) return this.#closing?.catch(() => {});
    this.phase = Phase.Draining;
    return (this.#closing = this.#closeInTurn());
  }

  async #closeInTurn(): Promise<void> {
    if (this.#queue ?? this.load) await this.#queue;
    this.phase = Phase.Closing;
    const errors: unknown[] = [];
    await this.#announceAsync(this.#farewells());
    await this.#disposeAll(true, errors);
    this.#finishClosing(errors);
  }

  #farewells(): HeldEvent[] {
    return [[new PixieClose()], ...this.#componentEvents(ComponentRemoved, "ComponentRemoved", this.#built).reverse()];
  }

  #disposeAll(preferAsync: boolean, errors: unknown[]): Promise<void> {
    const stopObserving = (value: unknown): unknown => this.delivery.remove(value as object);
    return dispose(toDispose(this.#built, NONE), preferAsync, (error) => errors.push(error), stopObserving);
  }

  #finishClosing(errors: readonly unknown[]): void {
    this.phase = Phase.Closed;
    this.#built.length = 0;
    this.registry.keepOnly(NONE);
    this.delivery.clear();
    this.#onClosed();
    if (errors.length) throw new CloseFailedError(errors);
  }

  #checkIdle(alternative: string): void {
    if (this.#queue ?? this.load)
      throw failure("LOAD_IN_PROGRESS", "A load is under way", `Use ${alternative}, which waits for it.`);
  }

  #planLoad(settings: readonly Setting[], planning: Planning): Component[] {
    const order = plan(settings, planning, this.#options.warnOnUnusedProperties);
    for (const { message } of planning.warnings) this.#logger.warn(message);
    return order;
  }

  #run(planner: (planning: Planning) => Component[], settings?: readonly Setting[]): void {
    const [load, order] = this.#begin(planner, false);
    load.build(order);
    if (load.culprit) void this.#rollBack(load, false);
    this.#announce(this.#end(load, settings));
  }

  /** Plans, and makes the load the current one. If the plan has problems it leaves no trace. */
  #begin(planner: (planning: Planning) => Component[], isAsync: boolean): [Load, Component[]] {
    const { registry, load: outer } = this;
    const serial = outer ? this.#serial : ++this.#serial;
    const planning = new Planning(registry, this.catalog, this.#converters);
    const load = new Load(registry.shared, this.#built, (type) => this.consumer(type, serial), outer);
    load.components = planning.components;
    try {
      const order = planner(planning);
      if (!isAsync) load.checkSync(order, planning.issues);
      if (planning.issues.length) throw new ConstructionFailedError(planning.issues);
      if (isAsync) this.#systemIsInjected = order.some((component) => needsOf(component).includes(registry.all[0]));
      this.load = load;
      return [load, order];
    } catch (error) {
      this.#forget(load);
      throw error;
    }
  }

  /** Takes the load's components out of the System, and returns those that were built, in that order. */
  #forget(load: Load): Component[] {
    const leaving = new Set(load.components);
    const built = this.#built.splice(0);
    for (const component of built) if (!leaving.has(component)) this.#built.push(component);
    this.registry.keepOnly(this.registry.all.filter((component) => !leaving.has(component)));
    this.registry.shared = load.shared;
    for (const observer of load.observers) this.delivery.remove(observer);
    return built.filter((component) => leaving.has(component));
  }

  #rollBack(load: Load, isAsync: boolean): Promise<void> {
    const report = (error: unknown): void => this.#logger.error("Disposal failed after a failed load", error);
    // What a component fires as it is disposed is the load's doing too.
    load.running.push(load.culprit!);
    const disposed = dispose(toDispose(this.#forget(load), this.#built), isAsync, report);
    load.running.pop();
    return disposed;
  }

  /** Throws if the load failed. Otherwise it makes the load's components part of the System, and returns what to announce. */
  #end(load: Load, settings?: readonly Setting[]): HeldEvent[] {
    const { outer, components, held, culprit } = load;
    this.load = outer;
    if (culprit) {
      this.#announce(held.filter(([, , maybeOutside]) => maybeOutside));
      throw new ConstructionFailedError(load.failures, culprit);
    }
    const loaded = (): HeldEvent[] => {
      if (!settings || !(outer || this.delivery.mayObserve("PixieLoad"))) return [];
      const texts = settings.filter(({ value }) => typeof value === "string");
      return [[new PixieLoad(new Map(texts.map(({ key, value }) => [key, value as string])))]];
    };
    if (outer) {
      outer.components = outer.components.concat(components);
      outer.observers = outer.observers.concat(load.observers);
      outer.held = outer.held.concat(held, loaded());
      return [];
    }
    this.registry.refine(load.refined.filter(([component]) => this.registry.all[component.position - 1] === component));
    return this.#admit(components).concat(held, loaded());
  }

  /** Lets components observe, and returns the events that say so. */
  #admit(components: readonly Component[]): HeldEvent[] {
    const events: HeldEvent[] = [];
    for (let index = 0; index < components.length; index++) {
      const { value, observed } = components[index];
      if (observed.length && this.delivery.add(value as object, observed))
        events.push([new ObserverAdded(value as object)]);
    }
    return events.concat(this.#componentEvents(ComponentAdded, "ComponentAdded", components));
  }

  #componentEvents(event: typeof ComponentAdded, name: string, components: readonly Component[]): HeldEvent[] {
    if (!this.delivery.mayObserve(name)) return [];
    return components
      .filter((component) => component !== this.registry.all[0])
      .map((component) => [
        new event(component.name, component.value),
        this.delivery.channel(ownType(name, [component.type])),
      ]);
  }

  #announceOrHold(event: unknown): void {
    if (this.load?.running.length) this.load.held.push([event]);
    else this.#announce([[event]]);
  }

  #announce(events: readonly HeldEvent[]): void {
    for (const [event, channel] of events) this.delivery.send(this.delivery.routeQuietly(event, channel), event);
  }

  async #announceAsync(events: readonly HeldEvent[]): Promise<void> {
    for (const [event, channel] of events)
      await this.delivery.sendAsync(this.delivery.routeQuietly(event, channel), event);
  }
}
