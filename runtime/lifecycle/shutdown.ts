import { CloseFailedError, type Requester } from "../errors.js";
import { ComponentRemoved, PixieClose } from "../events/built-in.js";
import type { Pending } from "../events/delivery.js";
import { Phase } from "./activity.js";
import type { Core } from "./core.js";
import { checkSyncDisposal, dispose } from "./disposal.js";
import type { Loader } from "./loader.js";

/** Closes a System, once. */
export class Shutdown {
  readonly #core: Core;
  readonly #loader: Loader;
  /** What the disposal of each component threw. */
  readonly #thrown: Map<Requester, unknown> = new Map();
  /** What a second call of `closeAsync` waits for. */
  #closing: Promise<void> | undefined;

  constructor(core: Core, loader: Loader) {
    this.#core = core;
    this.#loader = loader;
  }

  close(): void {
    const { activity, announcer } = this.#core;
    if (activity.phase !== Phase.Open) return;
    this.#loader.checkIdle("closeAsync", true);
    checkSyncDisposal(activity.disposalOrder());
    announcer.loadObservers.excuseCaller();
    activity.advance(Phase.Closing);
    announcer.announce([{ event: new PixieClose() }]);
    this.#announceRemovals();
    void this.#disposeAll(false);
    this.#end();
  }

  /** A second call waits for the first, but leaves its failures to the first caller. */
  async closeAsync(): Promise<void> {
    const { activity, announcer } = this.#core;
    const isStarting = !announcer.loadObservers.isEmpty();
    announcer.loadObservers.excuseCaller();
    if (activity.phase !== Phase.Open) return this.#closing?.catch(() => {});
    return (this.#closing = this.#closeInTurn(isStarting));
  }

  async #closeInTurn(isStarting: boolean): Promise<void> {
    const { activity, announcer } = this.#core;
    activity.advance(Phase.Draining);
    const loads = this.#loader.drain();
    if (loads || isStarting) {
      await loads;
      if (!(await announcer.loadObservers.settle("awaited"))) this.#warnOfStartups();
    }
    activity.advance(Phase.Closing);
    await this.#asPartOfClose(() => announcer.announceAsync(new PixieClose()));
    await announcer.loadObservers.settle("all");
    const pending: Pending = [];
    this.#asPartOfClose(() => this.#announceRemovals(pending));
    await Promise.all(pending);
    await this.#disposeAll(true);
    this.#end();
  }

  /** Runs users' code that the close waits for. If that code closes too, it must not wait for the close. */
  #asPartOfClose<T>(call: () => T): T {
    const closing = this.#closing;
    this.#closing = undefined;
    try {
      return call();
    } finally {
      this.#closing = closing;
    }
  }

  #announceRemovals(pending?: Pending): void {
    const { activity, announcer } = this.#core;
    announcer.announce(announcer.noticesFor(activity.published.backwards(), ComponentRemoved), pending);
  }

  #disposeAll(preferAsync: boolean): Promise<void> {
    const { activity, announcer } = this.#core;
    if (!announcer.loadObservers.isEmpty()) this.#warnOfStartups();
    return dispose(
      activity.disposalOrder(),
      preferAsync,
      (error, { component }) => this.#thrown.set(component, error),
      (call, { value }) => {
        announcer.delivery.remove(value as object);
        return this.#asPartOfClose(call);
      },
    );
  }

  #warnOfStartups(): void {
    if (this.#core.announcer.loadObservers.hasFailedLoad) return;
    this.#core.logger.warn(
      "The System closes while an observer of PixieLoad is still at work. Start in a factory, or do not await a loop.",
    );
  }

  #end(): void {
    const { activity, announcer } = this.#core;
    const thrown = this.#thrown;
    this.#closing = undefined;
    activity.advance(Phase.Closed);
    announcer.delivery.clear();
    if (thrown.size) throw new CloseFailedError([...thrown.values()], [...thrown.keys()]);
  }
}
