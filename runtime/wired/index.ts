// What the files of `pixie wire` import. Nothing here is meant to be called by hand, and nothing released may change.

export { required, type Recipe } from "../engine/call.js";
export { maker } from "../engine/maker.js";
export type { Deferral } from "../engine/slot.js";
export { AfterEvent, BeforeEvent } from "../events/built-in.js";
export { awaiting, type Fire } from "../lifecycle/awaiting.js";
export { answer } from "./answers.js";
export type { Options } from "./app.js";
export { awaitable } from "./awaited.js";
export { byClass, consumer, report, warningOfPlain, watch, type Consumer, type Route } from "./events.js";
export { FORMAT } from "./format.js";
export { heardIn } from "./hearing.js";
export { announceLoad } from "./load.js";
export { members } from "./members.js";
export {
  announceAdded,
  announceClose,
  announceFailures,
  announceObservers,
  announceRemoved,
  announceUnheard,
} from "./notices.js";
export { instance, ofProducts, product, withSetters } from "./products.js";
export { buildLifetimes, buildLifetimesAsync } from "./singletons.js";
export { buildSlots } from "./slots.js";
export { awaitStartups } from "./startups.js";
export { build } from "./straight.js";
export { readValues } from "./values.js";
