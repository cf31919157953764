import type { CheckerType, Compiler, Signature } from "../../compiler/compiler.js";
import type { Node } from "../../compiler/syntax.js";

/** Why a function type cannot be the `F` of a `Maker<F>`. */
export type MakerFault = "overloads" | "typeParameters" | "rest" | "pattern" | "notFunction";

export interface MakerForm {
  readonly signature: Signature;
  readonly parameters: readonly Node[];
}

/** The one signature of a maker's function, whose parameters all have names. */
export function makerFormOf(compiler: Compiler, type: CheckerType): MakerForm | MakerFault {
  const { syntax } = compiler;
  const { kind } = compiler.shapeOf(type);
  const [signature, ...others] = kind === "parameter" || kind === "union" ? [] : compiler.signaturesOf(type, "call");
  if (!signature?.declaration) return "notFunction";
  if (others.length) return "overloads";
  if (signature.declaration.typeParameters?.length) return "typeParameters";
  const parameters = syntax.parametersOf(signature.declaration);
  if (parameters.some((parameter) => parameter.dotDotDotToken)) return "rest";
  if (parameters.some((parameter) => syntax.nameOf(parameter) === undefined)) return "pattern";
  return { signature, parameters };
}
