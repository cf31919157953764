import { required, type Answer, type Answerer, type Call } from "../engine/call.js";
import { Slot, State } from "../engine/slot.js";
import { notWired } from "./errors.js";

/** Where `scope.get(type, name)` leads. Each object is given as its slot, if it has one. */
export interface Question {
  readonly type: unknown;
  /** In lower case. The first question of a type also stands for the one with no name, unless it `needsName`. */
  readonly name?: string;
  readonly needsName?: boolean;
  /** The first of these that is there, an argument or something that is built, goes before `gives`. */
  readonly first?: readonly unknown[];
  readonly gives?: unknown;
}

function isThere(candidate: unknown): boolean {
  return candidate instanceof Slot ? candidate.state === State.Built : candidate != null;
}

function unanswered(type: unknown, name: string | undefined): Error {
  if (typeof type !== "function")
    return notWired("A wired scope cannot be asked by type alone", "Pass a class to get(), or inject what you need.");
  return notWired(
    `The wiring of this scope does not reach ${type.name}${name === undefined ? "" : ` by the name "${name}"`}`,
    "Inject it, or a Lazy of it, into something that the maker makes. A generic class can only be injected.",
  );
}

class Questions implements Answerer {
  constructor(readonly list: () => readonly Question[]) {}

  /** Code that was compiled with the transformer adds a token to the call. */
  answer(_method: string, [type, second]: readonly unknown[]): Answer {
    const name = typeof second === "string" ? second.toLowerCase() : undefined;
    const isAsked = (each: Question): boolean =>
      each.type === type && (name === undefined ? !each.needsName : each.name === name);
    const question = this.list().find(isAsked);
    const found = question?.first?.find(isThere) ?? question?.gives;
    if (found instanceof Slot) return found;
    if (found == null && !(question && "gives" in question)) throw unanswered(type, name);
    return { value: required(found, `of the class ${(type as () => unknown).name}`) };
  }
}

/** Says what the scope of a call can be asked. */
export function answer(call: Call, questions: () => readonly Question[]): void {
  call.answerer = new Questions(questions);
}
