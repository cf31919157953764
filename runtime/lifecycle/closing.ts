import type { Failure, Logger, Requester } from "../errors.js";
import { dispose, needsAsyncDisposal, type Leaving } from "./disposal.js";
import { waitAtMost, type Trails } from "./trails.js";

/** How many milliseconds a close waits for something that may itself be waiting for that close. */
export const PATIENCE = 5000;

const CLOSE_FAILED_TOO = "Closing after a failed load failed";

/** A System, a wired app or a scope, as its close sees it. */
export interface Closable {
  /** What there is to dispose, dependents first. */
  order(): readonly Leaving[];
  begin?(): unknown;
  /** What comes before the disposal, in order. Each returns a promise only if `isAsync`. */
  readonly farewells: readonly ((isAsync: boolean) => unknown)[];
  /** The value's turn to be disposed has come. */
  leave?(value: unknown): void;
  /** The error of a synchronous close that would have to wait for the component. */
  mustWaitFor(component: Requester): Error;
  /** All is disposed. It throws if there are failures. */
  end(failures: readonly Failure[]): void;
}

/** Closes something, once. */
export class Closer {
  isStarted: boolean = false;
  /** Settles when an asynchronous close has ended. It never rejects. */
  closed: Promise<void> | undefined;
  readonly #subject: Closable;
  readonly #trails: Trails<true> | undefined;
  readonly #failures: Failure[] = [];

  /** Without `trails` a second call never waits, since it may come from a disposer that the first is waiting for. */
  constructor(subject: Closable, trails?: Trails<true>) {
    this.#subject = subject;
    this.#trails = trails;
  }

  /** It refuses, and changes nothing, if something can only be disposed asynchronously. */
  close(): void {
    if (this.isStarted) return;
    const subject = this.#subject;
    const blocker = subject.order().find(needsAsyncDisposal);
    if (blocker) throw subject.mustWaitFor(blocker.component);
    this.#begin();
    for (const farewell of subject.farewells) farewell(false);
    void this.#dispose(false);
    subject.end(this.#failures);
  }

  /** A second call waits for the first, unless it is part of that. It leaves the failures to the first caller. */
  async closeAsync(): Promise<void> {
    const trails = this.#trails;
    if (!this.isStarted) {
      const closing = this.#closeInTurn();
      this.closed = closing.catch(() => {});
      return closing;
    }
    if (this.closed && trails && !trails.callers().length)
      await (trails.isBlind() ? waitAtMost(PATIENCE, this.closed) : this.closed);
  }

  #begin(): void {
    this.isStarted = true;
    this.#subject.begin?.();
  }

  async #closeInTurn(): Promise<void> {
    this.#begin();
    for (const farewell of this.#subject.farewells) await this.#follow(() => farewell(true));
    await this.#dispose(true);
    this.#subject.end(this.#failures);
  }

  #dispose(isAsync: boolean): Promise<void> {
    return dispose(
      this.#subject.order(),
      isAsync,
      (failure) => this.#failures.push(failure),
      (call, { value }) => {
        this.#subject.leave?.(value);
        return isAsync ? this.#follow(call) : call();
      },
    );
  }

  #follow(call: () => unknown): unknown {
    return this.#trails ? this.#trails.follow(true, call) : call();
  }
}

type Closing = Pick<Closer, "isStarted" | "close" | "closeAsync">;

/** Closes after a load that has failed, whose own error the caller is to get. */
export function closeQuietlyAsync(closer: Closing, logger: Logger): Promise<void> {
  return closer.closeAsync().catch((error: unknown) => logger.error(CLOSE_FAILED_TOO, error));
}

/** As `closeQuietlyAsync`, at once. If something has to be awaited, the close goes on after the caller. */
export function closeQuietly(closer: Closing, logger: Logger): void {
  try {
    closer.close();
  } catch (error) {
    if (closer.isStarted) logger.error(CLOSE_FAILED_TOO, error);
    else void closeQuietlyAsync(closer, logger);
  }
}
