import { CloseFailedError, failure, invalidArgument, type PixieError } from "../../errors.js";
import { showArgument } from "../../plan/makers/signature.js";
import type { Input, MakerInput } from "../../plan/steps.js";
import type { Core } from "../core.js";
import { dispose, needsAsyncDisposal, type Leaving } from "../disposal.js";
import type { Sender } from "../holdings.js";
import type { Loader } from "../loader.js";
import { Answers } from "./answers.js";
import { Call, type CallHost } from "./call.js";
import { Recipe } from "./recipe.js";
import { OpenScope, type Place, type ScopeHost } from "./scope.js";
import type { Singletons } from "./singletons.js";

/** What a maker shares with the makers that are injected into what it makes. */
export interface Family {
  readonly core: Core;
  readonly loader: Loader;
  readonly singletons: Singletons;
  readonly sender: Sender | undefined;
  readonly members: Map<MakerInput, OpenMaker>;
}

function closedMaker(): PixieError {
  return failure(
    "SYSTEM_CLOSED",
    "The System of this maker is closed, or its holder is disposed",
    "Create a new System.",
  );
}

/** The function that a `Maker` parameter gets, and the scopes that it has open. */
export class OpenMaker implements CallHost, ScopeHost {
  readonly call: (...args: unknown[]) => unknown;
  readonly core: Core;
  readonly singletons: Singletons;
  readonly sender: Sender | undefined;
  readonly recipe: Recipe;
  readonly #family: Family;
  readonly #answers: Answers;
  /** In no order. A `Set` would cost a call more than all of its constructors do. */
  readonly #open: Place[] = [];
  /** Calls that have not returned yet, and disposals that nobody waits for. None of them rejects. */
  readonly #unfinished: Set<Promise<unknown>> = new Set();
  /** Whether the recipe's cells hold the singletons that every call needs. */
  #isReady: boolean = false;
  #isClosed: boolean = false;

  constructor(plan: MakerInput, family: Family) {
    this.core = family.core;
    this.singletons = family.singletons;
    this.recipe = new Recipe(plan, family.singletons);
    this.sender = family.sender;
    this.#family = family;
    this.#answers = new Answers(family.core, family.loader, this.recipe);
    this.call = plan.isAsync ? (...args) => this.#makeAsync(args) : (...args) => this.#make(args);
    family.members.set(plan, this);
  }

  innerMaker(plan: MakerInput): unknown {
    return (this.#family.members.get(plan) ?? new OpenMaker(plan, this.#family)).call;
  }

  answer(method: string, args: readonly unknown[], call: Call): Input {
    return this.#answers.inputFor(method, args, call);
  }

  forget({ index }: Place): void {
    const last = this.#open.pop()!;
    if (index === this.#open.length) return;
    last.index = index;
    this.#open[index] = last;
  }

  discard(leaving: Leaving): void {
    void this.#track(
      dispose([leaving], false, (error) => this.#logFailure(error)),
      needsAsyncDisposal(leaving),
    );
  }

  needsAsyncClose(): boolean {
    const hasAsyncScope = this.#open.some(({ scope }) => OpenScope.needsAsync(scope!));
    return this.#unfinished.size > 0 || hasAsyncScope || this.#answers.latecomers.some(needsAsyncDisposal);
  }

  /** Refuses further calls, and closes its scopes. What they throw goes to `errors`. It only waits if `isAsync`. */
  async close(isAsync: boolean, errors: unknown[]): Promise<void> {
    this.#isClosed = true;
    if (isAsync) await Promise.all(this.#unfinished);
    for (const { scope } of [...this.#open].reverse()) {
      try {
        if (isAsync) await scope!.closeAsync();
        else scope!.close();
      } catch (error) {
        errors.push(...(error instanceof CloseFailedError ? error.errors : [error]));
      }
    }
    await dispose([...this.#answers.latecomers].reverse(), isAsync, (error) => errors.push(error));
  }

  #make(args: readonly unknown[]): unknown {
    const call = this.#begin(args);
    try {
      call.open();
    } catch (error) {
      this.#undo(call);
      throw error;
    }
    return this.#resultOf(call);
  }

  async #makeAsync(args: readonly unknown[]): Promise<unknown> {
    const { recipe } = this;
    if (!this.#isReady && !this.#isClosed) await this.singletons.prepareAll(recipe.singletons);
    const call = this.#begin(args);
    if (recipe.waits) return this.#track(this.#buildAsync(call));
    try {
      call.open();
    } catch (error) {
      await this.#undoAsync(call);
      throw error;
    }
    return this.#resultOf(call);
  }

  async #buildAsync(call: Call): Promise<unknown> {
    try {
      await call.buildAsync(this.recipe.opening);
      if (this.#isClosed) throw closedMaker();
    } catch (error) {
      await this.#undoAsync(call);
      throw error;
    }
    return this.#resultOf(call);
  }

  #begin(args: readonly unknown[]): Call {
    if (this.#isClosed) throw closedMaker();
    const { recipe } = this;
    if (!this.#isReady) {
      for (const singleton of recipe.singletons) this.singletons.obtain(singleton);
      recipe.fill(recipe.cells);
      this.#isReady = true;
    }
    const cells = recipe.cells.slice();
    const { required } = recipe;
    for (let index = 0; index < required.length; index++) {
      if (args[index] == null && required[index]) throw this.missingArgument(index);
      cells[index] = args[index];
    }
    return new Call(this, cells);
  }

  missingArgument(index: number): PixieError {
    const problem = `The maker's argument ${showArgument(this.recipe.plan.args[index])} is missing`;
    return invalidArgument(problem, "Give a value, or make the parameters that take it optional.");
  }

  #resultOf(call: Call): unknown {
    const { plan, rootCell } = this.recipe;
    const root = rootCell === undefined ? undefined : call.cells[rootCell];
    const scope = plan.returnsScope ? this.#scopeOf(call) : undefined;
    if (scope) scope.value = root;
    call.succeed();
    return scope ?? root;
  }

  #scopeOf(call: Call): OpenScope {
    const place: Place = { index: this.#open.length, scope: undefined };
    this.#open.push(place);
    return (place.scope = new OpenScope(call, this, place));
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

  #track<T>(work: Promise<T>, isUnfinished: boolean = true): Promise<T> {
    const forget = (): unknown => this.#unfinished.delete(settled);
    const settled = work.then(forget, forget);
    if (isUnfinished) this.#unfinished.add(settled);
    return work;
  }

  #logFailure(error: unknown): void {
    this.core.logger.error("Disposing what a failed call of a maker had made failed", error);
  }
}
