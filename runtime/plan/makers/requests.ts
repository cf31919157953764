import { isVague, matches } from "../../types/matching.js";
import type { Query } from "../../types/query.js";
import type { Type } from "../../types/type.js";
import { nameNotFound, notFound } from "../advice.js";
import { POSTPONED } from "../draft.js";
import { isDeferred } from "../linked-lifetimes.js";
import { byNearness, isResultFor, nearest } from "../nearest.js";
import type { FiledPlan, Planner } from "../planner.js";
import type { Registry } from "../registry.js";
import {
  sketch,
  type Argument,
  type ArgumentInput,
  type Component,
  type Input,
  type MakerInput,
  type Sketch,
  type Status,
} from "../steps.js";
import { fitsByType } from "./arguments.js";
import type { Deferrals } from "./deferrals.js";
import { rivalArguments } from "./faults.js";
import { neededBy, singletonsOf } from "./reach.js";
import { MakerDraft } from "./maker-draft.js";

// Plans for what is asked at run time: a maker or a `Lazy` from the System, or something more from a scope.

/** A plan, and the input that answers the question. */
export interface Answer {
  readonly plan: FiledPlan;
  readonly input: Input;
}

/** As `Answer`, with what the maker's calls can now make besides. */
export interface Extension extends Answer {
  readonly made: readonly Component[];
  /** The System's own components that the answer can be given. */
  readonly singletons: readonly Component[];
  /** The scoped observers of the maker's calls, to which a later load may have added. */
  readonly observers: readonly Component[];
}

/** Stands for the call, as a component with one parameter. */
function askerFor(method: string, status: Status, { type, name }: Query): Sketch {
  const descriptor = { role: "component", key: "result", type: "", default: name } as const;
  // No property has an upper-case key, so that no shared default is taken for this one.
  const parameters = [{ descriptor, key: "RESULT", type, setter: undefined }];
  const asker = sketch(Infinity, status, method, type, { class: Object, type, parameters, scoped: undefined });
  asker.inputs = [POSTPONED];
  return asker;
}

function deferralsOf(planner: Planner, type: Type): Deferrals {
  planner.draft.lifetimes = type.source;
  return planner.lifetimes() as Deferrals;
}

/** For `system.get<Maker<F>>()` and `system.get<Lazy<T>>()`. */
export function planDeferred(query: Query, planner: Planner): Answer {
  const asker = askerFor("get()", "eager", query);
  deferralsOf(planner, query.type).ask(asker);
  const plan = planner.finish([]);
  return { plan, input: asker.inputs[0] };
}

/** The arguments that `scope.get` could give. */
export function argumentsFor({ type, name }: Query, { args }: MakerInput): Argument[] {
  if (name === undefined) return args.filter((argument) => fitsByType(argument, type));
  return args.filter((argument) => argument.name.toLowerCase() === name.toLowerCase() && matches(argument.type, type));
}

/** The argument that `scope.get` gives, if there is one. */
export function argumentFor(query: Query, maker: MakerInput): ArgumentInput | undefined {
  const fitting = argumentsFor(query, maker);
  if (fitting.length > 1 && !(isVague(query.type) && query.name === undefined)) throw rivalArguments(fitting, {});
  return fitting.length ? { kind: "argument", index: maker.args.indexOf(fitting[0]) } : undefined;
}

/**
 * What matches among `made`, which the maker's calls may make: the root first, then in the order declared. What the
 * nearest match wraps is left out, so that it makes no difference whether that is built yet.
 */
export function candidatesFor(
  { type, name }: Query,
  { root }: MakerInput,
  made: readonly Component[],
  registry: Registry,
): Component[] {
  const first = name === undefined ? nearest(type, registry, true) : undefined;
  const inside = first?.status === "scoped" ? neededBy(first, registry) : undefined;
  const isWrapped = (each: Component): boolean =>
    each !== root && each.original !== first && !!inside?.has(each.original!);
  const meant = type.resultOf ? byNearness(type, registry, true) : undefined;
  const isRival = (each: Component): boolean =>
    !!meant && !!each.producer!.isFunction && !isResultFor(each, type) && !meant.includes(each.original!);
  const fits = (each: Component): boolean =>
    name === undefined
      ? matches(each.type, type) && !isWrapped(each) && !isRival(each)
      : each.named && each.name.toLowerCase() === name.toLowerCase() && matches(each.type, type, true);
  const rank = (each: Component): number => (each === root ? -1 : each.original!.position);
  return made.filter(fits).sort((a, b) => rank(a) - rank(b));
}

function componentFor({ type, name, class: target }: Query, asker: Component, planner: Planner): Component {
  const { registry, rules } = planner.draft;
  if (name !== undefined) {
    const named = registry.named(name);
    if (named && matches(named.type, type, true)) return named;
    throw nameNotFound(name, type, named, registry.all());
  }
  const found = nearest(type, registry, true) ?? (target && planner.autoCreate(target, type, asker));
  if (found) return found;
  throw notFound(type, target, registry.all(), rules.catalog);
}

/** For `scope.get`. `made` is all that the maker's calls can make so far. */
export function planExtension(
  query: Query,
  maker: MakerInput,
  made: readonly Component[],
  planner: Planner,
): Extension {
  const deferrals = deferralsOf(planner, maker.type);
  const asker = askerFor("scope.get()", "made", query);
  const draft = new MakerDraft(maker.type, { component: asker }, planner.draft, deferrals.templates);
  for (const copy of made) if (copy.original!.status === "scoped") draft.copies.set(copy.original!, copy);
  draft.input.steps = maker.steps;
  asker.original = asker;
  draft.made.push(asker);
  // The question may come with a class, which no parameter could carry.
  const isComponent = !isDeferred(query.type);
  if (isComponent) asker.inputs = [draft.localize(componentFor(query, asker, planner), asker)];
  deferrals.resume(draft, isComponent ? 1 : 0, made);
  const plan = planner.finish([]);
  const added = draft.input.made.filter((component) => component !== asker);
  return {
    plan,
    input: asker.inputs[0],
    made: added,
    singletons: singletonsOf(draft.input),
    observers: draft.input.observers,
  };
}
