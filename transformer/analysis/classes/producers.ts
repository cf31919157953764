import type { ProducerDescriptor } from "../../../runtime/descriptor.js";
import type { Signature } from "../../compiler/compiler.js";
import type { Node } from "../../compiler/syntax.js";
import { takesNoArguments } from "./construction.js";
import { problems } from "../diagnostics.js";
import type { Draft } from "../draft.js";
import { checkMatchable } from "../types/matchable.js";
import { readOffered } from "../calls/offered-types.js";
import { readParameters } from "./parameters.js";
import { describeProduct, resultOf, type Product } from "./products.js";
import { scopedMarkOf } from "./scoped.js";
import { settersOf } from "./setters.js";
import { NO_BINDINGS } from "../types/type-refs.js";

function readProduct(draft: Draft, signature: Signature, method: Node): Product {
  const { context } = draft;
  const { program } = context;
  const result = resultOf(program, signature);
  const { type, written } = result;
  const [at, subject] = [method.name!, context.subjectOf(method)];
  const declared = readOffered(program, type, written);
  checkMatchable(context, declared, { type, bindings: NO_BINDINGS, written }, at, () => `The result of ${subject}`);
  const isScoped = !!scopedMarkOf(program, draft.site);
  return describeProduct(draft, result, declared, { maker: signature.declaration, at, subject, isScoped });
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
