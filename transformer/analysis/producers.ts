import type { ParameterDescriptor, ProducerDescriptor, TypeRef } from "../../runtime/descriptor.js";
import type { CheckerType, Signature } from "../compiler/compiler.js";
import type { Node } from "../compiler/syntax.js";
import { takesNoArguments } from "./construction.js";
import type { FileContext } from "./context.js";
import { readMatchable, splitEmpty } from "./declared-types.js";
import { problems } from "./diagnostics.js";
import type { Draft } from "./draft.js";
import { checkKeys, hasRole, readParameter, readParameters } from "./parameters.js";
import { NO_BINDINGS, combine, isUnnamed, type Bindings } from "./type-reader.js";

/** The class that every `return` of a method gives, so that a plan can match by it before the method has run. */
function resultClassOf(draft: Draft, method: Node | undefined): TypeRef | undefined {
  const { compiler, syntax, types } = draft.context.program;
  const results = new Set<CheckerType>();
  if (!method?.body) return undefined;
  syntax.walk(method.body, (node) => {
    if (syntax.is(node, "ReturnStatement") && node.expression)
      results.add(compiler.awaited(compiler.typeAt(node.expression)));
    return !syntax.isFunction(node) && !syntax.isClass(node);
  });
  const [result] = results;
  const ref = results.size === 1 && draft.classOf(result) ? types.read(result, NO_BINDINGS) : undefined;
  return ref === undefined || isUnnamed(ref) ? undefined : ref;
}

function readProduct(draft: Draft, signature: Signature, method: Node): Pick<ProducerDescriptor, "returns" | "async"> {
  const { context } = draft;
  const { compiler } = context.program;
  const returned = signature.returnType();
  const awaited = compiler.awaited(returned);
  const subject = (): string => `The result of ${context.subjectOf(method)}`;
  const declared = readMatchable(
    context,
    splitEmpty(context.program, awaited).type,
    NO_BINDINGS,
    method.name!,
    subject,
    signature.declaration?.type,
  );
  // Another file's body is not seen once that file is a declaration file, and the descriptor must not depend on that.
  const actual =
    signature.declaration?.getSourceFile() === context.file ? resultClassOf(draft, signature.declaration) : undefined;
  return {
    returns: draft.describe(actual === undefined ? declared : combine("&", [declared, actual])),
    ...(awaited !== returned && { async: true }),
  };
}

function readBuilder(draft: Draft, method: Node, builder: CheckerType): Omit<ProducerDescriptor, "method" | "params"> {
  const { context } = draft;
  const { compiler, syntax, types } = context.program;
  const property = compiler.propertyOf(builder, "build");
  const build = (property ? compiler.signaturesOf(compiler.typeOfValue(property), "call") : []).find(
    (signature) =>
      takesNoArguments(context.program, signature) &&
      compiler.declarationsOf(property!).every((node) => syntax.isPublic(node)),
  );
  if (!build) {
    context.report(method.name!, problems.noBuildMethod(context.subjectOf(method), compiler.show(builder)));
    return { returns: "unknown" };
  }
  const builderClass = draft.classOf(builder);
  // An object literal has no decorated methods to miss.
  if (builderClass ? !draft.link(...builderClass, method.type) : compiler.shapeOf(builder).kind !== "anonymous") {
    context.report(method.name!, problems.unreachableBuilder(context.subjectOf(method), compiler.show(builder)));
  }
  const shape = compiler.shapeOf(builder);
  for (const arg of shape.kind === "named" ? shape.args : []) draft.linkValues(arg, method.type);
  return {
    ...readProduct(draft, build, method),
    builder: draft.describe(types.read(builder, NO_BINDINGS, method.type)),
  };
}

function readProducers(draft: Draft, kind: "Factory" | "Builder"): ProducerDescriptor[] {
  const { context } = draft;
  const { compiler, syntax, recognizer } = context.program;
  const methods = draft.site.members!.filter(
    (member) => syntax.is(member, "MethodDeclaration") && recognizer.find(member, kind),
  );
  return methods.map((method, index): ProducerDescriptor => {
    const { node } = recognizer.find(method, kind)!;
    const name = syntax.nameOf(method);
    context.understood.add(node);
    if (!syntax.has(method, "StaticKeyword") || !syntax.isPublic(method) || name === undefined) {
      context.report(node, problems.producerNotPublicStatic(context.subjectOf(method), kind));
    }
    if (index) context.report(node, problems.secondProducer(context.subjectOf(method), kind));
    if (kind === "Builder" && recognizer.find(method, "Factory"))
      context.report(node, problems.twoRoles(context.subjectOf(method), "Factory", kind));
    const signature = compiler.signatureOfDeclaration(method)!;
    return {
      method: name ?? "",
      params: readParameters(draft, method, NO_BINDINGS),
      ...(kind === "Factory"
        ? readProduct(draft, signature, method)
        : readBuilder(draft, method, signature.returnType())),
    };
  });
}

/** A factory goes before a builder. Both are checked. */
export function readProducer(draft: Draft): ProducerDescriptor | undefined {
  return [...readProducers(draft, "Factory"), ...readProducers(draft, "Builder")][0];
}

/** Whether a class has `build()`, or may pass its methods on to a class that has. */
function mayBeBuilder({ program }: FileContext, declaration: Node): boolean {
  const { compiler, syntax, types } = program;
  if (syntax.has(declaration, "AbstractKeyword") || syntax.is(declaration, "ClassExpression")) return true;
  if (compiler.propertyOf(compiler.typeAt(declaration), "build")) return true;
  const sources = compiler.fileNames().filter((fileName) => !/\.d\.[cm]?ts$/.test(fileName));
  return sources.some((fileName) => {
    let isExtended = false;
    syntax.walk(compiler.sourceFile(fileName)!, (node) => {
      const base = syntax.isClass(node) ? syntax.baseOf(node) : undefined;
      const shape = base && compiler.shapeOf(compiler.typeAt(base));
      isExtended ||= shape?.kind === "named" && types.declarationOf(shape.symbol) === declaration;
    });
    return isExtended;
  });
}

/** The methods that the System calls if the class serves as a builder. */
export function readSetters(draft: Draft, bindings: Bindings): [string, ParameterDescriptor][] {
  const { context, site } = draft;
  const { syntax, recognizer } = context.program;
  const methods = site.members!.filter((member) => {
    if (
      !syntax.is(member, "MethodDeclaration") ||
      syntax.has(member, "StaticKeyword") ||
      recognizer.decoratorsOf(member).length
    )
      return false;
    const [parameter, ...others] = syntax.parametersOf(member);
    if (!parameter || others.length || !syntax.isPublic(member) || syntax.nameOf(member) === undefined) return false;
    return hasRole(context, parameter) && !recognizer.find(parameter, "Observes");
  });
  if (!methods.length || !mayBeBuilder(context, site)) return [];
  const read = methods
    .map((method) => syntax.parametersOf(method)[0])
    .map((node) => [node, readParameter(draft, node, bindings)] as const);
  checkKeys(context, read);
  return read.map(([node, descriptor]) => [syntax.nameOf(node.parent)!, descriptor]);
}
