import type { Leaving } from "./disposal.js";

/** The objects of a System, a load, a wired app or a call of a maker, and which of them it has to dispose. */
export class Inventory<T extends Leaving = Leaving> {
  /** In the order that they were finished or added. */
  readonly built: T[] = [];
  /** What was made and then refused. It is disposed before the rest. */
  readonly refused: Leaving[] = [];
  /** The objects that were given as values or as arguments. They stay the giver's. */
  borrowed: readonly unknown[] = [];
  /** The values of the first `#indexed` that were built. */
  #values: Set<unknown> | undefined;
  #indexed: number = 0;

  /** `below` is that of the System, for a load or a call. */
  constructor(readonly below?: Inventory) {}

  /** Whether the value is the instance of some component, here or below. */
  holds(value: unknown): boolean {
    const { built } = this;
    while (this.#indexed < built.length) (this.#values ??= new Set()).add(built[this.#indexed++].value);
    return !!(this.#values?.has(value) || this.below?.holds(value));
  }

  /** Whether a factory's product is to be disposed. If it is something that the factory was given, it is not. */
  owns(product: unknown): boolean {
    return !this.holds(product) && !this.borrowed.includes(product) && (this.below?.owns(product) ?? true);
  }

  discard(leaving: Leaving): void {
    this.refused.push(leaving);
  }

  /** All that it has, dependents first. */
  backwards(): Leaving[] {
    return [...this.built, ...this.refused].reverse();
  }
}
