import type { Leaving } from "../lifecycle/disposal.js";
import { newApp, open, rollBack, type App, type Options } from "./app.js";
import { constructionFailed } from "./errors.js";

/**
 * Runs a wiring in which each component is built at once, one after the other. `body` puts each into `built`, at the
 * place that its name has in `names`: a call for that would cost as much as most constructors do.
 */
export function build<T extends object>(
  names: readonly string[],
  options: Options | undefined,
  body: (built: unknown[], app: App) => T,
): T & Disposable & AsyncDisposable {
  const built: unknown[] = new Array(names.length);
  const order = (): Leaving[] => {
    // A factory may return what it was given. That is disposed in the turn of its first owner, or never.
    const seen = new Set(app.borrowed);
    const leaving = built.flatMap((value, index) => {
      const isOwned = !seen.has(value);
      seen.add(value);
      return { component: { name: names[index] }, value, isOwned };
    });
    return leaving.reverse();
  };
  const app = newApp(options, order);
  let components: T;
  try {
    components = body(built, app);
  } catch (error) {
    void rollBack(app, false);
    throw constructionFailed([[names[order().length], error]]);
  }
  const closable = open(app, components);
  app.onLoad?.(false);
  return closable;
}
