import type { Call } from "../engine/call.js";
import { Slot } from "../engine/slot.js";
import { AWAITED, type Fire } from "../lifecycle/awaiting.js";
import type { App } from "./app.js";
import { sendInTurn } from "./awaited.js";
import { checkEvent, liveOf, sendOrReport, type Call as Turn, type Route } from "./events.js";

function withTurns(route: Route, choose: (turn: Turn) => Turn[]): Route {
  return () => route().map((phase) => ({ ...phase, calls: phase.calls.flatMap(choose) }));
}

/** As `awaitable`, for a call that has scoped observers. Its routes have the slots of those that are steps. */
export function heardIn(call: Call, app: App, routeOf: (event: unknown) => Route): Fire {
  const isScoped = ([observer]: Turn): boolean => observer instanceof Slot || call.hasKept(observer);
  return (event, manner) => {
    checkEvent(app, event);
    const isAwaited = manner === AWAITED;
    const route = routeOf(event);
    const isHeard = route().some(({ calls }) => calls.some(isScoped));
    app.held?.push((pending) => {
      const shared = liveOf(
        app,
        withTurns(route, (turn) => (isScoped(turn) ? [] : [turn])),
      );
      if (shared.length || !isHeard) sendOrReport(app, shared, event, pending);
    });
    // The scope may be closed by the end of the build, so that its own observers do not wait for that.
    const present = (turn: Turn): Turn[] => {
      if (!isScoped(turn)) return app.held ? [] : [turn];
      const observer = call.listener(turn[0], isAwaited);
      return observer ? [[observer, turn[1]]] : [];
    };
    const phases = liveOf(app, withTurns(route, present));
    if (!phases.length && (isHeard || app.held)) return;
    if (isAwaited) return sendInTurn(app, phases, event);
    sendOrReport(app, phases, event);
  };
}
