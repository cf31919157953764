import type { Leaving } from "../lifecycle/disposal.js";
import { newApp, open, rollBack, type App, type Options } from "./app.js";
import { constructionFailed } from "./errors.js";

/** Notes a new component, and returns it. */
export type Own = <T>(value: T) => T;

/**
 * Runs a wiring in which each component is built at once, one after the other. `names` has the name of each, in the order
 * that `body` gives them to `own`.
 */
export function build<T extends object>(
  names: readonly string[],
  options: Options | undefined,
  body: (own: Own, app: App) => T,
): T & Disposable & AsyncDisposable {
  const built: unknown[] = new Array(names.length);
  let count = 0;
  const app = newApp(options, (): Leaving[] => {
    // A factory may return what it was given. That is disposed in the turn of its first owner, or never.
    const seen = new Set(app.borrowed);
    return built
      .map((value, index) => ({
        component: { name: names[index] },
        value,
        isOwned: !seen.has(value) && !!seen.add(value),
      }))
      .filter(Boolean)
      .reverse();
  });
  let components: T;
  try {
    components = body((value) => (built[count++] = value), app);
  } catch (error) {
    void rollBack(app, false);
    throw constructionFailed([[names[count], error]]);
  }
  const closable = open(app, components);
  app.onLoad?.(false);
  return closable;
}
