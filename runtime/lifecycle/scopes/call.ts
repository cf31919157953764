import {
  CircularReferencesError,
  ConstructionFailedError,
  asyncRequired,
  failure,
  type PixieError,
} from "../../errors.js";
import { cannotObserve } from "../../plan/advice.js";
import { collect } from "../../plan/collections.js";
import { scopeRequired } from "../../plan/makers/faults.js";
import { buildOrder } from "../../plan/order.js";
import {
  componentsIn,
  needsOf,
  type ArgumentInput,
  type Component,
  type Input,
  type MakerInput,
} from "../../plan/steps.js";
import { inspectValue } from "../../types/class-model.js";
import { NONE } from "../../types/type.js";
import { emptyComponent, produce } from "../construction.js";
import type { Core } from "../core.js";
import { isDisposable, type Leaving } from "../disposal.js";
import type { Sender } from "../holdings.js";
import { Trail } from "../trail.js";
import { asTransaction, type Notice } from "../transaction.js";
import { lazyFunction, type Source } from "./lazy.js";
import { requiredArguments, singletonsAmong, type Recipe, type Step } from "./recipe.js";
import type { Singletons } from "./singletons.js";
import { Waits } from "./waits.js";

/** What a call needs of its maker. */
export interface CallHost {
  readonly core: Core;
  readonly recipe: Recipe;
  readonly singletons: Singletons;
  /** That of the maker's holder: while its load is under way, the events of a call wait for that too. */
  readonly sender: Sender | undefined;
  missingArgument(index: number): PixieError;
  /** Disposes something that no scope will. */
  discard(leaving: Leaving): void;
  /** The function for a maker that is injected into something that the call makes. */
  innerMaker(plan: MakerInput): unknown;
}

/** Stands in the cell of an instance while its producer is at work. */
const BUILDING = Symbol();

const enum Stage {
  Opening,
  Open,
  Closing,
  Closed,
}

function closedScope(): PixieError {
  return failure("SCOPE_CLOSED", "The scope is closed", "Use what it made before it closes, or open another.");
}

type Constructor = new (...args: unknown[]) => unknown;

/** Most constructors take few arguments, and are called far sooner without an array for them. */
function construct(target: Constructor, cells: readonly unknown[], from: readonly number[]): unknown {
  switch (from.length) {
    case 0:
      return new target();
    case 1:
      return new target(cells[from[0]]);
    case 2:
      return new target(cells[from[0]], cells[from[1]]);
    case 3:
      return new target(cells[from[0]], cells[from[1]], cells[from[2]]);
    case 4:
      return new target(cells[from[0]], cells[from[1]], cells[from[2]], cells[from[3]]);
  }
  return new target(...from.map((cell) => cells[cell]));
}

/** The instances of one call of a maker, and the building of them. */
export class Call implements Source {
  /** The steps whose instances are the call's own, in the order that they were finished. */
  owned: readonly Step[] = NONE;
  /** The asynchronous producers at work. Each promise settles as its producer does. */
  pending: Map<Step, Promise<void>> | undefined;
  /** What was made and then refused. It is disposed before the rest. */
  refused: Leaving[] | undefined;
  #stage: Stage = Stage.Opening;
  /** While it closes, a disposer may have a `Lazy` build any step but these, whose turn has passed. */
  #retired: Set<Step> | undefined;
  /** The events that wait for the call to succeed. There are none after that. */
  #held: Notice[] | undefined;
  #trails: Map<Component, Trail> | undefined;
  #waits: Waits | undefined;

  constructor(
    readonly host: CallHost,
    readonly cells: unknown[],
  ) {
    this.#held = host.recipe.hasEvents ? [] : undefined;
  }

  beginClosing(): void {
    this.#stage = Stage.Closing;
  }

  retire(step: Step): void {
    (this.#retired ??= new Set()).add(step);
  }

  endClosing(): void {
    this.#stage = Stage.Closed;
  }

  /** The call has made its root, and its events may go out. */
  succeed(): void {
    this.#stage = Stage.Open;
    const held = this.#held;
    this.#held = undefined;
    if (!held) return;
    const { core, sender } = this.host;
    const load = asTransaction(sender?.load);
    if (load) for (const notice of held) load.held.push({ ...notice, sender });
    else core.announcer.announce(held);
  }

  isBuilt({ cell }: Step): boolean {
    return this.cells[cell] !== undefined && this.cells[cell] !== BUILDING;
  }

  /** Builds the steps that every call begins with. Their singletons must be in the cells. */
  open(): void {
    const { opening, isStraight, plan, rootCell } = this.host.recipe;
    if (!isStraight) return this.build(opening);
    const { cells } = this;
    let index = 0;
    try {
      for (; index < opening.length; index++) {
        const step = opening[index];
        const value = construct(step.producer.class as Constructor, cells, step.sources!);
        if (!plan.returnsScope && step.cell !== rootCell) this.#checkNotDisposable(step, value);
        cells[step.cell] = value;
      }
      this.owned = opening;
    } catch (error) {
      this.owned = opening.slice(0, index);
      throw new ConstructionFailedError([error], [opening[index].component]);
    }
  }

  /** The singletons that the steps need must be in the cells. */
  build(steps: readonly Step[]): void {
    const { cells } = this;
    let index = 0;
    try {
      for (; index < steps.length; index++) {
        const step = steps[index];
        // A constructor that called a `Lazy` may have had it built already.
        if (cells[step.cell] === undefined) this.#finish(step, this.#produce(step));
      }
    } catch (error) {
      cells[steps[index].cell] = undefined;
      throw new ConstructionFailedError([error], [steps[index].component]);
    }
  }

  /** Starts each step as soon as its needs are built. After a failure it starts none, but waits for all. */
  async buildAsync(steps: readonly Step[]): Promise<void> {
    const failures = new Map<Component, unknown>();
    const started = new Map<Component, Promise<unknown>>();
    for (const step of steps) {
      const waits = started.size ? needsOf(step.component).flatMap((need) => started.get(need) ?? []) : [];
      const building = waits.length
        ? Promise.all(waits).then(() => this.#start(step, failures))
        : this.#start(step, failures);
      if (building) started.set(step.component, building);
    }
    await Promise.all(started.values());
    if (failures.size) throw new ConstructionFailedError([...failures.values()], [...failures.keys()]);
  }

  obtain(input: Input): unknown {
    const { singletons, recipe } = this.host;
    if (this.#isAtHand(input)) return this.valueOf(input);
    const steps = this.#stepsFor(input);
    for (const { component, producer, cell } of steps) {
      const isBuilding = this.cells[cell] === BUILDING;
      if (isBuilding && (!producer.async || this.#askers().includes(component)))
        throw new CircularReferencesError([...new Set([component, steps[steps.length - 1].component])]);
      if (producer.async)
        throw asyncRequired(component, "its producer is asynchronous", "Use getAsync, or Lazy<Promise<T>>.");
    }
    for (const singleton of this.#singletonsFor(steps, input)) singletons.obtain(singleton);
    recipe.fill(this.cells);
    this.build(steps);
    return this.valueOf(input);
  }

  async prepare(input: Input): Promise<void> {
    const { singletons, recipe } = this.host;
    if (this.#isAtHand(input)) return;
    const steps = this.#stepsFor(input);
    const needed = steps.map(({ component }) => component);
    const underConstruction = steps.filter((step) => this.cells[step.cell] === BUILDING && !this.pending?.has(step));
    const askers = [...this.#askers(), ...underConstruction.map(({ component }) => component)];
    await (this.#waits ??= new Waits()).during(askers, needed, async () => {
      await singletons.prepareAll(this.#singletonsFor(steps, input));
      if (!steps.every((step) => this.#mayBuild(step))) throw closedScope();
      recipe.fill(this.cells);
      await this.buildAsync(steps);
    });
  }

  /** As `obtain`, of an input whose components are built. */
  valueOf(input: Input): unknown {
    const { host } = this;
    switch (input.kind) {
      case "argument":
        return this.#argument(input);
      case "value":
        return input.again ? input.again() : input.value;
      case "component":
        if (input.status === "made") return this.cells[host.recipe.steps.get(input)!.cell];
        return host.singletons.obtain(input);
      case "collection":
        return collect(
          input.type,
          input.members,
          input.members.map((member) => this.valueOf(member)),
        );
      case "event":
        return this.#consumerOf(input);
      case "maker":
        return host.innerMaker(input);
      case "lazy":
        return lazyFunction(input, this);
    }
    return undefined;
  }

  checkOpen(): void {
    if (this.#stage === Stage.Closed) throw closedScope();
    this.host.core.activity.check();
  }

  #mayBuild(step: Step): boolean {
    const isSpared = this.#stage === Stage.Closing && this.host.recipe.hasLazy && !this.#retired?.has(step);
    return this.#stage < Stage.Closing || isSpared;
  }

  /** Whether the input is one of the call's instances, and built. */
  #isAtHand(input: Input): boolean {
    const step = this.host.recipe.steps.get(input as Component);
    return step !== undefined && this.isBuilt(step);
  }

  #stepsFor(input: Input): Step[] {
    const { steps } = this.host.recipe;
    const isSettled = (component: Component): boolean => !steps.has(component) || this.isBuilt(steps.get(component)!);
    const unbuilt = buildOrder(componentsIn(input), isSettled, []).map((component) => steps.get(component)!);
    if (!unbuilt.every((step) => this.#mayBuild(step))) throw closedScope();
    const missing = unbuilt
      .flatMap(({ component }) => requiredArguments(component))
      .find((index) => this.cells[index] == null);
    if (missing !== undefined) throw this.host.missingArgument(missing);
    return unbuilt;
  }

  #singletonsFor(steps: readonly Step[], input: Input): Component[] {
    return singletonsAmong([...steps.flatMap(({ component }) => needsOf(component)), ...componentsIn(input)]);
  }

  /** The components whose asynchronous producers led to the code that runs now. */
  #askers(): Component[] {
    return [...(this.#trails ?? [])].filter(([, trail]) => trail.isInside()).map(([component]) => component);
  }

  #argument({ index, fallback, takesNull }: ArgumentInput): unknown {
    const given = this.cells[index];
    if (given != null || (given === null && takesNull)) return given;
    if (!fallback) throw this.host.missingArgument(index);
    return this.valueOf(fallback);
  }

  #consumerOf({ type }: Input & { kind: "event" }): unknown {
    const { announcer } = this.host.core;
    const channel = announcer.delivery.channel(type);
    return (event: unknown): void => {
      if (this.#held) this.#held.push({ event, channel });
      else announcer.fire(channel, event, this.host.sender);
    };
  }

  #produce({ component, producer, cell, sources }: Step): unknown {
    const { cells } = this;
    cells[cell] = BUILDING;
    if (sources !== undefined && producer.method === undefined)
      return construct(producer.class as Constructor, cells, sources);
    return produce(
      producer,
      sources?.map((source) => cells[source]) ?? component.inputs.map((input) => this.valueOf(input)),
    );
  }

  /** It returns a promise, which never rejects, if the step is still being built. */
  #start(step: Step, failures: Map<Component, unknown>): Promise<unknown> | undefined {
    if (failures.size) return undefined;
    const fail = (error: unknown): unknown => failures.set(step.component, error);
    if (this.cells[step.cell] !== undefined) return this.pending?.get(step)?.catch(fail);
    try {
      if (!this.#mayBuild(step)) throw closedScope();
      if (step.producer.async) return this.#startAsync(step).catch(fail);
      this.#finish(step, this.#produce(step));
    } catch (error) {
      this.cells[step.cell] = undefined;
      fail(error);
    }
    return undefined;
  }

  #startAsync(step: Step): Promise<void> {
    const trail = step.mayDeadlock ? new Trail() : undefined;
    if (trail) (this.#trails ??= new Map()).set(step.component, trail);
    const made = trail ? trail.follow(async () => this.#produce(step)) : this.#produce(step);
    const finished = this.#finishLater(step, made, trail);
    (this.pending ??= new Map()).set(step, finished);
    return finished;
  }

  async #finishLater(step: Step, made: unknown, trail: Trail | undefined): Promise<void> {
    try {
      this.#finish(step, await made);
    } catch (error) {
      this.cells[step.cell] = undefined;
      throw error;
    } finally {
      this.pending!.delete(step);
      this.#trails?.delete(step.component);
      trail?.end();
    }
  }

  #finish(step: Step, value: unknown): void {
    const { recipe } = this.host;
    if (step.producer.method === undefined || this.#checkProduct(step, value)) {
      if (!recipe.plan.returnsScope && step.cell !== recipe.rootCell) this.#checkNotDisposable(step, value);
      this.#own(step);
    }
    this.cells[step.cell] = value;
  }

  #checkNotDisposable(step: Step, value: unknown): void {
    if (isDisposable(value)) this.#refuse(step, value, scopeRequired(step.component));
  }

  #own(step: Step): void {
    // Until now the list may be one that the recipe shares with every call.
    if (this.owned === NONE || this.owned === this.host.recipe.opening) this.owned = [...this.owned];
    (this.owned as Step[]).push(step);
  }

  /** Checks what a factory returned, and says whether it is the call's own: it may be something that it was given. */
  #checkProduct(step: Step, value: unknown): boolean {
    const { component } = step;
    if (value == null) throw emptyComponent(component, value);
    const observes = inspectValue(value).observed.length > 0;
    if (!observes && !isDisposable(value)) return true;
    if (this.cells.includes(value) || this.host.core.activity.visible.holds(value)) return false;
    if (observes) this.#refuse(step, value, cannotObserve(component));
    return true;
  }

  #refuse({ component }: Step, value: unknown, error: unknown): never {
    const leaving = { component, value, isOwned: true };
    if (this.#stage === Stage.Opening) (this.refused ??= []).push(leaving);
    else this.host.discard(leaving);
    throw error;
  }
}
