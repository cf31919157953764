import { OWN, isBuiltInEvent, type TypeRef } from "../../../runtime/descriptor.js";
import type { Node } from "../../compiler/syntax.js";
import type { FileContext } from "../context.js";
import { problems } from "../diagnostics.js";
import type { ProgramContext } from "../program.js";
import type { Decorator } from "../recognition/decorator.js";
import { typeOfParameter } from "../types/declared-types.js";
import { NO_BINDINGS, argsOf, headOf } from "../types/type-refs.js";
import { mixedLineageOf } from "./lineage.js";
import { observingParameters } from "./observers.js";

function ancestorsOf(program: ProgramContext, declaration: Node): Node[] {
  return mixedLineageOf(program, declaration)
    .slice(1)
    .map((generation) => generation.declaration);
}

/** That of the class itself, or the `Scoped<T>` that its factory returns. */
function ownMarkOf({ syntax, recognizer }: ProgramContext, declaration: Node): Decorator | undefined {
  const isFactory = (member: Node): boolean =>
    syntax.is(member, "MethodDeclaration") && !!member.type && !!recognizer.find(member, "Factory");
  const factories = recognizer.markers.areInUse() ? declaration.members!.filter(isFactory) : [];
  return [...factories, declaration].map((holder) => recognizer.find(holder, "Scoped")).find(Boolean);
}

/** The `@Scoped` of the class, or of an ancestor. */
export function scopedMarkOf(program: ProgramContext, declaration: Node): Decorator | undefined {
  const markOf = (each: Node): Decorator | undefined => ownMarkOf(program, each);
  return markOf(declaration) ?? ancestorsOf(program, declaration).map(markOf).find(Boolean);
}

function isOfSystem(observed: TypeRef): boolean {
  const id = String(headOf(observed));
  const isPhase = id === `${OWN}BeforeEvent` || id === `${OWN}AfterEvent`;
  return isPhase ? argsOf(observed).some(isOfSystem) : isBuiltInEvent(id);
}

/** Whether the class itself is marked `@Scoped`. If it is scoped, it reports the observers of built-in events. */
export function readScoped(context: FileContext, declaration: Node): boolean {
  const { program } = context;
  const own = ownMarkOf(program, declaration);
  if (own) context.understood.add(own).add(program.recognizer.find(declaration, "Scoped") ?? own);
  const deafIn = (holder: Node): Node[] =>
    observingParameters(program, holder).filter((parameter) =>
      isOfSystem(program.types.read(typeOfParameter(program, parameter).type, NO_BINDINGS, parameter.type)),
    );
  const deaf = deafIn(declaration);
  const mark = own ?? (deaf.length ? scopedMarkOf(program, declaration) : undefined);
  if (!mark) return false;

  const report = (at: Node, { parent: method }: Node): void =>
    context.report(at, problems.scopedObserver(context.subjectOf(declaration), mark, context.subjectOf(method)));
  for (const parameter of deaf) report(parameter.parent.name!, parameter);
  const [inherited] = ancestorsOf(program, declaration).flatMap(deafIn);
  if (own && inherited && !deaf.length) report(own.node, inherited);
  return !!own;
}
