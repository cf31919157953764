import type { Call, Recipe } from "../../engine/call.js";
import type { Slot } from "../../engine/slot.js";
import { isStraight, requiredArguments, singletonsNeededBy, singletonsOf } from "../../plan/makers/reach.js";
import type { Component, MakerInput } from "../../plan/steps.js";
import type { Core } from "../core.js";
import type { Holdings, Sender } from "../holdings.js";
import type { Loader } from "../loader.js";
import { Answers } from "./answers.js";
import { Frame, requiredArgument, type Binding, type Layout } from "./frame.js";
import { Hearing } from "./hearing.js";
import { StraightRun } from "./straight.js";

/** A maker's plan, as the recipe that `pixie wire` would print for it. */
function compile(layout: Layout, reaches: () => Slot[]): Recipe {
  const { plan, binding } = layout;
  const { isAsync, returnsScope, root } = plan;
  const required = [...new Set(plan.steps.flatMap(requiredArguments))].sort((a, b) => a - b);
  const mayRunStraight = isStraight(plan);
  let straight: StraightRun | undefined;

  function make(call: Call, ...args: unknown[]): unknown {
    for (let index = 0; index < required.length; index++) requiredArgument(plan, args, required[index]);
    const frame = new Frame(layout, call, args);
    call.answerer = frame;
    if (mayRunStraight) return (straight ??= new StraightRun(layout)).run(call, frame);
    // A double stands for the root.
    if (root && root.status !== "made") return frame.instanceOf(root);
    frame.addSteps();
    return root && frame.slotOf(root);
  }

  const needs = (): Slot[] => singletonsNeededBy(plan).map(binding.slotOf);
  return { isAsync, returnsScope, needs, reaches, make };
}

/** The recipe of a maker whose singletons are in `holdings`. While the load of `sender` is under way, its events wait. */
export function recipeOf(
  outermost: MakerInput,
  holdings: Holdings,
  core: Core,
  loader: Loader,
  sender?: Sender,
): Recipe {
  // They are looked up beforehand, since after a failed load the System knows them no more.
  const slots = new Map<Component, Slot>(singletonsOf(outermost).map((each) => [each, holdings.slotOf(each)]));
  const recipes = new Map<MakerInput, Recipe>();
  const binding: Binding = {
    slotOf(singleton) {
      // A scope's `get` may reach further than the plan did.
      if (!slots.has(singleton)) slots.set(singleton, core.activity.visible.slotOf(singleton));
      return slots.get(singleton)!;
    },
    consumerOf: (input) => core.announcer.fireFor(input, sender),
    recipeOf(plan) {
      if (recipes.has(plan)) return recipes.get(plan)!;
      const places = new Map(plan.made.map((component, place) => [component, place]));
      const made = [...plan.made];
      const hearing = new Hearing(made, core, sender);
      hearing.admit(plan.observers);
      const layout: Layout = { plan, made, places, binding, hearing, answer: (...args) => answers.to(...args) };
      const answers = new Answers(core, loader, layout);
      const recipe = compile(layout, () => [...slots.values()]);
      recipes.set(plan, recipe);
      return recipe;
    },
  };
  return binding.recipeOf(outermost);
}
