import { argumentFor, planExtension } from "../../plan/makers/requests.js";
import type { ArgumentInput, Input } from "../../plan/steps.js";
import { matches } from "../../types/matching.js";
import type { Query } from "../../types/query.js";
import { Phase } from "../activity.js";
import type { Core } from "../core.js";
import type { Slot } from "../holdings.js";
import type { Loader } from "../loader.js";
import type { Call } from "./call.js";
import type { Recipe, Step } from "./recipe.js";

/** What is known about one question to the scopes of a maker. */
interface Answer {
  readonly query: Query;
  readonly argument: ArgumentInput | undefined;
  /** The steps that match, of the first `searched`. A scope that has built one gives that. */
  candidates: Step[];
  searched: number;
  /** What any other scope gives. It is planned when the first such scope is asked. */
  planned?: Input;
}

/** Works out where each `get` of a scope leads, once for all the scopes of a maker. */
export class Answers {
  /** Singletons that were auto-created when the System had already settled what to dispose, in build order. */
  readonly latecomers: Slot[] = [];
  readonly #core: Core;
  readonly #loader: Loader;
  readonly #recipe: Recipe;
  /** By class or token, then by name. */
  readonly #known: WeakMap<object, Map<unknown, Answer>> = new WeakMap();

  constructor(core: Core, loader: Loader, recipe: Recipe) {
    this.#core = core;
    this.#loader = loader;
    this.#recipe = recipe;
  }

  inputFor(method: string, args: readonly unknown[], call: Call): Input {
    // A token says all that the class before it does.
    const key = args.findLast((arg) => Object(arg) === arg) as object;
    const name = args.find((arg) => typeof arg === "string");
    const known = this.#known.get(key)?.get(name);
    const answer = known ?? this.#newAnswer(this.#core.readQuery(method, args));
    const input = this.#ownInput(answer, call) ?? (answer.planned ??= this.#plan(answer.query));
    if (!known) this.#known.set(key, (this.#known.get(key) ?? new Map()).set(name, answer));
    return input;
  }

  #newAnswer(query: Query): Answer {
    return { query, argument: argumentFor(query, this.#recipe.plan), candidates: [], searched: 0 };
  }

  #ownInput(answer: Answer, call: Call): Input | undefined {
    const { argument, query } = answer;
    if (argument && call.cells[argument.index] != null) return argument;
    const { steps } = this.#recipe;
    if (answer.searched < steps.size) {
      const wanted = query.name?.toLowerCase();
      answer.searched = steps.size;
      answer.candidates = [...steps.values()].filter(({ component: { type, name, named } }) =>
        wanted === undefined
          ? matches(type, query.type)
          : named && name.toLowerCase() === wanted && matches(type, query.type, true),
      );
      // The root first, then the order declared.
      const rank = ({ component }: Step): number =>
        component === this.#recipe.plan.root ? -1 : component.original!.position;
      answer.candidates.sort((a, b) => rank(a) - rank(b));
    }
    // An argument that was left out is not made up for by a shared object.
    return answer.candidates.find((step) => call.isBuilt(step))?.component ?? argument;
  }

  #plan(query: Query): Input {
    const { activity } = this.#core;
    const recipe = this.#recipe;
    const { plan, input, made } = planExtension(query, recipe.plan, recipe.steps.keys(), this.#loader.planner());
    const holdings = this.#loader.run(plan, "on demand");
    // The recipe keeps them, whatever becomes of a load that happens to be under way.
    for (const component of plan.components) activity.lend(holdings.slotOf(component));
    if (activity.phase === Phase.Closing) this.latecomers.push(...holdings.deferred);
    recipe.extend(made);
    return input;
  }
}
