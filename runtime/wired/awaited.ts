import { AWAITED, type Fire } from "../lifecycle/awaiting.js";
import type { App, Pending } from "./app.js";
import { checkEvent, consumer, invoke, liveOf, type Phase, type Route } from "./events.js";

/** Awaits one observer after another. The first failure is the sender's, and ends the delivery. */
export async function sendInTurn(app: App, phases: readonly Phase[], event: unknown): Promise<void> {
  const pending: Pending = [];
  if (!phases.length) app.onUnheard?.(event, pending);
  if (pending.length) await Promise.all(pending);
  for (const phase of phases) {
    const given = phase.as ? new phase.as(event) : event;
    for (const call of phase.calls) await invoke(call, given);
  }
}

/** As `consumer`, for an `AsyncConsumer`. */
export function awaitable(app: App, routeOf: (event: unknown) => Route): Fire {
  const fire = consumer(app, routeOf);
  return (event, manner) => {
    if (manner !== AWAITED || app.held) return fire(event);
    checkEvent(app, event);
    return sendInTurn(app, liveOf(app, routeOf(event)), event);
  };
}
