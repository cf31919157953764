import { ConstructionFailedError } from "../errors.js";
import { buildOrder } from "../plan/order.js";
import type { Component } from "../plan/steps.js";
import type { Core } from "./core.js";
import { State, type Slot } from "./holdings.js";
import { Run } from "./run.js";

/** The instance of a component. If its load has not come to it yet, it is built ahead of its turn. */
export function instanceOf(core: Core, slot: Slot): unknown {
  if (slot.state !== State.Built) {
    const { component, holdings } = slot;
    const isBuilt = (other: Component): boolean => holdings.slotOf(other).state === State.Built;
    const run = new Run(core, holdings, buildOrder([component], isBuilt, []));
    const obstacles = run.obstacles();
    if (obstacles.length) throw new ConstructionFailedError(obstacles);
    run.build();
    run.check();
  }
  return slot.value;
}
