import type { Host } from "../../engine/call.js";
import { closingOrder, withLatecomers } from "../../engine/closing-order.js";
import { lazy, lazyAsync } from "../../engine/lazy.js";
import { maker } from "../../engine/maker.js";
import type { Deferral } from "../../engine/slot.js";
import type { PixieError } from "../../errors.js";
import type { Leaving } from "../../lifecycle/disposal.js";
import { unforeseenObserver } from "../../plan/makers/faults.js";
import { isForeseen } from "../../plan/makers/listeners.js";
import { planDeferred, type Answer } from "../../plan/makers/requests.js";
import { keyOfAsked } from "../../plan/makers/signature.js";
import {
  componentsIn,
  type Component,
  type Input,
  type LazyInput,
  type MakerInput,
  type ValueInput,
} from "../../plan/steps.js";
import { inspectValue } from "../../types/class-model.js";
import type { Query } from "../../types/query.js";
import { Phase, type Supplier } from "../activity.js";
import { argumentOf, type Site } from "../construction.js";
import type { Core } from "../core.js";
import type { Holdings, Singleton } from "../holdings.js";
import type { Loader } from "../loader.js";
import { recipeOf } from "./recipe.js";

/** The target of a singleton's `Lazy` is other singletons, or what stands for an absent one. */
const BEHIND_LAZY: Site<Holdings> = {
  instanceOf: (component, holdings) => holdings.slotOf(component).value,
  supply: (input) => (input as ValueInput).again?.() ?? (input as ValueInput).value,
};

function objectionToProduct(component: Component, product: unknown): PixieError | false {
  return !isForeseen(inspectValue(product).observed, component) && unforeseenObserver(component);
}

/** Gives the engine the makers and the `Lazy` parameters of a System's plans. */
export class SystemSupplier implements Supplier {
  readonly made: Set<Component> = new Set();
  readonly #core: Core;
  readonly #loader: Loader;
  readonly #host: Omit<Host, "inventory">;
  readonly #byHolder: WeakMap<Singleton, Map<Input, Deferral>> = new WeakMap();
  /** The makers from `get`, and the producer that asked for each, if one did. */
  #asked: { readonly deferral: Deferral; readonly by: Singleton | undefined }[] = [];
  /** What `get` has given, by type and name. */
  readonly #given: Map<string, unknown> = new Map();

  constructor(core: Core, loader: Loader) {
    const { activity, logger } = core;
    this.#core = core;
    this.#loader = loader;
    this.#host = {
      producers: activity.producers,
      awaited: activity.awaited,
      logger,
      checkOpen: () => activity.check(),
      objectionToMade: ({ component }, product) => objectionToProduct(component as Component, product),
    };
  }

  deferralFor(input: MakerInput | LazyInput, holder: Singleton): Deferral {
    const known = this.#byHolder.get(holder) ?? new Map<Input, Deferral>();
    if (!known.has(input)) this.#byHolder.set(holder, known.set(input, this.#newDeferral(input, holder)));
    return known.get(input)!;
  }

  get(query: Query): unknown {
    if (this.#given.has(keyOf(query))) return this.#given.get(keyOf(query));
    const { plan, input } = this.#plan(query);
    this.#loader.run(plan);
    return this.#give(query, input);
  }

  async getAsync(query: Query): Promise<unknown> {
    if (this.#given.has(keyOf(query))) return this.#given.get(keyOf(query));
    let answer!: Answer;
    await this.#loader.runInTurnOrJoin(() => (answer = this.#plan(query)).plan);
    this.#core.activity.check(Phase.Draining);
    return this.#give(query, answer.input);
  }

  /** The makers from `get` go first: all of them with the System, and with a load those that its producers asked for. */
  disposalOrder(holdings: Holdings): Iterable<Leaving> {
    const asked = this.#asked.filter(({ by }) => !holdings.below || by?.holdings === holdings);
    if (holdings.below) this.#asked = this.#asked.filter((each) => !asked.includes(each));
    const scopes = asked.map(({ deferral }) => deferral.closing!.scopes("a scope"));
    const order = [...holdings.refused, ...scopes, ...closingOrder(holdings.slotsBackwards())];
    return withLatecomers(order, holdings.deferred);
  }

  #plan(query: Query): Answer {
    this.#core.activity.check(Phase.Draining);
    return planDeferred(query, this.#loader.planner());
  }

  #give(query: Query, input: Input): unknown {
    const { activity } = this.#core;
    const by = activity.producing().at(-1);
    const deferral = this.#newDeferral(input as MakerInput | LazyInput, by, activity.visible);
    if (deferral.closing) this.#asked.push({ deferral, by });
    for (const used of deferral.reach()) activity.lend(used as Singleton);
    // A load may yet be rolled back.
    if (!activity.transaction) this.#given.set(keyOf(query), deferral.value);
    return deferral.value;
  }

  /** `holder` is the component whose producer gets the function, if any does. */
  #newDeferral(
    input: MakerInput | LazyInput,
    holder: Singleton | undefined,
    holdings: Holdings = holder!.holdings,
  ): Deferral {
    const core = this.#core;
    if (input.kind === "lazy") {
      const targets = componentsIn(input.target).map((target) => holdings.slotOf(target));
      const read = (): unknown => argumentOf(input.target, BEHIND_LAZY, holdings);
      return (input.isAsync ? lazyAsync : lazy)(core.singletons, () => targets, read);
    }
    for (const component of input.made) this.made.add(component);
    // The disposers of a failed load may still call a maker, when only its holder knows what that load holds.
    const inventory = (): Holdings => core.activity.transaction ?? holder?.holdings ?? core.activity.published;
    return maker({ ...this.#host, inventory }, recipeOf(input, holdings, core, this.#loader, holder?.sender()));
  }
}

function keyOf({ name, type }: Query): string {
  return `${name?.toLowerCase()} ${keyOfAsked(type)}`;
}
