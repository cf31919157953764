import type { PixieError } from "../../runtime/errors.js";
import type { Plan } from "../../runtime/plan/steps.js";
import { unheardConsumers } from "./consumers.js";
import { missedNamesakes } from "./namesakes.js";
import { unreachedScoped } from "./scoped.js";
import { bypassedWrappers } from "./wrappers.js";

/** What looks wrong in a plan, and may yet be meant. The commands warn of it, and a System does not. */
export function guessesAbout(plan: Plan): PixieError[] {
  const guesses = [missedNamesakes, bypassedWrappers, unheardConsumers, unreachedScoped].flatMap((each) => each(plan));
  // The copies of a scoped component may all run into the same thing.
  return [...new Map(guesses.map((guess) => [guess.message, guess])).values()];
}
