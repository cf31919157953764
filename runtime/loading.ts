import { admit, announce, announceAsync, makeConsumer } from "./announcements.js";
import { Phase, type Container } from "./container.js";
import { dispose, toDispose } from "./disposal.js";
import { ConstructionFailedError } from "./errors.js";
import { PixieLoad } from "./events.js";
import { Load, type HeldEvent } from "./load.js";
import { buildOrder, needsOf } from "./order.js";
import { plan, planDependencies } from "./plan.js";
import { Planning } from "./planning.js";
import { autoCreate } from "./references.js";
import type { Component } from "./registry.js";
import type { Setting } from "./settings.js";
import type { Class, Type } from "./types.js";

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
function forget({ registry, built, delivery }: Container, load: Load): Component[] {
  const leaving = new Set(load.components.splice(0));
  const unwanted: Component[] = [];
  for (const component of built.splice(0)) (leaving.has(component) ? unwanted : built).push(component);
  registry.keepOnly(registry.all.filter((component) => !leaving.has(component)));
  registry.shared = load.shared;
  for (const observer of load.observers) delivery.remove(observer);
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

function rollBack(container: Container, load: Load, isAsync: boolean): Promise<void> {
  const report = (error: unknown): void => container.logger.error("Disposal failed after a failed load", error);
  // What a component fires as it is disposed is the load's doing too.
  load.running.push(load.culprit!);
  const disposed = dispose(toDispose(forget(container, load), container.built), isAsync, report);
  load.running.pop();
  return disposed;
}

/** Throws if the load failed. Otherwise it makes the load's components part of the System, and returns what to announce. */
function end(container: Container, load: Load, settings?: readonly Setting[]): HeldEvent[] {
  const { registry, delivery } = container;
  const { outer, components, held, culprit } = load;
  container.load = outer;
  if (culprit) {
    // What is left was created during the rollback, needs nothing that went, and stays.
    announce(container, [...admit(container, components), ...held.filter(([, , maybeOutside]) => maybeOutside)]);
    throw new ConstructionFailedError(load.failures, culprit);
  }
  // A nested load that failed may have left components in the list.
  if (!outer) registry.refine(load.refined.filter(([component]) => registry.all[component.position - 1] === component));
  const events = outer ? [] : admit(container, components);
  if (settings && (outer || delivery.mayObserve("PixieLoad"))) {
    const texts = settings.filter(({ value }) => typeof value === "string");
    held.push([new PixieLoad(new Map(texts.map(({ key, value }) => [key, value as string])))]);
  }
  if (!outer) return events.concat(held);
  for (const component of components) outer.components.push(component);
  for (const observer of load.observers) outer.observers.push(observer);
  for (const event of held) outer.held.push(event);
  return events;
}

function run(container: Container, planner: Planner, settings?: readonly Setting[]): void {
  const [load, order] = begin(container, planner, false);
  load.build(order);
  if (load.culprit) void rollBack(container, load, false);
  announce(container, end(container, load, settings));
}

export function loadSync(container: Container, settings: readonly Setting[]): void {
  container.check(Phase.Draining);
  if (!container.caller()) container.checkIdle("loadAsync");
  run(container, plannerOf(container, settings), settings);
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
    if (load.culprit) await rollBack(container, load, true);
    events = end(container, load, settings);
  } finally {
    // Released before the events are delivered: an observer may wait for another load, or for the close.
    if (container.queue === turn) container.queue = undefined;
    release();
  }
  await announceAsync(container, events);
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
