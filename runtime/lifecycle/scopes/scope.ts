import { CloseFailedError, type Requester } from "../../errors.js";
import { givenTo } from "../../plan/makers/reach.js";
import type { Input } from "../../plan/steps.js";
import { NONE } from "../../types/type.js";
import { checkSyncDisposal, dispose, isDisposable, needsAsyncDisposal, type Leaving } from "../disposal.js";
import type { Call } from "./call.js";
import { dependentsFirst } from "./dependents-first.js";
import type { Step } from "./recipe.js";

/** What a scope needs of its maker. */
export interface ScopeHost {
  /** Where the answer to a call of `get` comes from. */
  answer(method: string, args: readonly unknown[], call: Call): Input;
  /** The scope is closed, and need not be kept track of. */
  forget(place: Place): void;
}

/** Where a maker keeps an open scope. */
export interface Place {
  index: number;
  scope: OpenScope | undefined;
}

/** A step of a call at its close. It reads the call late, since a disposer may still have the step built. */
function leavingFor(call: Call, step: Step): Leaving {
  return {
    component: step.component,
    get value(): unknown {
      return call.cells[step.cell];
    },
    get isOwned(): boolean {
      return call.owned.includes(step);
    },
    get pending(): Promise<void> | undefined {
      return call.pending?.get(step);
    },
    retire: () => call.retire(step),
  };
}

/** All that the call has made or may yet make, each holder of a `Lazy` before its target. */
function everyStep(call: Call): Step[] {
  const { steps } = call.host.recipe;
  const backwards = [...new Set([...call.owned, ...steps.values()])].reverse();
  return dependentsFirst(backwards, ({ component }) =>
    givenTo(component).flatMap((need) => steps.get(need) ?? []),
  ).flat();
}

/** What closing the call has to do, dependents first. Most calls make nothing that disposes. */
function disposalOrder(call: Call): readonly Leaving[] {
  const { owned, cells, pending, refused } = call;
  if (call.host.recipe.hasLazy || pending?.size)
    return [...(refused ?? NONE), ...everyStep(call).map((step) => leavingFor(call, step))];
  let order = refused?.slice();
  for (let index = owned.length - 1; index >= 0; index--) {
    const { component, cell } = owned[index];
    if (isDisposable(cells[cell])) (order ??= []).push({ component, value: cells[cell], isOwned: true });
  }
  return order ?? NONE;
}

const CLOSED = Promise.resolve();

/** The `Scope` that a maker returns. It is also how a call that failed is undone. */
export class OpenScope {
  value: unknown;
  readonly #call: Call;
  readonly #host: ScopeHost;
  readonly #place: Place;
  /** Set once closing has begun. It never rejects. */
  #closing: Promise<unknown> | undefined;

  constructor(call: Call, host: ScopeHost, place: Place) {
    this.#call = call;
    this.#host = host;
    this.#place = place;
  }

  /** Whether `close` would be refused, or would return before the scope is closed. */
  static needsAsync(scope: OpenScope): boolean {
    return !!scope.#closing || disposalOrder(scope.#call).some(needsAsyncDisposal);
  }

  get(...args: unknown[]): unknown {
    const call = this.#call;
    call.checkOpen();
    return call.obtain(this.#host.answer("get", args, call));
  }

  async getAsync(...args: unknown[]): Promise<unknown> {
    const call = this.#call;
    call.checkOpen();
    const input = this.#host.answer("getAsync", args, call);
    await call.prepare(input);
    call.checkOpen();
    return call.obtain(input);
  }

  close(): void {
    if (this.#closing) return;
    const order = disposalOrder(this.#call);
    if (!order.length) return this.#end();
    checkSyncDisposal(order);
    const thrown = new Map<Requester, unknown>();
    void this.#dispose(order, false, thrown);
    this.#end(thrown);
  }

  /** A second call waits for the first, but leaves its failures to the first caller. */
  closeAsync(): Promise<void> {
    if (this.#closing) return this.#closing.then(() => {});
    const order = disposalOrder(this.#call);
    if (!order.length) {
      this.#end();
      return CLOSED;
    }
    const thrown = new Map<Requester, unknown>();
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

  #dispose(order: readonly Leaving[], preferAsync: boolean, thrown: Map<Requester, unknown>): Promise<void> {
    // The first disposer may ask for the close that it is part of.
    this.#closing = CLOSED;
    this.#call.beginClosing();
    return dispose(order, preferAsync, (error, { component }) => thrown.set(component, error));
  }

  #end(thrown?: ReadonlyMap<Requester, unknown>): void {
    this.#closing = CLOSED;
    this.#call.endClosing();
    this.#host.forget(this.#place);
    if (thrown?.size) throw new CloseFailedError([...thrown.values()], [...thrown.keys()], "scope");
  }
}
