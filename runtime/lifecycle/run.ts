import { CircularReferencesError, ConstructionFailedError, asyncRequired } from "../errors.js";
import { collect } from "../plan/collections.js";
import { needsOf, type Component, type Input } from "../plan/steps.js";
import { inspectValue } from "../types/class-model.js";
import { emptyComponent, produce } from "./construction.js";
import type { Core } from "./core.js";
import { State, type Holdings, type Slot } from "./holdings.js";

/** One attempt to fill the slots of some steps. After a failure it starts no more. */
export class Run {
  /** What the producers threw. */
  readonly failures: Map<Component, unknown> = new Map();
  readonly #core: Core;
  readonly #holdings: Holdings;
  readonly #steps: readonly Component[];

  /** `steps` are in build order, and `holdings` has a slot for each of them and for all that they need. */
  constructor(core: Core, holdings: Holdings, steps: readonly Component[]) {
    this.#core = core;
    this.#holdings = holdings;
    this.#steps = steps;
  }

  /** What would keep `build` from finishing. */
  obstacles(): unknown[] {
    const { running } = this.#core.activity;
    const issues: unknown[] = [];
    for (const component of this.#steps) {
      const slot = this.#holdings.slotOf(component);
      if (slot.state !== State.Building) {
        const remedy = "Declare it, and load with System.create, loadAsync or buildAsync.";
        if (component.producer!.async) issues.push(asyncRequired(component, "its producer is asynchronous", remedy));
      } else if (running.includes(slot)) {
        const asker = this.#steps.find((step) => needsOf(step).includes(component));
        const members = running.slice(running.indexOf(slot)).map((member) => member.component);
        issues.push(new CircularReferencesError(members.concat(asker ?? [])));
      } else {
        issues.push(asyncRequired(component, "it is still being built", "Await the load first, or inject it."));
      }
    }
    return issues;
  }

  build(): void {
    const steps = this.#steps;
    for (let index = 0; index < steps.length; index++) void this.#start(steps[index]);
  }

  /** Starts each step as soon as its needs are built, and waits for all that it has started. */
  async buildAsync(): Promise<void> {
    const pending = new Map<Component, Promise<unknown>>();
    for (const step of this.#steps) {
      const waits = pending.size ? needsOf(step).flatMap((need) => pending.get(need) ?? []) : [];
      const started = waits.length ? Promise.all(waits).then(() => this.#start(step)) : this.#start(step);
      if (started) pending.set(step, started);
    }
    await Promise.all(pending.values());
  }

  /** Throws if a producer did. */
  check(): void {
    const { failures } = this;
    if (failures.size) throw new ConstructionFailedError([...failures.values()], [...failures.keys()]);
  }

  /** It returns a promise, which never rejects, if the slot is still being filled. */
  #start(step: Component): Promise<unknown> | undefined {
    if (this.failures.size) return undefined;
    const slot = this.#holdings.slotOf(step);
    try {
      // A producer that calls `get` may have had it built already.
      if (slot.state === State.Empty) this.#fill(slot);
    } catch (error) {
      this.failures.set(step, error);
    }
    return slot.pending && this.#watch(step, slot.pending);
  }

  #watch(step: Component, pending: Promise<void>): Promise<unknown> {
    return pending.catch((error: unknown) => this.failures.set(step, error));
  }

  #fill(slot: Slot): void {
    const { activity } = this.#core;
    const { inputs, producer } = slot.component;
    slot.state = State.Building;
    activity.enter(slot);
    try {
      const args = new Array<unknown>(inputs.length);
      for (let index = 0; index < args.length; index++) args[index] = this.#argument(inputs[index], slot);
      const made = produce(producer!, args);
      if (producer!.async) slot.pending = this.#finishLater(slot, made);
      else this.#finish(slot, made);
    } catch (error) {
      slot.state = State.Empty;
      throw error;
    } finally {
      activity.leave();
    }
  }

  #argument(input: Input, slot: Slot): unknown {
    const holdings = this.#holdings;
    switch (input.kind) {
      case "component":
        return holdings.slotOf(input).value;
      case "value":
        return input.value;
      case "collection":
        return collect(
          input.type,
          input.members,
          input.members.map((member) => holdings.slotOf(member).value),
        );
      case "event":
        return this.#core.announcer.consumerOf(input.type, slot.sender());
    }
    return undefined;
  }

  async #finishLater(slot: Slot, made: unknown): Promise<void> {
    try {
      this.#finish(slot, await made);
    } catch (error) {
      slot.state = State.Empty;
      throw error;
    } finally {
      slot.pending = undefined;
    }
  }

  #finish(slot: Slot, value: unknown): void {
    const { component, holdings } = slot;
    const { observed } = component.producer!;
    if (value == null) throw emptyComponent(component, value);
    if (observed) {
      slot.observed = observed;
      slot.isOwned = true;
    } else {
      // Of a factory's result, only the result tells what it is. It may be an object that the factory was given.
      const actual = inspectValue(value, component.type);
      const isGiven = component.inputs.some((input) => input.kind === "value" && input.value === value);
      slot.type = actual.type;
      slot.observed = actual.observed;
      slot.isOwned = !isGiven && !holdings.holds(value);
    }
    slot.value = value;
    slot.state = State.Built;
    holdings.built.push(slot);
  }
}
