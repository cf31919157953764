import { obtain, obtainAsync } from "../engine/demand.js";
import { State } from "../engine/slot.js";
import { ScopeMismatchError, checkBuilt } from "../errors.js";
import { nameNotFound, notFound } from "../plan/advice.js";
import { isDeferred } from "../plan/linked-lifetimes.js";
import { byNearness, isScoped, nearest, visibleAmong } from "../plan/nearest.js";
import { hasOtherArguments } from "../plan/plain-classes.js";
import { planCreation, type FiledPlan } from "../plan/planner.js";
import type { Registry } from "../plan/registry.js";
import { distinct, type Component } from "../plan/steps.js";
import { modelOf } from "../types/class-model.js";
import { matches } from "../types/matching.js";
import type { Query } from "../types/query.js";
import type { Class } from "../types/type.js";
import { Phase } from "./activity.js";
import type { Core } from "./core.js";
import type { Singleton } from "./holdings.js";
import { USE_ASYNC, type Loader } from "./loader.js";

function fits(component: Component, { stated }: Query): boolean {
  return !stated?.args.length || !hasOtherArguments(component, stated);
}

export function findComponent(query: Query, registry: Registry, inScope: boolean = false): Component | undefined {
  const { type, name } = query;
  if (name === undefined) {
    const first = nearest(type, registry, inScope);
    return !first || fits(first, query) ? first : byNearness(type, registry, inScope).find((each) => fits(each, query));
  }
  const named = registry.namedFor(name, type);
  return named && (named.replaces || (matches(named.type, type, true) && fits(named, query))) ? named : undefined;
}

/** `target` is the class that was asked for. A double that has no place stands for one of that. */
function checkNotScoped(component: Component, target?: Class): void {
  if (!isScoped(component) && !(component.replaces && target && modelOf(target).scoped)) return;
  throw new ScopeMismatchError(
    "it is scoped, so that the System has no instance of it",
    "Get it from a Scope that a Maker opened, or make it a singleton.",
    { component },
  );
}

/** Answers `get` and its kin, and builds what the answer needs. */
export class Lookup {
  readonly #core: Core;
  readonly #loader: Loader;

  constructor(core: Core, loader: Loader) {
    this.#core = core;
    this.#loader = loader;
  }

  /** What can be found now. Warnings that wait for a load can wait no longer, since the answer may depend on them. */
  registry(): Registry {
    const { activity, doubts } = this.#core;
    activity.check();
    for (const { message } of doubts.take()) doubts.log(message);
    return activity.visible.registry;
  }

  get(query: Query): unknown {
    const found = this.#slotFor(query);
    if (found) return this.#instanceOf(found);
    if (isDeferred(query.type)) return this.#loader.supplier(query.type.source).get(query);
    const plan = this.#planCreation(query);
    return this.#instanceOf(this.#loader.run(plan).slotOf(plan.components[0]));
  }

  async getAsync(query: Query): Promise<unknown> {
    const early = this.#slotFor(query);
    if (!early && isDeferred(query.type)) return this.#loader.supplier(query.type.source).getAsync(query);
    // One that belongs to a load under way may yet go with it.
    if (!early || early.holdings.below) {
      this.#core.activity.check(Phase.Draining);
      // A load that was ahead in line may have made it.
      await this.#loader.runInTurnOrJoin(() => (this.#slotFor(query) ? undefined : this.#planCreation(query)));
    }
    const slot = this.#slotFor(query);
    if (slot && slot.state !== State.Built) checkBuilt(await obtainAsync([slot]));
    return this.get(query);
  }

  find(query: Query): unknown {
    const found = this.#find(query);
    return found && this.instancesOf([found])[0];
  }

  getAll(query: Query): unknown[] {
    const found = this.registry()
      .matching(query.type)
      .filter((component) => fits(component, query));
    return this.instancesOf(visibleAmong(found, query.type, false));
  }

  /** The instances of those that are built or lazy. */
  instancesOf(components: readonly Component[]): unknown[] {
    const { visible } = this.#core.activity;
    for (const component of components) checkNotScoped(component);
    return distinct(components)
      .map((component) => visible.slotOf(component))
      .filter(({ state, component }) => state === State.Built || component.status === "lazy")
      .map((slot) => this.#instanceOf(slot));
  }

  /** A lazy component, or one that its load has not come to yet, is built when it is asked for. */
  #instanceOf(slot: Singleton): unknown {
    if (slot.state !== State.Built || slot.isRetired) checkBuilt(obtain([slot], USE_ASYNC));
    this.#core.activity.lend(slot);
    return slot.value;
  }

  #find(query: Query): Component | undefined {
    const found = findComponent(query, this.registry());
    if (found) checkNotScoped(found, query.class);
    return found;
  }

  #slotFor(query: Query): Singleton | undefined {
    const found = this.#find(query);
    return found && this.#core.activity.visible.slotOf(found);
  }

  #planCreation({ type, stated, name, class: target }: Query): FiledPlan {
    const { activity, rules } = this.#core;
    const { registry } = activity.visible;
    if (name !== undefined) throw nameNotFound(name, type, registry.named(name), registry.all());
    if (target) activity.check(Phase.Draining);
    const plan = target && planCreation(target, stated?.args.length ? stated : type, this.#loader.known());
    if (!plan?.components.length) throw notFound(type, target, registry.all(), rules.catalog);
    checkNotScoped(plan.components[0]);
    return plan;
  }
}
