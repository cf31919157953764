import type { Answer } from "../../engine/call.js";
import { argumentFor, candidatesFor, planExtension } from "../../plan/makers/requests.js";
import type { ArgumentInput, Component, Input } from "../../plan/steps.js";
import type { Query } from "../../types/query.js";
import { argumentOf } from "../construction.js";
import type { Core } from "../core.js";
import type { Loader } from "../loader.js";
import type { Frame, Layout } from "./frame.js";

/** What is known about one question to the scopes of a maker. */
interface Question {
  readonly query: Query;
  readonly argument: ArgumentInput | undefined;
  /** What matches, of the first `searched` that a call may make. A scope that has built one gives that. */
  candidates: readonly Component[];
  searched: number;
  /** What any other scope gives. It is planned when the first such scope is asked. */
  planned?: Input;
}

/** Works out where each `get` of a scope leads, once for all the scopes of a maker. */
export class Answers {
  readonly #core: Core;
  readonly #loader: Loader;
  readonly #layout: Layout;
  /** By class or token, then by name. */
  readonly #known: WeakMap<object, Map<unknown, Question>> = new WeakMap();

  constructor(core: Core, loader: Loader, layout: Layout) {
    this.#core = core;
    this.#loader = loader;
    this.#layout = layout;
  }

  to(method: string, args: readonly unknown[], frame: Frame): Answer {
    // A token says all that the class before it does.
    const key = args.findLast((arg) => Object(arg) === arg) as object;
    const name = args.find((arg) => typeof arg === "string");
    const known = this.#known.get(key)?.get(name);
    const question = known ?? this.#newQuestion(this.#core.readQuery(method, args));
    const input =
      this.#ownInput(question, frame) ?? (question.planned ??= this.#forgotten(question) ?? this.#plan(question.query));
    if (!known) this.#known.set(key, (this.#known.get(key) ?? new Map()).set(name, question));
    const isKept = input.kind === "component" && frame.instanceOf(input) !== undefined;
    if (!isKept) frame.addSteps();
    return (input.kind === "component" && frame.slotOf(input)) || { value: argumentOf(input, frame, undefined) };
  }

  #newQuestion(query: Query): Question {
    return { query, argument: argumentFor(query, this.#layout.plan), candidates: [], searched: 0 };
  }

  #ownInput(question: Question, frame: Frame): Input | undefined {
    const { argument, query } = question;
    const { plan, made } = this.#layout;
    if (argument && frame.args[argument.index] != null) return argument;
    if (question.searched < made.length)
      question.candidates = candidatesFor(query, plan, made, this.#core.activity.visible.registry);
    question.searched = made.length;
    // An argument that was left out is not made up for by a shared object.
    return question.candidates.find((each) => frame.instanceOf(each) !== undefined) ?? argument;
  }

  /** The disposers of a failed load may still open scopes, when only the maker knows what that load had declared. */
  #forgotten({ candidates: [first] }: Question): Component | undefined {
    const { registry } = this.#core.activity.visible;
    const isForgotten = first?.original?.status === "scoped" && !registry.matching(first.type).includes(first.original);
    return isForgotten ? first : undefined;
  }

  #plan(query: Query): Input {
    const { activity } = this.#core;
    const { made, places, binding, hearing } = this.#layout;
    const extension = planExtension(query, this.#layout.plan, made, this.#loader.planner());
    const holdings = this.#loader.run(extension.plan, "on demand");
    // The maker keeps them, whatever becomes of a load that happens to be under way.
    for (const component of extension.plan.components) activity.lend(holdings.slotOf(component));
    // They are looked up now, since after a failed load the System knows them no more.
    for (const singleton of extension.singletons) binding.slotOf(singleton);
    for (const component of extension.made) {
      places.set(component, made.push(component) - 1);
      activity.supplier!.made.add(component);
    }
    hearing.admit(extension.observers);
    return extension.input;
  }
}
