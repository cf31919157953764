import { OWN, type TypeRef } from "../../../runtime/descriptor.js";
import { argsOf, headOf } from "./type-refs.js";

export const MAKER = "#Maker";
export const LAZY = "#Lazy";
export const SCOPE = `${OWN}Scope`;
/** The marker. It says how long a class lives and not what it is, so nothing is matched by it. */
export const SCOPED = `${OWN}PerScope`;

/** Whether the type is a `Maker` or a `Lazy`: a function that the System supplies, not a component that it looks for. */
export function isDeferred(ref: TypeRef): boolean {
  return headOf(ref) === MAKER || headOf(ref) === LAZY;
}

function inside(wrapper: string, ref: TypeRef): TypeRef {
  return headOf(ref) === wrapper ? argsOf(ref)[0] : ref;
}

/** What a `Maker` or a `Lazy` gives, once any promise has settled. */
export function resultOf(deferred: TypeRef): TypeRef {
  return inside("Promise", argsOf(deferred)[0]);
}

/** The root of a `Maker`, or the target of a `Lazy`. */
export function targetOf(deferred: TypeRef): TypeRef {
  return headOf(deferred) === MAKER ? inside(SCOPE, resultOf(deferred)) : resultOf(deferred);
}

export function admitsEmpty(ref: TypeRef): boolean {
  return ref === "null" || ref === "undefined" || (headOf(ref) === "|" && argsOf(ref).some(admitsEmpty));
}
