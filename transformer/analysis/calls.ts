import type { TypeRef } from "../../runtime/descriptor.js";
import type { CheckerType } from "../compiler/compiler.js";
import type { Node } from "../compiler/syntax.js";
import type { FileContext } from "./context.js";
import { isIntrinsic, readOffered, splitEmpty } from "./declared-types.js";
import { faultOfComponent } from "./deferred.js";
import { problems } from "./diagnostics.js";
import { Draft } from "./draft.js";
import { isDeferred } from "./lifetime-refs.js";
import { checkMatchable, isMatchable } from "./matchable.js";
import type { ProgramContext } from "./program.js";
import { isDecoratorName } from "./recognizer.js";
import type { CallEdit } from "./result.js";
import { NO_BINDINGS, UNNAMED, argsOf, headOf, isUnnamed } from "./type-refs.js";

/** These look for a type. */
export const QUERIES: ReadonlySet<string> = new Set(["get", "getAsync", "find", "getAll", "consumersOf"]);
/** These are given a value, and are told its static type. */
export const OFFERS: ReadonlySet<string> = new Set([
  "add",
  "replace",
  "comp",
  "optional",
  "addObserver",
  "fireEvent",
  "fireEventAsync",
]);
export const FUNCTIONS: ReadonlySet<string> = new Set(["typeOf", "converter"]);

/** Whether the query creates what it does not find. */
function mayCreate(name: string): boolean {
  return name === "get" || name === "getAsync";
}

/** What the checker inferred for `T`, read from the result of the call. */
function inferredType({ program }: FileContext, call: Node, name: string): CheckerType {
  const { compiler } = program;
  const result = compiler.signatureOfCall(call)?.returnType() ?? compiler.typeAt(call);
  if (name === "getAsync") return splitEmpty(program, compiler.awaited(result)).type;
  const { type } = splitEmpty(program, result);
  const shape = compiler.shapeOf(type);
  // After `await`, or `return` in an async function, the checker infers `T | PromiseLike<T>`.
  if (name === "get" || name === "find")
    return shape.kind === "union" ? splitEmpty(program, compiler.awaited(type)).type : type;
  return (shape.kind === "named" ? shape.args[0] : compiler.aliasOf(type)?.args[0]) ?? type;
}

/** `T`, as written or inferred. With `mayBeOpen` the call makes sense even if nothing was inferred. */
function readStated(draft: Draft, name: string, mayBeOpen: boolean = false): TypeRef {
  const { context, site: call } = draft;
  const { compiler, recognizer } = context.program;
  const written = call.typeArguments?.[0];
  const type = written ? compiler.typeAt(written) : inferredType(context, call, name);
  const at = written ?? recognizer.calleeOf(call);
  if (!written && isIntrinsic(context.program, type, "unknown", "any")) {
    if (!mayBeOpen) context.report(at, problems.nothingInferred(name));
    return "unknown";
  }
  const ref = context.program.types.read(type, NO_BINDINGS, written);
  const subject = (): string => `The type argument of ${name}()`;
  checkMatchable(context, ref, { type, bindings: NO_BINDINGS, written }, at, subject);
  const isAsked = mayCreate(name) || name === "getAll" || (name === "typeOf" && isDeferred(ref));
  const misuse = isAsked && faultOfComponent(name === "getAll" ? ["Array", ref] : ref, subject);
  if (misuse) context.report(at, misuse);
  return ref;
}

/** What the first argument of a query is. Where its type does not tell, it is passed on untouched as a token is. */
function kindOfArgument(program: ProgramContext, argument: Node | undefined): "none" | "name" | "class" | "token" {
  const { compiler, syntax, types } = program;
  if (!argument) return "none";
  if (syntax.is(argument, "StringLiteral", "NoSubstitutionTemplateLiteral")) return "name";
  if (syntax.pathOf(argument).length && syntax.isClass(types.declarationOf(compiler.symbolAt(argument))))
    return "class";
  const { type } = splitEmpty(program, compiler.typeAt(argument));
  if (!syntax.is(argument, "SpreadElement") && compiler.signaturesOf(type, "construct").length) return "class";
  const [parameter] = compiler.signatureOfCall(argument.parent)?.declaration?.parameters ?? [];
  const isName = parameter && syntax.nameOf(parameter) === "name";
  return isName || (argument.parent.typeArguments && isIntrinsic(program, type, "any", "undefined")) ? "name" : "token";
}

/** The type that `get<Store<Cat>>(Store)` or `get(Store<Cat>)` states. */
function readStatedClass(
  { compiler, syntax, types }: ProgramContext,
  argument: Node,
  written: Node | undefined,
): TypeRef {
  if (!syntax.is(argument, "ExpressionWithTypeArguments"))
    return written ? types.readNode(written, NO_BINDINGS) : UNNAMED;
  const [signature] = compiler.signaturesOf(compiler.typeAt(argument), "construct");
  return types.read(signature.returnType(), NO_BINDINGS, argument);
}

/** What a call can say of its class argument that the class does not say itself. */
function readClassArgument(draft: Draft, name: string, argument: Node): TypeRef | undefined {
  const { program } = draft.context;
  const { compiler, syntax, types } = program;
  const reference = syntax.referenceOf(argument) ?? argument;
  const symbol = syntax.pathOf(reference).length ? compiler.symbolAt(reference) : undefined;
  const declaration = types.declarationOf(symbol);
  if (!declaration || syntax.is(declaration, "TypeAliasDeclaration")) return undefined;
  const [written] = draft.site.typeArguments ?? [];
  const stated = readStatedClass(program, argument, written);
  const id = types.idOf(symbol!);
  // `get<Store<Cat>>(CatStore)` still asks for a CatStore.
  const isApplied = typeof stated === "object" && headOf(stated) === id && !isUnnamed(stated);
  if (isApplied && mayCreate(name)) draft.provideArguments(stated, "constructor", written ?? argument);
  // A class from a declaration file may have no descriptor.
  const isAmbient = syntax.isAmbient(declaration);
  if (isAmbient && mayCreate(name)) draft.provide(id, "component", argument);
  return isApplied ? stated : isAmbient ? id : undefined;
}

function readQuery(draft: Draft, name: string): TypeRef | undefined {
  const { context, site: call } = draft;
  const [first] = call.arguments!;
  const kind = kindOfArgument(context.program, first);
  if (kind === "token") return undefined;
  const ref =
    kind === "class"
      ? readClassArgument(draft, name, first)
      : readStated(draft, name, kind === "name" || name === "getAll");
  if (ref === undefined) return undefined;
  if (name === "consumersOf") return draft.describe(ref);
  const asked = draft.ask(ref);
  // A name that is not a literal may turn out to be `undefined`.
  const mayLackName = kind === "none" || (kind === "name" && mayBeUndefined(context.program, first));
  if (mayCreate(name) && (mayLackName || isDeferred(asked))) draft.provide(asked, "component", call.typeArguments?.[0]);
  return asked;
}

function mayBeUndefined(program: ProgramContext, argument: Node): boolean {
  const { compiler, syntax } = program;
  if (syntax.is(argument, "StringLiteral")) return false;
  return syntax.is(argument, "SpreadElement") || splitEmpty(program, compiler.typeAt(argument)).admitsUndefined;
}

/** The type that the source gives a value: after `as` or `satisfies`, or on the variable, parameter or property. */
function annotationOf({ compiler, syntax }: ProgramContext, value: Node): Node | undefined {
  if (value.expression && value.type) return value.type;
  const symbol = syntax.pathOf(value).length ? compiler.symbolAt(value) : undefined;
  // The annotation of a function is the type of its result.
  return (symbol ? compiler.declarationsOf(symbol) : []).find(
    (declaration) => !declaration.parameters && !syntax.is(declaration, "TypeAliasDeclaration"),
  )?.type;
}

/** The static type of a value. One with no name is no mistake: the value still has its class. */
function readOffer(draft: Draft, name: string): TypeRef | undefined {
  const { context, site: call } = draft;
  const { program } = context;
  const { compiler, syntax } = program;
  const args = call.arguments!;
  if (!args.length || ((name === "comp" || name === "optional") && args.length > 1)) return undefined;
  if (call.typeArguments?.length) return draft.describe(readStated(draft, name));
  const value = syntax.unwrap(args.at(-1)!);
  if (syntax.is(value, "SpreadElement")) return undefined;

  const read = (node: Node, written?: Node): TypeRef =>
    readOffered(program, splitEmpty(program, compiler.typeAt(node)).type, written);
  const annotation = annotationOf(program, value);
  let ref = read(value, annotation);
  // Narrowing loses aliases that the annotation still has.
  const annotated = annotation && isUnnamed(ref) ? read(annotation, annotation) : UNNAMED;
  if (!isUnnamed(annotated)) ref = annotated;
  if (name === "addObserver" && !argsOf(ref).length) return undefined;
  if (name === "replace") {
    const reading = { type: compiler.typeAt(value), bindings: NO_BINDINGS, written: annotation };
    if (ref === "unknown") context.report(value, problems.nothingInferred(name));
    else checkMatchable(context, ref, reading, value, () => "The argument of replace()");
  }
  if (ref !== "unknown" && (typeof ref === "object" || isMatchable(ref))) return draft.describe(ref);
  // `add` counts its arguments, and must not take the value for a token.
  return name === "add" ? "unknown" : undefined;
}

function readFunction(draft: Draft, name: string): TypeRef {
  const ref = readStated(draft, name);
  if (name === "converter") return draft.mention(ref);
  draft.provide(ref, "component", draft.site.typeArguments?.[0]);
  return draft.describe(ref);
}

/** The token that a call needs, if it is one of ours. `index` numbers the file's tokens. */
export function readCall(context: FileContext, call: Node, index: number): CallEdit | undefined {
  const name = context.program.recognizer.nameOf(call) ?? "";
  if (isDecoratorName(name)) context.report(call, problems.calledDecorator(name));
  const read = QUERIES.has(name)
    ? readQuery
    : OFFERS.has(name)
      ? readOffer
      : FUNCTIONS.has(name)
        ? readFunction
        : undefined;
  const draft = new Draft(context, call);
  const type = read?.(draft, name);
  if (type === undefined) return undefined;
  const args = call.arguments!;
  return {
    end: call.end,
    position: args.at(-1)?.end ?? args.pos,
    hasArguments: args.length > 0,
    token: { pixie: draft.version, type, ...draft.facts() },
    links: draft.links,
    // The variables of scripts are global, and those of two files would collide.
    variable:
      draft.hasLocalLink || !context.program.compiler.isModule(context.file) ? undefined : `__pixieToken${index}`,
  };
}
