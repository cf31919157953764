import type { TypeRef } from "../../runtime/descriptor.js";
import { readMatchable, typeOfParameter } from "./declared-types.js";
import { problems } from "./diagnostics.js";
import type { Draft } from "./draft.js";
import { rolesOf } from "./parameters.js";
import { isUnnamed, type Bindings } from "./type-reader.js";

/** The class's `@Observes` methods, with the type that each observes. */
export function readObservers(draft: Draft, bindings: Bindings): [string, TypeRef][] {
  const { context } = draft;
  const { compiler, syntax, recognizer } = context.program;
  const observers: [string, TypeRef][] = [];
  const methodByType = new Map<string, string>();
  for (const method of draft.site.members!.filter((member) => syntax.is(member, "MethodDeclaration"))) {
    const parameters = syntax.parametersOf(method);
    for (const parameter of parameters.filter((candidate) => recognizer.find(candidate, "Observes"))) {
      const subject = (): string => context.subjectOf(parameter);
      const name = syntax.nameOf(method);
      const roles = rolesOf(context, parameter);
      roles.forEach(({ node }) => context.understood.add(node));
      if (roles[1]) context.report(roles[1].node, problems.twoRoles(subject(), roles[0].name, roles[1].name));
      if (syntax.has(method, "StaticKeyword"))
        context.report(method.name!, problems.staticObserver(context.subjectOf(method)));
      if (!syntax.isPublic(method) || name === undefined)
        context.report(method.name!, problems.hiddenObserver(context.subjectOf(method)));
      if (parameters.length > 1) context.report(parameter.name!, problems.observerParameters(subject()));
      if (parameter.dotDotDotToken) context.report(parameter.name!, problems.unsupportedParameter(subject(), true));

      const { type } = typeOfParameter(context.program, parameter);
      const ref = readMatchable(context, type, bindings, parameter.name!, subject, parameter.type);
      const other = methodByType.get(JSON.stringify(ref));
      if (other !== undefined && !isUnnamed(ref))
        context.report(parameter.name!, problems.repeatedObserver(subject(), compiler.show(type), other));
      methodByType.set(JSON.stringify(ref), other ?? name ?? "");
      observers.push([name ?? "", draft.describe(ref)]);
    }
  }
  return observers;
}
