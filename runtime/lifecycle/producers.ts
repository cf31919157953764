import type { Slot } from "./holdings.js";
import { Trail } from "./trail.js";

/** Follows the asynchronous producers that are at work, to tell their calls of the System from anyone else's. */
export class AsyncProducers {
  readonly #trails: Map<Slot, Trail> = new Map();
  #mayCallBack: boolean = true;

  /** No producer is followed while none can reach the System, since following has a price. */
  expectCallsBack(mayCallBack: boolean): void {
    this.#mayCallBack = mayCallBack;
  }

  follow(slot: Slot, produce: () => unknown): unknown {
    if (!this.#mayCallBack) return produce();
    const trail = new Trail();
    this.#trails.set(slot, trail);
    return trail
      .follow(async () => produce())
      .finally(() => {
        this.#trails.delete(slot);
        trail.end();
      });
  }

  /** The slots whose producers led to the code that runs now. */
  callers(): Slot[] {
    return [...this.#trails].filter(([, trail]) => trail.isInside()).map(([slot]) => slot);
  }

  /** Whether any of them led to the code that runs now, or may have, on a host that cannot tell. */
  mayBeCalling(): boolean {
    return [...this.#trails.values()].some((trail) => trail.isInside() ?? true);
  }
}
