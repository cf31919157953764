import {
  FUNCTIONS_FORMAT_VERSION,
  LIFETIMES_FORMAT_VERSION,
  type ParameterDescriptor,
  type ParameterList,
} from "../../../runtime/descriptor.js";
import type { Node } from "../../compiler/syntax.js";
import type { FileContext } from "../context.js";
import { isIntrinsic, typeOfParameter, type DeclaredType } from "../types/declared-types.js";
import type { Decorator, DecoratorName } from "../recognition/decorator.js";
import { checkDefault } from "./defaults.js";
import { faultOfComponent, faultOfValue } from "../types/deferred.js";
import { problems, type Problem } from "../diagnostics.js";
import type { Draft } from "../draft.js";
import { checkPattern } from "./options-objects.js";
import { reportIdle } from "../recognition/idle.js";
import { isDeferred } from "../types/lifetime-refs.js";
import { checkMatchable, isMatchable, reportLost } from "../types/matchable.js";
import type { ProgramContext } from "../program.js";
import type { Bindings } from "../types/type-refs.js";

type Role = ParameterDescriptor["role"];

const ROLES: Partial<Record<DecoratorName, Role>> = {
  Param: "param",
  Component: "component",
  Name: "name",
  Event: "event",
};

/** The decorators that say what a parameter is. `@Observes` and `Options` are among them, though read elsewhere. */
export function rolesOf({ syntax, recognizer }: ProgramContext, parameter: Node): Decorator[] {
  const others = syntax.is(parameter, "Parameter") ? ["Observes", "Options"] : [];
  return recognizer.decoratorsOf(parameter).filter(({ name }) => name in ROLES || others.includes(name));
}

export function hasRole(program: ProgramContext, parameter: Node): boolean {
  return rolesOf(program, parameter).some(({ name }) => name in ROLES);
}

/** The first role that any of the parameters has. A message about them all follows its spelling. */
export function firstRoleOf(program: ProgramContext, parameters: readonly Node[]): Decorator | undefined {
  return parameters.flatMap((parameter) => rolesOf(program, parameter)).find(({ name }) => name !== "Observes");
}

/** The decorator's argument, if it is a constant. */
function textOf({ compiler, syntax }: ProgramContext, { argument }: Decorator): string | undefined {
  if (!argument) return undefined;
  if (syntax.is(argument, "StringLiteral", "NoSubstitutionTemplateLiteral")) return argument.text;
  const shape = compiler.shapeOf(compiler.typeAt(argument));
  const [declared] = shape.kind === "enum" && !shape.members.length ? compiler.declarationsOf(shape.symbol) : [];
  // The type of an enum's only member is the enum itself.
  const member = declared?.members ? declared.members[0] : declared;
  const value = shape.kind === "literal" ? shape.value : member && compiler.constantOf(member);
  return typeof value === "string" ? value : undefined;
}

/** Marks a decorator as read, and gives its argument. */
function readText(context: FileContext, decorator: Decorator): string | undefined {
  const { holder, node, argument, isMarker } = decorator;
  const text = textOf(context.program, decorator);
  context.understood.add(decorator);
  if (argument && text === undefined)
    context.report(isMarker ? node : argument, problems.notConstant(context.subjectOf(holder), decorator));
  return text;
}

/** The name of the property that configures a parameter. `@Name` and `@Event` have none. */
function keyOf(program: ProgramContext, parameter: Node): string | undefined {
  const keyed = rolesOf(program, parameter).filter(({ name }) => name === "Param" || name === "Component");
  if (!keyed.length) return undefined;
  return (
    keyed.map((decorator) => textOf(program, decorator)).find(Boolean) ?? program.recognizer.nameOfInlet(parameter)
  );
}

/** The role and the key. `@Param("key") @Component` is one role written in two parts. */
function readRole(context: FileContext, parameter: Node): [Role, string] {
  const { program } = context;
  const roles = rolesOf(program, parameter);
  const keys = new Set(roles.flatMap((decorator) => readText(context, decorator) ?? []));
  const names = roles.map(({ name }) => name);
  const isPair = names.slice(0, 2).sort().join() === "Component,Param" && keys.size < 2;
  const extra = roles[isPair ? 2 : 1];
  if (extra) context.report(extra.node, problems.twoRoles(context.subjectOf(parameter), roles[0], extra));

  const role = names.includes("Component") ? "component" : names.flatMap((name) => ROLES[name] ?? [])[0];
  const key = keyOf(program, parameter) ?? program.recognizer.nameOfInlet(parameter);
  if (parameter.dotDotDotToken) context.report(parameter.name!, problems.restParameter(context.subjectOf(parameter)));
  else if (key === undefined && (role === "param" || role === "component"))
    context.report(parameter.name!, problems.patternParameter(context.subjectOf(parameter), roles[0]));
  return [role, key ?? role];
}

function readConsumer(
  draft: Draft,
  parameter: Node,
  { type }: DeclaredType,
  bindings: Bindings,
): Pick<ParameterDescriptor, "type" | "async"> {
  const { context } = draft;
  const { compiler, types, recognizer } = context.program;
  const mark = recognizer.find(parameter, "Event")!;
  const signatures = compiler.signaturesOf(type, "call");
  const [event, ...others] = signatures.length === 1 ? signatures[0].parameterTypes() : [];
  if (!event || others.length || signatures[0].declaration?.parameters?.at(-1)?.dotDotDotToken) {
    context.report(parameter.name!, problems.eventNotFunction(context.subjectOf(parameter), mark, compiler.show(type)));
    return { type: "unknown" };
  }
  const ref = types.read(event, bindings, recognizer.annotationOf(parameter));
  if (!isMatchable(ref) || ref === "unknown") {
    context.report(
      parameter.name!,
      problems.eventNotConcrete(context.subjectOf(parameter), mark, compiler.show(event)),
    );
  }
  const result = compiler.shapeOf(signatures[0].returnType());
  const isAsync = result.kind === "named" && /^Promise(Like)?$/.test(types.idOf(result.symbol));
  if (isAsync) draft.needVersion(LIFETIMES_FORMAT_VERSION);
  return { type: draft.describe(ref), ...(isAsync && { async: true }) };
}

function readAbsence(context: FileContext, parameter: Node, declared: DeclaredType): ParameterDescriptor["absent"] {
  const { compiler, recognizer } = context.program;
  const nullable = recognizer.find(parameter, "Nullable");
  if (nullable) context.understood.add(nullable);
  const fallback = recognizer.find(parameter, "Default");
  if (nullable && fallback)
    context.report(nullable.node, problems.nullableWithDefault(context.subjectOf(parameter), nullable, fallback));
  if (parameter.initializer) return "initializer";
  if (parameter.questionToken || declared.admitsUndefined) return "undefined";
  if (declared.admitsNull) return "null";
  if (!nullable) return undefined;
  if (compiler.strictNullChecks && !isIntrinsic(context.program, declared.type, "unknown", "any")) {
    context.report(
      nullable.node,
      problems.notNullable(context.subjectOf(parameter), nullable, compiler.show(declared.type)),
    );
  }
  return "undefined";
}

/** Reads a parameter that has a role. */
export function readParameter(draft: Draft, parameter: Node, bindings: Bindings): ParameterDescriptor {
  const { context } = draft;
  const { compiler, recognizer } = context.program;
  const subject = (): string => context.subjectOf(parameter);
  const [role, key] = readRole(context, parameter);
  const declared = typeOfParameter(context.program, parameter);
  if (role === "event") return { role, key, ...readConsumer(draft, parameter, declared, bindings) };
  if (role === "name") {
    if (!isIntrinsic(context.program, declared.type, "string"))
      context.report(
        parameter.name!,
        problems.nameNotString(subject(), recognizer.find(parameter, "Name")!, compiler.show(declared.type)),
      );
    return { role, key, type: "string" };
  }

  const absent = readAbsence(context, parameter, declared);
  const fallback = recognizer.find(parameter, "Default");
  const text = fallback && readText(context, fallback);
  const written = recognizer.annotationOf(parameter);
  let type = context.program.types.read(declared.type, bindings, written);
  const reading = { type: declared.type, bindings, written };
  checkMatchable(context, type, reading, parameter.name!, subject);
  const misuse =
    role === "param"
      ? faultOfValue(type, subject, recognizer.find(parameter, "Param")!)
      : faultOfComponent(type, subject);
  if (misuse && !reportLost(context, reading, parameter.name!, subject)) context.report(parameter.name!, misuse);
  if (role === "param") {
    draft.describe(type);
    draft.provide(type, "value", written);
    const fault = text === undefined ? undefined : checkDefault(type, text, draft.facts().facts);
    if (fault) context.report(fallback!.node, problems.badDefault(subject(), fallback!, ...fault));
  } else {
    type = draft.ask(type, written);
    if (isDeferred(type) || (!absent && text === undefined)) draft.provide(type, "component", written);
    draft.provide(type, "search", written);
  }
  return { role, key, type, ...(text !== undefined && { default: text }), ...(absent && { absent }) };
}

/** Reports each of `parameters` that has the key of an earlier one, or of one of `others`. */
export function checkKeys(context: FileContext, parameters: readonly Node[], others: readonly Node[] = []): void {
  const { program } = context;
  const owners = new Map(others.map((other) => [keyOf(program, other)?.toLowerCase(), other]));
  for (const parameter of parameters) {
    const key = keyOf(program, parameter);
    if (key === undefined) continue;
    const owner = owners.get(key.toLowerCase());
    if (!owner) owners.set(key.toLowerCase(), parameter);
    else
      context.report(
        parameter.name!,
        problems.repeatedKey(context.subjectOf(parameter), key, context.subjectOf(owner)),
      );
  }
}

function lacksRole(context: FileContext, parameter: Node, usesMarkers: boolean): Problem {
  const subject = context.subjectOf(parameter);
  const isPattern = context.program.syntax.isDestructured(parameter);
  return isPattern ? problems.unmarkedPattern(subject) : problems.undecorated(subject, usesMarkers);
}

function readOptions(draft: Draft, parameter: Node, bindings: Bindings): ParameterDescriptor[] {
  const { context } = draft;
  const { program } = context;
  const roles = rolesOf(program, parameter);
  const [first, extra] = roles;
  for (const role of roles) context.understood.add(role);
  if (extra) context.report(extra.node, problems.twoRoles(context.subjectOf(parameter), first, extra));
  checkPattern(context, parameter);
  draft.needVersion(FUNCTIONS_FORMAT_VERSION);
  return program.recognizer.inletsOf(parameter).map((element) => {
    const descriptor = { ...readParameter(draft, element, bindings), member: program.recognizer.nameOfInlet(element) };
    reportIdle(context, program.recognizer.decoratorsOf(element));
    return descriptor;
  });
}

/** Reads the parameters of a constructor or a producer, all of which the System must supply. */
export function readParameters(
  draft: Draft,
  declaration: Node,
  bindings: Bindings,
  setters?: readonly Node[],
): ParameterList {
  const { context } = draft;
  const { syntax, recognizer } = context.program;
  const parameters = syntax.parametersOf(declaration);
  const usesMarkers = !!(firstRoleOf(context.program, parameters) ?? recognizer.decoratorsOf(declaration)[0])?.isMarker;
  checkKeys(context, recognizer.inletsOfFunction(declaration), setters);
  return parameters.flatMap((parameter): ParameterList => {
    if (recognizer.find(parameter, "Options")) return [readOptions(draft, parameter, bindings)];
    if (hasRole(context.program, parameter)) return [readParameter(draft, parameter, bindings)];
    // One of our decorators without a role is reported as doing nothing.
    if (!recognizer.decoratorsOf(parameter).length)
      context.report(parameter.name!, lacksRole(context, parameter, usesMarkers));
    return [];
  });
}
