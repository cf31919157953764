import type { TypeRef } from "../../../runtime/descriptor.js";
import type { CheckerType } from "../../compiler/compiler.js";
import type { Node } from "../../compiler/syntax.js";
import { readOffered } from "../calls/offered-types.js";
import { describeProduct, resultOf, resultsOf, type Product } from "../classes/products.js";
import { problems } from "../diagnostics.js";
import type { Draft } from "../draft.js";
import type { ProgramContext } from "../program.js";
import { isAny } from "../recognition/function-results.js";
import { topFunctionAround, type TopFunction } from "../recognition/top-functions.js";
import { isIntrinsic } from "../types/declared-types.js";
import { checkMatchable } from "../types/matchable.js";
import { functionBehind } from "../types/sought.js";
import { NO_BINDINGS, argsOf, combine, headOf, isUnnamed } from "../types/type-refs.js";

/** The function that an expression calls, if its type is that function's own and comes from no argument. */
function calleeOf({ compiler, syntax }: ProgramContext, expression: Node): TopFunction | undefined {
  const node = syntax.unwrap(expression);
  const call = syntax.is(node, "AwaitExpression") ? node.expression! : node;
  const callee = syntax.is(call, "CallExpression") ? compiler.signatureOfCall(call)?.declaration : undefined;
  const found = callee && !callee.typeParameters ? topFunctionAround(syntax, callee) : undefined;
  return found?.node === callee ? found : undefined;
}

/** Another producer whose product this one returns. Two that call one helper have the same type, and are still two. */
function sourceOf(program: ProgramContext, { node }: TopFunction, type: CheckerType): TopFunction | undefined {
  const { results, recognizer } = program;
  const callees = resultsOf(program, node).map((result) => calleeOf(program, result));
  const annotations = recognizer.inletsOfFunction(node).flatMap((inlet) => recognizer.annotationOf(inlet) ?? []);
  const given = callees.includes(undefined) ? annotations.flatMap(results.mentionedIn) : [];
  return [results.originOf(type), ...callees, ...given].find(
    (other) => other && other.node !== node && results.isProducer(other) && results.returns(other, type),
  );
}

/** The names, other than its function's, of a product whose type has none of its own. */
function namesOf(program: ProgramContext, type: CheckerType, written: Node | undefined, own: TopFunction): TypeRef[] {
  const offered = readOffered(program, type, written);
  const isOfAnother = (name: TypeRef): boolean => {
    const behind = functionBehind(program, name);
    return !!behind && behind.node !== own.node && program.results.isProducer(behind);
  };
  const names = headOf(offered) === "&" ? argsOf(offered) : [offered];
  return names.filter((name) => !isUnnamed(name) && (written || !isOfAnother(name)));
}

/** What a function produces. Whatever else it is, it is the result of that function. */
export function readFunctionProduct(draft: Draft, found: TopFunction, isScoped: boolean): Product {
  const { context } = draft;
  const { program } = context;
  const { compiler, results, types } = program;
  const signature = results.signatureOf(found);
  const result = resultOf(program, signature);
  const { type, written } = result;
  const at = found.declaration.name ?? program.recognizer.markersOfFunction(found.node)[0].node;
  const subject = context.subjectOf(found.node);
  const own = results.idOf(found);

  const declared = types.readDeclared(type, NO_BINDINGS, written);
  const hasNoType = isAny(compiler, type);
  if (isIntrinsic(program, type, "void", "undefined", "null", "never")) context.report(at, problems.noProduct(subject));
  else if (hasNoType && !written) context.report(at, problems.uninferredResult(subject));
  else if (hasNoType || !isUnnamed(declared))
    checkMatchable(context, declared, { type, bindings: NO_BINDINGS, written }, at, () => `The result of ${subject}`);
  const isAnonymous = !written && isUnnamed(declared) && compiler.shapeOf(type).kind !== "named";
  const source = isAnonymous && sourceOf(program, found, type);
  if (source) context.report(at, problems.anothersProduct(subject, context.subjectOf(source.node)));

  const names = namesOf(program, type, written, found);
  const site = { maker: found.node, at, subject, isScoped };
  const product = describeProduct(draft, result, names.length ? combine("&", names) : own, site);
  return { ...product, returns: draft.describe(combine("&", [product.returns, own])) };
}
