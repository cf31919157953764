import type { SettingTable } from "../../config/table.js";
import { OWN } from "../../descriptor.js";
import type { Parameter } from "../../types/class-model.js";
import { isVague, matches } from "../../types/matching.js";
import { literalOf, type Type } from "../../types/type.js";
import { memberTypeOf } from "../collections.js";
import { isByType, sharedKeysFor, type Draft } from "../draft.js";
import type { Argument, Component } from "../steps.js";
import { takesSubKeys } from "../values.js";
import { fitsByKey } from "./signature.js";

// Which of a maker's arguments a parameter can be given: by its name, or by its type.

const PLAIN_IDS: readonly string[] = ["string", "number", "bigint", "boolean", `${OWN}Int`, `${OWN}Secret`];

/** Whether the type says nothing of what a value means, so that two values of it have nothing to do with each other. */
export function isPlain(type: Type): boolean {
  return type.id === "|" ? type.args.every(isPlain) : PLAIN_IDS.includes(type.id) || literalOf(type) !== undefined;
}

export function fitsByType(argument: Argument, asked: Type): boolean {
  return !isPlain(argument.type) && !isPlain(asked) && matches(argument.type, asked);
}

export function argumentNamed(args: readonly Argument[], key: string): Argument | undefined {
  return args.find(({ name }) => name.toLowerCase() === key);
}

/** Whether a parameter may be given a maker's argument for its type alone. */
export function takesByType(component: Component, parameter: Parameter, { registry }: Draft): boolean {
  return !memberTypeOf(parameter.type) && isByType(component, parameter, registry.shared);
}

/** What sets a `@Param`: a property for that very component, one for every parameter of the key, or none. */
export function propertyFor(component: Component, parameter: Parameter, draft: Draft): "own" | "shared" | undefined {
  const { shared } = draft.registry;
  const isMap = takesSubKeys(parameter, draft.rules.converters);
  const sets = (table: SettingTable | undefined, key: string): boolean =>
    !!table && (!!table.get(key) || (isMap && table.subKeysOf(key).size > 0));
  const byClassName = sharedKeysFor(component, parameter).slice(0, -1);
  if (sets(component.settings, parameter.key) || byClassName.some((key) => sets(shared, key))) return "own";
  return sets(shared, parameter.key) ? "shared" : undefined;
}

/** The argument that a parameter would have got, had its component been made by the call. */
export function missedArgument(
  args: readonly Argument[],
  component: Component,
  parameter: Parameter,
  draft: Draft,
): Argument | undefined {
  const { type, key, descriptor } = parameter;
  const named = argumentNamed(args, key);
  if (descriptor.role === "param")
    return named && fitsByKey(named.type, type) && !propertyFor(component, parameter, draft) ? named : undefined;
  if (isVague(type) || !takesByType(component, parameter, draft)) return undefined;
  return args.find((argument) => fitsByType(argument, type));
}
