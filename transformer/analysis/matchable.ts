import type { TypeRef } from "../../runtime/descriptor.js";
import type { CheckerType } from "../compiler/compiler.js";
import type { Node } from "../compiler/syntax.js";
import type { FileContext } from "./context.js";
import { problems } from "./diagnostics.js";
import { argsOf, isCollection, isUnnamed } from "./type-refs.js";

export function isMatchable(ref: TypeRef): boolean {
  return (
    !isUnnamed(ref) &&
    !["any", "void", "never", "null", "undefined"].includes(ref as string) &&
    !(isCollection(ref) && argsOf(ref).at(-1) === "any")
  );
}

/** Reports at `at` if nothing can be matched by `ref`, which was read from `type`. */
export function checkMatchable(
  context: FileContext,
  ref: TypeRef,
  type: CheckerType,
  at: Node,
  subject: () => string,
): void {
  if (isMatchable(ref)) return;
  const { compiler } = context.program;
  const problem = compiler.shapeOf(type).kind === "unresolved" ? problems.unresolvedType : problems.unnamedType;
  context.report(at, problem(subject(), compiler.show(type)));
}
