import type { TypeRef } from "../../../runtime/descriptor.js";
import type { Node } from "../../compiler/syntax.js";
import { isLocal } from "./construction.js";
import type { FileContext } from "../context.js";
import { typeOfParameter } from "../types/declared-types.js";
import { problems } from "../diagnostics.js";
import { observingParameters } from "./observers.js";
import type { ProgramContext } from "../program.js";
import { argsOf, bindingsOf, isUnnamed, type Bindings } from "../types/type-refs.js";

/** The type parameters in reach of a class, each with a stand-in that has a name: whoever fills them in is checked then. */
function openBindingsOf(declaration: Node): Bindings {
  const bindings = new Map<Node, TypeRef>();
  for (let scope: Node | undefined = declaration; scope; scope = scope.parent)
    for (const parameter of scope.typeParameters ?? []) bindings.set(parameter, "unknown");
  return bindings;
}

/** The classes that a class extends, itself or through a mixin, and gives a type argument that has no name. */
function parentsGivenNoName(program: ProgramContext, declaration: Node, bindings: Bindings): [Node, Bindings][] {
  const { compiler, syntax, types } = program;
  const base = syntax.baseOf(declaration);
  if (!base) return [];
  const type = compiler.typeAt(base);
  const shape = compiler.shapeOf(type);
  return (shape.kind === "intersection" ? shape.members : [type]).flatMap((part): [Node, Bindings][] => {
    const ref = types.read(part, bindings, base);
    const parent = types.classOf(ref)?.declaration;
    if (!parent) return [];
    const outer = isLocal(program, parent) ? types.readOuterBindings(part, bindings) : [];
    const given: Bindings = new Map([...outer, ...bindingsOf(parent, argsOf(ref))]);
    return [...given.values()].some(isUnnamed) ? [[parent, given]] : [];
  });
}

/** The observers of a class and its ancestors that `bindings` leave with no type of event. `seen` gathers classes and method names. */
function deafObservers(
  program: ProgramContext,
  declaration: Node,
  bindings: Bindings,
  seen: Set<Node | string | undefined> = new Set(),
): Node[] {
  const { syntax, types } = program;
  if (seen.has(declaration)) return [];
  seen.add(declaration);
  const deaf = observingParameters(program, declaration).filter((parameter) => {
    const name = syntax.nameOf(parameter.parent);
    const isRedeclared = seen.has(name);
    seen.add(name);
    const lacksName = (given: Bindings): boolean =>
      isUnnamed(types.read(typeOfParameter(program, parameter).type, given, parameter.type));
    // One that has no name whatever the arguments is reported where it is declared.
    return !isRedeclared && lacksName(bindings) && !lacksName(openBindingsOf(declaration));
  });
  const parents = parentsGivenNoName(program, declaration, bindings);
  return [...deaf, ...parents.flatMap(([parent, given]) => deafObservers(program, parent, given, seen))];
}

function report(context: FileContext, at: Node, subject: string, observers: readonly Node[]): void {
  for (const { parent: method } of observers)
    context.report(at, problems.unnamedEvent(subject, context.subjectOf(method)));
}

/** Reports an observer that `extends Base<{ … }>` would leave waiting for an event that nobody can fire. */
export function checkInheritedEvents(context: FileContext, declaration: Node): void {
  const base = context.program.syntax.baseOf(declaration);
  if (base)
    report(
      context,
      base,
      context.subjectOf(declaration),
      deafObservers(context.program, declaration, openBindingsOf(declaration)),
    );
}

/** As `checkInheritedEvents`, for the argument of `addObserver`, which has the type `ref`. */
export function checkObserverArgument(context: FileContext, ref: TypeRef, argument: Node): void {
  const found = isUnnamed(ref) ? context.program.types.classOf(ref) : undefined;
  const deaf = found
    ? deafObservers(context.program, found.declaration, bindingsOf(found.declaration, argsOf(ref)))
    : [];
  report(context, argument, "The argument of addObserver()", deaf);
}
