import { addComponent } from "../additions.js";
import { Container, type SystemOptions } from "../container.js";
import { plan } from "../plan.js";
import { Planning } from "../planning.js";
import type { Setting } from "../settings.js";
import { System } from "../system.js";

/** The plan that a new System would build from. It converts values, and constructs no component. */
export function dryRun(settings: readonly Setting[], options: SystemOptions): Planning {
  const container = new Container(options);
  addComponent(container, "system", new System());
  const planning = new Planning(container.registry, container.catalog, container.converters);
  plan(settings, planning, options.warnOnUnusedProperties);
  return planning;
}
