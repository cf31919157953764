import { CircularReferencesError } from "../../errors.js";
import type { Component } from "../../plan/steps.js";

/** Knows which asynchronous producers wait for which components, so that two never wait for each other. */
export class Waits {
  readonly #awaited: Map<Component, (readonly Component[])[]> = new Map();

  /** Runs `wait`, which the producers of `askers` have called and which needs `needed`, unless it could never end. */
  async during(askers: readonly Component[], needed: readonly Component[], wait: () => Promise<void>): Promise<void> {
    this.#checkNoCycle(askers, needed);
    for (const asker of askers) this.#awaited.set(asker, [...(this.#awaited.get(asker) ?? []), needed]);
    try {
      await wait();
    } finally {
      for (const asker of askers)
        this.#awaited.set(
          asker,
          this.#awaited.get(asker)!.filter((each) => each !== needed),
        );
    }
  }

  #checkNoCycle(askers: readonly Component[], needed: readonly Component[]): void {
    if (!askers.length) return;
    /** Each component that the wait depends on, and the one whose producer waits for it. */
    const reached = new Map<Component, Component | undefined>(needed.map((need) => [need, undefined]));
    for (const [component, by] of reached) {
      if (askers.includes(component)) {
        throw new CircularReferencesError([...new Set([component, needed[needed.length - 1], by ?? component])]);
      }
      for (const next of this.#awaited.get(component)?.flat() ?? [])
        if (!reached.has(next)) reached.set(next, component);
    }
  }
}
