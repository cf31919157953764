import { readSettings, type Properties, type Setting } from "../config/settings.js";
import { constructionFailed, type ConstructionFailedError } from "../errors.js";
import { PixieLoad } from "../events/built-in.js";
import { closeQuietly, closeQuietlyAsync } from "../lifecycle/closing.js";
import { PlanMemo } from "../plan/memo.js";
import { planLoad, type FiledPlan } from "../plan/planner.js";
import { Phase } from "./activity.js";
import type { Core } from "./core.js";
import type { Loader } from "./loader.js";
import type { Shutdown } from "./shutdown.js";
import { asyncLoadObservers } from "./load-observers.js";

/** What a builder or `loadSystem` may pass along with its settings. */
interface Extras {
  /** That of a builder that has been built before. */
  readonly memo?: unknown;
  /** This load is strict, though the System is not. */
  readonly isStrict?: unknown;
}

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
    const { activity, announcer, doubts } = this.#core;
    activity.check(Phase.Draining);
    if (!activity.caller()) this.#loader.checkIdle("loadAsync", false);
    const plan = this.#plan(settings, properties);
    this.#loader.run(doubts.isStrict ? refusingAsyncObservers(plan) : plan);
    const event = this.#loadEvent(settings, plan);
    if (event) announcer.announce([{ event }]);
    const failed = this.#failure(event, properties);
    if (!failed) return;
    closeQuietly(this.#shutdown, this.#core.logger);
    throw failed;
  }

  async loadAsync(properties: Properties): Promise<void> {
    const settings = readSettings(properties);
    const { activity, announcer } = this.#core;
    activity.check(Phase.Open);
    let plan: FiledPlan;
    let event: PixieLoad | undefined;
    await this.#loader.runInTurn(
      () => (plan = this.#plan(settings, properties)),
      () => {
        event = this.#loadEvent(settings, plan);
        return event && announcer.loadObservers.track(() => announcer.announceAsync(event), true);
      },
    );
    const failed = this.#failure(event, properties);
    if (!failed) return;
    await closeQuietlyAsync(this.#shutdown, this.#core.logger);
    throw failed;
  }

  #plan(settings: readonly Setting[], properties: Properties): FiledPlan {
    const { memo, isStrict } = properties as Extras;
    const known = this.#loader.known();
    const kept = memo instanceof PlanMemo ? memo.planFor(settings, known) : undefined;
    if (kept) this.#core.activity.sharePlan();
    const plan = kept ?? planLoad(settings, known);
    return isStrict === true ? { ...plan, isStrict } : plan;
  }

  /** None if nobody would hear it, since it copies every property. */
  #loadEvent(settings: readonly Setting[], plan: FiledPlan): PixieLoad | undefined {
    const { activity, announcer } = this.#core;
    if (!activity.transaction && !announcer.delivery.mayObserve("PixieLoad")) return undefined;
    const off = keysSwitchedOff(plan);
    const texts = settings.filter(({ key, value }) => typeof value === "string" && !off.has(key.toLowerCase()));
    return new PixieLoad(new Map(texts.map(({ key, value }) => [key, value as string])));
  }

  /** The error of a strict load in which an observer of `PixieLoad` has failed. */
  #failure(event: PixieLoad | undefined, properties: Properties): ConstructionFailedError | undefined {
    const { announcer, doubts } = this.#core;
    const failures = announcer.loadObservers.takeFailures(event);
    const isStrict = doubts.isStrict || (properties as Extras).isStrict === true;
    if (!isStrict || !failures.length) return undefined;
    announcer.loadObservers.hasFailedLoad = true;
    return constructionFailed(failures);
  }
}

/** The names of the components that are switched off, and the keys of their properties, in lower case. */
function keysSwitchedOff({ components }: FiledPlan): Set<string> {
  const off = components.filter(({ status }) => status === "off");
  const keys = off.flatMap(({ name, settings }) => [name, ...(settings?.spellings().map(([, { key }]) => key) ?? [])]);
  return new Set(keys.map((key) => key.toLowerCase()));
}

/** The plan, with an issue for each `async` method that observes `PixieLoad`. */
function refusingAsyncObservers(plan: FiledPlan): FiledPlan {
  const refusals = asyncLoadObservers(plan.steps);
  return { ...plan, issues: [...plan.issues, ...refusals] };
}
