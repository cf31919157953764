import { collectionOf } from "../../config/conversion.js";
import { OWN } from "../../descriptor.js";
import type { Parameter } from "../../types/class-model.js";
import { matches } from "../../types/matching.js";
import { literalOf, makeType, showType, type Type } from "../../types/type.js";
import type { Argument } from "../steps.js";

/** What the type of a maker says. */
export interface Signature {
  readonly args: readonly Argument[];
  readonly isAsync: boolean;
  readonly returnsScope: boolean;
  /** A bare `Scope` has none. */
  readonly rootType: Type | undefined;
}

function unwrapPromise(type: Type): [awaited: Type, isAsync: boolean] {
  return type.id === "Promise" ? [type.args[0], true] : [type, false];
}

export function readSignature({ args: [result, ...args] }: Type): Signature {
  const [awaited, isAsync] = unwrapPromise(result);
  const returnsScope = awaited.id === `${OWN}Scope`;
  const rootType = returnsScope ? awaited.args[0] : awaited;
  return {
    args: args.map(({ args: [name, type] }) => ({ name: literalOf(name) as string, type })),
    isAsync,
    returnsScope,
    rootType: rootType.id === "unknown" ? undefined : rootType,
  };
}

/** The parameter of type `T` that a `Lazy<T>` stands for. */
export function readLazy(parameter: Parameter): [target: Parameter, isAsync: boolean] {
  const [awaited, isAsync] = unwrapPromise(parameter.type.args[0]);
  const members = awaited.id === "|" ? awaited.args : [awaited];
  const empty = (["undefined", "null"] as const).filter((id) => members.some((member) => member.id === id));
  const rest = members.filter(({ id }) => id !== "undefined" && id !== "null");
  const descriptor = { ...parameter.descriptor, absent: empty[0] ?? parameter.descriptor.absent };
  return [{ ...parameter, descriptor, type: empty.length ? makeType("|", rest) : awaited }, isAsync];
}

/** Whether the function of a `Lazy` may itself return nothing. */
export function admitsAbsence({ args: [result] }: Type): boolean {
  return unwrapPromise(result)[0].args.some(({ id }) => id === "undefined" || id === "null");
}

/** Whether an argument may go to the parameter that has its name. It is not converted, so that it must fit as it is. */
export function fitsByKey(given: Type, asked: Type): boolean {
  if (matches(given, asked, true)) return true;
  if (asked.id === `${OWN}Secret`) return matches(given, makeType("string"));
  const kind = collectionOf(given);
  const isView = kind && (asked.id === `Readonly${kind}` || asked.id === given.id || asked.id === "Iterable");
  return (
    !!isView && given.args.length === asked.args.length && given.args.every((arg, at) => fitsByKey(arg, asked.args[at]))
  );
}

/** Equal for makers that do the same. Two of one type do not, if each names its root as the result of another function. */
export function keyOfAsked(type: Type): string {
  const resultsIn = ({ resultOf, args }: Type): string[] => [resultOf ?? "", ...args.flatMap(resultsIn)];
  return type.key + resultsIn(type).join("");
}

export function showArgument({ name, type }: Argument): string {
  return `"${name}: ${showType(type)}"`;
}
