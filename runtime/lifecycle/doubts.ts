import type { PixieError } from "../errors.js";
import type { Component, Plan } from "../plan/steps.js";
import { NONE } from "../types/type.js";

/** Warnings about added objects that have no type. Each waits for the next load, which may give the object one. */
export class Doubts {
  /** By the position of the object. */
  readonly #warnings: Map<number, PixieError> = new Map();

  add(component: Component, warning: PixieError): void {
    this.#warnings.set(component.position, warning);
  }

  /** Hands over the warnings, but for the objects that stand for a declaration of the plan. */
  take(plan?: Plan): readonly PixieError[] {
    if (!this.#warnings.size) return NONE;
    for (const { double } of plan?.components ?? NONE) if (double) this.#warnings.delete(double.position);
    const warnings = [...this.#warnings.values()];
    this.#warnings.clear();
    return warnings;
  }
}
