import { dispose, needsAsyncDisposal, type Leaving } from "../lifecycle/disposal.js";
import { Call, CallSlots, missingArgument, type Answer, type CallHost, type MakerPlan } from "./call.js";
import { closed } from "./errors.js";
import { OpenScope, type ScopeHost } from "./scope.js";
import type { Singletons } from "./singletons.js";
import type { Slot } from "./group.js";

/** A maker, and those that are injected into what it makes. */
type Family = Map<MakerPlan, OpenMaker>;

const NONE: readonly never[] = [];

/** The function that a `Maker` parameter gets, and the scopes that it has open. */
class OpenMaker implements CallHost, ScopeHost {
  readonly call: (...args: unknown[]) => unknown;
  readonly #family: Family;
  readonly #requires: readonly number[];
  /** In no order. */
  readonly #open: OpenScope[] = [];
  /** Calls that have not returned yet, and disposals that nobody waits for. None of them rejects. */
  readonly #unfinished: Set<Promise<unknown>> = new Set();
  #answers: readonly Answer[] | undefined;
  /** Whether the singletons that every call needs are built. */
  #isReady: boolean = false;
  #isClosed: boolean = false;

  constructor(
    readonly plan: MakerPlan,
    readonly singletons: Singletons,
    family: Family,
  ) {
    this.#family = family.set(plan, this);
    this.#requires = plan.requires ?? NONE;
    this.call = plan.isAsync ? (...args) => this.#makeAsync(args) : (...args) => this.#make(args);
  }

  innerMaker(plan: MakerPlan): unknown {
    return (this.#family.get(plan) ?? new OpenMaker(plan, this.singletons, this.#family)).call;
  }

  answers(): readonly Answer[] {
    return (this.#answers ??= this.plan.answers?.() ?? NONE);
  }

  forget(scope: OpenScope): void {
    OpenScope.remove(scope, this.#open);
  }

  discard(leaving: Leaving): void {
    const disposed = dispose([leaving], false, (error) => this.#logFailure(error));
    if (needsAsyncDisposal(leaving)) void this.#track(disposed);
  }

  needsAsyncClose(): boolean {
    return this.#unfinished.size > 0 || this.#open.some(OpenScope.needsAsync);
  }

  /** Refuses further calls, and closes its scopes. What they throw goes to `errors`. It only waits if `isAsync`. */
  async close(isAsync: boolean, errors: unknown[]): Promise<void> {
    this.#isClosed = true;
    if (isAsync) await Promise.all(this.#unfinished);
    for (const scope of [...this.#open].reverse()) {
      try {
        if (isAsync) await scope.closeAsync();
        else scope.close();
      } catch (error) {
        errors.push(...((error as AggregateError).errors ?? [error]));
      }
    }
  }

  #make(args: readonly unknown[]): unknown {
    const call = this.#begin(args);
    try {
      this.#build(call);
    } catch (error) {
      this.#undo(call);
      throw error;
    }
    return this.#resultOf(call);
  }

  async #makeAsync(args: readonly unknown[]): Promise<unknown> {
    if (!this.#isReady && !this.#isClosed) await this.singletons.prepare(this.plan.needs?.() ?? NONE);
    const call = this.#begin(args);
    const opening = call.slots?.opening();
    if (opening?.some(({ isAsync }) => isAsync)) return this.#track(this.#buildAsync(call, opening));
    try {
      this.#build(call);
    } catch (error) {
      await this.#undoAsync(call);
      throw error;
    }
    return this.#resultOf(call);
  }

  async #buildAsync(call: Call, opening: readonly Slot[]): Promise<unknown> {
    try {
      await call.slots!.buildAsync(opening);
      if (this.#isClosed) throw closed();
    } catch (error) {
      await this.#undoAsync(call);
      throw error;
    }
    return this.#resultOf(call);
  }

  #begin(args: readonly unknown[]): Call {
    if (this.#isClosed) throw closed();
    const { plan } = this;
    if (!this.#isReady) {
      this.singletons.obtain(plan.needs?.() ?? NONE);
      this.#isReady = true;
    }
    const requires = this.#requires;
    for (let index = 0; index < requires.length; index++)
      if (args[requires[index]] == null) throw missingArgument(plan, requires[index]);
    const call = new Call(this, args);
    if (plan.define) {
      call.slots = new CallSlots(call);
      call.slots.root = plan.define(call.slots, args, call);
    }
    return call;
  }

  #build(call: Call): void {
    const { made, slots } = call;
    if (slots) return slots.build(slots.opening());
    try {
      this.plan.build!(made, call.args, call);
    } catch (error) {
      call.fail(error);
    }
  }

  #resultOf(call: Call): unknown {
    const { made, slots } = call;
    const root = slots ? slots.root?.value : made[made.length - 1];
    const scope = this.plan.returnsScope ? this.#scopeOf(call) : undefined;
    if (scope) scope.value = root;
    call.succeed();
    return scope ?? root;
  }

  #scopeOf(call: Call): OpenScope {
    const scope = new OpenScope(call, this, this.#open.length);
    this.#open.push(scope);
    return scope;
  }

  /** A synchronous call cannot wait for an asynchronous disposal, so that closing has to. */
  #undo(call: Call): void {
    const scope = this.#scopeOf(call);
    try {
      if (OpenScope.needsAsync(scope)) scope.closeAsync().catch((error: unknown) => this.#logFailure(error));
      else scope.close();
    } catch (error) {
      this.#logFailure(error);
    }
  }

  #undoAsync(call: Call): Promise<void> {
    return this.#scopeOf(call)
      .closeAsync()
      .catch((error: unknown) => this.#logFailure(error));
  }

  #track<T>(work: Promise<T>): Promise<T> {
    const forget = (): unknown => this.#unfinished.delete(settled);
    const settled = work.then(forget, forget);
    this.#unfinished.add(settled);
    return work;
  }

  #logFailure(error: unknown): void {
    this.singletons.app.logger.error("Disposing what a failed call of a maker had made failed", error);
  }
}

const families: WeakMap<Slot, Family[]> = /* @__PURE__ */ new WeakMap();

/** The makers of a holder, as one thing to dispose. */
function scopesOf(holder: Slot): Disposable | AsyncDisposable {
  const makers = (): OpenMaker[] => (families.get(holder) ?? []).flatMap((family) => [...family.values()]);
  const errors: unknown[] = [];
  const rethrow = (): void => {
    if (errors.length) throw errors.length > 1 ? new AggregateError(errors) : errors[0];
  };
  const close = (): void => {
    for (const each of makers()) void each.close(false, errors);
    rethrow();
  };
  const closeAsync = async (): Promise<void> => {
    for (const each of makers()) await each.close(true, errors);
    rethrow();
  };
  const mustWait = makers().some((each) => each.needsAsyncClose());
  return { [Symbol.dispose]: mustWait ? undefined : close, [Symbol.asyncDispose]: closeAsync };
}

/** The function for a `Maker` parameter of a singleton. */
export function maker<F>(holder: Slot, plan: MakerPlan): F {
  const singletons = holder.group as Singletons;
  const family: Family = new Map();
  families.set(holder, [...(families.get(holder) ?? []), family]);
  singletons.scopesOf = scopesOf;
  return new OpenMaker(plan, singletons, family).call as F;
}
