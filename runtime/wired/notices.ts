import {
  ComponentAdded,
  ComponentRemoved,
  ObserverAdded,
  ObserverFailed,
  ObserverNotFound,
  PixieClose,
} from "../events/built-in.js";
import { MAX_FAILURE_CHAIN, handleFailure } from "../events/failure-chain.js";
import type { App, Pending } from "./app.js";
import { invoke, liveOf, logFailure, send, type Invoke, type Route } from "./events.js";

// The built-in events. A wiring sets up those that somebody observes, before it builds anything, and in the order of this file.

/** Runs the phases one after the other. It is synchronous up to the first observer that returns a promise. */
export async function sendAsync(app: App, route: Route, event: unknown, run?: Invoke): Promise<void> {
  for (const phase of liveOf(app, route)) {
    const pending: Pending = [];
    send(app, [phase], event, pending, run);
    if (pending.length) await Promise.all(pending);
  }
}

export function announceFailures(app: App, route: Route): void {
  app.onFailure = async (error, observer, method, event, chain = 0) => {
    // A scoped observer may fail during the build, when no singleton observes yet.
    const phases = !app.held && chain < MAX_FAILURE_CHAIN ? liveOf(app, route) : [];
    if (phases.every((phase) => phase.as)) logFailure(app, error, observer, method);
    const failed = new ObserverFailed(observer, method, event, error);
    if (phases.length) await handleFailure(app, chain, (pending) => send(app, phases, failed, pending));
  };
}

export function announceUnheard(app: App, route: Route): void {
  let isReporting = false;
  app.onUnheard = (event, pending) => {
    if (isReporting) return;
    isReporting = true;
    send(app, liveOf(app, route), new ObserverNotFound(event), pending);
    isReporting = false;
  };
}

export function announceObservers(
  app: App,
  observers: () => readonly (readonly [object, ...unknown[]])[],
  route: Route,
): void {
  app.held!.push((pending) => {
    for (const [observer] of observers()) send(app, liveOf(app, route), new ObserverAdded(observer), pending);
  });
}

/** Each observer of the close is followed by itself, so that what it leaves behind when it returns is no part of that. */
function followedBy({ awaited }: App): Invoke {
  return (call, event) => awaited.follow(true, () => invoke(call, event));
}

export function announceClose(app: App, route: Route): void {
  app.farewells.unshift((isAsync) =>
    isAsync
      ? sendAsync(app, route, new PixieClose(), followedBy(app))
      : send(app, liveOf(app, route), new PixieClose()),
  );
}

/** A component, or `undefined` while it is not built, and who hears of it. */
export type Subject = readonly [name: string, value: unknown, route: Route];

/** `subjects` are in the order declared. */
export function announceAdded(app: App, subjects: () => readonly Subject[]): void {
  const announce = (chosen: readonly Subject[], pending?: Pending): void => {
    for (const [name, value, route] of chosen) send(app, liveOf(app, route), new ComponentAdded(name, value), pending);
  };
  // Before the other notices go out: their observers may have lazy components built, which are announced by themselves.
  let built: readonly Subject[];
  app.held!.unshift(() => (built = subjects().filter(([, value]) => value !== undefined)));
  app.held!.push((pending) => announce(built, pending));
  app.onBuilt = (name, value) => announce(subjects().filter((subject) => subject[0] === name && subject[1] === value));
}

export function announceRemoved(app: App, subjects: () => readonly Subject[]): void {
  app.farewells.push((isAsync) => {
    const byName = new Map<string, Subject[]>();
    for (const subject of subjects()) byName.set(subject[0], [...(byName.get(subject[0]) ?? []), subject]);
    const pending: Pending = [];
    const run = isAsync ? followedBy(app) : invoke;
    for (const { component, value } of (app.finished ?? app.order)()) {
      const route = byName.get(component.name)?.find((subject) => subject[1] === value)?.[2];
      if (route) send(app, liveOf(app, route), new ComponentRemoved(component.name, value), pending, run);
    }
    return isAsync && Promise.all(pending);
  });
}
