import { placeOf, type Draft } from "../draft.js";
import { append } from "../lists.js";
import { isScoped } from "../nearest.js";
import {
  behindLazy,
  componentsIn,
  originalOf,
  type Argument,
  type Component,
  type Input,
  type MakerInput,
} from "../steps.js";
import { missedArgument } from "./arguments.js";
import type { Escapes } from "./escapes.js";
import { captive, emptyStandIn, explain, nestedScope } from "./faults.js";
import { givenTo, inletsOf, isAutoCreated, singletonsAbove, withInnerMakers } from "./reach.js";
import { showArgument } from "./signature.js";

// What belongs to one call of a maker must never end up in something that outlives the call.

/** `made` is all that the makers make. */
export function checkNoCaptives(singleton: Component, made: readonly Component[], draft: Draft): void {
  for (const inlet of inletsOf(singleton)) {
    const scoped = componentsIn(inlet.input).find(isScoped);
    if (scoped) draft.fail(captive(inlet, scoped, singletonsAbove([singleton], made)));
  }
}

/** Warns where a scoped component gets an argument from one maker, and from another only an auto-created object. */
export function warnOfEmptyStandIns(made: readonly Component[], draft: Draft): void {
  const copies = new Map<Component, Component[]>();
  const scoped = [...made, ...(draft.known.made ?? [])].filter(({ original }) => original!.status === "scoped");
  for (const copy of scoped) append(copies, copy.original!, copy);
  const fresh = new Set(made);
  for (const others of copies.values()) {
    inletsOf(others[0]).forEach(({ parameter }, index) => {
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
  const scoped = [root, ...made, ...made.flatMap(givenTo)].map(originalOf).find(isScoped);
  if (scoped) return `the scoped "${scoped.name}"`;
  for (const { component, parameter, input } of made.flatMap(inletsOf)) {
    const argument = input.kind === "argument" ? undefined : missedArgument(outer, component, parameter, draft);
    if (argument) return `the outer argument ${showArgument(argument)}`;
  }
  return undefined;
}

/** Checks the makers that are injected into what an outer maker makes. True if one misses something of the outer call. */
export function checkNotNested(
  made: readonly Component[],
  args: readonly Argument[],
  draft: Draft,
  escapes: Escapes,
): boolean {
  let isFaulty = false;
  for (const { component, parameter, input } of made.flatMap(inletsOf)) {
    if (input.kind !== "maker") continue;
    for (const inner of withInnerMakers(input)) {
      const reached = reachOf(inner, args, draft);
      if (reached) explain(nestedScope(reached, placeOf(component, parameter)), draft);
      if (reached || escapes.checkArguments(inner.made, args)) isFaulty = true;
    }
  }
  return isFaulty;
}
