import { CloseFailedError, asyncRequired } from "../errors.js";
import { ComponentRemoved, PixieClose } from "../events/built-in.js";
import type { Pending } from "../events/delivery.js";
import type { Component } from "../plan/steps.js";
import { Phase } from "./activity.js";
import type { Core } from "./core.js";
import { disposalOrder, dispose, needsAsyncDisposal } from "./disposal.js";
import type { Loader } from "./loader.js";

/** Closes a System, once. */
export class Shutdown {
  readonly #core: Core;
  readonly #loader: Loader;
  /** What the disposal of each component threw. */
  readonly #thrown: Map<Component, unknown> = new Map();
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
    const blocker = disposalOrder(activity.published).find(needsAsyncDisposal)?.component;
    if (blocker)
      throw asyncRequired(blocker, "it can only be disposed asynchronously", 'Use closeAsync or "await using".');
    activity.advance(Phase.Closing);
    announcer.announce([{ event: new PixieClose() }]);
    this.#announceRemovals();
    void this.#disposeAll(false);
    this.#end();
  }

  /** A second call waits for the first, but leaves its failures to the first caller. */
  async closeAsync(): Promise<void> {
    if (this.#core.activity.phase !== Phase.Open) return this.#closing?.catch(() => {});
    return (this.#closing = this.#closeInTurn());
  }

  async #closeInTurn(): Promise<void> {
    const { activity, announcer } = this.#core;
    activity.advance(Phase.Draining);
    const loads = this.#loader.drain();
    if (loads) await loads;
    activity.advance(Phase.Closing);
    await this.#asPartOfClose(() => announcer.announceAsync(new PixieClose()));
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
    announcer.announce(announcer.noticesFor(disposalOrder(activity.published), ComponentRemoved), pending);
  }

  #disposeAll(preferAsync: boolean): Promise<void> {
    const { activity, announcer } = this.#core;
    return dispose(
      disposalOrder(activity.published),
      preferAsync,
      (error, { component }) => this.#thrown.set(component, error),
      (call, { value }) => {
        announcer.delivery.remove(value as object);
        return this.#asPartOfClose(call);
      },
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
