import { obstaclesTo } from "../engine/demand.js";
import { State } from "../engine/slot.js";
import { ConstructionFailedError, constructionFailed, failure } from "../errors.js";
import type { Pending } from "../events/delivery.js";
import { runInOrder, runWhenReady } from "../lifecycle/start-order.js";
import type { Known } from "../plan/draft.js";
import { lifetimesOf } from "../plan/linked-lifetimes.js";
import { Planner, type FiledPlan } from "../plan/planner.js";
import { sketch } from "../plan/steps.js";
import { inspectValue } from "../types/class-model.js";
import type { TypeSource } from "../types/type.js";
import type { Supplier } from "./activity.js";
import { hold } from "./additions.js";
import type { Core } from "./core.js";
import { needsAsyncDisposal } from "../lifecycle/disposal.js";
import type { Holdings, Singleton } from "./holdings.js";
import { abandon, disposeAbandoned } from "./rollback.js";
import { asTransaction, type Notice, type Transaction } from "./transaction.js";

/** The half of the linked code for lifetimes that runs what the other half planned. */
export interface LifetimeRunning {
  start(core: Core, loader: Loader): Supplier;
}

/** How the steps of a plan are built: at once, as their needs become ready, or only when they are asked for. */
type Pace = "sync" | "async" | "on demand";

export const USE_ASYNC = "Use getAsync, or declare it and load with System.create, loadAsync or buildAsync.";

/** Runs plans, all or nothing, and keeps loads from overlapping. */
export class Loader {
  readonly #core: Core;
  /** Settles when the last asynchronous load in line has finished building. */
  #queue: Promise<void> | undefined;
  /** The disposals of failed synchronous loads that are still going on. */
  readonly #cleanups: Set<Promise<void>> = new Set();
  /** What links the code for lifetimes, once that has been needed. */
  #lifetimes: TypeSource | undefined;

  constructor(core: Core) {
    this.#core = core;
  }

  /** The System as a plan sees it now. */
  known(): Known {
    const { rules, activity } = this.#core;
    const { visible, nextPosition } = activity;
    return {
      rules,
      registry: visible.registry,
      nextPosition,
      lifetimes: this.#lifetimes,
      made: activity.supplier?.made,
      isBuilt: (component) => component.position < nextPosition && visible.slotOf(component).state === State.Built,
    };
  }

  planner(): Planner {
    return new Planner(this.known());
  }

  /** What makes this System's makers and lazy functions. `source` links its code. */
  supplier(source: TypeSource): Supplier {
    const { activity } = this.#core;
    const lifetimes = lifetimesOf(source) as unknown as LifetimeRunning;
    this.#lifetimes = source;
    return activity.supplier ?? activity.engage(lifetimes.start(this.#core, this));
  }

  /** Builds a plan that was made just now, and publishes it. During a load it becomes part of that. */
  run(plan: FiledPlan, pace: Exclude<Pace, "async"> = "sync"): Holdings {
    const { activity, announcer } = this.#core;
    const [transaction, steps] = this.#begin(plan, pace);
    const failures = pace === "sync" ? runInOrder(steps) : [];
    activity.end();
    if (failures.length) {
      void this.#rollBack(transaction, false);
      throw constructionFailed(failures);
    }
    announcer.announce(this.#commit(transaction));
    return transaction;
  }

  /**
   * Plans when the loads that were asked for earlier have ended, then builds and publishes. `announceMore` follows the
   * load's own events at once, so that no later event, load or close can overtake it.
   */
  async runInTurn(makePlan: () => FiledPlan | undefined, announceMore?: () => unknown): Promise<void> {
    const { activity, announcer } = this.#core;
    const earlier = this.#queue ?? (activity.transaction && Promise.resolve());
    let release!: () => void;
    const turn = (this.#queue = new Promise<void>((resolve) => (release = resolve)));
    let notices: Notice[];
    try {
      if (earlier) await earlier;
      const plan = makePlan();
      if (!plan) return;
      const [transaction, steps] = this.#begin(plan, "async");
      const failures = await runWhenReady(steps);
      activity.end();
      if (failures.length) {
        await this.#rollBack(transaction, true);
        throw constructionFailed(failures);
      }
      notices = this.#commit(transaction);
    } finally {
      // The turn ends before the observers finish: one may wait for another load, or for the close.
      if (this.#queue === turn) this.#queue = undefined;
      release();
    }
    const pending: Pending = [];
    announcer.announce(notices, pending);
    await Promise.all([...pending, announceMore?.()]);
  }

  /** As `runInTurn`. But a producer cannot wait for its own load, so that what it may be asking for joins that load. */
  async runInTurnOrJoin(makePlan: () => FiledPlan | undefined): Promise<void> {
    const { activity } = this.#core;
    if (!activity.transaction || activity.isOutside()) return this.runInTurn(makePlan);
    const plan = makePlan();
    if (plan) this.run(plan, "on demand");
  }

  /** Throws if a load is under way, or with `orCleanup` the disposal of a failed one. */
  checkIdle(alternative: string, orCleanup: boolean): void {
    if (this.#queue || this.#core.activity.transaction || (orCleanup && this.#cleanups.size))
      throw failure("LOAD_IN_PROGRESS", "A load is under way", `Use ${alternative}, which waits for it.`);
  }

  /** Settles when the loads that were asked for have ended. There is no promise if none is under way. */
  drain(): Promise<unknown> | undefined {
    return this.#queue || this.#core.activity.transaction || this.#cleanups.size ? this.#awaitLoads() : undefined;
  }

  async #awaitLoads(): Promise<void> {
    // `getAsync` may join the line meanwhile.
    do await this.#queue;
    while (this.#queue);
    await Promise.all(this.#cleanups);
  }

  /** Gives the plan its slots and returns those of its steps, or throws its issues. */
  #begin(plan: FiledPlan, pace: Pace): [Transaction, Singleton[]] {
    const { activity } = this.#core;
    const doubted = this.#reportDoubts(plan);
    if (plan.lifetimes) this.supplier(plan.lifetimes);
    if (plan.injectsSystem || plan.lifetimes) activity.producers.mayCallBack = true;
    const transaction = activity.begin(plan.components.length);
    transaction.injectsSystem = pace === "async" && plan.injectsSystem;
    this.#furnish(transaction, plan, pace);
    const steps = (transaction.steps = plan.steps.map((step) => transaction.slotOf(step)));
    const obstacles = pace === "on demand" ? [] : obstaclesTo(steps, pace === "sync" ? USE_ASYNC : undefined);
    const issues = [...plan.issues, ...doubted, ...obstacles.map(({ error }) => error)];
    if (!issues.length) return [transaction, steps];
    activity.end();
    throw new ConstructionFailedError(issues);
  }

  /** It returns the warnings that fail the load. */
  #reportDoubts({ components, warnings, tolerated, isStrict }: FiledPlan): readonly unknown[] {
    const { doubts } = this.#core;
    // An untyped object that stands for a declaration has the type of that.
    const postponed = doubts.take((position) => components.some(({ double }) => double?.position === position));
    const doubted = doubts.judge([...postponed, ...warnings], isStrict);
    for (const { message } of tolerated) doubts.log(message);
    return doubted;
  }

  #furnish(transaction: Transaction, plan: FiledPlan, pace: Pace): void {
    const { activity, singletons } = this.#core;
    transaction.planned = plan.registry;
    transaction.borrowed = plan.borrowed;
    plan.components.forEach((component) => transaction.add(component, singletons));
    for (const component of pace === "on demand" ? [...plan.steps, ...plan.deferred] : plan.deferred)
      transaction.deferred.push(transaction.slotOf(component));
    for (const [value, stated] of plan.guests) {
      const { type, observed } = inspectValue(value, stated);
      hold(transaction.add(sketch(activity.reserve(1), "given", "", type), singletons), value, observed);
    }
    for (const [component, { value, stated }] of plan.doubles)
      hold(transaction.slotOf(component), value, inspectValue(value, stated).observed);
    transaction.share(plan.shared);
  }

  /** Hands the transaction down, to the outer one or to the System, and returns what to announce. */
  #commit(transaction: Transaction): Notice[] {
    const { below, slots, held, undo } = transaction;
    const { activity, announcer } = this.#core;
    const outer = asTransaction(below);
    below.absorb(transaction, outer ? undefined : transaction.planned);
    if (outer && !activity.isOutside()) {
      for (const step of undo) outer.undo.push(step);
      for (const notice of held) outer.held.push(notice);
      return [];
    }
    // What an outside caller has made takes effect now, whatever becomes of the load that happens to be under way.
    if (outer) slots.forEach((slot) => outer.lent.add(slot));
    return announcer.admit(slots.filter(({ state }) => state === State.Built)).concat(held);
  }

  /** A synchronous load cannot wait for an asynchronous disposal, so that closing has to. */
  #rollBack(transaction: Transaction, isAsync: boolean): Promise<void> {
    const order = abandon(transaction, this.#core);
    const outlasts = !isAsync && order.some(needsAsyncDisposal);
    const disposed = disposeAbandoned(order, isAsync, this.#core);
    if (outlasts) {
      this.#cleanups.add(disposed);
      void disposed.then(() => this.#cleanups.delete(disposed));
    }
    return disposed;
  }
}
