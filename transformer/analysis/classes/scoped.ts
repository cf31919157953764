import type { Node } from "../../compiler/syntax.js";
import type { FileContext } from "../context.js";
import { problems } from "../diagnostics.js";
import { mixedLineageOf } from "./lineage.js";
import { observingParameters } from "./observers.js";

/** Whether the class itself is marked `@Scoped`. It reports the observers of a class that is scoped, by any ancestor. */
export function readScoped(context: FileContext, declaration: Node): boolean {
  const { program } = context;
  const own = program.recognizer.find(declaration, "Scoped");
  if (own) context.understood.add(own);
  const observers = observingParameters(program, declaration);
  if (!own && !observers.length) return false;

  const ancestors = mixedLineageOf(program, declaration)
    .slice(1)
    .map((generation) => generation.declaration);
  const mark = own ?? ancestors.map((ancestor) => program.recognizer.find(ancestor, "Scoped")).find(Boolean);
  if (!mark) return false;
  const report = (at: Node, { parent: method }: Node): void =>
    context.report(at, problems.scopedObserver(context.subjectOf(declaration), mark, context.subjectOf(method)));
  for (const parameter of observers) report(parameter.parent.name!, parameter);
  const [inherited] = ancestors.flatMap((ancestor) => observingParameters(program, ancestor));
  if (own && inherited && !observers.length) report(own.node, inherited);
  return !!own;
}
