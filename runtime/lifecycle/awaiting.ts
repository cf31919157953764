/** The second argument of a `Fire` whose sender waits. An event that was held is fired without it, like any other. */
export const AWAITED: unique symbol = /* @__PURE__ */ Symbol.for("pixie-ts.awaited");

/** Fires an event. It returns a promise only if the event is `AWAITED`, and is delivered at once. */
export type Fire<E = unknown> = (event: E, manner?: unknown) => void | Promise<void>;

/** The function for an `AsyncConsumer` parameter. */
export function awaiting<E>(fire: Fire<E>): (event: E) => Promise<void> {
  return async (event) => fire(event, AWAITED);
}
