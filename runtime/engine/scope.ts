import { closeFailed, mustCloseAsync } from "../errors.js";
import { Closer, PATIENCE } from "../lifecycle/closing.js";
import { needsAsyncDisposal } from "../lifecycle/disposal.js";
import { waitAtMost } from "../lifecycle/trails.js";
import { Stage, type Call } from "./call.js";
import { obtain, obtainAsync, throwFirst } from "./demand.js";
import { State } from "./slot.js";

const CLOSED = /* @__PURE__ */ Promise.resolve();

/** The scopes of one maker that are not closed yet, in no order. A `Set` would cost more than all the rest of a call. */
export type OpenScopes = Scope[];

/** The `Scope` that a maker returns. Its static methods are for the maker. */
export class Scope {
  readonly value: unknown;
  readonly #call: Call;
  readonly #open: OpenScopes;
  #place: number;
  /** Most scopes have nothing to dispose, and never get one. */
  #closer: Closer | undefined = undefined;

  constructor(value: unknown, call: Call, open: OpenScopes) {
    this.value = value;
    this.#call = call;
    this.#open = open;
    this.#place = open.push(this) - 1;
  }

  /** Whether `close` would be refused, or would return before the scope is closed. */
  static needsAsync(scope: Scope): boolean {
    return scope.#call.stage === Stage.Closing || !!scope.#call.order()?.some(needsAsyncDisposal);
  }

  /**
   * As `closeAsync`, but it also waits for a close that someone else has begun. That, and a producer that is still at work,
   * may be waiting for what closes later, and so is not waited for without end.
   */
  static async closeForGood(scope: Scope): Promise<void> {
    const { logger, steps } = scope.#call;
    const begun = scope.#closer?.closed;
    const isBuilding = steps.some(({ pending }) => pending);
    const closing = begun ?? scope.closeAsync();
    if (!begun && !isBuilding) return closing;
    const settled = closing.catch(() => {});
    const gaveUp = await waitAtMost(PATIENCE, settled);
    if (!gaveUp) return closing;
    closing.catch((error: unknown) => logger.error("Closing a scope failed", error));
    logger.warn("The close goes on without a scope whose disposer or producer is still at work, or awaits that close.");
  }

  get(...args: unknown[]): unknown {
    const answer = this.#call.ask("get", args);
    if ("state" in answer && (answer.state !== State.Built || answer.isRetired))
      throwFirst(obtain([answer], "Use getAsync."), this.#call.logger);
    return answer.value;
  }

  async getAsync(...args: unknown[]): Promise<unknown> {
    const answer = this.#call.ask("getAsync", args);
    if ("state" in answer) throwFirst(await obtainAsync([answer]), this.#call.logger);
    this.#call.checkOpen();
    return answer.value;
  }

  close(): void {
    this.#closerIfNeeded()?.close();
  }

  closeAsync(): Promise<void> {
    return this.#closerIfNeeded()?.closeAsync() ?? CLOSED;
  }

  [Symbol.dispose](): void {
    this.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.closeAsync();
  }

  /** It closes the scope there and then if that has nothing to dispose. */
  #closerIfNeeded(): Closer | undefined {
    if (this.#closer || this.#call.stage === Stage.Closed) return this.#closer;
    if (this.#call.order()) return (this.#closer = this.#newCloser());
    this.#end();
    return undefined;
  }

  #newCloser(): Closer {
    const call = this.#call;
    return new Closer({
      logger: call.logger,
      order: () => call.order() ?? [],
      farewells: [],
      begin: () => (call.stage = Stage.Closing),
      mustWaitFor: mustCloseAsync,
      end: (failures) => {
        this.#end();
        if (failures.length) throw closeFailed(failures, "scope");
      },
    });
  }

  /** The last of the open scopes takes its place. */
  #end(): void {
    this.#call.stage = Stage.Closed;
    const last = this.#open.pop()!;
    if (last === this) return;
    last.#place = this.#place;
    this.#open[this.#place] = last;
  }
}
