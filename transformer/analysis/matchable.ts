import type { TypeRef } from "../../runtime/descriptor.js";
import type { Node } from "../compiler/syntax.js";
import type { FileContext } from "./context.js";
import { problems } from "./diagnostics.js";
import type { Reading } from "./type-reader.js";
import { argsOf, isCollection, isUnnamed } from "./type-refs.js";

export function isMatchable(ref: TypeRef): boolean {
  return (
    !isUnnamed(ref) &&
    !["any", "void", "never", "null", "undefined"].includes(ref as string) &&
    !(isCollection(ref) && argsOf(ref).at(-1) === "any")
  );
}

/** Reports at `at` if nothing can be matched by `ref`, which is what `reading` gave. */
export function checkMatchable(
  context: FileContext,
  ref: TypeRef,
  reading: Reading,
  at: Node,
  subject: () => string,
): void {
  if (isMatchable(ref)) return;
  const { compiler, types } = context.program;
  const gap = types.gapIn(reading) ?? { type: reading.type };
  if (gap.makerFault) return context.report(at, problems.makerForm(subject(), gap.makerFault));
  const problem = compiler.shapeOf(reading.type).kind === "unresolved" ? problems.unresolvedType : problems.unnamedType;
  context.report(at, problem(subject(), compiler.show(reading.type)));
}
