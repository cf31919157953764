import type { ParameterDescriptor } from "../../../runtime/descriptor.js";
import type { Node } from "../../compiler/syntax.js";
import { hasSetterForm } from "./construction.js";
import type { Draft } from "../draft.js";
import { lineageOf } from "./lineage.js";
import { checkKeys, hasRole, readParameter } from "./parameters.js";
import type { ProgramContext } from "../program.js";
import type { Bindings } from "../types/type-refs.js";

/** The decorated parameter of each of the class's own setters. */
function ownSetters(program: ProgramContext, declaration: Node): Node[] {
  const { syntax, recognizer } = program;
  return declaration
    .members!.filter((member) => hasSetterForm(program, member) && !recognizer.decoratorsOf(member).length)
    .map((method) => syntax.parametersOf(method)[0])
    .filter((parameter) => hasRole(program, parameter) && !recognizer.find(parameter, "Observes"));
}

/** As `ownSetters`, with the inherited ones first and an overridden one once. */
export function settersOf(program: ProgramContext, declaration: Node): Node[] {
  const setters = lineageOf(program, declaration)
    .reverse()
    .flatMap((generation) => ownSetters(program, generation.declaration));
  return [...new Map(setters.map((parameter) => [program.syntax.nameOf(parameter.parent), parameter])).values()];
}

export function hasBuildMethod({ compiler }: ProgramContext, declaration: Node): boolean {
  return !!compiler.propertyOf(compiler.typeAt(declaration), "build");
}

/** Whether a class has `build()`, or may pass its methods on to a class that has. */
function mayBeBuilder(program: ProgramContext, declaration: Node): boolean {
  const { syntax } = program;
  const family = new Set([declaration]);
  for (const member of family) {
    if (syntax.has(member, "AbstractKeyword") || syntax.is(member, "ClassExpression")) return true;
    if (hasBuildMethod(program, member)) return true;
    for (const subclass of program.subclassesOf(member)) family.add(subclass);
  }
  return false;
}

/** The methods that the System calls if the class serves as a builder. */
export function readSetters(draft: Draft, bindings: Bindings): [string, ParameterDescriptor][] {
  const { context, site } = draft;
  const { program } = context;
  const own = ownSetters(program, site);
  if (!own.length || !mayBeBuilder(program, site)) return [];
  const inherited = settersOf(program, site).filter((parameter) => !own.includes(parameter));
  checkKeys(context, own, inherited);
  return own.map((parameter) => [program.syntax.nameOf(parameter.parent)!, readParameter(draft, parameter, bindings)]);
}
