import type { TypeRef } from "../../../runtime/descriptor.js";
import type { Node } from "../../compiler/syntax.js";
import type { FileContext } from "../context.js";
import { problems } from "../diagnostics.js";
import { isAny } from "../recognition/function-results.js";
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

/** Reports a type that is lost because that of a function in its annotation is. It returns whether it has. */
export function reportLost(context: FileContext, { type, written }: Reading, at: Node, subject: () => string): boolean {
  const { compiler, results } = context.program;
  const mentioned = written ? results.mentionedIn(written) : [];
  const lost = mentioned.find((found) => results.isLost(found)) ?? (isAny(compiler, type) ? mentioned[0] : undefined);
  if (lost) context.report(at, problems.uninferredType(subject(), context.subjectOf(lost.node)));
  return !!lost;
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
  if (isMatchable(ref) || reportLost(context, reading, at, subject)) return;
  const { compiler, types } = context.program;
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
