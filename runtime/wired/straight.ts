import type { Leaving } from "../lifecycle/disposal.js";
import { newApp, openOrRollBack, type App, type Options } from "./app.js";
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
    for (let index = app.built.length; index in built; index++)
      app.built.push({ component: { name: names[index] }, value: built[index], isOwned: app.owns(built[index]) });
    return app.backwards();
  };
  const app = newApp(options, order);
  return openOrRollBack(app, () => {
    try {
      return body(built, app);
    } catch (error) {
      throw constructionFailed([{ error, component: { name: names[built.filter(() => true).length] } }]);
    }
  });
}
