import { CircularReferencesError, asyncRequired, type Failure, type Logger } from "../errors.js";
import { needsFirst } from "../lifecycle/build-order.js";
import { runInOrder, runWhenReady } from "../lifecycle/start-order.js";
import { State, type Slot } from "./slot.js";

// Builds what is asked for, with all that it needs. Each instance stays in its slot as soon as it is finished, whatever
// becomes of the rest, since other callers may be waiting for it too.

/** What the targets lack, each after all that it needs. */
function unbuilt(targets: readonly Slot[]): Slot[] {
  for (const target of targets) if (target.isRetired) target.owner.checkRetired(target);
  const isBuilt = ({ state }: Slot): boolean => state === State.Built;
  return targets.every(isBuilt) ? [] : needsFirst(targets, (slot) => slot.needs(), isBuilt);
}

/** The slots whose producers led to the code that runs now, of the owners of the steps. */
function askersOf(steps: readonly Slot[]): Slot[] {
  return [...new Set(steps.map(({ owner }) => owner.producers))].flatMap((producers) => producers.callers());
}

function cycleOf(members: readonly Slot[]): Failure {
  return { error: new CircularReferencesError([...new Set(members)].map(({ component }) => component)) };
}

function unfinished({ component }: Slot): Failure {
  return { error: asyncRequired(component, "it is still being built", "Await the load first, or inject it.") };
}

/** What would keep the steps from finishing. A caller that cannot wait gives the `remedy` for a step that would have to. */
export function obstaclesTo(steps: readonly Slot[], remedy?: string): Failure[] {
  const obstacles: Failure[] = [];
  for (let index = 0; index < steps.length; index++) {
    const step = steps[index];
    if (step.state === State.Building) {
      const askers = step.owner.producers.callers();
      const asker = steps.find((other) => other.needs().includes(step));
      if (askers.includes(step)) obstacles.push(cycleOf(askers.slice(askers.indexOf(step)).concat(asker ?? [])));
      else if (remedy) obstacles.push(unfinished(step));
    } else if (step.isAsync && remedy) {
      obstacles.push({ error: asyncRequired(step.component, "its producer is asynchronous", remedy) });
    }
  }
  return obstacles;
}

/** The cycle, if the producer of one of the steps is waiting for one of the askers, also by way of other producers. */
function deadlockOf(steps: readonly Slot[], askers: readonly Slot[]): Failure[] {
  /** Each slot that the wait would depend on, and the one whose producer waits for it. */
  const reached = new Map<Slot, Slot>(askers.length ? steps.map((step) => [step, step]) : []);
  for (const [slot, by] of reached) {
    if (askers.includes(slot)) return [cycleOf([slot, steps[steps.length - 1], by])];
    for (const next of slot.awaited?.flat() ?? []) if (!reached.has(next)) reached.set(next, slot);
  }
  return [];
}

/** Builds the targets, and returns what kept it from that. `remedy` is for an asynchronous producer. */
export function obtain(targets: readonly Slot[], remedy: string): Failure[] {
  const steps = unbuilt(targets);
  const obstacles = obstaclesTo(steps, remedy);
  return obstacles.length ? obstacles : runInOrder(steps);
}

/** As `obtain`, but it waits for asynchronous producers. */
export async function obtainAsync(targets: readonly Slot[]): Promise<Failure[]> {
  const steps = unbuilt(targets);
  const askers = askersOf(steps);
  const obstacles = obstaclesTo(steps);
  if (!obstacles.length) obstacles.push(...deadlockOf(steps, askers));
  if (obstacles.length || !steps.length) return obstacles;
  for (const asker of askers) (asker.awaited ??= []).push(steps);
  const failures = await runWhenReady(steps);
  for (const asker of askers) asker.awaited = asker.awaited!.filter((each) => each !== steps);
  return failures;
}

/** A maker, a scope and a `Lazy` throw just what the earliest producer to fail threw. What others threw is logged. */
export function throwFirst(failures: readonly Failure[], logger: Logger): void {
  if (!failures.length) return;
  const [{ error: first }, ...others] = failures;
  for (const { error, component } of others)
    if (component && error !== first) logger.error(`Building "${component.name}" failed too`, error);
  throw first;
}
