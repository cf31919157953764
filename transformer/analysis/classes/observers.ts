import type { TypeRef } from "../../../runtime/descriptor.js";
import type { Node } from "../../compiler/syntax.js";
import { typeOfParameter } from "../types/declared-types.js";
import { problems } from "../diagnostics.js";
import type { Draft } from "../draft.js";
import { lineageOf, mixedLineageOf } from "./lineage.js";
import { checkMatchable } from "../types/matchable.js";
import { rolesOf } from "./parameters.js";
import type { ProgramContext } from "../program.js";
import { isUnnamed, type Bindings } from "../types/type-refs.js";

export function observingParameters({ syntax, recognizer }: ProgramContext, declaration: Node): Node[] {
  return declaration
    .members!.filter((member) => syntax.is(member, "MethodDeclaration"))
    .flatMap((method) => syntax.parametersOf(method).filter((parameter) => recognizer.find(parameter, "Observes")));
}

/** The observers that a class inherits and does not redeclare, by the type that each observes. */
function inheritedObservers(program: ProgramContext, start: Node): Map<string, Node> {
  const names = new Set<string | undefined>();
  const methodByType = new Map<string, Node>();
  for (const { declaration, bindings } of lineageOf(program, start)) {
    for (const parameter of observingParameters(program, declaration)) {
      const name = program.syntax.nameOf(parameter.parent);
      if (declaration !== start && !names.has(name)) {
        const ref = program.types.read(typeOfParameter(program, parameter).type, bindings, parameter.type);
        methodByType.set(JSON.stringify(ref), parameter.parent);
      }
      names.add(name);
    }
  }
  return methodByType;
}

/** The observers of a class with these type arguments, the inherited ones first. */
export function observersOf(program: ProgramContext, start: Node, args: readonly TypeRef[]): [string, TypeRef][] {
  return mixedLineageOf(program, start, args)
    .reverse()
    .flatMap(({ declaration, bindings }) =>
      observingParameters(program, declaration).map((parameter): [string, TypeRef] => [
        program.syntax.nameOf(parameter.parent) ?? "",
        program.types.read(typeOfParameter(program, parameter).type, bindings, parameter.type),
      ]),
    );
}

function checkForm({ context }: Draft, parameter: Node): void {
  const { syntax, recognizer } = context.program;
  const observes = recognizer.find(parameter, "Observes")!;
  const method = parameter.parent;
  const subject = (): string => context.subjectOf(parameter);
  const roles = rolesOf(context.program, parameter);
  roles.forEach((role) => context.understood.add(role));
  if (roles[1]) context.report(roles[1].node, problems.twoRoles(subject(), roles[0], roles[1]));
  if (syntax.has(method, "StaticKeyword"))
    context.report(method.name!, problems.staticObserver(context.subjectOf(method)));
  if (!syntax.isPublic(method) || syntax.nameOf(method) === undefined)
    context.report(method.name!, problems.hiddenObserver(context.subjectOf(method)));
  if (syntax.parametersOf(method).length > 1)
    context.report(parameter.name!, problems.observerParameters(subject(), observes));
  if (parameter.dotDotDotToken) context.report(parameter.name!, problems.restParameter(subject()));
}

/** The class's `@Observes` methods, with the type that each observes. */
export function readObservers(draft: Draft, bindings: Bindings): [string, TypeRef][] {
  const { context, site } = draft;
  const { program } = context;
  const parameters = observingParameters(program, site);
  if (!parameters.length) return [];
  const methodByType = inheritedObservers(program, site);
  return parameters.map((parameter) => {
    const subject = (): string => context.subjectOf(parameter);
    checkForm(draft, parameter);
    const { type } = typeOfParameter(program, parameter);
    const ref = program.types.read(type, bindings, parameter.type);
    checkMatchable(context, ref, { type, bindings, written: parameter.type }, parameter.name!, subject);
    const other = methodByType.get(JSON.stringify(ref));
    if (!other) methodByType.set(JSON.stringify(ref), parameter.parent);
    else if (other !== parameter.parent && !isUnnamed(ref)) {
      const problem = problems.repeatedObserver(subject(), program.compiler.show(type), context.subjectOf(other));
      context.report(parameter.name!, problem);
    }
    return [program.syntax.nameOf(parameter.parent) ?? "", draft.describe(ref)];
  });
}
