/**
 * Starts each step as soon as its needs are built, and waits for all. `steps` are in build order, and `start` returns a
 * promise, which never rejects, if its step is still being built.
 */
export function startWhenReady<T extends { readonly needs: readonly T[] }>(
  steps: readonly T[],
  start: (step: T) => Promise<unknown> | undefined,
): Promise<unknown> {
  const pending = new Map<T, Promise<unknown>>();
  for (const step of steps) {
    const waits = pending.size ? step.needs.flatMap((need) => pending.get(need) ?? []) : [];
    const started = waits.length ? Promise.all(waits).then(() => start(step)) : start(step);
    if (started) pending.set(step, started);
  }
  return Promise.all(pending.values());
}
