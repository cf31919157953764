import { Startups, stillStarting } from "../lifecycle/startups.js";
import type { App } from "./app.js";

/** Has the close wait for the observers of `PixieLoad`, so that no component is disposed while it is still starting. */
export function awaitStartups(app: App): void {
  const startups = new Startups();
  const warnOfUnfinished = (): void => {
    if (!startups.isEmpty() && !app.hasFailedLoad) app.logger.warn(stillStarting("app"));
  };
  app.followStartup = (start) => startups.track(start, false);
  app.farewells.push((isAsync) => {
    startups.excuseCaller();
    return isAsync ? startups.settle("all").then(warnOfUnfinished) : warnOfUnfinished();
  });
}
