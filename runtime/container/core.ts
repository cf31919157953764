import type { Doubts } from "../doubts.js";
import type { Owner } from "../engine/slot.js";
import type { Logger } from "../errors.js";
import type { Rules } from "../plan/draft.js";
import type { Query } from "../types/query.js";
import type { Activity } from "./activity.js";
import type { Announcer } from "./announcer.js";

/** The parts of a System that building, adding and closing all work with. */
export interface Core {
  readonly rules: Rules;
  readonly logger: Logger;
  readonly activity: Activity;
  readonly announcer: Announcer;
  readonly doubts: Doubts;
  /** The owner of its slots. */
  readonly singletons: Owner;
  /** That of the System's own copy of the package, for the linked code. */
  readonly readQuery: (method: string, args: readonly unknown[]) => Query;
}
