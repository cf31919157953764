import { LIFETIMES_FORMAT_VERSION, type ProducerDescriptor, type TypeRef } from "../../../runtime/descriptor.js";
import type { Signature } from "../../compiler/compiler.js";
import type { Node } from "../../compiler/syntax.js";
import { takesNoArguments } from "./construction.js";
import { splitEmpty } from "../types/declared-types.js";
import { problems } from "../diagnostics.js";
import type { Draft } from "../draft.js";
import { checkMatchable } from "../types/matchable.js";
import { isInstantiation, linkObservers } from "../calls/offered-observers.js";
import { readOffered } from "../calls/offered-types.js";
import { readParameters } from "./parameters.js";
import type { ProgramContext } from "../program.js";
import { isWrittenBorrowed, lendersOf } from "../recognition/borrowed.js";
import { observersOf } from "./observers.js";
import { scopedMarkOf } from "./scoped.js";
import { settersOf } from "./setters.js";
import { NO_BINDINGS, argsOf, combine, isUnnamed } from "../types/type-refs.js";

/** What the `return` statements of a method give. */
function resultsOf({ syntax }: ProgramContext, method: Node | undefined): Node[] {
  const results: Node[] = [];
  if (!method?.body) return results;
  syntax.walk(method.body, (node) => {
    if (syntax.is(node, "ReturnStatement") && node.expression) results.push(node.expression);
    return !syntax.isFunction(node) && !syntax.isClass(node);
  });
  return results;
}

function isNewlyMade(program: ProgramContext, method: Node | undefined): boolean {
  const results = resultsOf(program, method);
  return results.length > 0 && results.every((result) => isInstantiation(program, result));
}

/** The class that every `return` of a method gives, so that a plan can match by it before the method has run. */
function resultClassOf(draft: Draft, method: Node | undefined): TypeRef | undefined {
  const { program } = draft.context;
  const { compiler, types } = program;
  const results = new Set(resultsOf(program, method).map((result) => compiler.awaited(compiler.typeAt(result))));
  const [result] = results;
  const ref = results.size === 1 ? types.read(result, NO_BINDINGS) : undefined;
  return ref !== undefined && types.classOf(ref) && !isUnnamed(ref) ? ref : undefined;
}

/**
 * To pass on what is `Borrowed` is to lend it too, though the checker would infer no such type. `maker` is the function
 * that returns the product of `method`: that itself, or its builder's `build`.
 */
function lends({ context }: Draft, maker: Node | undefined, method: Node): boolean {
  const { program } = context;
  if (isWrittenBorrowed(program, maker)) return true;
  const lent = new Set(resultsOf(program, maker).flatMap((result) => lendersOf(program, result)));
  if (lent.size > 1) context.report(method.name!, problems.partlyBorrowed(context.subjectOf(method)));
  return lent.has(true);
}

/** What a scoped class's product observes, if that is of another class. */
function observersOfProduct(draft: Draft, product: TypeRef): [string, TypeRef][] {
  const { program } = draft.context;
  const found = program.types.classOf(product);
  if (!found || found.declaration === draft.site || !scopedMarkOf(program, draft.site)) return [];
  const observers = observersOf(program, found.declaration, argsOf(product));
  return [...new Map(observers)].map(([method, event]) => [method, draft.describe(event)]);
}

function readProduct(draft: Draft, signature: Signature, method: Node): Omit<ProducerDescriptor, "method" | "params"> {
  const { context } = draft;
  const { compiler } = context.program;
  const returned = signature.returnType();
  const awaited = compiler.shapeOf(returned).kind === "parameter" ? returned : compiler.awaited(returned);
  const subject = (): string => `The result of ${context.subjectOf(method)}`;
  const { type } = splitEmpty(context.program, awaited);
  const declared = readOffered(context.program, type, signature.declaration?.type);
  checkMatchable(
    context,
    declared,
    { type, bindings: NO_BINDINGS, written: signature.declaration?.type },
    method.name!,
    subject,
  );
  // Another file's body is not seen once that file is a declaration file, and the descriptor must not depend on that.
  const actual =
    signature.declaration?.getSourceFile() === context.file ? resultClassOf(draft, signature.declaration) : undefined;
  linkObservers(draft, declared, signature.declaration?.type, isNewlyMade(context.program, signature.declaration));
  const isBorrowed = lends(draft, signature.declaration, method);
  if (isBorrowed) draft.needVersion(LIFETIMES_FORMAT_VERSION);
  const observers = isBorrowed ? [] : observersOfProduct(draft, actual ?? declared);
  return {
    returns: draft.describe(actual === undefined ? declared : combine("&", [declared, actual])),
    ...(awaited !== returned && { async: true }),
    ...(isBorrowed && { borrowed: true }),
    ...(observers.length && { observers }),
  };
}

function readFactory(draft: Draft, method: Node, signature: Signature): Omit<ProducerDescriptor, "method"> {
  return { params: readParameters(draft, method, NO_BINDINGS), ...readProduct(draft, signature, method) };
}

function readBuilder(draft: Draft, method: Node, signature: Signature): Omit<ProducerDescriptor, "method"> {
  const { context } = draft;
  const { compiler, syntax, types } = context.program;
  const builder = signature.returnType();
  const ref = types.read(builder, NO_BINDINGS, method.type);
  const builderClass = types.classOf(ref);
  const setters = builderClass && settersOf(context.program, builderClass.declaration);
  const params = readParameters(draft, method, NO_BINDINGS, setters);
  const property = compiler.propertyOf(builder, "build");
  const build = (property ? compiler.signaturesOf(compiler.typeOfValue(property), "call") : []).find(
    (overload) =>
      takesNoArguments(context.program, overload) &&
      compiler.declarationsOf(property!).every((node) => syntax.isPublic(node)),
  );
  if (!build) {
    context.report(method.name!, problems.noBuildMethod(context.subjectOf(method), compiler.show(builder)));
    return { params, returns: "unknown" };
  }
  // An object literal has no decorated methods to miss.
  if (builderClass ? !draft.link(builderClass, method.type) : compiler.shapeOf(builder).kind !== "anonymous") {
    context.report(method.name!, problems.unreachableBuilder(context.subjectOf(method), compiler.show(builder)));
  }
  draft.sideLinks.linkMarked(ref, method.type);
  draft.provideArguments(ref, "setters", method.type);
  return { params, ...readProduct(draft, build, method), builder: draft.describe(ref) };
}

function readProducers(draft: Draft, kind: "Factory" | "Builder"): ProducerDescriptor[] {
  const { context } = draft;
  const { compiler, syntax, recognizer } = context.program;
  const methods = draft.site.members!.filter(
    (member) => syntax.is(member, "MethodDeclaration") && recognizer.find(member, kind),
  );
  return methods.map((method, index): ProducerDescriptor => {
    const mark = recognizer.find(method, kind)!;
    const { node } = mark;
    const name = syntax.nameOf(method);
    context.understood.add(mark);
    if (!syntax.has(method, "StaticKeyword") || !syntax.isPublic(method) || name === undefined) {
      context.report(node, problems.producerNotPublicStatic(context.subjectOf(method), mark));
    }
    if (index) context.report(node, problems.secondProducer(context.subjectOf(method), mark));
    const factory = kind === "Builder" && recognizer.find(method, "Factory");
    if (factory) context.report(node, problems.twoRoles(context.subjectOf(method), factory, mark));
    const read = kind === "Factory" ? readFactory : readBuilder;
    return { method: name ?? "", ...read(draft, method, compiler.signatureOfDeclaration(method)!) };
  });
}

/** A factory goes before a builder. Both are checked. */
export function readProducer(draft: Draft): ProducerDescriptor | undefined {
  return [...readProducers(draft, "Factory"), ...readProducers(draft, "Builder")][0];
}
