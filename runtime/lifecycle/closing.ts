import { announce, announceAsync, componentEvents } from "./announcements.js";
import { Phase, type Container } from "./container.js";
import type { Pending } from "../events/delivery.js";
import { dispose, needsAsyncDisposal, toDispose } from "./disposal.js";
import { CloseFailedError } from "../errors.js";
import { ComponentRemoved, PixieClose } from "../events/built-in.js";
import { asyncRequired } from "./run.js";
import type { Component } from "../plan/registry.js";
import { NONE } from "../types/type.js";

/** What the disposal of each component threw. */
type Thrown = Map<Component, unknown>;

/** Runs users' code that the close waits for. If that code closes too, it must not wait for the close. */
function asPartOfClose<T>(container: Container, call: () => T): T {
  const { closing } = container;
  container.closing = undefined;
  try {
    return call();
  } finally {
    container.closing = closing;
  }
}

function announceRemovals(container: Container, pending?: Pending): void {
  announce(container, componentEvents(container, ComponentRemoved, container.built).reverse(), pending);
}

function disposeAll(container: Container, preferAsync: boolean, thrown: Thrown): Promise<void> {
  return dispose(
    toDispose(container.built, NONE),
    preferAsync,
    (error, component) => thrown.set(component, error),
    (call, value) => {
      container.delivery.remove(value as object);
      return asPartOfClose(container, call);
    },
  );
}

/** Lets go of every component, since the System itself may be kept. */
function end(container: Container, thrown: Thrown): void {
  container.phase = Phase.Closed;
  container.closing = undefined;
  container.built.length = 0;
  container.found = new WeakMap();
  container.registry.keepOnly(NONE);
  container.delivery.clear();
  if (thrown.size) throw new CloseFailedError([...thrown.values()], [...thrown.keys()]);
}

export function close(container: Container): void {
  if (container.phase !== Phase.Open) return;
  container.checkIdle("closeAsync", container.cleanups.size > 0);
  const blocker = toDispose(container.built, NONE).find(needsAsyncDisposal);
  if (blocker)
    throw asyncRequired(blocker, "it can only be disposed asynchronously", 'Use closeAsync or "await using".');
  const thrown: Thrown = new Map();
  container.phase = Phase.Closing;
  announce(container, [[new PixieClose()]]);
  announceRemovals(container);
  void disposeAll(container, false, thrown);
  end(container, thrown);
}

async function closeInTurn(container: Container): Promise<void> {
  container.phase = Phase.Draining;
  if (container.queue ?? container.load) await container.queue;
  if (container.cleanups.size) await Promise.all(container.cleanups);
  container.phase = Phase.Closing;
  await asPartOfClose(container, () => announceAsync(container, new PixieClose()));
  const pending: Pending = [];
  asPartOfClose(container, () => announceRemovals(container, pending));
  await Promise.all(pending);
  const thrown: Thrown = new Map();
  await disposeAll(container, true, thrown);
  end(container, thrown);
}

/** A second call waits for the first, but leaves its failures to the first caller. */
export async function closeAsync(container: Container): Promise<void> {
  return container.phase === Phase.Open
    ? (container.closing = closeInTurn(container))
    : container.closing?.catch(() => {});
}
