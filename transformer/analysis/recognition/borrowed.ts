import type { Node } from "../../compiler/syntax.js";
import type { ProgramContext } from "../program.js";
import { argumentsOf, declarationsAt, followAlias, inSource, substitute, type Written } from "./annotations.js";

/** The product of a producer that returns one of these is its type argument. */
const SEE_THROUGH = /^(Promise|PromiseLike|Awaited|Readonly)$/;

function saysBorrowed(program: ProgramContext, written: Written): boolean {
  const { compiler, syntax, identities } = program;
  const bare = substitute(compiler, written);
  if (bare.node.types) return bare.node.types.some((node) => saysBorrowed(program, { ...bare, node }));
  const [declaration] = declarationsAt(compiler, bare.node);
  if (!declaration) return false;
  if (identities.ownName(declaration) === "Borrowed") return true;
  const inner = SEE_THROUGH.test(syntax.nameOf(declaration) ?? "") ? argumentsOf(bare)[0] : followAlias(compiler, bare);
  return !!inner && saysBorrowed(program, inner);
}

/** Whether the return type of a function is written as `Borrowed<T>`, or as a promise of that. */
export function returnsBorrowed(program: ProgramContext, declaration: Node | undefined): boolean {
  return !!declaration?.type && saysBorrowed(program, inSource(declaration.type));
}

/** Whether an expression is a call, awaited or not, of such a function. */
export function callsLender(program: ProgramContext, expression: Node): boolean {
  const { compiler, syntax } = program;
  const bare = syntax.unwrap(expression);
  if (syntax.is(bare, "AwaitExpression")) return callsLender(program, bare.expression!);
  return syntax.is(bare, "CallExpression") && returnsBorrowed(program, compiler.signatureOfCall(bare)?.declaration);
}
