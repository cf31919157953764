import type { Node } from "../../compiler/syntax.js";
import type { FileContext } from "../context.js";
import { problems } from "../diagnostics.js";

/** Reports the elements of a pattern that take no member, and the markers that do nothing inside the type of a member. */
export function checkPattern(context: FileContext, parameter: Node): void {
  const { compiler, syntax, recognizer } = context.program;
  if (!syntax.isDestructured(parameter))
    return context.report(parameter.name!, problems.optionsNotPattern(context.subjectOf(parameter)));
  const options = compiler.typeAt(parameter.type!);
  if (compiler.shapeOf(options).kind === "unresolved") {
    const written = context.file.text.slice(parameter.type!.getStart(), parameter.type!.end).replace(/\s+/g, " ");
    return context.report(parameter.type!, problems.unresolvedType(context.subjectOf(parameter), written));
  }
  for (const element of parameter.name!.elements!) {
    const { name, type, property } = recognizer.members.of(element);
    const subject = context.subjectOf(element);
    if (element.dotDotDotToken) context.report(element, problems.restElement(subject));
    else if (name === undefined) context.report(element, problems.computedMember(subject));
    else if (!type) context.report(element, problems.unknownMember(subject, compiler.show(options)));
    const [buried] = property ? recognizer.markers.buriedIn(property) : [];
    if (buried) context.report(element, problems.idleDecorator(buried, subject, "buried"));
  }
}
