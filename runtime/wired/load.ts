import { PixieLoad } from "../events/built-in.js";
import { Trail } from "../lifecycle/trail.js";
import type { App } from "./app.js";
import { constructionFailed, failure, notWired, type Thrown } from "./errors.js";
import { invoke, liveOf, send, type Invoke, type Route } from "./events.js";
import { sendAsync } from "./notices.js";

/** Nothing tells a slow start from a loop that runs until its component is disposed. A System waits as long. */
const PATIENCE_MS = 1000;

function atMost(milliseconds: number, work: Promise<unknown>): Promise<unknown> {
  let timer: ReturnType<typeof setTimeout>;
  const timeUp = new Promise((resolve) => (timer = setTimeout(resolve, milliseconds)));
  return Promise.race([work, timeUp]).finally(() => clearTimeout(timer));
}

/** The sources are not in the wiring, and some of them are secret. */
function loadEvent(): PixieLoad {
  return Object.defineProperty(new PixieLoad(new Map()), "properties", {
    enumerable: false,
    get(): never {
      throw notWired("A wired app has no PixieLoad.properties", "Take the value as a Param.");
    },
  });
}

/** Fires `PixieLoad` after the build. If `isStrict`, an observer that fails closes the app and fails the call of `wire`. */
export function announceLoad(app: App, route: Route, isStrict: boolean = false): void {
  const thrown: Thrown[] = [];
  /** The observers that have not finished. No component is disposed while it is still starting. */
  const unfinished = new Map<Trail, Promise<unknown>>();

  const tracking =
    (isAwaited: boolean): Invoke =>
    (call, event) => {
      const fail = (error: unknown): unknown => thrown.push([call[0].constructor.name, error]);
      const trail = new Trail();
      const end = (): void => {
        unfinished.delete(trail);
        trail.end();
      };
      let working: Promise<unknown> | undefined;
      try {
        const result = trail.follow(() => invoke(call, event)) as Partial<PromiseLike<unknown>> | undefined;
        if (typeof result?.then === "function") working = Promise.resolve(result);
      } catch (error) {
        fail(error);
        throw error;
      } finally {
        if (working) unfinished.set(trail, working.then(end, end));
        else end();
      }
      if (isAwaited) working?.catch(fail);
      else if (working)
        fail(failure("ASYNC_REQUIRED", `${call[1]}() observes PixieLoad asynchronously. Wire with --async.`));
      return working;
    };
  const logCloseFailure = (error: unknown): void => app.logger.error("Closing after a failed load failed", error);

  const load = (): void => {
    send(app, liveOf(app, route), loadEvent(), undefined, tracking(false));
    if (!isStrict || !thrown.length) return;
    try {
      app.close!();
    } catch (error) {
      // Unless a disposer threw, it was refused because something has to be awaited.
      if (app.isClosed) logCloseFailure(error);
      else app.closeAsync!().catch(logCloseFailure);
    }
    throw constructionFailed(thrown);
  };
  /** It resolves to what ends a strict load, which is left until the other events of the build are through. */
  const loadAsync = async (): Promise<() => Promise<void>> => {
    await sendAsync(app, route, loadEvent(), tracking(true));
    return async () => {
      if (!isStrict || !thrown.length) return;
      await app.closeAsync!().catch(logCloseFailure);
      throw constructionFailed(thrown);
    };
  };
  app.onLoad = (isAsync) => (isAsync ? loadAsync() : load());

  const warnOfUnfinished = (): void => {
    if (unfinished.size)
      app.logger.warn(
        "The app closes while an observer of PixieLoad is still at work. Start in a factory, or do not await a loop.",
      );
  };
  app.farewells.push((isAsync) => {
    // The observer that asks for the close would wait for itself.
    for (const trail of unfinished.keys()) if (trail.isInside()) unfinished.delete(trail);
    // Where the host cannot tell, any may be that one.
    const others = [...unfinished].flatMap(([trail, ended]) => (trail.isInside() === false ? ended : []));
    return isAsync && others.length
      ? atMost(PATIENCE_MS, Promise.all(others)).then(warnOfUnfinished)
      : warnOfUnfinished();
  });
}
