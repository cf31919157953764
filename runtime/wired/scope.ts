import { dispose, needsAsyncDisposal, type Leaving } from "../lifecycle/disposal.js";
import { Stage, type Answer, type Call } from "./call.js";
import { closeFailed, needsAsyncClose, notWired, type Thrown } from "./errors.js";
import type { Slot } from "./group.js";

/** What a scope needs of its maker. */
export interface ScopeHost {
  answers(): readonly Answer[];
  /** The scope is closed, and need not be kept track of. */
  forget(scope: OpenScope): void;
}

const CLOSED = /* @__PURE__ */ Promise.resolve();

function unanswered(type: unknown, name: unknown): Error {
  if (typeof type !== "function")
    return notWired("A wired scope cannot be asked by type alone", "Pass a class to get(), or inject what you need.");
  return notWired(
    `The wiring of this scope does not reach ${type.name}${name === undefined ? "" : ` by the name "${name}"`}`,
    "Inject it, or a Lazy of it, into something that the maker makes. A generic class can only be injected.",
  );
}

/** The `Scope` that a maker returns. It is also how a call that failed is undone. */
export class OpenScope {
  value: unknown = undefined;
  readonly #call: Call;
  readonly #host: ScopeHost;
  /** Where its maker keeps it. */
  #place: number;
  /** Set once closing has begun. It never rejects. */
  #closing: Promise<unknown> | undefined = undefined;

  constructor(call: Call, host: ScopeHost, place: number) {
    this.#call = call;
    this.#host = host;
    this.#place = place;
  }

  /** Whether `close` would be refused, or would return before the scope is closed. */
  static needsAsync(scope: OpenScope): boolean {
    return !!scope.#closing || !!scope.#call.order()?.some(needsAsyncDisposal);
  }

  /** Takes a scope out of its maker's list, by moving the last one into its place. */
  static remove(scope: OpenScope, open: OpenScope[]): void {
    const last = open.pop()!;
    if (last === scope) return;
    last.#place = scope.#place;
    open[scope.#place] = last;
  }

  get(type?: unknown, name?: unknown): unknown {
    this.#call.checkOpen();
    const { slot, value } = this.#find(type, name);
    if (!slot) return value;
    slot.group.obtain([slot]);
    return slot.value;
  }

  async getAsync(type?: unknown, name?: unknown): Promise<unknown> {
    this.#call.checkOpen();
    const { slot, value } = this.#find(type, name);
    await slot?.group.prepare([slot]);
    this.#call.checkOpen();
    slot?.group.obtain([slot]);
    return slot ? slot.value : value;
  }

  close(): void {
    if (this.#closing) return;
    const order = this.#call.order();
    if (!order) return this.#end();
    const blocker = order.find(needsAsyncDisposal);
    if (blocker) throw needsAsyncClose(blocker.component.name);
    const thrown: Thrown[] = [];
    void this.#dispose(order, false, thrown);
    this.#end(thrown);
  }

  /** A second call waits for the first, but leaves its failures to the first caller. */
  closeAsync(): Promise<void> {
    if (this.#closing) return this.#closing.then(() => {});
    const order = this.#call.order();
    if (!order) {
      this.#end();
      return CLOSED;
    }
    const thrown: Thrown[] = [];
    const closed = this.#dispose(order, true, thrown).then(() => this.#end(thrown));
    this.#closing = closed.catch(() => {});
    return closed;
  }

  [Symbol.dispose](): void {
    this.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.closeAsync();
  }

  /** The answer itself, or the slot that has it. Code that was compiled with the transformer adds a token to the call. */
  #find(type: unknown, second: unknown): { slot?: Slot; value?: unknown } {
    const { args, made, slots } = this.#call;
    const name = typeof second === "string" ? second.toLowerCase() : undefined;
    const answer = this.#host.answers().find((each) => each.type === type && each.name === name);
    if (!answer) throw unanswered(type, name);
    const { argument, otherwise } = answer;
    if (argument !== undefined && args[argument] != null) return { value: args[argument] };
    const built = answer.made?.find((index) => !slots || slots.slots[index].state === "built");
    if (built !== undefined) return { value: slots ? slots.slots[built].value : made[built] };
    // An argument that was left out is not made up for by a shared object.
    if (argument !== undefined) return { value: args[argument] };
    if (otherwise === undefined) throw unanswered(type, name);
    return { slot: typeof otherwise === "number" ? slots!.slots[otherwise] : otherwise };
  }

  #dispose(order: readonly Leaving[], preferAsync: boolean, thrown: Thrown[]): Promise<void> {
    // The first disposer may ask for the close that it is part of.
    this.#closing = CLOSED;
    this.#call.stage = Stage.Closing;
    return dispose(order, preferAsync, (error, { component }) => thrown.push([component.name, error]));
  }

  #end(thrown?: readonly Thrown[]): void {
    this.#closing = CLOSED;
    this.#call.stage = Stage.Closed;
    this.#host.forget(this);
    if (thrown?.length) throw closeFailed(thrown);
  }
}
