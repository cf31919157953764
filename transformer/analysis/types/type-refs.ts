import { collectionOf } from "../../../runtime/config/conversion.js";
import type { TypeRef } from "../../../runtime/descriptor.js";
import { makeType } from "../../../runtime/types/type.js";
import type { Node } from "../../compiler/syntax.js";

/** What stands in for a type that has no name. */
export const UNNAMED = "?";

/** The head of a maker's argument. */
export const ARGUMENT = "#Argument";

/** What the type parameters in reach stand for, by their declarations. */
export type Bindings = ReadonlyMap<Node, TypeRef>;

export const NO_BINDINGS: Bindings = new Map();

export function headOf(ref: TypeRef): string | number {
  return typeof ref === "object" ? ref[0] : ref;
}

export function argsOf(ref: TypeRef): TypeRef[] {
  return typeof ref === "object" ? ref.slice(1) : [];
}

/** Whether a part of the type has no name. A maker's argument needs none, since it can go by its key. */
export function isUnnamed(ref: TypeRef): boolean {
  return ref === UNNAMED || (headOf(ref) !== ARGUMENT && argsOf(ref).some(isUnnamed));
}

/** Whether the id is that of a type argument which has no name, and is its parameter's default. */
export function isDefaultArgument(id: string): boolean {
  return id === "{}" || /@\d+#default$/.test(id);
}

/** Whether any id in the type passes the test. */
export function mentions(ref: TypeRef, test: (id: string) => boolean): boolean {
  const id = headOf(ref);
  return (typeof id === "string" && test(id)) || argsOf(ref).some((arg) => mentions(arg, test));
}

export function isCollection(ref: TypeRef): boolean {
  return typeof ref === "object" && collectionOf(makeType(ref[0])) !== undefined;
}

export function apply(id: string, args: readonly TypeRef[]): TypeRef {
  return args.length ? [id, ...args] : id;
}

/** A union or an intersection, in an order that does not depend on the compiler. */
export function combine(operator: "|" | "&", refs: readonly TypeRef[]): TypeRef {
  const members = new Map(
    refs.flatMap((ref) => (headOf(ref) === operator ? argsOf(ref) : [ref])).map((ref) => [JSON.stringify(ref), ref]),
  );
  if (operator === "|" && members.has('"true"') && members.has('"false"')) {
    members.delete('"true"');
    members.delete('"false"');
    members.set('"boolean"', "boolean");
  }
  const sorted = [...members.keys()].sort().map((key) => members.get(key)!);
  return sorted.length === 1 ? sorted[0] : [operator, ...sorted];
}

/** A declaration's own type parameters, by position. */
export function bindingsOf(declaration: Node, args?: readonly TypeRef[]): Bindings {
  return new Map(
    [...(declaration.typeParameters ?? [])].map((parameter, index) => [parameter, args?.[index] ?? index]),
  );
}
