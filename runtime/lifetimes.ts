import type { LifetimeRunning } from "./container/loader.js";
import { SystemSupplier } from "./container/makers/supplier.js";
import type { Draft } from "./plan/draft.js";
import { INTERNALS_VERSION, type Lifetimes } from "./plan/linked-lifetimes.js";
import { Deferrals } from "./plan/makers/deferrals.js";

/** All the code for makers, scopes and `Lazy`. Only descriptors refer to it, so that a bundle without those lacks it. */
export const lifetimes: Lifetimes<Draft> & LifetimeRunning = {
  version: INTERNALS_VERSION,
  plan: (draft, resolver) => new Deferrals(draft, resolver),
  start: (core, loader) => new SystemSupplier(core, loader),
};
