import type { PixieError } from "../../runtime/errors.js";
import type { FiledPlan } from "../../runtime/plan/planner.js";
import { observersOutsideScope, unheardConsumers } from "./consumers.js";
import { otherFunctions, surprisedMembers } from "./members.js";
import { missedNamesakes } from "./namesakes.js";
import { unreachedScoped } from "./scoped.js";
import { bypassedWrappers } from "./wrappers.js";

/** What looks wrong in a plan, and may yet be meant. The commands warn of it, and a System does not. */
export function guessesAbout(plan: FiledPlan): PixieError[] {
  const guessers = [
    missedNamesakes,
    bypassedWrappers,
    unheardConsumers,
    observersOutsideScope,
    unreachedScoped,
    surprisedMembers,
    otherFunctions,
  ];
  const guesses = guessers.flatMap((guess) => guess(plan));
  // The copies of a scoped component may all run into the same thing.
  return [...new Map(guesses.map((guess) => [guess.message, guess])).values()];
}
