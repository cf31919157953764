import type { Setting } from "../config/settings.js";
import { ConstructionFailedError, failure } from "../errors.js";
import { PixieLoad } from "../events/built-in.js";
import type { Pending } from "../events/delivery.js";
import type { Known } from "../plan/draft.js";
import { planLoad } from "../plan/planner.js";
import { needsOf, type Plan } from "../plan/steps.js";
import { Phase } from "./activity.js";
import type { Core } from "./core.js";
import { disposalOrder, dispose, needsAsyncDisposal } from "./disposal.js";
import { State, type Holdings } from "./holdings.js";
import { Run } from "./run.js";
import { asTransaction, type Notice, type Transaction } from "./transaction.js";

/** Runs plans, all or nothing, and keeps loads from overlapping. */
export class Loader {
  readonly #core: Core;
  /** Settles when the last asynchronous load in line has finished building. */
  #queue: Promise<void> | undefined;
  /** The disposals of failed synchronous loads that are still going on. */
  readonly #cleanups: Set<Promise<void>> = new Set();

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
      isBuilt: (component) => component.position < nextPosition && visible.slotOf(component).state === State.Built,
    };
  }

  load(settings: readonly Setting[]): void {
    const { activity, announcer } = this.#core;
    activity.check(Phase.Draining);
    if (!activity.caller()) this.checkIdle("loadAsync", false);
    this.run(planLoad(settings, this.known()));
    const event = this.#loadEvent(settings);
    if (event) announcer.announce([{ event }]);
  }

  async loadAsync(settings: readonly Setting[]): Promise<void> {
    const { activity, announcer } = this.#core;
    activity.check(Phase.Open);
    const earlier = this.#queue ?? (activity.transaction && Promise.resolve());
    let release!: () => void;
    const turn = (this.#queue = new Promise<void>((resolve) => (release = resolve)));
    let notices: Notice[];
    try {
      if (earlier) await earlier;
      const [transaction, run] = this.#begin(planLoad(settings, this.known()), true);
      await run.buildAsync();
      activity.end();
      if (run.failures.size) await this.#rollBack(transaction, true);
      run.check();
      notices = this.#commit(transaction);
    } finally {
      // The turn ends before the observers finish: one may wait for another load, or for the close.
      if (this.#queue === turn) this.#queue = undefined;
      release();
    }
    // Nothing is awaited up to PixieLoad, so that no later event, load or close can overtake these.
    const pending: Pending = [];
    announcer.announce(notices, pending);
    const event = this.#loadEvent(settings);
    await Promise.all([...pending, event && announcer.announceAsync(event)]);
  }

  /** Builds a plan that was made just now, and publishes it. During a load it becomes part of that. */
  run(plan: Plan): Holdings {
    const { activity, announcer } = this.#core;
    const [transaction, run] = this.#begin(plan, false);
    run.build();
    activity.end();
    if (run.failures.size) void this.#rollBack(transaction, false);
    run.check();
    announcer.announce(this.#commit(transaction));
    return transaction;
  }

  /** Throws if a load is under way, or with `orCleanup` the disposal of a failed one. */
  checkIdle(alternative: string, orCleanup: boolean): void {
    if (this.#queue || this.#core.activity.transaction || (orCleanup && this.#cleanups.size))
      throw failure("LOAD_IN_PROGRESS", "A load is under way", `Use ${alternative}, which waits for it.`);
  }

  /** Settles when the loads that were asked for have ended. There is no promise if none is under way. */
  drain(): Promise<unknown> | undefined {
    if (!this.#queue && !this.#core.activity.transaction && !this.#cleanups.size) return undefined;
    return Promise.resolve(this.#queue).then(() => Promise.all(this.#cleanups));
  }

  /** Gives the plan its slots, or throws its issues. */
  #begin(plan: Plan, isAsync: boolean): [Transaction, Run] {
    const { activity, logger } = this.#core;
    const { components, steps } = plan;
    for (const { message } of plan.warnings) logger.warn(message);
    const transaction = activity.begin(components.length);
    for (const component of components) transaction.add(component);
    transaction.share(plan.shared);
    transaction.injectsSystem = isAsync && steps.some((step) => needsOf(step).some(({ position }) => position === 0));
    const run = new Run(this.#core, transaction, steps);
    const issues = isAsync ? plan.issues : plan.issues.concat(run.obstacles());
    if (!issues.length) return [transaction, run];
    activity.end();
    throw new ConstructionFailedError(issues);
  }

  /** Hands the transaction to the outer one or to the System, and returns what to announce. */
  #commit(transaction: Transaction): Notice[] {
    const { below, components, held, undo } = transaction;
    below.absorb(transaction);
    const outer = asTransaction(below);
    if (!outer) return this.#core.announcer.admit(components.map((component) => below.slotOf(component))).concat(held);
    for (const step of undo) outer.undo.push(step);
    for (const notice of held) outer.held.push(notice);
    return [];
  }

  /** Disposes what the transaction built. A synchronous load cannot wait for all of that, so that closing has to. */
  #rollBack(transaction: Transaction, isAsync: boolean): Promise<void> {
    const { activity, announcer, logger } = this.#core;
    for (const undo of transaction.undo.reverse()) undo();
    announcer.announce(transaction.held.filter(({ mayBeOutside }) => mayBeOutside));
    const leaving = disposalOrder(transaction);
    const disposed = dispose(
      leaving,
      isAsync,
      (error, { component }) => logger.error(`Disposing "${component.name}" of a failed load failed`, error),
      (call, slot) => {
        // What a component fires as it is disposed is the load's doing too.
        activity.enter(slot);
        try {
          return call();
        } finally {
          activity.leave();
        }
      },
    );
    if (!isAsync && leaving.some(needsAsyncDisposal)) {
      this.#cleanups.add(disposed);
      void disposed.then(() => this.#cleanups.delete(disposed));
    }
    return disposed;
  }

  /** None if nobody would hear it, since it copies every property. */
  #loadEvent(settings: readonly Setting[]): PixieLoad | undefined {
    const { activity, announcer } = this.#core;
    if (!activity.transaction && !announcer.delivery.mayObserve("PixieLoad")) return undefined;
    const texts = settings.filter(({ value }) => typeof value === "string");
    return new PixieLoad(new Map(texts.map(({ key, value }) => [key, value as string])));
  }
}
