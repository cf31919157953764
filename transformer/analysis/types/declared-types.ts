import type { CheckerType } from "../../compiler/compiler.js";
import type { Node } from "../../compiler/syntax.js";
import type { ProgramContext } from "../program.js";

/** A type, apart from the ways in which it may be empty. */
export interface DeclaredType {
  readonly type: CheckerType;
  readonly admitsNull: boolean;
  readonly admitsUndefined: boolean;
}

export function isIntrinsic({ compiler }: ProgramContext, type: CheckerType, ...names: readonly string[]): boolean {
  const shape = compiler.shapeOf(type);
  return shape.kind === "intrinsic" && names.includes(shape.name);
}

export function splitEmpty(program: ProgramContext, type: CheckerType, written?: Node): DeclaredType {
  const { compiler, syntax } = program;
  const shape = compiler.shapeOf(type);
  const members = shape.kind === "union" ? shape.members : [type];
  // Without strictNullChecks the checker drops both from a union, and only the annotation shows them.
  const alternatives =
    written && syntax.is(syntax.unwrap(written), "UnionType") ? [...syntax.unwrap(written).types!] : [];
  const rest = members.filter((member) => !isIntrinsic(program, member, "null", "undefined"));
  return {
    type:
      rest.length === members.length || !rest.length ? type : rest.length === 1 ? rest[0] : compiler.nonNullable(type),
    admitsNull:
      members.some((member) => isIntrinsic(program, member, "null")) ||
      alternatives.some((node) => syntax.is(node.literal, "NullKeyword")),
    admitsUndefined:
      members.some((member) => isIntrinsic(program, member, "undefined")) ||
      alternatives.some((node) => syntax.is(node, "UndefinedKeyword")),
  };
}

/** The options object says what its member is, since it may fill in type arguments or make the member optional. */
function typeOfMember(program: ProgramContext, element: Node): DeclaredType {
  const { compiler, recognizer } = program;
  const { type, isOptional, property } = recognizer.members.of(element);
  const actual = splitEmpty(program, type!);
  const written = property ? typeOfParameter(program, property) : actual;
  // The annotation may keep an alias that is lost beside `undefined`.
  const isSame = property && splitEmpty(program, compiler.typeAt(property.type!)).type === actual.type;
  const { admitsNull, admitsUndefined } = compiler.strictNullChecks ? actual : written;
  return { type: isSame ? written.type : actual.type, admitsNull, admitsUndefined: admitsUndefined || isOptional };
}

export function typeOfParameter(program: ProgramContext, parameter: Node): DeclaredType {
  const { compiler, syntax, recognizer } = program;
  if (syntax.is(parameter, "BindingElement")) return typeOfMember(program, parameter);
  const written = recognizer.markers.unmarkedTypeOf(parameter) ?? parameter.type;
  const { type, admitsNull, admitsUndefined } = splitEmpty(program, compiler.typeAt(written ?? parameter), written);
  const { empties, rest } = recognizer.markers.markingOf(parameter);
  // In an alias such as `type Maybe<T> = Param<T | null>`, too, only the syntax may show them.
  const inside = rest.length === 1 && syntax.is(rest[0].node, "UnionType") ? rest[0].node.types! : [];
  const alternatives = [...empties, ...inside];
  return {
    type,
    admitsNull: admitsNull || alternatives.some((node) => syntax.is(node.literal, "NullKeyword")),
    admitsUndefined: admitsUndefined || alternatives.some((node) => syntax.is(node, "UndefinedKeyword")),
  };
}
