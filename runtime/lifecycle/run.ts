import {
  CircularReferencesError,
  ConstructionFailedError,
  ScopeMismatchError,
  asyncRequired,
  failure,
  type PixieError,
} from "../errors.js";
import { cannotObserve } from "../plan/advice.js";
import { collect } from "../plan/collections.js";
import { needsOf, type Component, type Input } from "../plan/steps.js";
import { inspectValue, type Observed } from "../types/class-model.js";
import { unheardWarning } from "../types/copied-observers.js";
import { checkNotWrapped, emptyComponent, produce } from "./construction.js";
import type { Core } from "./core.js";
import { Slot, State, type Holdings } from "./holdings.js";
import { Transaction, asTransaction } from "./transaction.js";

export function checkNotRetired({ isRetired, component }: Slot): void {
  if (isRetired)
    throw failure("SYSTEM_CLOSED", "its System is closing, or its load failed", "Ask earlier.", { component });
}

/** Why what a factory made cannot be this singleton. */
function objectionTo(component: Component, observed: readonly Observed[], isScoped: boolean): PixieError | undefined {
  if (observed.length && component.status === "lazy") return cannotObserve(component);
  if (!isScoped) return undefined;
  const remedy = "Mark the factory's class @Scoped too, or remove @Scoped.";
  return new ScopeMismatchError("it is a singleton, but its factory made a scoped class", remedy, { component });
}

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

  /** What would keep the build from finishing. */
  obstacles(isAsync: boolean): unknown[] {
    const producing = this.#core.activity.producing();
    const issues: unknown[] = [];
    for (let index = 0; index < this.#steps.length; index++) {
      const component = this.#steps[index];
      const slot = this.#holdings.slotOf(component);
      if (slot.state === State.Building && producing.includes(slot)) {
        const asker = this.#steps.find((step) => needsOf(step).includes(component));
        const members = producing.slice(producing.indexOf(slot)).map((member) => member.component);
        issues.push(new CircularReferencesError(members.concat(asker ?? [])));
      } else if (!isAsync && slot.state === State.Building) {
        issues.push(asyncRequired(component, "it is still being built", "Await the load first, or inject it."));
      } else if (!isAsync && component.producer!.async) {
        const remedy = "Use getAsync, or declare it and load with System.create, loadAsync or buildAsync.";
        issues.push(asyncRequired(component, "its producer is asynchronous", remedy));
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
      checkNotRetired(slot);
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
    // Outside a load, too, a component's events wait until it is built.
    if (!slot.holdings.below) slot.holdEventsIn(new Transaction(slot.holdings));
    activity.enter(slot);
    try {
      const args = new Array<unknown>(inputs.length);
      for (let index = 0; index < args.length; index++) args[index] = this.#argument(inputs[index], slot);
      if (producer!.async) this.#produceAsync(slot, args);
      else this.#finish(slot, produce(producer!, args));
    } catch (error) {
      slot.state = State.Empty;
      throw error;
    } finally {
      activity.leave();
    }
    if (!producer!.async) this.#announce(slot);
  }

  #argument(input: Input, slot: Slot): unknown {
    const holdings = this.#holdings;
    switch (input.kind) {
      case "component":
        return holdings.slotOf(input).value;
      case "value":
        return input.again && this.#core.activity.sharesPlan ? input.again() : input.value;
      case "collection":
        return collect(
          input.type,
          input.members,
          input.members.map((member) => holdings.slotOf(member).value),
        );
      case "event":
        return this.#core.announcer.consumerOf(input.type, slot.sender());
      case "lazy":
      case "maker":
        return this.#core.activity.supplier!.supply(input, slot);
    }
    return undefined;
  }

  #produceAsync(slot: Slot, args: readonly unknown[]): void {
    const made = this.#core.activity.asyncProducers.follow(slot, () => produce(slot.component.producer!, args));
    slot.pending = this.#finishLater(slot, made);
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
    this.#announce(slot);
  }

  /** A load announces its own when it ends. */
  #announce(slot: Slot): void {
    const { announcer } = this.#core;
    if (slot.holdings.below) return;
    const held = asTransaction(slot.sender().load)?.held ?? [];
    slot.moveTo(slot.holdings);
    announcer.announce([...announcer.admit([slot]), ...held]);
  }

  #finish(slot: Slot, value: unknown): void {
    const { component, holdings } = slot;
    const { observed, isUndescribed } = component.producer!;
    if (value == null) throw emptyComponent(component, value);
    if (isUndescribed) checkNotWrapped(component, value, this.#core);
    if (observed) slot.isOwned = true;
    slot.observed = observed ?? this.#inspect(slot, value);
    slot.value = value;
    slot.state = State.Built;
    holdings.built.push(slot);
  }

  /** Of a factory's result, only the result tells what it is. It may be an object that the factory was given. */
  #inspect(slot: Slot, value: unknown): readonly Observed[] {
    const { component, holdings } = slot;
    const { rules, logger } = this.#core;
    const { type, observed, unheard, scoped } = inspectValue(value, component.type);
    const isGiven = component.inputs.some((input) => input.kind === "value" && !input.again && input.value === value);
    const isOwned = !isGiven && !holdings.holds(value);
    const warning = isOwned ? unheardWarning(unheard, { component }) : undefined;
    const refusal = isOwned && (objectionTo(component, observed, !!scoped) ?? (rules.strict && warning));
    if (refusal) {
      // It still has to be disposed.
      holdings.built.push(Object.assign(new Slot(component, holdings), { value, isOwned }));
      throw refusal;
    }
    if (warning) logger.warn(warning.message);
    slot.type = type;
    slot.isOwned = isOwned;
    return observed;
  }
}
