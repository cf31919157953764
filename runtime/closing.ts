import { announce, announceAsync, componentEvents } from "./announcements.js";
import { Phase, type Container } from "./container.js";
import { dispose, needsAsyncDisposal, toDispose } from "./disposal.js";
import { CloseFailedError } from "./errors.js";
import { ComponentRemoved, PixieClose } from "./events.js";
import { asyncRequired, type HeldEvent } from "./load.js";
import { NONE } from "./types.js";

function begin(container: Container): HeldEvent[] {
  container.phase = Phase.Closing;
  return [[new PixieClose()], ...componentEvents(container, ComponentRemoved, container.built).reverse()];
}

function disposeAll({ built, delivery }: Container, preferAsync: boolean, errors: unknown[]): Promise<void> {
  const stopObserving = (value: unknown): unknown => delivery.remove(value as object);
  return dispose(toDispose(built, NONE), preferAsync, (error) => errors.push(error), stopObserving);
}

/** Lets go of every component, since the System itself may be kept. */
function end(container: Container, errors: readonly unknown[]): void {
  container.phase = Phase.Closed;
  container.built.length = 0;
  container.found = new WeakMap();
  container.registry.keepOnly(NONE);
  container.delivery.clear();
  if (errors.length) throw new CloseFailedError(errors);
}

export function close(container: Container): void {
  if (container.phase !== Phase.Open) return;
  container.checkIdle("closeAsync");
  const blocker = toDispose(container.built, NONE).find(needsAsyncDisposal);
  if (blocker)
    throw asyncRequired(blocker, "it can only be disposed asynchronously", 'Use closeAsync or "await using".');
  const errors: unknown[] = [];
  announce(container, begin(container));
  void disposeAll(container, false, errors);
  end(container, errors);
}

async function closeInTurn(container: Container): Promise<void> {
  container.phase = Phase.Draining;
  if (container.queue ?? container.load) await container.queue;
  const errors: unknown[] = [];
  await announceAsync(container, begin(container));
  await disposeAll(container, true, errors);
  end(container, errors);
}

/** A second call waits for the first, but leaves its failures to the first caller. */
export async function closeAsync(container: Container): Promise<void> {
  return container.phase === Phase.Open
    ? (container.closing = closeInTurn(container))
    : container.closing?.catch(() => {});
}
