import { makersOf, singletonsOf } from "../../plan/makers/reach.js";
import { planDeferred, type Answer } from "../../plan/makers/requests.js";
import {
  componentsIn,
  needsOf,
  type Component,
  type Input,
  type LazyInput,
  type MakerInput,
} from "../../plan/steps.js";
import type { Query } from "../../types/query.js";
import { Phase, type Supplier } from "../activity.js";
import type { Core } from "../core.js";
import { isDisposable, type Leaving } from "../disposal.js";
import type { Holdings, Slot } from "../holdings.js";
import type { Loader } from "../loader.js";
import { closingOrder } from "./closing-order.js";
import { lazyFunction } from "./lazy.js";
import { OpenMaker, type Family } from "./maker.js";
import { Singletons } from "./singletons.js";
import { Waits } from "./waits.js";

/** The makers of one holder, as something to dispose. It reads them late, since the holder may yet be built. */
function leavingFor(name: string, familiesOf: () => readonly Family[]): Leaving {
  const makers = (): OpenMaker[] => familiesOf().flatMap(({ members }) => [...members.values()]);
  const rethrow = (errors: readonly unknown[]): void => {
    if (errors.length) throw errors.length > 1 ? new AggregateError(errors) : errors[0];
  };
  const close = (): void => {
    const errors: unknown[] = [];
    for (const maker of makers()) void maker.close(false, errors);
    rethrow(errors);
  };
  const closeAsync = async (): Promise<void> => {
    const errors: unknown[] = [];
    for (const maker of makers()) await maker.close(true, errors);
    rethrow(errors);
  };
  return {
    component: { name },
    isOwned: true,
    get value(): unknown {
      const mustWait = makers().some((maker) => maker.needsAsyncClose());
      return { [Symbol.dispose]: mustWait ? undefined : close, [Symbol.asyncDispose]: closeAsync };
    },
  };
}

/** Makes the makers and the lazy functions of one System, and knows when each has to close. */
export class SystemSupplier implements Supplier {
  readonly made: Set<Component> = new Set();
  readonly #core: Core;
  readonly #loader: Loader;
  readonly #waits: Waits = new Waits();
  readonly #byHolder: WeakMap<Slot, Family[]> = new WeakMap();
  /** Those from `get`, and the producer that asked for each, if one did. */
  #asked: { readonly family: Family; readonly by: Slot | undefined }[] = [];
  /** What `get` has given, by type and name. */
  readonly #given: Map<string, unknown> = new Map();

  constructor(core: Core, loader: Loader) {
    this.#core = core;
    this.#loader = loader;
  }

  supply(input: MakerInput | LazyInput, holder: Slot): unknown {
    return this.#functionFor(input, holder.holdings, holder, (family) =>
      this.#byHolder.set(holder, [...this.#familiesOf(holder), family]),
    );
  }

  get(query: Query): unknown {
    const key = `${query.name?.toLowerCase()} ${query.type.key}`;
    if (this.#given.has(key)) return this.#given.get(key);
    const { plan, input } = this.#plan(query);
    this.#loader.run(plan);
    return this.#give(key, input);
  }

  async getAsync(query: Query): Promise<unknown> {
    const key = `${query.name?.toLowerCase()} ${query.type.key}`;
    if (this.#given.has(key)) return this.#given.get(key);
    let answer!: Answer;
    await this.#loader.runInTurnOrJoin(() => (answer = this.#plan(query)).plan);
    this.#core.activity.check(Phase.Draining);
    return this.#give(key, answer.input);
  }

  reorder(slots: readonly Slot[], holdings: Holdings): Leaving[] {
    const slotsOf = (components: readonly Component[]): Slot[] => components.map((used) => holdings.slotOf(used));
    const turns = closingOrder(slots, {
      direct: ({ component }) => slotsOf(needsOf(component)),
      lazy: ({ component }) =>
        slotsOf(component.inputs.flatMap((input) => (input.kind === "lazy" ? reachOf(input) : []))),
      // A scope's `get` may have reached further than the plan.
      made: (slot) => [
        ...slotsOf(makersOf(slot.component).flatMap(reachOf)),
        ...this.#familiesOf(slot).flatMap(({ singletons }) => singletons.reached()),
      ],
      hasMakers: ({ component }) => makersOf(component).length > 0,
      opensScopes: ({ component }) => makersOf(component).some(({ returnsScope }) => returnsScope),
      disposes: ({ isOwned, value, pending }) => !!pending || (isOwned && isDisposable(value)),
    });
    const scopesOf = (holder: Slot): Leaving =>
      leavingFor(`a scope of ${holder.component.name}`, () => this.#familiesOf(holder));
    return [this.#leavingOfAsked(holdings), ...turns.map(({ node, ofMakers }) => (ofMakers ? scopesOf(node) : node))];
  }

  /** The makers from `get` that go with the holdings: all for the System, and for a load those of its producers. */
  #leavingOfAsked(holdings: Holdings): Leaving {
    const families = this.#asked
      .filter(({ by }) => !holdings.below || by?.holdings === holdings)
      .map(({ family }) => family);
    if (holdings.below) this.#asked = this.#asked.filter(({ family }) => !families.includes(family));
    return leavingFor("a scope", () => families);
  }

  #familiesOf(holder: Slot): readonly Family[] {
    return this.#byHolder.get(holder) ?? [];
  }

  #plan(query: Query): Answer {
    this.#core.activity.check(Phase.Draining);
    return planDeferred(query, this.#loader.planner());
  }

  #give(key: string, input: Input): unknown {
    const { activity } = this.#core;
    const by = activity.producing().at(-1);
    const deferred = input as MakerInput | LazyInput;
    const made = this.#functionFor(deferred, activity.visible, by, (family) => this.#asked.push({ family, by }));
    for (const used of reachOf(deferred)) activity.lend(activity.visible.slotOf(used));
    // A load may yet be rolled back.
    if (!activity.transaction) this.#given.set(key, made);
    return made;
  }

  /** `holder` is the component whose producer gets the function, if any does. */
  #functionFor(
    input: MakerInput | LazyInput,
    holdings: Holdings,
    holder: Slot | undefined,
    keep: (family: Family) => unknown,
  ): unknown {
    const core = this.#core;
    if (input.isAsync) core.activity.asyncProducers.expectCallsBack(true);
    const singletons = new Singletons(core, this.#waits, reachOf(input), holdings);
    if (input.kind === "lazy") return lazyFunction(input, singletons);
    const family: Family = { core, loader: this.#loader, singletons, sender: holder?.sender(), members: new Map() };
    keep(family);
    for (const component of input.made) this.made.add(component);
    return new OpenMaker(input, family).call;
  }
}

function reachOf(input: MakerInput | LazyInput): readonly Component[] {
  return input.kind === "maker" ? singletonsOf(input) : componentsIn(input.target);
}
