import type { ParameterDescriptor, TypeRef } from "../../runtime/descriptor.js";
import type { Node } from "../compiler/syntax.js";
import type { FileContext } from "./context.js";
import { isIntrinsic, isMatchable, readMatchable, typeOfParameter, type DeclaredType } from "./declared-types.js";
import { checkDefault } from "./defaults.js";
import { problems } from "./diagnostics.js";
import { isCollection, type Draft } from "./draft.js";
import type { Decorator, DecoratorName } from "./recognizer.js";
import type { Bindings } from "./type-reader.js";

type Role = ParameterDescriptor["role"];

const ROLES: Partial<Record<DecoratorName, Role>> = {
  Param: "param",
  Component: "component",
  Name: "name",
  Event: "event",
};

/** The decorators that say what a parameter is. `@Observes` is one, though it is read elsewhere. */
export function rolesOf(context: FileContext, parameter: Node): Decorator[] {
  return context.program.recognizer.decoratorsOf(parameter).filter(({ name }) => name in ROLES || name === "Observes");
}

export function hasRole(context: FileContext, parameter: Node): boolean {
  return rolesOf(context, parameter).some(({ name }) => name in ROLES);
}

function textOf(context: FileContext, parameter: Node, { name, argument }: Decorator): string | undefined {
  const { compiler, syntax } = context.program;
  if (!argument) return undefined;
  if (syntax.is(argument, "StringLiteral", "NoSubstitutionTemplateLiteral")) return argument.text;
  const shape = compiler.shapeOf(compiler.typeAt(argument));
  const [member] = shape.kind === "enum" && !shape.members.length ? compiler.declarationsOf(shape.symbol) : [];
  const value = shape.kind === "literal" ? shape.value : member && compiler.constantOf(member.members?.[0] ?? member);
  if (typeof value === "string") return value;
  context.report(argument, problems.notConstant(context.subjectOf(parameter), name));
  return undefined;
}

/** The role and the key. `@Param("key") @Component` is one role written in two parts. */
function readRole(context: FileContext, parameter: Node): [Role, string] {
  const roles = rolesOf(context, parameter);
  const [first, second] = roles;
  const keys = roles.flatMap((decorator) => textOf(context, parameter, decorator) ?? []);
  const names = roles.map(({ name }) => name);
  const isPair = roles.length === 2 && names.includes("Param") && names.includes("Component") && new Set(keys).size < 2;
  if (second && !isPair)
    context.report(second.node, problems.twoRoles(context.subjectOf(parameter), first.name, second.name));
  roles.forEach(({ node }) => context.understood.add(node));

  const role = names.includes("Component") ? "component" : names.flatMap((name) => ROLES[name] ?? [])[0];
  const key = keys[0] ?? context.program.syntax.nameOf(parameter);
  if (parameter.dotDotDotToken || key === undefined) {
    context.report(
      parameter.name!,
      problems.unsupportedParameter(context.subjectOf(parameter), !!parameter.dotDotDotToken),
    );
  }
  return [role, key ?? ""];
}

function readEventType(draft: Draft, parameter: Node, { type }: DeclaredType, bindings: Bindings): TypeRef {
  const { context } = draft;
  const { compiler, types } = context.program;
  const signatures = compiler.signaturesOf(type, "call");
  const [event, ...others] = signatures.length === 1 ? signatures[0].parameterTypes() : [];
  if (!event || others.length || signatures[0].declaration?.parameters?.at(-1)?.dotDotDotToken) {
    context.report(parameter.name!, problems.eventNotFunction(context.subjectOf(parameter), compiler.show(type)));
    return "unknown";
  }
  const ref = types.read(event, bindings, parameter.type);
  if (!isMatchable(ref) || ref === "unknown") {
    context.report(parameter.name!, problems.eventNotConcrete(context.subjectOf(parameter), compiler.show(event)));
  }
  return draft.describe(ref);
}

function readAbsence(context: FileContext, parameter: Node, declared: DeclaredType): ParameterDescriptor["absent"] {
  const { compiler, recognizer } = context.program;
  const nullable = recognizer.find(parameter, "Nullable");
  if (nullable && recognizer.find(parameter, "Default"))
    context.report(nullable.node, problems.nullableWithDefault(context.subjectOf(parameter)));
  if (parameter.initializer) return "initializer";
  if (parameter.questionToken || declared.admitsUndefined) return "undefined";
  if (declared.admitsNull) return "null";
  if (!nullable) return undefined;
  if (compiler.strictNullChecks && !isIntrinsic(context.program, declared.type, "unknown", "any")) {
    context.report(nullable.node, problems.notNullable(context.subjectOf(parameter), compiler.show(declared.type)));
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
  if (role === "event") return { role, key, type: readEventType(draft, parameter, declared, bindings) };
  if (role === "name") {
    if (!isIntrinsic(context.program, declared.type, "string"))
      context.report(parameter.name!, problems.nameNotString(subject(), compiler.show(declared.type)));
    return { role, key, type: "string" };
  }

  for (const name of ["Default", "Nullable"] as const) {
    const decorator = recognizer.find(parameter, name);
    if (decorator) context.understood.add(decorator.node);
  }
  const absent = readAbsence(context, parameter, declared);
  const fallback = recognizer.find(parameter, "Default");
  const text = fallback && textOf(context, parameter, fallback);
  let type = readMatchable(context, declared.type, bindings, parameter.name!, subject, parameter.type);
  if (role === "param") {
    draft.describe(type);
    draft.linkValues(declared.type, parameter.type);
    const fault = text === undefined ? undefined : checkDefault(type, text, draft.facts().facts);
    if (fault) context.report(fallback!.node, problems.badDefault(subject(), ...fault));
  } else {
    type = draft.ask(type);
    if (!absent && text === undefined && !isCollection(type)) draft.linkComponent(declared.type, parameter.type);
  }
  return { role, key, type, ...(text !== undefined && { default: text }), ...(absent && { absent }) };
}

/** Reports each parameter whose key an earlier one has. */
export function checkKeys(context: FileContext, read: readonly (readonly [Node, ParameterDescriptor])[]): void {
  const keys = new Set<string>();
  for (const [node, { role, key }] of read) {
    if (role === "name" || role === "event" || !key) continue;
    if (keys.has(key.toLowerCase())) context.report(node.name!, problems.repeatedKey(context.subjectOf(node), key));
    keys.add(key.toLowerCase());
  }
}

/** Reads the parameters of a constructor or a producer, all of which the System must supply. */
export function readParameters(draft: Draft, declaration: Node, bindings: Bindings): ParameterDescriptor[] {
  const { context } = draft;
  const read = context.program.syntax.parametersOf(declaration).flatMap((parameter): [Node, ParameterDescriptor][] => {
    if (hasRole(context, parameter)) return [[parameter, readParameter(draft, parameter, bindings)]];
    // One of our decorators without a role is reported as doing nothing.
    if (!context.program.recognizer.decoratorsOf(parameter).length)
      context.report(parameter.name!, problems.undecorated(context.subjectOf(parameter)));
    return [];
  });
  checkKeys(context, read);
  return read.map(([, descriptor]) => descriptor);
}
