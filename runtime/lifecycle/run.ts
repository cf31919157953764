import { inspectValue } from "../types/class-model.js";
import { construct } from "./construction.js";
import type { Channel } from "../events/delivery.js";
import { CircularReferencesError, failure, type PixieError } from "../errors.js";
import { needsOf } from "../plan/order.js";
import { State, type Component } from "../plan/registry.js";
import type { Settings } from "../config/settings.js";
import type { Type } from "../types/type.js";

/** An event that waits for its load. One that may have come from outside the load outlives a failure. */
export type HeldEvent = readonly [event: unknown, channel?: Channel, maybeOutside?: boolean];

export function asyncRequired(component: Component, problem: string, remedy: string): PixieError {
  return failure("ASYNC_REQUIRED", problem, remedy, { component });
}

/** One load or auto-creation while it builds, and all that must be undone if it fails. */
export class Load {
  readonly held: HeldEvent[] = [];
  /** It gave the System itself to a component, which may fire events through it at any time. */
  injectsSystem: boolean = false;
  /** How to undo what its producers did to the observers. */
  readonly undo: (() => unknown)[] = [];
  /** Factory-made components, with the types that their results turned out to have. */
  readonly refined: [Component, Type][];
  /** What its producers threw. */
  readonly failures: Map<Component, unknown> = new Map();
  /** The producers that are on the call stack. */
  readonly running: Component[];

  constructor(
    /** In the order declared. Those that its producers add or auto-create on the way join them. */
    readonly components: Component[],
    /** The shared defaults from before. */
    readonly shared: Settings,
    /** The System's components in the order that they were finished. */
    readonly built: Component[],
    readonly consumerOf: (event: Type) => unknown,
    /** The load that was under way when this one began. This one becomes part of it. */
    readonly outer?: Load,
  ) {
    this.running = outer?.running ?? [];
    this.refined = outer?.refined ?? [];
  }

  /** Reports what would keep a synchronous build of `order` from finishing. */
  checkSync(order: readonly Component[], issues: unknown[]): void {
    for (let index = 0; index < order.length; index++) {
      const component = order[index];
      if (component.producer?.async) {
        issues.push(
          asyncRequired(
            component,
            "its producer is asynchronous",
            "Declare it, and load with System.create, loadAsync or buildAsync.",
          ),
        );
      }
      if (this.outer) for (const need of needsOf(component)) this.checkNotBuilding(need, issues, component);
    }
  }

  checkNotBuilding(need: Component, issues: unknown[], by?: Component): void {
    if (need.state !== State.Building) return;
    const from = this.running.indexOf(need);
    issues.push(
      from < 0
        ? asyncRequired(need, "it is still being built", "Await the load first, or inject it.")
        : new CircularReferencesError(this.running.slice(from).concat(by ?? [])),
    );
  }

  build(order: readonly Component[]): void {
    for (let index = 0; index < order.length && !this.failures.size; index++) this.#start(order[index]);
  }

  /** Starts each component as soon as its needs are built. After a failure it starts none, but waits for all. */
  async buildAsync(order: readonly Component[]): Promise<void> {
    const pending = new Map<Component, Promise<unknown>>();
    for (const component of order) {
      const waits = pending.size ? needsOf(component).flatMap((need) => pending.get(need) ?? []) : [];
      const started = waits.length ? Promise.all(waits).then(() => this.#start(component)) : this.#start(component);
      if (started) pending.set(component, started);
    }
    await Promise.all(pending.values());
  }

  #start(component: Component): Promise<void> | undefined {
    // A producer that calls `get` may have had it built already.
    if (this.failures.size || component.state !== State.Planned) return undefined;
    component.state = State.Building;
    this.running.push(component);
    try {
      const made = construct(component, this.consumerOf);
      if (component.producer!.async) {
        return Promise.resolve(made)
          .then((value) => this.#finish(component, value))
          .catch((error: unknown) => this.#fail(component, error));
      }
      this.#finish(component, made);
    } catch (error) {
      this.#fail(component, error);
    } finally {
      this.running.pop();
    }
    return undefined;
  }

  #finish(component: Component, value: unknown): void {
    const { method, observed } = component.producer!;
    if (value == null) {
      throw failure("EMPTY_COMPONENT", `${method}() produced ${value}`, "Return the component, or throw.", {
        component,
      });
    }
    component.value = value;
    component.state = State.Built;
    this.built.push(component);
    const actual = observed ? undefined : inspectValue(value, component.type);
    component.observed = observed ?? actual!.observed;
    if (actual) this.refined.push([component, actual.type]);
  }

  #fail(component: Component, error: unknown): void {
    if (component.state === State.Building) component.state = State.Planned;
    this.failures.set(component, error);
  }
}
