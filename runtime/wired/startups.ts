import { Trail } from "../lifecycle/trail.js";
import type { App } from "./app.js";

/** Nothing tells a slow start from a loop that runs until its component is disposed. A System waits as long. */
const PATIENCE_MS = 1000;

function atMost(milliseconds: number, work: Promise<unknown>): Promise<unknown> {
  let timer: ReturnType<typeof setTimeout>;
  const timeUp = new Promise((resolve) => (timer = setTimeout(resolve, milliseconds)));
  return Promise.race([work, timeUp]).finally(() => clearTimeout(timer));
}

/** Has the close wait for the observers of `PixieLoad`, so that no component is disposed while it is still starting. */
export function awaitStartups(app: App): void {
  const unfinished = new Map<Trail, Promise<unknown>>();

  app.followStartup = (start) => {
    const trail = new Trail();
    const end = (): void => {
      unfinished.delete(trail);
      trail.end();
    };
    let working: Promise<unknown> | undefined;
    try {
      return (working = trail.follow(start));
    } finally {
      if (working) unfinished.set(trail, working.then(end, end));
      else end();
    }
  };

  const warnOfUnfinished = (): void => {
    if (!unfinished.size || app.hasFailedLoad) return;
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
