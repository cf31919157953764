import type { FileContext } from "../context.js";
import type { Decorator } from "./decorator.js";
import { asTopFunction } from "./top-functions.js";
import { problems, type Misplacement } from "../diagnostics.js";
import type { ProgramContext } from "../program.js";

function misplacementOf({ syntax, recognizer }: ProgramContext, decorator: Decorator): Misplacement {
  const { holder, isMarker } = decorator;
  if (syntax.is(holder, "BindingElement")) return "member";
  const isParameter = syntax.is(holder, "Parameter");
  if (isMarker && !recognizer.markers.markingOf(holder).markers.includes(decorator)) return "buried";
  if (isMarker && syntax.isOverload(isParameter ? holder.parent : holder)) return "overload";
  if (isMarker && syntax.isAmbient(holder)) return "ambient";
  const owner = isParameter ? holder.parent : holder;
  const isFunction = syntax.is(owner, "FunctionDeclaration", "FunctionExpression", "ArrowFunction");
  if (isMarker && isFunction) return asTopFunction(syntax, owner) ? "top" : "nested";
  return isParameter ? "parameter" : "other";
}

/** Reports the decorators and markers that nothing has read. Call it once the file's classes have been. */
export function reportIdle(context: FileContext, all: readonly Decorator[]): void {
  const { program } = context;
  const reportedAliases = new Set<Decorator["node"]>();
  for (const decorator of all) {
    const { holder, node, isMarker } = decorator;
    if (context.understood.has(decorator) || reportedAliases.has(node)) continue;
    reportedAliases.add(node);
    const subject = `${isMarker && holder.parameters ? "the result of " : ""}${context.subjectOf(holder)}`;
    context.report(node, problems.idleDecorator(decorator, subject, misplacementOf(program, decorator)));
  }
}
