import type { Failure } from "../errors.js";
import { PixieLoad } from "../events/built-in.js";
import { closeQuietly, closeQuietlyAsync } from "../lifecycle/closing.js";
import { isThenable } from "../lifecycle/trails.js";
import type { App } from "./app.js";
import { constructionFailed, failure, notWired } from "./errors.js";
import { invoke, liveOf, send, type Invoke, type Route } from "./events.js";
import { sendAsync } from "./notices.js";

/** The sources are not in the wiring, and some of them are secret. */
function loadEvent(): PixieLoad {
  return Object.defineProperty(new PixieLoad(new Map()), "properties", {
    enumerable: false,
    get(): never {
      throw notWired("A wired app has no PixieLoad.properties", "Take the value as a Param.");
    },
  });
}

function promiseOf(result: unknown): Promise<unknown> | undefined {
  return isThenable(result) ? Promise.resolve(result) : undefined;
}

/** Fires `PixieLoad` after the build. If `isStrict`, an observer that fails closes the app and fails the call of `wire`. */
export function announceLoad(app: App, route: Route, isStrict: boolean = false): void {
  const thrown: Failure[] = [];

  const tracking =
    (isAwaited: boolean): Invoke =>
    (call, event) => {
      const fail = (error: unknown): unknown => thrown.push({ error, component: { name: call[0].constructor.name } });
      let working: Promise<unknown> | undefined;
      try {
        const start = (): Promise<unknown> | undefined => promiseOf(invoke(call, event));
        working = app.followStartup ? app.followStartup(start) : start();
      } catch (error) {
        fail(error);
        throw error;
      }
      if (isAwaited) working?.catch(fail);
      else if (working)
        fail(failure("ASYNC_REQUIRED", `${call[1]}() observes PixieLoad asynchronously. Wire with --async.`));
      return working;
    };

  const load = (): void => {
    send(app, liveOf(app, route), loadEvent(), undefined, tracking(false));
    if (!isStrict || !thrown.length) return;
    app.hasFailedLoad = true;
    closeQuietly(app.closer!, app.logger);
    throw constructionFailed(thrown);
  };
  /** It resolves to what ends a strict load, which is left until the other events of the build are through. */
  const loadAsync = async (): Promise<() => Promise<void>> => {
    await sendAsync(app, route, loadEvent(), tracking(true));
    return async () => {
      if (!isStrict || !thrown.length) return;
      await closeQuietlyAsync(app.closer!, app.logger);
      throw constructionFailed(thrown);
    };
  };
  app.onLoad = (isAsync) => (isAsync ? loadAsync() : load());
}
