import type { Setting } from "../config/settings.js";
import { readRules, type SystemOptions } from "../options.js";
import type { Known } from "../plan/draft.js";
import { planLoad, type FiledPlan } from "../plan/planner.js";
import { Registry } from "../plan/registry.js";
import { sketch } from "../plan/steps.js";
import { System } from "../system.js";
import { modelOf } from "../types/class-model.js";

/** A new System as a plan sees it: it holds only itself. */
export function emptySystem(options: SystemOptions): Known {
  const registry = new Registry();
  registry.add({ ...sketch(0, "added", "system", modelOf(System).type), named: true });
  return { rules: readRules(options), registry, nextPosition: 1, isBuilt: ({ position }) => position === 0 };
}

/** The plan that a new System would build from. It converts values, and constructs no component. */
export function dryRun(settings: readonly Setting[], options: SystemOptions): FiledPlan {
  return planLoad(settings, emptySystem(options));
}
