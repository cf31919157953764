import { OWN } from "../descriptor.js";
import type { Type } from "./type.js";

export type Phase = "before" | "during" | "after";

/** The phase that an observer's parameter is for. */
export function phaseOf({ id }: Type): Phase {
  return id === `${OWN}BeforeEvent` ? "before" : id === `${OWN}AfterEvent` ? "after" : "during";
}

/** The event that an observer's parameter is for, without the wrapper of its phase. */
export function eventOf(observed: Type): Type {
  const event = phaseOf(observed) === "during" ? observed : observed.args[0];
  return event.id === "#Extends" ? event.args[0] : event;
}
