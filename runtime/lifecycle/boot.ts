import { readSettings, type Properties, type Setting } from "../config/settings.js";
import { OWN } from "../descriptor.js";
import { ConstructionFailedError } from "../errors.js";
import { PixieLoad } from "../events/built-in.js";
import { observedBy } from "../plan/advice.js";
import { PlanMemo } from "../plan/memo.js";
import { planLoad, type FiledPlan } from "../plan/planner.js";
import type { Class, Type } from "../types/type.js";
import { Phase } from "./activity.js";
import type { Core } from "./core.js";
import type { Loader } from "./loader.js";
import type { Shutdown } from "./shutdown.js";
import { asyncObserver } from "./load-observers.js";

/** A whole load of settings: plan, build, `PixieLoad`, and under `strict` the close if an observer of that fails. */
export class Boot {
  readonly #core: Core;
  readonly #loader: Loader;
  readonly #shutdown: Shutdown;

  constructor(core: Core, loader: Loader, shutdown: Shutdown) {
    this.#core = core;
    this.#loader = loader;
    this.#shutdown = shutdown;
  }

  load(properties: Properties): void {
    const settings = readSettings(properties);
    const { activity, announcer, rules } = this.#core;
    activity.check(Phase.Draining);
    if (!activity.caller()) this.#loader.checkIdle("loadAsync", false);
    const plan = this.#plan(settings, properties);
    this.#loader.run(rules.strict ? refusingAsyncObservers(plan) : plan);
    const event = this.#loadEvent(settings);
    if (event) announcer.announce([{ event }]);
    const failed = this.#failure(event);
    if (!failed) return;
    try {
      this.#shutdown.close();
    } catch (error) {
      // Unless a disposer threw, it was refused because something has to be awaited.
      if (activity.phase === Phase.Open) void this.#closeQuietly();
      else this.#logCloseFailure(error);
    }
    throw failed;
  }

  async loadAsync(properties: Properties): Promise<void> {
    const settings = readSettings(properties);
    const { activity, announcer } = this.#core;
    activity.check(Phase.Open);
    let event: PixieLoad | undefined;
    await this.#loader.runInTurn(
      () => this.#plan(settings, properties),
      () => {
        event = this.#loadEvent(settings);
        return event && announcer.loadObservers.track(() => announcer.announceAsync(event), true);
      },
    );
    const failed = this.#failure(event);
    if (!failed) return;
    await this.#closeQuietly();
    throw failed;
  }

  /** The properties of a builder that has been built before come with its memo. */
  #plan(settings: readonly Setting[], properties: Properties): FiledPlan {
    const { memo } = properties as { memo?: unknown };
    const known = this.#loader.known();
    const kept = memo instanceof PlanMemo ? memo.planFor(settings, known) : undefined;
    if (kept) this.#core.activity.sharePlan();
    return kept ?? planLoad(settings, known);
  }

  /** None if nobody would hear it, since it copies every property. */
  #loadEvent(settings: readonly Setting[]): PixieLoad | undefined {
    const { activity, announcer } = this.#core;
    if (!activity.transaction && !announcer.delivery.mayObserve("PixieLoad")) return undefined;
    const texts = settings.filter(({ value }) => typeof value === "string");
    return new PixieLoad(new Map(texts.map(({ key, value }) => [key, value as string])));
  }

  #failure(event: PixieLoad | undefined): ConstructionFailedError | undefined {
    const { announcer, rules } = this.#core;
    const failures = announcer.loadObservers.takeFailures(event);
    if (!rules.strict || !failures.length) return undefined;
    return new ConstructionFailedError(
      failures.map(({ error }) => error),
      failures,
    );
  }

  #closeQuietly(): Promise<void> {
    return this.#shutdown.closeAsync().catch((error: unknown) => this.#logCloseFailure(error));
  }

  #logCloseFailure(error: unknown): void {
    this.#core.logger.error("Closing after a failed load failed", error);
  }
}

function mentionsPixieLoad({ id, args }: Type): boolean {
  return id === `${OWN}PixieLoad` || args.some(mentionsPixieLoad);
}

function isAsyncMethod({ prototype }: Class, method: string): boolean {
  return Object(prototype)[method]?.[Symbol.toStringTag] === "AsyncFunction";
}

/** The plan, with an issue for each `async` method that observes `PixieLoad`. */
function refusingAsyncObservers(plan: FiledPlan): FiledPlan {
  const refusals = plan.steps.flatMap((step) =>
    observedBy(step)
      .filter(([method, type]) => mentionsPixieLoad(type) && isAsyncMethod(step.producer!.class, method))
      .map(([method]) => asyncObserver(step, method)),
  );
  return { ...plan, issues: [...plan.issues, ...refusals] };
}
