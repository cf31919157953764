import type { Logger } from "../events/delivery.js";
import type { Rules } from "../plan/draft.js";
import type { Activity } from "./activity.js";
import type { Announcer } from "./announcer.js";

/** The parts of a System that building, adding and closing all work with. */
export interface Core {
  readonly rules: Rules;
  readonly logger: Logger;
  readonly activity: Activity;
  readonly announcer: Announcer;
}
