import { LIFETIMES_FORMAT_VERSION, type ProducerDescriptor, type TypeRef } from "../../../runtime/descriptor.js";
import type { CheckerType, Signature } from "../../compiler/compiler.js";
import type { Node } from "../../compiler/syntax.js";
import { isInstantiation, linkObservers } from "../calls/offered-observers.js";
import { problems } from "../diagnostics.js";
import type { Draft } from "../draft.js";
import type { ProgramContext } from "../program.js";
import { isWrittenBorrowed, lendersOf } from "../recognition/borrowed.js";
import { splitEmpty } from "../types/declared-types.js";
import { aliasesOfParents } from "../types/default-arguments.js";
import { NO_BINDINGS, argsOf, combine, isUnnamed } from "../types/type-refs.js";
import { observersOf } from "./observers.js";

// What a static factory, a builder or a function produces.

export type Product = Omit<ProducerDescriptor, "method" | "params">;

/** What a signature returns, awaited and without `null` and `undefined`. */
export interface Result {
  readonly type: CheckerType;
  readonly written: Node | undefined;
  readonly isAsync: boolean;
}

export interface ProductSite {
  /** The function that returns the product: the producer itself, or its builder's `build`. */
  readonly maker: Node | undefined;
  /** The producer, as a diagnostic points to it and names it. */
  readonly at: Node;
  readonly subject: string;
  readonly isScoped: boolean;
}

export function resultOf(program: ProgramContext, signature: Signature): Result {
  const { compiler } = program;
  const returned = signature.returnType();
  const awaited = compiler.shapeOf(returned).kind === "parameter" ? returned : compiler.awaited(returned);
  const { type } = splitEmpty(program, awaited);
  return { type, written: signature.declaration?.type, isAsync: awaited !== returned };
}

/** What the `return` statements of a function give, or the expression that is its body. */
export function resultsOf({ syntax }: ProgramContext, method: Node | undefined): Node[] {
  const results: Node[] = [];
  if (!method?.body) return results;
  if (!method.body.statements) return [syntax.unwrap(method.body)];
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

/** To pass on what is `Borrowed` is to lend it too, though the checker would infer no such type. */
function lends({ context }: Draft, { maker, at, subject }: ProductSite): boolean {
  const { program } = context;
  if (isWrittenBorrowed(program, maker)) return true;
  const lent = new Set(resultsOf(program, maker).flatMap((result) => lendersOf(program, result)));
  if (lent.size > 1) context.report(at, problems.partlyBorrowed(subject));
  return lent.has(true);
}

/** What a scoped producer's product observes, if that is not of the producer's own class. */
function observersOfProduct(draft: Draft, product: TypeRef): [string, TypeRef][] {
  const { program } = draft.context;
  const found = program.types.classOf(product);
  if (!found || found.declaration === draft.site) return [];
  const observers = observersOf(program, found.declaration, argsOf(product));
  return [...new Map(observers)].map(([method, event]) => [method, draft.describe(event)]);
}

/** `declared` is what the result has been read as. */
export function describeProduct(draft: Draft, result: Result, declared: TypeRef, site: ProductSite): Product {
  const { program, file } = draft.context;
  const { maker, isScoped } = site;
  // Another file's body is not seen once that file is a declaration file, and the descriptor must not depend on that.
  const actual = maker?.getSourceFile() === file ? resultClassOf(draft, maker) : undefined;
  linkObservers(draft, declared, result.written, isNewlyMade(program, maker));
  const isBorrowed = lends(draft, site);
  if (isBorrowed) draft.needVersion(LIFETIMES_FORMAT_VERSION);
  const observers = isScoped && !isBorrowed ? observersOfProduct(draft, actual ?? declared) : [];
  // With more names, a singleton's static factory would go to parameters of working programs that get another today.
  const takesAliases = isScoped || !program.syntax.isClass(draft.site);
  const others = [
    ...(actual === undefined ? [] : [actual]),
    ...(takesAliases ? aliasesOfParents(program, result.type) : []),
  ];
  return {
    returns: draft.describe(others.length ? combine("&", [declared, ...others]) : declared),
    ...(result.isAsync && { async: true }),
    ...(isBorrowed && { borrowed: true }),
    ...(observers.length && { observers }),
  };
}
