import { failure, invalidArgument, scopeRequired, type PixieError, type Logger } from "../errors.js";
import type { Fire } from "../lifecycle/awaiting.js";
import type { AwaitedCode } from "../lifecycle/closing.js";
import { isDisposable, mayDispose, type Leaving } from "../lifecycle/disposal.js";
import type { Inventory } from "../lifecycle/ownership.js";
import { closingOrder } from "./closing-order.js";
import { obtain, throwFirst } from "./demand.js";
import { Gate } from "./gate.js";
import { Group, componentOf, isDeferral, type Label, type Step } from "./group.js";
import { Slot, State, type Owner, type Producers } from "./slot.js";

/** What a call needs of the System or the wired app. */
export interface Host extends Pick<Owner, "producers" | "logger" | "checkOpen"> {
  readonly awaited: AwaitedCode;
  inventory(): Inventory;
  /** Why a call cannot have what a factory made: it observes what nobody has foreseen. */
  objectionToMade(step: Step, product: unknown): unknown;
}

/** What each call of a maker does. */
export interface Recipe {
  readonly isAsync?: boolean;
  readonly returnsScope?: boolean;
  /** The singletons that each call needs at once. */
  needs?(): readonly Slot[];
  /** The other singletons that a call, or a maker within it, can be given. */
  reaches?(): readonly Slot[];
  /**
   * Either calls constructors alone, gives each object to `keep`, and returns the root.
   * Or it adds a step for each object, and returns the slot of the root, if there is one.
   */
  make(call: Call, ...args: never[]): unknown;
}

/** What a call needs of its maker. */
export interface Origin {
  readonly host: Host;
  readonly recipe: Recipe;
  readonly producers: Producers;
  inner(recipe: Recipe): unknown;
  /** Disposes something that no scope will. */
  disposeNow(leaving: Leaving): void;
}

/** Where a call of `scope.get` leads. */
export type Answer = Slot | { readonly value: unknown };

/** It is no plain function, since V8 puts a closure that is assigned to a property straight into old memory. */
export interface Answerer {
  answer(method: string, args: readonly unknown[]): Answer;
}

/** An object that `keep` was given, and the one before it. */
interface Kept {
  readonly label: Label;
  readonly value: unknown;
  readonly previous: Kept | undefined;
}

export const enum Stage {
  Opening,
  Open,
  Closing,
  Closed,
}

/** The argument of a maker, for a parameter that cannot do without it. */
export function required<T>(argument: T, name: string): NonNullable<T> {
  if (argument != null) return argument;
  const remedy = "Give a value, or make the parameters that take it optional.";
  throw invalidArgument(`The maker's argument ${name} is missing`, remedy);
}

function closedScope(): PixieError {
  return failure("SCOPE_CLOSED", "The scope is closed", "Use what it made before it closes, or open another.");
}

/** The objects of one call of a maker. */
export class Call extends Group {
  stage: Stage = Stage.Opening;
  /** What the recipe has returned. */
  root: unknown = undefined;
  /** The recipe of a maker that returns a `Scope` sets this. */
  answerer: Answerer | undefined = undefined;
  readonly #origin: Origin;
  #lastKept: Kept | undefined = undefined;
  /** The latest of those whose turn to be disposed has come. */
  #leaving: Kept | undefined = undefined;
  #gate: Gate | undefined = undefined;
  #hasSucceeded: boolean = false;

  constructor(origin: Origin, args: readonly unknown[]) {
    super(origin.host.inventory());
    this.#origin = origin;
    this.borrowed = args;
  }

  get producers(): Producers {
    return this.#origin.producers;
  }

  get logger(): Logger {
    return this.#origin.host.logger;
  }

  /** Takes an object that the recipe has just constructed, and returns it. */
  keep<T>(label: Label, value: T): T {
    this.#lastKept = { label, value, previous: this.#lastKept };
    return value;
  }

  /** The same consumer, for something that this call makes. Its events wait for that and for the call to succeed. */
  holding<E>(fire: Fire<E>): Fire<E> {
    const guarded = this.#hasSucceeded ? fire : (this.#gate ??= new Gate(this.logger)).guard(fire);
    const step = this.producers.running.at(-1) as Step | undefined;
    // A lazy step can fail by itself.
    return step?.owner === this && step.traits.isLazy ? step.holding(guarded) : guarded;
  }

  /** Whether `keep` was given the object. `until` ends the search, which goes from the last to the first. */
  hasKept(value: unknown, until?: Kept): boolean {
    for (let kept = this.#lastKept; kept; kept = kept === until ? undefined : kept.previous)
      if (kept.value === value) return true;
    return false;
  }

  /**
   * The instance of a scoped observer, which is a step or was kept, for an event that is fired now. There is none once its
   * turn to be disposed has come, or if it is someone else's. A sender that `isAwaited` must not go on without it.
   */
  listener(observer: object | undefined, isAwaited: boolean): object | undefined {
    if (this.stage === Stage.Closed && isAwaited) throw closedScope();
    if (this.stage === Stage.Closed) return undefined;
    if (!(observer instanceof Slot))
      return this.#leaving && this.hasKept(observer, this.#leaving) ? undefined : observer;
    if (observer.isRetired) return undefined;
    // Only one that itself needs the sender, which was built on first need, has yet to be built.
    if (observer.state !== State.Built)
      throwFirst(obtain([observer], "Have the root of the maker need it."), this.logger);
    return observer.isOwned ? (observer.value as object) : undefined;
  }

  /** The function for a maker that is injected into something that this call makes. */
  maker<F>(recipe: Recipe): F {
    return this.#origin.inner(recipe) as F;
  }

  /** The call has made its root, and its events go out. */
  succeed(): void {
    this.stage = Stage.Open;
    this.#hasSucceeded = true;
    this.#gate?.open()();
  }

  /** Where a call of `get` or `getAsync` on the scope leads. */
  ask(method: string, args: readonly unknown[]): Answer {
    this.checkOpen();
    const known = this.steps.length;
    const answer = this.answerer!.answer(method, args);
    // The close has settled what to dispose, and would miss a step that the answer has added.
    if (this.stage === Stage.Closing) for (const step of this.steps.slice(known)) step.retire();
    return answer;
  }

  /** Throws if the recipe has kept something, other than the root, that only a scope could dispose. */
  checkKept(): void {
    for (let kept = this.#lastKept; kept; kept = kept.previous)
      if (kept.value !== this.root && isDisposable(kept.value)) throw scopeRequired(componentOf(kept.label));
  }

  /** What closing has to do, dependents first. Most calls make nothing that disposes, and then there is no list. */
  order(): Leaving[] | undefined {
    let order: Leaving[] | undefined;
    for (let kept = this.#lastKept; kept; kept = kept.previous)
      if (isDisposable(kept.value)) (order ??= []).push(this.#turnOf(kept));
    if (!this.steps.length) return order;
    const hasWork = order || this.refused.length || this.steps.some(mayDispose);
    return hasWork ? [...this.#orderOfSteps(), ...(order ?? [])] : undefined;
  }

  checkOpen(): void {
    if (this.stage === Stage.Closed) throw closedScope();
    this.#origin.host.checkOpen();
  }

  checkRetired({ state }: Step): void {
    if (state !== State.Built) throw closedScope();
  }

  /** Whoever asked for the step may have been waiting for its needs while the scope closed. */
  override produce(step: Step): unknown {
    if (this.stage === Stage.Closed) throw closedScope();
    return super.produce(step);
  }

  objectionTo(step: Step, value: unknown, isOwned: boolean): unknown {
    const { host, recipe } = this.#origin;
    if (!isOwned) return undefined;
    if (!recipe.returnsScope && step !== this.root && isDisposable(value)) return scopeRequired(step.component);
    return step.isProduct && host.objectionToMade(step, value);
  }

  /** A call has too few objects for an index to pay. */
  override holds(value: unknown): boolean {
    return this.hasKept(value) || this.built.some((slot) => slot.value === value) || this.below!.holds(value);
  }

  /** A child of something that is held, such as `Object.create(pool)`, must not dispose its parent. */
  override owns(product: unknown): boolean {
    if (!super.owns(product)) return false;
    if (!isDisposable(product)) return true;
    const child = product as Partial<Disposable & AsyncDisposable>;
    const disposers = ([Symbol.dispose, Symbol.asyncDispose] as const).filter((symbol) => child[symbol]);
    const inherited = disposers.filter((symbol) => this.#inherits(child, symbol));
    const hasOwn = inherited.length < disposers.length;
    // A close could prefer the parent's to the one that the child has of its own.
    if (hasOwn) for (const symbol of inherited) Reflect.defineProperty(child, symbol, { configurable: true });
    return hasOwn;
  }

  override discard(leaving: Leaving): void {
    if (this.stage === Stage.Opening) super.discard(leaving);
    else this.#origin.disposeNow(leaving);
  }

  /** Whether the product has the member from an object that is someone else's. */
  #inherits(product: object, member: symbol): boolean {
    for (let source = product; !Object.hasOwn(source, member);) {
      source = Object.getPrototypeOf(source) as object;
      if (!source || !super.owns(source)) return !!source;
    }
    return false;
  }

  #turnOf(kept: Kept): Leaving {
    return {
      component: componentOf(kept.label),
      value: kept.value,
      isOwned: true,
      retire: () => (this.#leaving = kept),
    };
  }

  /** A disposer may still have a `Lazy` build something, so that every step takes its turn. */
  #orderOfSteps(): Leaving[] {
    const { steps, built, refused } = this;
    const backwards = (built.length < steps.length ? [...new Set([...built, ...steps])] : [...built]).reverse();
    const hasLazy = steps.some(({ given }) => given.some(isDeferral));
    return [...refused, ...(hasLazy ? closingOrder(backwards) : backwards)];
  }
}
