import { closeFailed, mustCloseAsync, type Failure } from "../errors.js";
import { ComponentRemoved, PixieClose } from "../events/built-in.js";
import type { Pending } from "../events/delivery.js";
import { Closer } from "../lifecycle/closing.js";
import type { Leaving } from "../lifecycle/disposal.js";
import { stillStarting } from "../lifecycle/startups.js";
import { Phase } from "./activity.js";
import type { Core } from "./core.js";
import type { Loader } from "./loader.js";

/** What a System does as it closes, beyond what every close does. */
export class Shutdown {
  readonly #core: Core;
  readonly #loader: Loader;
  readonly #closer: Closer;
  /** An observer of `PixieLoad` was at work when the close was asked for, and the others may be still to come. */
  #wasStarting: boolean = false;

  constructor(core: Core, loader: Loader) {
    this.#core = core;
    this.#loader = loader;
    const { activity, announcer, logger } = core;
    const subject = {
      logger,
      order: (): Iterable<Leaving> => activity.disposalOrder(),
      farewells: [(isAsync: boolean): unknown => (isAsync ? this.#takeLeaveAsync() : this.#takeLeave())],
      leave: (value: unknown): unknown => announcer.delivery.remove(value as object),
      mustWaitFor: mustCloseAsync,
      end: (failures: readonly Failure[]): void => this.#end(failures),
    };
    this.#closer = new Closer(subject, activity.awaited);
  }

  get isStarted(): boolean {
    return this.#closer.isStarted;
  }

  close(): void {
    if (!this.isStarted) this.#loader.checkIdle("closeAsync", true);
    this.#closer.close();
  }

  closeAsync(): Promise<void> {
    const { loadObservers } = this.#core.announcer;
    this.#wasStarting = !loadObservers.isEmpty();
    loadObservers.excuseCaller();
    return this.#closer.closeAsync();
  }

  #takeLeave(): void {
    const { activity, announcer } = this.#core;
    announcer.loadObservers.excuseCaller();
    activity.advance(Phase.Closing);
    announcer.announce([{ event: new PixieClose() }]);
    this.#announceRemovals();
    if (!announcer.loadObservers.isEmpty()) this.#warnOfStartups();
  }

  async #takeLeaveAsync(): Promise<void> {
    const { activity, announcer } = this.#core;
    const { loadObservers } = announcer;
    activity.advance(Phase.Draining);
    const loads = this.#loader.drain();
    if (loads || this.#wasStarting) {
      await loads;
      if (await loadObservers.settle("awaited")) this.#warnOfStartups();
    }
    activity.advance(Phase.Closing);
    await announcer.announceAsync(new PixieClose());
    await loadObservers.settle("all");
    const pending: Pending = [];
    this.#announceRemovals(pending);
    await Promise.all(pending);
    if (!loadObservers.isEmpty()) this.#warnOfStartups();
  }

  #announceRemovals(pending?: Pending): void {
    const { activity, announcer } = this.#core;
    announcer.announce(announcer.noticesFor(activity.published.slotsBackwards(), ComponentRemoved), pending);
  }

  #warnOfStartups(): void {
    const { announcer, doubts } = this.#core;
    if (!announcer.loadObservers.hasFailedLoad) doubts.log(stillStarting("System"));
  }

  #end(failures: readonly Failure[]): void {
    const { activity, announcer } = this.#core;
    activity.advance(Phase.Closed);
    announcer.delivery.clear();
    if (failures.length) throw closeFailed(failures);
  }
}
