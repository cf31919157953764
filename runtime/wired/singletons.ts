import { isDisposable, type Leaving } from "../lifecycle/disposal.js";
import { closingOrder } from "../lifecycle/scopes/closing-order.js";
import { newApp, open, openAsync, rollBack, type App, type Options } from "./app.js";
import { closed, constructionFailed } from "./errors.js";
import { Gate } from "./gate.js";
import { discard, emptyComponent, objectionTo } from "./products.js";
import { Group, cycleOf, mustAwait, type Slot } from "./group.js";

/** What the order of closing depends on, of the plan of a maker. */
export interface Reach {
  readonly returnsScope?: boolean;
  /** The singletons that its calls can be given, and those of the makers within them. */
  readonly reaches?: () => readonly Slot[];
}

function makersOf({ traits }: Slot): readonly Reach[] {
  return (traits.makers ?? []) as readonly Reach[];
}

/** One error with the issues of several builds. What two of them met is listed once. */
function merged(errors: readonly (Error & { issues?: unknown[]; component?: string })[]): Error {
  const names = new Map(
    errors.flatMap((error) => (error.issues ?? [error]).map((issue) => [issue, error.component ?? "a Lazy"])),
  );
  return constructionFailed([...names].map(([issue, name]) => [name, issue]));
}

/** The slots of an app. */
export class Singletons extends Group {
  readonly app: App;
  /** The slots in the order declared. Only the order of closing after a failure depends on it. */
  declared: readonly Slot[] = this.slots;
  /** The open scopes of a holder's makers, as something to dispose. It is set by the first maker. */
  scopesOf: ((holder: Slot) => Disposable | AsyncDisposable) | undefined;
  readonly #values: Set<unknown> = new Set();

  constructor(options: Options | undefined) {
    super();
    this.app = newApp(options, () => this.#order());
    this.app.backwards = () => [...this.built].reverse();
  }

  /** Whether the value is the instance of a singleton, or the caller's. */
  holds(value: unknown): boolean {
    return this.#values.has(value) || !!this.app.borrowed?.includes(value);
  }

  /** The instance of a lazy component. */
  get<T>(slot: Slot<T>): T {
    this.checkOpen();
    this.obtain([slot]);
    return slot.value;
  }

  async getAsync<T>(slot: Slot<T>): Promise<T> {
    this.checkOpen();
    await this.prepare([slot]);
    return this.get(slot);
  }

  /** The same consumer, for a lazy component. Its events wait until it is built, and are lost if it fails. */
  holding<E>(slot: Slot, fire: (event: E) => void): (event: E) => void {
    if (this.app.held) return fire;
    return (slot.gate ??= new Gate(this.app)).guard(fire);
  }

  checkOpen(): void {
    if (this.app.isClosed) throw closed();
  }

  obtain(targets: readonly Slot[]): void {
    for (const target of targets) {
      this.checkMayBuild(target);
      if (target.state !== "built") this.build(this.#stepsFor(target, false));
    }
  }

  async prepare(targets: readonly Slot[]): Promise<void> {
    const unbuilt = targets.filter(({ state }) => state !== "built");
    const askers = this.askers();
    // A producer that needs itself is refused by `#stepsFor`, which knows the whole cycle.
    const others = this.unbuilt(unbuilt).filter((need) => !askers.includes(need));
    await this.during(askers, others, async () => {
      const outcomes = await Promise.allSettled(
        unbuilt.map(async (slot) => {
          if (slot.state !== "built") await this.buildAsync(this.#stepsFor(slot, true));
        }),
      );
      const errors = outcomes.flatMap((outcome) => (outcome.status === "rejected" ? (outcome.reason as Error) : []));
      if (errors.length) throw errors.length > 1 ? merged(errors) : errors[0];
    });
  }

  /** An app that is closing goes on serving what it has built. A failed build serves nothing. */
  protected checkMayBuild({ isRetired, state }: Slot): void {
    if (isRetired && (state !== "built" || this.app.held)) throw closed();
  }

  protected accept({ name, traits: { product } }: Slot, value: unknown): boolean {
    if (product && value == null) throw emptyComponent(name, value);
    const isOwned = !product || !this.holds(value);
    const objection = product && !this.#values.has(value) && objectionTo(name, value, product);
    if (objection) {
      discard(this.app, { component: { name }, value, isOwned });
      throw objection;
    }
    this.#values.add(value);
    return isOwned;
  }

  /** The build announces its own when it ends. */
  protected override announce({ name, value, gate }: Slot): void {
    if (this.app.held) return;
    const release = gate?.open();
    this.app.onBuilt?.(name, value);
    release?.();
  }

  /** What it takes to fill the slot. It throws if that could not finish. */
  #stepsFor(target: Slot, isAsync: boolean): Slot[] {
    const steps = this.unbuilt([target]);
    const askers = this.askers();
    const obstacles = steps.filter((step) => askers.includes(step) || (step.isAsync && !isAsync));
    if (!obstacles.length) return steps;
    if (askers.includes(obstacles[0]))
      throw cycleOf([...new Set([...askers.slice(askers.indexOf(obstacles[0])), target])]);
    throw constructionFailed(
      obstacles.map((step) => [step.name, askers.includes(step) ? cycleOf([step]) : mustAwait(step)]),
    );
  }

  /** Puts each holder before what it can reach, and the open scopes of each maker after its holder. */
  #order(): Leaving[] {
    const deferred = this.slots.filter(({ traits }) => traits.isLazy);
    const slots = [...new Set([...this.built, ...deferred, ...this.declared])].reverse();
    const turns = closingOrder(slots, {
      direct: ({ needs }) => needs,
      lazy: ({ traits }) => traits.defers?.() ?? [],
      made: (slot) => makersOf(slot).flatMap(({ reaches }) => reaches?.() ?? []),
      hasMakers: (slot) => makersOf(slot).length > 0,
      opensScopes: (slot) => makersOf(slot).some(({ returnsScope }) => returnsScope),
      disposes: ({ isOwned, value, pending }) => !!pending || (isOwned && isDisposable(value)),
    });
    return turns.map(({ node, ofMakers }) => (ofMakers ? this.#scopesLeaving(node) : node));
  }

  /** It reads the scopes late, since the holder may yet be built. */
  #scopesLeaving(holder: Slot): Leaving {
    const scopes = (): unknown => this.scopesOf?.(holder);
    return {
      component: { name: `a scope of ${holder.name}` },
      isOwned: true,
      get value(): unknown {
        return scopes();
      },
    };
  }
}

/** Defines the slots, and returns a function that reads the named components once they are built. */
export type Definition<T> = (singletons: Singletons, app: App) => () => T;

function eagerOf({ slots }: Singletons): Slot[] {
  return slots.filter(({ traits }) => !traits.isLazy);
}

/** Runs a wiring that has lazy components, `Lazy` parameters or makers. */
export function buildLifetimes<T extends object>(
  options: Options | undefined,
  define: Definition<T>,
): T & Disposable & AsyncDisposable {
  const singletons = new Singletons(options);
  const { app } = singletons;
  const read = define(singletons, app);
  try {
    singletons.build(eagerOf(singletons));
  } catch (error) {
    void rollBack(app, false);
    throw error;
  }
  const closable = open(app, read());
  app.onLoad?.(false);
  return closable;
}

/** As `buildLifetimes`, with asynchronous producers. Those that do not need each other work at the same time. */
export async function buildLifetimesAsync<T extends object>(
  options: Options | undefined,
  define: Definition<T>,
): Promise<T & Disposable & AsyncDisposable> {
  const singletons = new Singletons(options);
  const { app } = singletons;
  const read = define(singletons, app);
  return openAsync(app, singletons.buildAsync(eagerOf(singletons)), read);
}
