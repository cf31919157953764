import type { TypeRef } from "../../../runtime/descriptor.js";
import type { CheckerType } from "../../compiler/compiler.js";
import type { Node } from "../../compiler/syntax.js";
import type { FileContext } from "../context.js";
import { problems } from "../diagnostics.js";
import type { ProgramContext } from "../program.js";
import type { TopFunction } from "../recognition/top-functions.js";
import { isIntrinsic } from "./declared-types.js";
import { SCOPED } from "./lifetime-refs.js";
import type { Reading } from "./type-reader.js";
import { argsOf, isCollection, isUnnamed } from "./type-refs.js";

export function isMatchable(ref: TypeRef): boolean {
  return (
    !isUnnamed(ref) &&
    !["any", "void", "never", "null", "undefined"].includes(ref as string) &&
    !(isCollection(ref) && argsOf(ref).at(-1) === "any")
  );
}

/** A function in the annotation whose return type is not written, if the checker has failed to infer that. */
function uninferredIn(program: ProgramContext, written: Node, type: CheckerType): TopFunction | undefined {
  const { compiler, results } = program;
  const isLost = (each: CheckerType): boolean =>
    isIntrinsic(program, each, "any") || compiler.shapeOf(each).kind === "unresolved";
  const inferred = results.mentionedIn(written).filter(({ node }) => !node.type);
  return inferred.find((found) => isLost(results.typeOf(found))) ?? (isLost(type) ? inferred[0] : undefined);
}

/** Reports at `at` if nothing can be matched by `ref`, which is what `reading` gave. */
export function checkMatchable(
  context: FileContext,
  ref: TypeRef,
  reading: Reading,
  at: Node,
  subject: () => string,
): void {
  // On a parameter it is reported as a marker that does nothing.
  if (ref === SCOPED && !context.program.syntax.is(at.parent, "Parameter", "BindingElement"))
    return context.report(at, problems.askedScoped(subject()));
  if (isMatchable(ref)) return;
  const { compiler, types } = context.program;
  const circular = reading.written && uninferredIn(context.program, reading.written, reading.type);
  if (circular) return context.report(at, problems.uninferredType(subject(), context.subjectOf(circular.node)));
  const gap = types.gapIn(reading) ?? { type: reading.type };
  if (gap.makerFault) return context.report(at, problems.makerForm(subject(), gap.makerFault));
  const [whole, part] = [compiler.show(reading.type), compiler.show(gap.type)];
  const { kind } = compiler.shapeOf(gap.type);
  if (kind === "unresolved") context.report(at, problems.unresolvedType(subject(), whole));
  else if (kind === "parameter") context.report(at, problems.typeParameter(subject(), whole, part));
  else if (ref === "any" || (!isUnnamed(ref) && isCollection(ref)))
    context.report(at, problems.anyType(subject(), whole));
  else if (gap.type !== reading.type) context.report(at, problems.unnamedPart(subject(), whole, part));
  else context.report(at, problems.unnamedType(subject(), whole));
}
