import { CloseFailedError, failure, type PixieError } from "../errors.js";
import { PATIENCE } from "../lifecycle/closing.js";
import { needsAsyncDisposal, rollBack, type Leaving } from "../lifecycle/disposal.js";
import { runInOrder, runWhenReady } from "../lifecycle/start-order.js";
import { waitAtMost } from "../lifecycle/trails.js";
import { Call, Stage, type Host, type Origin, type Recipe } from "./call.js";
import { obtain, obtainAsync, throwFirst } from "./demand.js";
import type { Step } from "./group.js";
import { Scope, type OpenScopes } from "./scope.js";
import { Producers, type Deferral, type Slot } from "./slot.js";

/** A maker, and those that are injected into what it makes. They close together. */
type Family = Map<Recipe, Maker>;

/** How many milliseconds a closing maker waits for its calls, or for one scope, before it turns to the other scopes. */
const TURN = 1000;

function errorsIn(thrown: unknown): readonly unknown[] {
  return thrown instanceof CloseFailedError ? thrown.errors : [thrown];
}

function closedMaker(): PixieError {
  const problem = "The System of this maker is closed, or its holder is disposed";
  return failure("SYSTEM_CLOSED", problem, "Create a new System.");
}

/** Runs a recipe, all or nothing, and keeps track of the scopes that it has open. */
class Maker implements Origin {
  readonly call: (...args: unknown[]) => unknown;
  readonly producers: Producers = new Producers();
  readonly #family: Family;
  readonly #open: OpenScopes = [];
  /** Calls that have not returned yet, and disposals that nobody waits for. None of them rejects. */
  readonly #unfinished: Set<Promise<unknown>> = new Set();
  /** Whether the singletons that every call needs are built. */
  #isReady: boolean = false;
  #isClosed: boolean = false;

  constructor(
    readonly host: Host,
    readonly recipe: Recipe,
    family: Family,
  ) {
    this.#family = family.set(recipe, this);
    this.call = recipe.isAsync ? (...args) => this.#makeAsync(args) : (...args) => this.#make(args);
    if (recipe.isAsync) host.producers.mayCallBack = true;
  }

  inner(recipe: Recipe): unknown {
    return (this.#family.get(recipe) ?? new Maker(this.host, recipe, this.#family)).call;
  }

  disposeNow(leaving: Leaving): void {
    void this.#rollBack([leaving], false);
  }

  needsAsyncClose(): boolean {
    return this.#unfinished.size > 0 || this.#open.some(Scope.needsAsync);
  }

  /** Refuses further calls, and closes its scopes. What they throw goes to `errors`. */
  close(errors: unknown[]): void {
    this.#isClosed = true;
    for (const scope of [...this.#open].reverse()) {
      try {
        scope.close();
      } catch (error) {
        errors.push(...errorsIn(error));
      }
    }
  }

  /**
   * As `close`, after the calls in flight. A call or a scope may be waiting for what another scope holds, such as the
   * last client of a pool. So once one of them is slow to finish, all the others close at the same time.
   */
  async closeAsync(errors: unknown[]): Promise<void> {
    this.#isClosed = true;
    const calls = Promise.all(this.#unfinished);
    const closings: Promise<unknown>[] = [];
    let isHeldUp = this.#unfinished.size > 0 && (await waitAtMost(TURN, calls));
    for (const scope of [...this.#open].reverse()) {
      const closing = Scope.closeForGood(scope).catch((error: unknown) => errors.push(...errorsIn(error)));
      closings.push(closing);
      isHeldUp ||= await waitAtMost(TURN, closing);
    }
    if (!isHeldUp) return;
    const [gaveUp] = await Promise.all([waitAtMost(PATIENCE, calls), ...closings]);
    if (gaveUp) this.host.logger.warn("The close goes on without a call of a maker whose producer is still at work.");
  }

  #make(args: readonly unknown[]): unknown {
    const call = this.#begin(args);
    try {
      this.#define(call, args);
      if (call.steps.length) throwFirst(runInOrder(call.opening()), call.logger);
    } catch (error) {
      void this.#undo(call, false);
      throw error;
    }
    return this.#resultOf(call);
  }

  async #makeAsync(args: readonly unknown[]): Promise<unknown> {
    if (!this.#isReady && !this.#isClosed) throwFirst(await obtainAsync(this.#needs()), this.host.logger);
    const call = this.#begin(args);
    try {
      this.#define(call, args);
      const opening = call.opening();
      if (opening.some(({ isAsync }) => isAsync)) return this.#track(this.#buildAsync(call, opening));
      throwFirst(runInOrder(opening), call.logger);
    } catch (error) {
      await this.#undo(call, true);
      throw error;
    }
    return this.#resultOf(call);
  }

  async #buildAsync(call: Call, opening: readonly Step[]): Promise<unknown> {
    try {
      throwFirst(await runWhenReady(opening), call.logger);
      if (this.#isClosed) throw closedMaker();
    } catch (error) {
      await this.#undo(call, true);
      throw error;
    }
    return this.#resultOf(call);
  }

  #needs(): readonly Slot[] {
    return this.recipe.needs?.() ?? [];
  }

  #begin(args: readonly unknown[]): Call {
    if (this.#isClosed) throw closedMaker();
    if (!this.#isReady) throwFirst(obtain(this.#needs(), "Let the maker return a promise."), this.host.logger);
    this.#isReady = true;
    return new Call(this, args);
  }

  #define(call: Call, args: readonly unknown[]): void {
    call.root = this.recipe.make(call, ...(args as never[]));
    if (!this.recipe.returnsScope) call.checkKept();
  }

  #resultOf(call: Call): unknown {
    const root = call.steps.length ? (call.root as Slot | undefined)?.value : call.root;
    const result = this.recipe.returnsScope ? new Scope(root, call, this.#open) : root;
    call.succeed();
    return result;
  }

  #undo(call: Call, isAsync: boolean): Promise<void> | void {
    call.stage = Stage.Closing;
    const end = (): void => void (call.stage = Stage.Closed);
    return this.#rollBack(call.order() ?? [], isAsync)?.then(end) ?? end();
  }

  /** There is no promise if all is disposed. A synchronous call cannot wait for one, so that closing has to. */
  #rollBack(order: readonly Leaving[], isAsync: boolean): Promise<void> | undefined {
    const { logger, awaited } = this.host;
    if (!isAsync && !order.length) return undefined;
    if (isAsync || order.some(needsAsyncDisposal))
      return this.#track(rollBack(order, isAsync, logger, (call) => awaited.follow(true, call)));
    void rollBack(order, false, logger);
    return undefined;
  }

  #track<T>(work: Promise<T>): Promise<T> {
    const forget = (): unknown => this.#unfinished.delete(settled);
    const settled = work.then(forget, forget);
    this.#unfinished.add(settled);
    return work;
  }
}

/** The makers of a family, as one thing to dispose. */
function disposableOf(family: Family): Disposable | AsyncDisposable {
  const errors: unknown[] = [];
  const rethrow = (): void => {
    if (errors.length) throw errors.length > 1 ? new AggregateError(errors) : errors[0];
  };
  const close = (): void => {
    for (const each of family.values()) each.close(errors);
    rethrow();
  };
  const closeAsync = async (): Promise<void> => {
    for (const each of family.values()) await each.closeAsync(errors);
    rethrow();
  };
  const mustWait = [...family.values()].some((each) => each.needsAsyncClose());
  return { [Symbol.dispose]: mustWait ? undefined : close, [Symbol.asyncDispose]: closeAsync };
}

/** The function for a `Maker` parameter of a singleton. The plan has checked that the recipe fits the type `F`. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export function maker<F = any>(host: Host, recipe: Recipe): Deferral<F> {
  const family: Family = new Map();
  const scopes = (name: string): Leaving => ({
    component: { name },
    isOwned: true,
    // It is read late, since the holder's disposer may still open scopes.
    get value(): unknown {
      return disposableOf(family);
    },
  });
  return {
    value: new Maker(host, recipe, family).call as F,
    reach: () => [...family.keys()].flatMap((each) => [...(each.needs?.() ?? []), ...(each.reaches?.() ?? [])]),
    closing: { opensScopes: !!recipe.returnsScope, scopes },
  };
}
