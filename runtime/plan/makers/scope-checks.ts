import type { PixieError } from "../../errors.js";
import type { Parameter } from "../../types/class-model.js";
import { placeOf, type Draft } from "../draft.js";
import { append } from "../lists.js";
import { componentsIn, type Argument, type Component, type Input, type MakerInput } from "../steps.js";
import { captive, emptyStandIn, forgottenScoped, nestedScope } from "./faults.js";
import { argumentOfType, takesByType } from "./maker-draft.js";
import { behindLazy, givenTo, withInnerMakers } from "./reach.js";
import { readLazy, showArgument } from "./signature.js";

// What belongs to one call of a maker must never end up in something that outlives the call.

/** Each parameter of the component with its input, looking through `Lazy`. */
function inletsOf({ producer, inputs }: Component): [Parameter, Input][] {
  return inputs.map((input, index) => {
    const parameter = producer!.parameters[index];
    return [input.kind === "lazy" ? readLazy(parameter)[0] : parameter, behindLazy(input)];
  });
}

export function checkNoCaptives(singleton: Component, draft: Draft): void {
  for (const [parameter, input] of inletsOf(singleton)) {
    const scoped = componentsIn(input).find(({ status }) => status === "scoped");
    if (scoped) draft.fail(captive(singleton, parameter, scoped));
  }
}

/** Reports `error` in place of the issue that the parameter has no match, which would send its reader the wrong way. */
function explain(error: PixieError, { issues }: Draft): void {
  const isSame = (issue: unknown): boolean => {
    const { code, property } = Object(issue) as PixieError;
    return property === error.property && (code === "COMPONENT_NOT_FOUND" || code === error.code);
  };
  const index = issues.findIndex(isSame);
  issues[index < 0 ? issues.length : index] = error;
}

function isAutoCreated(input: Input): boolean {
  return input.kind === "component" && !!input.producer && !input.declaration && input.status !== "made";
}

/** Whether a singleton exists only because of a maker. */
function isForMaker(singleton: Component): boolean {
  let step: Component | undefined = singleton;
  while (step && isAutoCreated(step)) step = step.requester;
  return step !== singleton && step?.status === "made";
}

/**
 * Finds the singletons behind `made` that need the type of an argument. That is a forgotten `@Scoped` if the singleton
 * was auto-created for a maker, or if all that it would get is an auto-created, empty object. True if it found any.
 */
export function checkNotForgotten(made: readonly Component[], args: readonly Argument[], draft: Draft): boolean {
  if (!args.length) return false;
  let isFaulty = false;
  const reached = new Set(made);
  for (const component of reached) {
    for (const need of givenTo(component)) reached.add(need);
    if (component.status === "made" || component.status === "scoped") continue;
    for (const [parameter, input] of inletsOf(component)) {
      const argument = argumentOfType(args, parameter.type);
      const isWrong =
        argument && takesByType(component, parameter, draft) && (isAutoCreated(input) || isForMaker(component));
      if (!isWrong) continue;
      explain(forgottenScoped(component, parameter, argument), draft);
      isFaulty = true;
    }
  }
  return isFaulty;
}

/** Warns where a scoped component gets an argument from one maker, and from another only an auto-created object. */
export function warnOfEmptyStandIns(made: readonly Component[], draft: Draft): void {
  const copies = new Map<Component, Component[]>();
  const scoped = [...made, ...(draft.known.made ?? [])].filter(({ original }) => original!.status === "scoped");
  for (const copy of scoped) append(copies, copy.original!, copy);
  const fresh = new Set(made);
  for (const others of copies.values()) {
    inletsOf(others[0]).forEach(([parameter], index) => {
      const inputOf = (copy: Component): Input => behindLazy(copy.inputs[index]);
      // The new copies come first, so that this is a pair of old ones only if the plan adds nothing to it.
      const deprived = others.find((copy) => isAutoCreated(inputOf(copy)));
      const given = others.find((copy) => inputOf(copy).kind === "argument");
      if (deprived && given && (fresh.has(deprived) || fresh.has(given)))
        draft.warnings.push(emptyStandIn(deprived, parameter));
    });
  }
}

/** What an inner maker reaches of the outer call, in words, or `undefined` if it stands alone. */
function reachOf({ root, made }: MakerInput, outer: readonly Argument[], draft: Draft): string | undefined {
  if (!root) return "whatever its Scope is asked for";
  const scoped = made.find(({ original }) => original!.status === "scoped");
  if (scoped) return `the scoped "${scoped.name}"`;
  for (const component of made) {
    for (const [parameter, input] of inletsOf(component)) {
      const argument = input.kind === "argument" ? undefined : argumentOfType(outer, parameter.type);
      if (argument && takesByType(component, parameter, draft)) return `the outer argument ${showArgument(argument)}`;
    }
  }
  return undefined;
}

/** Checks the makers that are injected into what an outer maker, whose arguments are `args`, makes. True if one fails. */
export function checkNotNested(made: readonly Component[], args: readonly Argument[], draft: Draft): boolean {
  let isFaulty = false;
  for (const component of made) {
    for (const [parameter, input] of inletsOf(component)) {
      if (input.kind !== "maker") continue;
      for (const inner of withInnerMakers(input)) {
        const reached = reachOf(inner, args, draft);
        if (reached) explain(nestedScope(reached, placeOf(component, parameter)), draft);
        if (reached || checkNotForgotten(inner.made, args, draft)) isFaulty = true;
      }
    }
  }
  return isFaulty;
}
