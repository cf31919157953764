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

/** Whether the type of a declaration, or the return type of a function, is written as `Borrowed<T>` or a promise of that. */
export function isWrittenBorrowed(program: ProgramContext, declaration: Node | undefined): boolean {
  return !!declaration?.type && saysBorrowed(program, inSource(declaration.type));
}

/** For each value that an expression may have: whether it comes from something that is written so. */
export function lendersOf(program: ProgramContext, expression: Node, seen: readonly Node[] = []): boolean[] {
  const { compiler, syntax } = program;
  const node = syntax.unwrap(expression);
  const inner = (each: Node | undefined): boolean[] => lendersOf(program, each!, [...seen, node]);
  if (seen.includes(node)) return [];
  if (syntax.is(node, "AwaitExpression", "NonNullExpression")) return inner(node.expression);
  if (syntax.is(node, "ConditionalExpression")) return [...inner(node.whenTrue), ...inner(node.whenFalse)];
  if (syntax.is(node, "CallExpression"))
    return [isWrittenBorrowed(program, compiler.signatureOfCall(node)?.declaration)];
  const symbol = syntax.is(node, "Identifier", "PropertyAccessExpression") && compiler.symbolAt(node.name ?? node);
  const [declaration] = symbol ? compiler.declarationsOf(symbol) : [];
  const isInferred = syntax.is(declaration, "VariableDeclaration") && !declaration.type && declaration.initializer;
  return isInferred ? inner(declaration.initializer) : [isWrittenBorrowed(program, declaration)];
}
