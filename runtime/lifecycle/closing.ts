import type { Failure, Logger, Requester } from "../errors.js";
import { dispose, needsAsyncDisposal, type Leaving } from "./disposal.js";
import { waitAtMost, type Trails } from "./trails.js";

/** How many milliseconds a close waits for something that may itself be waiting for that close. */
export const PATIENCE = 5000;

const CLOSE_FAILED_TOO = "Closing after a failure failed too";

/** Follows the users' code that a close has to wait for: its observers and disposers, and the disposers of rollbacks. */
export type AwaitedCode = Trails<true>;

/** A System, a wired app or a scope, as its close sees it. */
export interface Closable {
  readonly logger: Logger;
  /** What there is to dispose, dependents first. */
  order(): Iterable<Leaving>;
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
  /** Settles when the close has ended, with any disposal that a synchronous one left at work. It never rejects. */
  closed: Promise<void> | undefined;
  readonly #subject: Closable;
  readonly #awaited: AwaitedCode | undefined;
  readonly #failures: Failure[] = [];

  /** Without `awaited` a second call never waits, since it may come from a disposer that the first is waiting for. */
  constructor(subject: Closable, awaited?: AwaitedCode) {
    this.#subject = subject;
    this.#awaited = awaited;
  }

  /** It refuses, and changes nothing, if something can only be disposed asynchronously. */
  close(): void {
    if (this.isStarted) return;
    const subject = this.#subject;
    const blocker = [...subject.order()].find(needsAsyncDisposal);
    if (blocker) throw subject.mustWaitFor(blocker.component);
    this.#begin();
    for (const farewell of subject.farewells) farewell(false);
    this.closed = this.#dispose(false);
    subject.end(this.#failures);
  }

  /** It waits for the end, unless that has to wait for the caller. The failures go to the first caller, or to the log. */
  async closeAsync(): Promise<void> {
    const isInside = this.#awaited ? this.#awaited.isInside() : this.isStarted;
    const mayBeInside = this.#awaited?.isBlind();
    let closing: Promise<void> | undefined;
    if (!this.isStarted) {
      closing = this.#closeInTurn();
      this.closed = closing.catch(() => {});
    }
    if (!this.closed) return;
    const goesOn = isInside || (mayBeInside && (await waitAtMost(PATIENCE, this.closed)));
    if (goesOn) closing?.catch((error: unknown) => this.#subject.logger.error(CLOSE_FAILED_TOO, error));
    else await (closing ?? this.closed);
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
      (call, leaving) => {
        this.#subject.leave?.(leaving.value);
        return isAsync || needsAsyncDisposal(leaving) ? this.#follow(call) : call();
      },
    );
  }

  #follow(call: () => unknown): unknown {
    return this.#awaited ? this.#awaited.follow(true, call) : call();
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
