import { ConstructionFailedError } from "../errors.js";
import { buildOrder } from "../plan/order.js";
import type { Core } from "./core.js";
import { State, type Slot } from "./holdings.js";
import { Run, checkNotRetired } from "./run.js";

// A lazy component, or one that its load has not come to yet, is built when it is asked for. Each instance goes to the
// holdings of its slot as soon as it is finished, since other callers may be waiting for it too.

/** The run that would fill the slot. It throws if that could not finish. */
function runFor(core: Core, { component, holdings }: Slot, isAsync: boolean): Run {
  const steps = buildOrder([component], (need) => holdings.slotOf(need).state === State.Built, []);
  const run = new Run(core, holdings, steps);
  const obstacles = run.obstacles(isAsync);
  if (obstacles.length) throw new ConstructionFailedError(obstacles);
  return run;
}

export function instanceOf(core: Core, slot: Slot): unknown {
  checkNotRetired(slot);
  if (slot.state !== State.Built) {
    const run = runFor(core, slot, false);
    run.build();
    run.check();
  }
  core.activity.lend(slot);
  return slot.value;
}

/** Waits until `instanceOf` has nothing left to build. It does not return the instance, which may have a `then`. */
export async function prepare(core: Core, slot: Slot): Promise<void> {
  if (slot.state === State.Built) return;
  const run = runFor(core, slot, true);
  await run.buildAsync();
  run.check();
}
