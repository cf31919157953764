/** These look for a type. */
export const QUERIES: ReadonlySet<string> = new Set(["get", "getAsync", "find", "getAll", "consumersOf"]);

/** These are given a value, and are told its static type. */
export const OFFERS: ReadonlySet<string> = new Set([
  "add",
  "replace",
  "comp",
  "optional",
  "addObserver",
  "fireEvent",
  "fireEventAsync",
]);

export const FUNCTIONS: ReadonlySet<string> = new Set(["typeOf", "converter"]);
