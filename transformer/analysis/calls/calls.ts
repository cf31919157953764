import type { TypeRef } from "../../../runtime/descriptor.js";
import type { CheckerType } from "../../compiler/compiler.js";
import type { Node } from "../../compiler/syntax.js";
import { FUNCTIONS, OFFERS, QUERIES } from "../recognition/call-names.js";
import type { FileContext } from "../context.js";
import { isIntrinsic, splitEmpty } from "../types/declared-types.js";
import { isDecoratorName } from "../recognition/decorator.js";
import { faultOfComponent } from "../types/deferred.js";
import { problems } from "../diagnostics.js";
import { Draft } from "../draft.js";
import { checkObserverArgument } from "../classes/inherited-events.js";
import { isDeferred } from "../types/lifetime-refs.js";
import { checkMatchable, isMatchable } from "../types/matchable.js";
import { isInstantiation, linkObservers } from "./offered-observers.js";
import { markIfUnsought, readOffered, replacedBy } from "./offered-types.js";
import { forwarderOf } from "./overrides.js";
import type { ProgramContext } from "../program.js";
import type { CallEdit } from "../result.js";
import { markedAncestorOf } from "../links/side-links.js";
import { NO_BINDINGS, UNNAMED, argsOf, headOf, isUnnamed } from "../types/type-refs.js";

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
  const { compiler, recognizer, types } = context.program;
  const written = call.typeArguments?.[0];
  const type = written ? compiler.typeAt(written) : inferredType(context, call, name);
  const at = written ?? recognizer.calleeOf(call);
  if (!written && isIntrinsic(context.program, type, "unknown", "any")) {
    if (!mayBeOpen) context.report(at, problems.nothingInferred(name));
    return "unknown";
  }
  // `const clock: {…} = system.get()` does not mean `typeof clock`.
  const named = types.read(type, NO_BINDINGS, written);
  const ref = !written && types.values.variables.has(named as string) ? UNNAMED : named;
  const subject = (): string => `The type argument of ${name}()`;
  checkMatchable(context, ref, { type, bindings: NO_BINDINGS, written }, at, subject);
  const isAsked = mayCreate(name) || name === "getAll" || (name === "typeOf" && isDeferred(ref));
  const misuse = isAsked && faultOfComponent(name === "getAll" ? ["Array", ref] : ref, subject);
  if (misuse) context.report(at, misuse);
  return ref;
}

function isText({ compiler }: ProgramContext, type: CheckerType): boolean {
  const shape = compiler.shapeOf(type);
  return shape.kind === "literal"
    ? typeof shape.value === "string"
    : shape.kind === "intrinsic" && shape.name === "string";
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
  // An override may have one parameter for all that comes first.
  const isName = (parameter && syntax.nameOf(parameter) === "name") || isText(program, type);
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
  const found = types.classOf(id);
  // With a descriptor it needs no link, and with markers and no descriptor it must not be built.
  if (found && markedAncestorOf(program, found) === declaration) draft.leaveUnlinked(found);
  else if (isAmbient && mayCreate(name)) draft.provide(id, "component", argument);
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
  const asked = draft.ask(ref, call.typeArguments?.[0]);
  // A name that is not a literal may turn out to be `undefined`.
  const mayLackName = kind === "none" || (kind === "name" && mayBeUndefined(context.program, first));
  if (mayCreate(name) && (mayLackName || isDeferred(asked))) draft.provide(asked, "component", call.typeArguments?.[0]);
  if (kind !== "class") draft.provide(asked, "search", call.typeArguments?.[0]);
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

/** Every object is one of these, so they say nothing of it. */
const VAGUE: readonly TypeRef[] = ["unknown", "object", "Object", "Function"];

/** The static type of a value. */
function readValue(program: ProgramContext, value: Node): TypeRef {
  const { compiler, types, results } = program;
  const typeOf = (node: Node): CheckerType => splitEmpty(program, compiler.typeAt(node)).type;
  const annotation = annotationOf(program, value);
  const isDeclared = (node: Node): boolean => !isUnnamed(types.readDeclared(typeOf(node), NO_BINDINGS, annotation));
  // Narrowing loses aliases that the annotation still has.
  const prefersAnnotation = annotation && !isDeclared(value) && isDeclared(annotation);
  const type = typeOf(prefersAnnotation ? annotation : value);
  const callee = program.recognizer.markers.areInUse() ? results.calledBy(value) : undefined;
  const origin = callee && results.isProducer(callee) && results.returns(callee, type) ? callee : undefined;
  const ref = readOffered(program, type, annotation, origin);
  return VAGUE.includes(ref) ? "unknown" : markIfUnsought(program, ref);
}

/** The type of a value, as written or as the checker has it. One with no name is no mistake: the value has its class. */
function readOffer(draft: Draft, name: string): TypeRef | undefined {
  const { context, site: call } = draft;
  const { program } = context;
  const { compiler, syntax, recognizer } = program;
  const args = call.arguments!;
  if (!args.length || ((name === "comp" || name === "optional") && args.length > 1)) return undefined;
  const [written] = call.typeArguments ?? [];
  const value = syntax.unwrap(args.at(-1)!);
  if (!written && syntax.is(value, "SpreadElement")) return undefined;

  const type = compiler.typeAt(written ?? value);
  const offered = written ? readOffered(program, type, written) : readValue(program, value);
  const replacesType = name === "replace" && args.length === 1;
  const ref = replacesType ? replacedBy(program, offered) : offered;
  if (replacesType && ref === "unknown") context.report(written ?? value, problems.nothingInferred(name));
  else if (replacesType || (written && !recognizer.callsOverride(call))) {
    const subject = (): string => `The ${written ? "type argument" : "argument"} of ${name}()`;
    checkMatchable(context, ref, { type, bindings: NO_BINDINGS, written }, written ?? value, subject);
  }
  if (name === "addObserver") checkObserverArgument(context, ref, value);
  if (!name.startsWith("fireEvent")) linkObservers(draft, ref, written, isInstantiation(program, value));
  if (written && isMatchable(ref)) return draft.describe(ref);
  if (name === "addObserver" && !argsOf(ref).length && !draft.links.length) return undefined;
  if (ref !== "unknown" && (typeof ref === "object" || isMatchable(ref))) return draft.describe(ref);
  // `add` counts its arguments, and must not take the value for a token.
  return name === "add" ? "unknown" : undefined;
}

/** What an offer in an override states if the override's caller stated nothing. A query needs nothing. */
function readFallback(draft: Draft, name: string): TypeRef | undefined {
  const { context, site: call } = draft;
  if (QUERIES.has(name)) return undefined;
  const value = call.arguments!.at(-1);
  const ref = value && !context.program.syntax.is(value, "SpreadElement") ? readValue(context.program, value) : UNNAMED;
  return isMatchable(ref) ? draft.describe(ref) : "unknown";
}

function readFunction(draft: Draft, name: string): TypeRef {
  const { program } = draft.context;
  const stated = readStated(draft, name);
  if (name === "converter") return draft.mention(stated);
  const written = draft.site.typeArguments?.[0];
  const ref = program.results.producersIn(written).length ? draft.ask(stated, written) : stated;
  draft.provide(ref, "component", written);
  draft.provide(ref, "search", written);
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
  const forwarder = read && forwarderOf(context.program, call, name);
  if (forwarder) context.forwarders.add(forwarder);
  const type = forwarder ? readFallback(draft, name) : read?.(draft, name);
  if (type === undefined && !forwarder) return undefined;
  const args = call.arguments!;
  return {
    end: call.end,
    position: args.at(-1)?.end ?? args.pos,
    hasArguments: args.length > 0,
    isForwarded: !!forwarder,
    token: type === undefined ? undefined : { pixie: draft.version, type, ...draft.facts() },
    links: draft.links,
    // The variables of scripts are global, and those of two files would collide.
    variable:
      type === undefined || draft.hasLocalLink || !context.program.compiler.isModule(context.file)
        ? undefined
        : `__pixieToken${index}`,
  };
}
