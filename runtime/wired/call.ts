import { isDisposable, type Leaving } from "../lifecycle/disposal.js";
import { dependentsFirst } from "../lifecycle/scopes/dependents-first.js";
import { constructionFailed, failure } from "./errors.js";
import { Gate } from "./gate.js";
import { emptyComponent, objectionTo } from "./products.js";
import type { Reach, Singletons } from "./singletons.js";
import { Group, cycleOf, mustAwait, type Slot } from "./group.js";

// The arguments of a maker are checked against its type where it is called, and the plan has checked where they go.
// eslint-disable-next-line @typescript-eslint/no-explicit-any
type Arguments = readonly any[];

/** Where `scope.get(type, name)` leads. The numbers of `made` and `otherwise` count what a call makes, in build order. */
export interface Answer {
  readonly type: unknown;
  /** In lower case. */
  readonly name?: string;
  readonly argument?: number;
  /** The first of these that is built goes before `otherwise`. */
  readonly made?: readonly number[];
  readonly otherwise?: number | Slot;
}

/** What each call of a maker does. It has either `build` or `define`. */
export interface MakerPlan extends Reach {
  readonly isAsync?: boolean;
  /** The name of each argument. */
  readonly args?: readonly string[];
  /** The arguments that no call can do without. */
  readonly requires?: readonly number[];
  /** The singletons that each call needs at once. */
  readonly needs?: () => readonly Slot[];
  readonly answers?: () => readonly Answer[];
  /** The name of each object that `build` makes. */
  readonly names?: readonly string[];
  /**
   * Calls constructors alone, and puts each object into `made` as soon as it has it. The last is the root.
   */
  readonly build?: (made: unknown[], args: Arguments, call: Call) => void;
  /**
   * Gives `undefined` unless something that `build` made is disposable. In this function each look-up meets just one
   * class, which makes it many times faster than in a loop.
   */
  readonly disposes?: (made: Arguments) => unknown;
  /** Defines the slots, and returns that of the root, if there is one. */
  readonly define?: (made: Group, args: Arguments, call: Call) => Slot | void;
}

/** What a call needs of its maker. */
export interface CallHost {
  readonly plan: MakerPlan;
  readonly singletons: Singletons;
  /** Disposes something that no scope will. */
  discard(leaving: Leaving): void;
  innerMaker(plan: MakerPlan): unknown;
}

export const enum Stage {
  Opening,
  Open,
  Closing,
  Closed,
}

export function missingArgument({ args }: MakerPlan, index: number): Error {
  return failure("INVALID_ARGUMENT", `The maker's argument ${args![index]} is missing. Give a value.`);
}

function scopeRequired(name: string): Error {
  const message = `${name}: it has to be disposed, and its maker returns no Scope that would do so. Return Scope<T>.`;
  return failure("INVALID_MAKER", message, { component: name });
}

function closedScope(): Error {
  return failure("SCOPE_CLOSED", "The scope is closed. Use what it made before it closes, or open another.");
}

/** The error is about the last object that was made, and not about the next one. */
class Refusal {
  constructor(readonly error: Error) {}
}

/** One call of a maker. */
export class Call {
  stage: Stage = Stage.Opening;
  /** What the plan's `build` has made. */
  readonly made: unknown[];
  /** What the plan's `define` has defined. */
  slots: CallSlots | undefined = undefined;
  /** Holds the events until the call has succeeded. */
  #gate: Gate | undefined = undefined;
  #hasSucceeded: boolean = false;

  constructor(
    readonly host: CallHost,
    readonly args: Arguments,
  ) {
    this.made = new Array(host.plan.names?.length ?? 0);
  }

  /** Throws for the failure of the plan's `build`, and forgets the places of what it did not come to make. */
  fail(error: unknown): never {
    const { made } = this;
    made.length = made.filter(Boolean).length;
    const isRefusal = error instanceof Refusal;
    throw constructionFailed([[this.host.plan.names![made.length - +isRefusal], isRefusal ? error.error : error]]);
  }

  /** The same consumer, for something that this call makes. */
  holding<E>(fire: (event: E) => void): (event: E) => void {
    return this.#hasSucceeded ? fire : (this.#gate ??= new Gate(this.host.singletons.app)).guard(fire);
  }

  /** Checks a part of the root, where no scope would dispose it. */
  checkNotDisposable(index: number): void {
    if (isDisposable(this.made[index])) throw new Refusal(scopeRequired(this.host.plan.names![index]));
  }

  /** The function for a maker that is injected into something that this call makes. */
  maker<F>(plan: MakerPlan): F {
    return this.host.innerMaker(plan) as F;
  }

  succeed(): void {
    this.stage = Stage.Open;
    this.#hasSucceeded = true;
    this.#gate?.open()();
  }

  checkOpen(): void {
    if (this.stage === Stage.Closed) throw closedScope();
    this.host.singletons.checkOpen();
  }

  /** What closing has to do, dependents first. Most calls make nothing that disposes, and then there is no list. */
  order(): readonly Leaving[] | undefined {
    if (this.slots) return this.slots.order();
    const { made } = this;
    if (this.#hasSucceeded && this.host.plan.disposes!(made) === undefined) return undefined;
    let order: Leaving[] | undefined;
    for (let index = made.length - 1; index >= 0; index--) {
      const value = made[index];
      if (isDisposable(value))
        (order ??= []).push({ component: { name: this.host.plan.names![index] }, value, isOwned: true });
    }
    return order;
  }
}

/** The slots of a call that has factories, waits, or builds some things only on demand. */
export class CallSlots extends Group {
  root: Slot | void = undefined;
  readonly #call: Call;
  /** What was made and then refused. It is disposed before the rest. */
  readonly #refused: Leaving[] = [];

  constructor(call: Call) {
    super();
    this.#call = call;
  }

  /** What each call builds at once. */
  opening(): Slot[] {
    return this.unbuilt(this.root ? [this.root] : []);
  }

  checkOpen(): void {
    this.#call.checkOpen();
  }

  obtain(targets: readonly Slot[]): void {
    const steps = this.#stepsFor(targets);
    for (const step of steps) {
      if (step.state === "building" && (!step.isAsync || this.askers().includes(step)))
        throw cycleOf([...new Set([step, steps[steps.length - 1]])]);
      if (step.isAsync) throw mustAwait(step);
    }
    this.#call.host.singletons.obtain(this.#singletonsFor(steps, targets));
    this.build(steps);
  }

  async prepare(targets: readonly Slot[]): Promise<void> {
    if (targets.length === 1 && targets[0].group === this && targets[0].state === "built") return;
    const steps = this.#stepsFor(targets);
    const askers = this.askers().filter((asker) => asker.trail || steps.includes(asker));
    await this.during(askers, steps, async () => {
      await this.#call.host.singletons.prepare(this.#singletonsFor(steps, targets));
      for (const step of steps) this.checkMayBuild(step);
      await this.buildAsync(steps);
    });
  }

  order(): readonly Leaving[] | undefined {
    const { slots, built } = this;
    // A disposer may still have a `Lazy` build something, so that every slot takes its turn.
    if (this.#hasLazy() || slots.some(({ pending }) => pending)) {
      const backwards = [...new Set([...built.filter(({ isOwned }) => isOwned), ...slots])].reverse();
      return [...this.#refused, ...dependentsFirst(backwards, (slot) => slot.given()).flat()];
    }
    const order = [...this.#refused, ...built.filter(({ isOwned, value }) => isOwned && isDisposable(value)).reverse()];
    return order.length ? order : undefined;
  }

  protected checkMayBuild(slot: Slot): void {
    const { stage } = this.#call;
    const isSpared = stage === Stage.Closing && this.#hasLazy() && !slot.isRetired;
    if (stage >= Stage.Closing && !isSpared) throw closedScope();
  }

  protected accept(slot: Slot, value: unknown): boolean {
    const { host, args } = this.#call;
    const { name, traits } = slot;
    if (traits.product) {
      if (value == null) throw emptyComponent(name, value);
      if (args.includes(value) || this.built.some((other) => other.value === value) || host.singletons.holds(value))
        return false;
      const objection = objectionTo(name, value, traits.product, true);
      if (objection) this.#refuse(slot, value, objection);
    }
    if (!host.plan.returnsScope && slot !== this.root && isDisposable(value))
      this.#refuse(slot, value, scopeRequired(name));
    return true;
  }

  #refuse(component: Slot, value: unknown, error: Error): never {
    const leaving = { component, value, isOwned: true };
    if (this.#call.stage === Stage.Opening) this.#refused.push(leaving);
    else this.#call.host.discard(leaving);
    throw error;
  }

  #hasLazy(): boolean {
    return this.slots.some(({ traits }) => traits.defers);
  }

  #stepsFor(targets: readonly Slot[]): Slot[] {
    const { host, args } = this.#call;
    const steps = this.unbuilt(targets);
    for (const step of steps) this.checkMayBuild(step);
    const missing = steps.flatMap(({ traits }) => traits.requires ?? []).find((index) => args[index] == null);
    if (missing !== undefined) throw missingArgument(host.plan, missing);
    return steps;
  }

  #singletonsFor(steps: readonly Slot[], targets: readonly Slot[]): Slot[] {
    return [...new Set([...steps.flatMap(({ needs }) => needs), ...targets])].filter(({ group }) => group !== this);
  }
}
