import type { PixieError } from "../errors.js";
import type { Component, Plan } from "../plan/steps.js";
import { NONE } from "../types/type.js";

/** Warnings about added objects. Each waits for the next load, which it may fail, or which may give the object a type. */
export class Doubts {
  /** Each with the position of its object, if all that is wrong is that this has no type. */
  readonly #warnings: Map<PixieError, number | undefined> = new Map();

  add(warning: PixieError, untyped?: Component): void {
    this.#warnings.set(warning, untyped?.position);
  }

  /** Hands over the warnings, but for the untyped objects that stand for a declaration of the plan. */
  take(plan?: Plan): readonly PixieError[] {
    if (!this.#warnings.size) return NONE;
    const typed = new Set<number | undefined>(plan?.components.flatMap(({ double }) => double?.position ?? []));
    const warnings = [...this.#warnings].flatMap(([warning, position]) => (typed.has(position) ? [] : warning));
    this.#warnings.clear();
    return warnings;
  }
}
