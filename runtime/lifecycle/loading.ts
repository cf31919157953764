import { admit, announce, announceAsync, makeConsumer } from "./announcements.js";
import { Phase, type Container } from "./container.js";
import type { Pending } from "../events/delivery.js";
import { dispose, needsAsyncDisposal, toDispose } from "./disposal.js";
import { ConstructionFailedError } from "../errors.js";
import { PixieLoad } from "../events/built-in.js";
import { Load, type HeldEvent } from "./run.js";
import { buildOrder, needsOf } from "../plan/order.js";
import { plan, planDependencies } from "../plan/planner.js";
import { Planning } from "../plan/draft.js";
import { autoCreate } from "../plan/references.js";
import type { Component } from "../plan/registry.js";
import type { Setting } from "../config/settings.js";
import type { Class, Type } from "../types/type.js";

/** Says what to build, in order. */
type Planner = (planning: Planning) => Component[];

function plannerOf({ warnOnUnused, logger }: Container, settings: readonly Setting[]): Planner {
  return (planning) => {
    const order = plan(settings, planning, warnOnUnused);
    for (const { message } of planning.warnings) logger.warn(message);
    return order;
  };
}

/** Takes the load's components out of the System, and returns those that were built, in that order. */
function forget({ registry, built }: Container, load: Load): Component[] {
  const leaving = new Set(load.components.splice(0));
  const unwanted: Component[] = [];
  for (const component of built.splice(0)) (leaving.has(component) ? unwanted : built).push(component);
  registry.keepOnly(registry.all.filter((component) => !leaving.has(component)));
  registry.shared = load.shared;
  for (const undo of load.undo.reverse()) undo();
  return unwanted;
}

/** Plans, and makes the load the current one. If the plan has problems it leaves no trace. */
function begin(container: Container, planner: Planner, isAsync: boolean): [Load, Component[]] {
  const { registry, load: outer } = container;
  const serial = outer ? container.serial : ++container.serial;
  const planning = new Planning(registry, container.catalog, container.converters);
  const load = new Load(
    planning.components,
    registry.shared,
    container.built,
    (type) => makeConsumer(container, type, serial),
    outer,
  );
  try {
    const order = planner(planning);
    if (isAsync) load.injectsSystem = order.some((component) => needsOf(component).includes(registry.all[0]));
    else load.checkSync(order, planning.issues);
    if (planning.issues.length) throw new ConstructionFailedError(planning.issues);
    container.load = load;
    return [load, order];
  } catch (error) {
    forget(container, load);
    throw error;
  }
}

/** A synchronous load cannot wait for an asynchronous disposal, so that closing has to. */
function rollBack(container: Container, load: Load, isAsync: boolean): Promise<void> {
  const { logger, built, cleanups } = container;
  const leaving = toDispose(forget(container, load), built);
  // What a component fires as it is disposed is the load's doing too.
  load.running.push([...load.failures.keys()][0]);
  const disposed = dispose(leaving, isAsync, (error, { name }) =>
    logger.error(`Disposing "${name}" of a failed load failed`, error),
  );
  load.running.pop();
  if (!isAsync && leaving.some(needsAsyncDisposal)) {
    cleanups.add(disposed);
    void disposed.then(() => cleanups.delete(disposed));
  }
  return disposed;
}

/** Throws if the load failed. Otherwise it makes the load part of the outer one or of the System, and returns what to announce. */
function end(container: Container, load: Load): HeldEvent[] {
  const { registry } = container;
  const { outer, components, held, failures } = load;
  container.load = outer;
  if (failures.size) {
    // What is left was created during the rollback, needs nothing that went, and stays.
    announce(container, [...admit(container, components), ...held.filter(([, , maybeOutside]) => maybeOutside)]);
    throw new ConstructionFailedError([...failures.values()], [...failures.keys()]);
  }
  if (outer) {
    for (const component of components) outer.components.push(component);
    for (const undo of load.undo) outer.undo.push(undo);
    for (const event of held) outer.held.push(event);
    return [];
  }
  // A nested load that failed may have left components in the list.
  registry.refine(load.refined.filter(([component]) => registry.all[component.position - 1] === component));
  return admit(container, components).concat(held);
}

function run(container: Container, planner: Planner): void {
  const [load, order] = begin(container, planner, false);
  load.build(order);
  if (load.failures.size) void rollBack(container, load, false);
  announce(container, end(container, load));
}

/** None if nobody would hear it, since it copies every property. */
function loadEvent({ load, delivery }: Container, settings: readonly Setting[]): PixieLoad | undefined {
  if (!load && !delivery.mayObserve("PixieLoad")) return undefined;
  const texts = settings.filter(({ value }) => typeof value === "string");
  return new PixieLoad(new Map(texts.map(({ key, value }) => [key, value as string])));
}

export function loadSync(container: Container, settings: readonly Setting[]): void {
  container.check(Phase.Draining);
  if (!container.caller()) container.checkIdle("loadAsync");
  run(container, plannerOf(container, settings));
  const loaded = loadEvent(container, settings);
  if (loaded) announce(container, [[loaded]]);
}

export async function loadAsync(container: Container, settings: readonly Setting[]): Promise<void> {
  container.check(Phase.Open);
  const earlier = container.queue ?? (container.load && Promise.resolve());
  let release!: () => void;
  const turn = (container.queue = new Promise<void>((resolve) => (release = resolve)));
  let events: HeldEvent[];
  try {
    if (earlier) await earlier;
    const [load, order] = begin(container, plannerOf(container, settings), true);
    await load.buildAsync(order);
    if (load.failures.size) await rollBack(container, load, true);
    events = end(container, load);
  } finally {
    // The turn ends before the observers finish: one may wait for another load, or for the close.
    if (container.queue === turn) container.queue = undefined;
    release();
  }
  // Nothing is awaited up to PixieLoad, so that no later event, load or close can overtake these.
  const pending: Pending = [];
  announce(container, events, pending);
  const loaded = loadEvent(container, settings);
  await Promise.all([...pending, loaded && announceAsync(container, loaded)]);
}

/** Auto-creates a component of the class, or gives `undefined` if the class cannot produce a `type`. */
export function create(container: Container, target: Class, type: Type): Component | undefined {
  container.check(Phase.Draining);
  let created: Component | undefined;
  run(container, (planning) => {
    created = autoCreate(target, type, planning);
    return planDependencies(planning);
  });
  return created;
}

/** Builds a component of the current load ahead of its turn. */
export function hasten(container: Container, component: Component): void {
  run(container, ({ issues }) => {
    container.load!.checkNotBuilding(component, issues);
    return buildOrder([component], issues);
  });
}
