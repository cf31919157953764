import type { Failure, Requester } from "../errors.js";

// When each step of a build starts. The steps are given each after all that it needs. After a failure none is started.

interface Step {
  readonly component: Requester;
  /** It returns a promise if its producer is still at work. */
  start(): Promise<unknown> | undefined;
  needs(): readonly Step[];
}

/** Runs steps of which none is asynchronous, and returns the failure, if there is one. */
export function runInOrder(steps: readonly Step[]): Failure[] {
  let index = 0;
  try {
    for (; index < steps.length; index++) void steps[index].start();
    return [];
  } catch (error) {
    return [{ error, component: steps[index].component }];
  }
}

/** Starts each step as soon as its needs are built, and waits for all that it has started. The earliest failure is first. */
export async function runWhenReady(steps: readonly Step[]): Promise<Failure[]> {
  const failures: Failure[] = [];
  /** None of these rejects. */
  const pending = new Map<Step, Promise<unknown>>();
  const attempt = (step: Step): Promise<unknown> | void => {
    const fail = (error: unknown): void => void failures.push({ error, component: step.component });
    try {
      if (!failures.length) return step.start()?.catch(fail);
    } catch (error) {
      fail(error);
    }
  };
  for (const step of steps) {
    const waits = pending.size ? step.needs().flatMap((need) => pending.get(need) ?? []) : [];
    const started = waits.length ? Promise.all(waits).then(() => attempt(step)) : attempt(step);
    if (started) pending.set(step, started);
  }
  await Promise.all(pending.values());
  return failures;
}
