import { isResultId, type TypeRef } from "../../../runtime/descriptor.js";
import type { Spelling } from "../recognition/decorator.js";
import { problems, type Problem } from "../diagnostics.js";
import { MAKER, SCOPE, admitsEmpty, isDeferred, resultOf, targetOf } from "./lifetime-refs.js";
import { isMatchable } from "./matchable.js";
import { ARGUMENT, argsOf, headOf, isCollection, isUnnamed } from "./type-refs.js";

/** Whether a `Maker` or a `Lazy` stands where the System would supply a value. One as a class's type argument does not. */
function holdsDeferred(ref: TypeRef): boolean {
  const isHolder = isCollection(ref) || ["|", "&", "#Extends", ARGUMENT].includes(headOf(ref) as string);
  return isDeferred(ref) || (isHolder && argsOf(ref).some(holdsDeferred));
}

function hasUsableRoot(maker: TypeRef): boolean {
  const root = targetOf(maker);
  if (root === "unknown") return headOf(resultOf(maker)) === SCOPE;
  const isWrapped = headOf(root) === SCOPE || headOf(root) === "Promise";
  return isMatchable(root) && !admitsEmpty(root) && !isCollection(root) && !isWrapped;
}

/** What is wrong with the `Maker`, `Lazy` or `Scope` in a type that is asked for as a component. */
export function faultOfComponent(ref: TypeRef, subject: () => string): Problem | undefined {
  // That is reported as for any other type.
  if (isUnnamed(ref)) return undefined;
  if (headOf(ref) === SCOPE) return problems.injectedScope(subject());
  if (headOf(ref) === "Promise" && isResultId(argsOf(ref)[0])) return problems.promisedResult(subject());
  if (!isDeferred(ref)) return holdsDeferred(ref) ? problems.deferredInCollection(subject()) : undefined;
  const target = targetOf(ref);
  if ([target, ...argsOf(ref).slice(1)].some(holdsDeferred)) return problems.nestedDeferred(subject());
  if (headOf(ref) === MAKER) return hasUsableRoot(ref) ? undefined : problems.makerResult(subject());
  if (!isMatchable(target)) return problems.lazyTarget(subject());
  return faultOfComponent(target, subject);
}

/** As `faultOfComponent`, for a type that is converted from a property. */
export function faultOfValue(ref: TypeRef, subject: () => string, param: Spelling): Problem | undefined {
  return holdsDeferred(ref) ? problems.deferredParam(subject(), param) : undefined;
}
