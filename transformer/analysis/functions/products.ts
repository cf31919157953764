import type { CheckerType } from "../../compiler/compiler.js";
import { readOffered } from "../calls/offered-types.js";
import { describeProduct, resultOf, resultsOf, type Product } from "../classes/products.js";
import { problems } from "../diagnostics.js";
import type { Draft } from "../draft.js";
import type { ProgramContext } from "../program.js";
import { isAny } from "../recognition/function-results.js";
import type { TopFunction } from "../recognition/top-functions.js";
import { isIntrinsic } from "../types/declared-types.js";
import { checkMatchable } from "../types/matchable.js";
import { functionBehind, producerIn } from "../types/sought.js";
import { NO_BINDINGS, argsOf, combine, headOf, isUnnamed } from "../types/type-refs.js";

/** Another producer whose product this one returns. Two that call one helper have the same type, and are still two. */
function sourceOf(program: ProgramContext, { node }: TopFunction, type: CheckerType): TopFunction | undefined {
  const { results, recognizer } = program;
  const callees = resultsOf(program, node).map((result) => results.calledBy(result));
  const annotations = recognizer.inletsOfFunction(node).flatMap((inlet) => recognizer.annotationOf(inlet) ?? []);
  const given = callees.includes(undefined) ? annotations.flatMap(results.mentionedIn) : [];
  return [results.originOf(type), ...callees, ...given].find(
    (other) => other && other.node !== node && results.isProducer(other) && results.returns(other, type),
  );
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

  const offered = readOffered(program, type, written, written ? undefined : found);
  const names = (headOf(offered) === "&" ? argsOf(offered) : [offered]).filter((name) => !isUnnamed(name));
  // To write another's result as the return type is to stand for that one.
  const other = producerIn(program, written, declared);
  const ids = other && !functionBehind(program, declared) ? [own, results.idOf(other)] : [own];
  const site = { maker: found.node, at, subject, isScoped };
  const product = describeProduct(draft, result, names.length ? combine("&", names) : own, site);
  return { ...product, returns: draft.describe(combine("&", [product.returns, ...ids])) };
}
