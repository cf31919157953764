/**
 * A failure that occurs while a failure is handled is logged. Once a handler has awaited, cause and coincidence look
 * the same, so that only a chain this long is taken for a loop.
 */
export const MAX_FAILURE_CHAIN = 100;

/** Keeps the observers of `ObserverFailed` from failing at each other for ever. */
export interface FailureChain {
  /** How many failures led to what runs now. */
  chain?: number;
  /** How many failures have handlers that are still at work. */
  failuresInHand?: number;
}

/** Runs the handlers of a failure that `length` others led to, and waits for them. `send` says what they have yet to finish. */
export async function handleFailure(
  state: FailureChain,
  length: number,
  send: (pending: Promise<unknown>[]) => void,
): Promise<void> {
  const pending: Promise<unknown>[] = [];
  const outer = state.chain;
  // Queued before any handler runs, so that it takes effect before one resumes.
  queueMicrotask(() => {
    if (pending.length) state.chain = Math.max(state.chain ?? 0, length + 1);
  });
  state.chain = MAX_FAILURE_CHAIN;
  send(pending);
  state.chain = outer;
  if (!pending.length) return;
  state.failuresInHand = (state.failuresInHand ?? 0) + 1;
  await Promise.all(pending);
  if (!--state.failuresInHand) state.chain = 0;
}
