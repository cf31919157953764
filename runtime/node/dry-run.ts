import { addComponent } from "../lifecycle/additions.js";
import { Container, type SystemOptions } from "../lifecycle/container.js";
import { plan } from "../plan/planner.js";
import { Planning } from "../plan/draft.js";
import type { Setting } from "../config/settings.js";
import { System } from "../system.js";

/** The plan that a new System would build from. It converts values, and constructs no component. */
export function dryRun(settings: readonly Setting[], options: SystemOptions): Planning {
  const container = new Container(options);
  addComponent(container, "system", new System());
  const planning = new Planning(container.registry, container.catalog, container.converters);
  plan(settings, planning, options.warnOnUnusedProperties);
  return planning;
}
