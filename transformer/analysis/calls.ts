import { FORMAT_VERSION, type TypeRef } from "../../runtime/descriptor.js";
import type { CheckerType } from "../compiler/compiler.js";
import type { Node, SourceFile } from "../compiler/syntax.js";
import type { FileContext, ProgramContext } from "./context.js";
import { isIntrinsic, isMatchable, readMatchable, splitEmpty } from "./declared-types.js";
import { problems } from "./diagnostics.js";
import { Draft } from "./draft.js";
import type { CallEdit } from "./result.js";
import { NO_BINDINGS, UNNAMED, argsOf, isUnnamed } from "./type-reader.js";

/** These look for a type. */
const QUERIES: ReadonlySet<string> = new Set(["get", "find", "getAll", "consumersOf"]);
/** These are given a value, and are told its static type. */
const OFFERS: ReadonlySet<string> = new Set(["add", "comp", "addObserver", "fireEvent", "fireEventAsync"]);
const FUNCTIONS: ReadonlySet<string> = new Set(["typeOf", "converter"]);

export function importedNames({ statements }: SourceFile): Set<string | undefined> {
  const bindings = [...statements].flatMap(({ importClause: clause }) =>
    clause ? [clause, ...(clause.namedBindings?.elements ?? [clause.namedBindings])] : [],
  );
  return new Set(bindings.map((binding) => binding?.name?.text));
}

/** Whether a call is worth a question to the checker. Our methods keep their names; our functions may be renamed. */
export function mayBeOurs(
  { syntax, recognizer }: ProgramContext,
  call: Node,
  imported: ReadonlySet<string | undefined>,
): boolean {
  const callee = recognizer.calleeOf(call);
  if (!syntax.is(callee, "Identifier", "StringLiteral")) return false;
  const name = callee.text!;
  if (FUNCTIONS.has(name) || (callee !== syntax.unwrap(call.expression!) && (QUERIES.has(name) || OFFERS.has(name))))
    return true;
  if (call.arguments!.length > 1) return false;
  const path = syntax.pathOf(call.expression);
  return call.typeArguments?.length === 1 || (path.length > 0 && path.length < 3 && imported.has(path[0].text));
}

/** What the checker inferred for `T`, read from the result of the call. */
function inferredType({ program }: FileContext, call: Node, name: string): CheckerType {
  const { compiler } = program;
  const result = compiler.signatureOfCall(call)!.returnType();
  if (name === "get" || name === "find") return splitEmpty(program, result).type;
  const shape = compiler.shapeOf(splitEmpty(program, result).type);
  return (shape.kind === "named" ? shape.args[0] : compiler.aliasOf(result)?.args[0]) ?? result;
}

function readStated(draft: Draft, name: string): [TypeRef, CheckerType] {
  const { context, site: call } = draft;
  const { compiler, recognizer } = context.program;
  const written = call.typeArguments?.[0];
  const type = written ? compiler.typeAt(written) : inferredType(context, call, name);
  const at = written ?? recognizer.calleeOf(call);
  const subject = (): string => `The type argument of ${name}()`;
  // Nothing was inferred, and a request for anything at all is surely a slip.
  if (!written && isIntrinsic(context.program, type, "unknown"))
    context.report(at, problems.unnamedType(subject(), "unknown"));
  return [readMatchable(context, type, NO_BINDINGS, at, subject, written), type];
}

/** What the first argument of a query is. Where its type does not tell, it is passed on untouched as a token is. */
function kindOfArgument(program: ProgramContext, argument: Node | undefined): "none" | "name" | "class" | "token" {
  const { compiler, syntax, types } = program;
  if (!argument || syntax.is(argument, "SpreadElement")) return argument ? "token" : "none";
  if (syntax.is(argument, "StringLiteral")) return "name";
  if (syntax.pathOf(argument).length && syntax.isClass(types.declarationOf(compiler.symbolAt(argument))))
    return "class";
  const { type } = splitEmpty(program, compiler.typeAt(argument));
  if (compiler.signaturesOf(type, "construct").length) return "class";
  const [parameter] = compiler.signatureOfCall(argument.parent)?.declaration?.parameters ?? [];
  const isName = parameter && syntax.nameOf(parameter) === "name";
  return isName || (argument.parent.typeArguments && isIntrinsic(program, type, "any", "undefined")) ? "name" : "token";
}

/** A class from a declaration file may have no descriptor, so that the call must say what it is. */
function readClassArgument(draft: Draft, name: string, argument: Node): TypeRef | undefined {
  const { compiler, syntax, types } = draft.context.program;
  const symbol = syntax.pathOf(argument).length ? compiler.symbolAt(argument) : undefined;
  const declaration = types.declarationOf(symbol);
  if (!declaration || !syntax.isAmbient(declaration) || syntax.is(declaration, "TypeAliasDeclaration"))
    return undefined;
  if (name === "get") draft.linkComponent(compiler.declaredType(symbol!), argument);
  return types.idOf(symbol!);
}

function readQuery(draft: Draft, name: string): TypeRef | undefined {
  const { context, site: call } = draft;
  const [first] = call.arguments!;
  const kind = kindOfArgument(context.program, first);
  const [written] = call.typeArguments ?? [];
  let ref: TypeRef | undefined;
  if (kind === "none" || kind === "name") {
    const [stated, type] = readStated(draft, name);
    if (name === "get" && kind === "none") draft.linkComponent(type, written);
    ref = stated;
  } else if (kind === "class") {
    // `get<Store<Cat>>(Store)` says more than the class does.
    const stated = written && context.program.types.readNode(written, NO_BINDINGS);
    ref = typeof stated === "object" && !isUnnamed(stated) ? stated : readClassArgument(draft, name, first);
  }
  return ref === undefined ? undefined : name === "consumersOf" ? draft.describe(ref) : draft.ask(ref);
}

/** The static type of a value. One with no name is no mistake: the value still has its class. */
function readOffer(draft: Draft, name: string): TypeRef | undefined {
  const { context, site: call } = draft;
  const { compiler, syntax, types } = context.program;
  const args = call.arguments!;
  const value = args.at(-1);
  if (!value || (name === "comp" && args.length > 1)) return undefined;
  if (call.typeArguments) return draft.describe(readStated(draft, name)[0]);
  if (syntax.is(value, "SpreadElement")) return undefined;

  let ref = types.read(compiler.typeAt(value), NO_BINDINGS, value.type);
  if (isUnnamed(ref) && syntax.pathOf(value).length) {
    // Narrowing loses aliases that the variable's annotation still has.
    const symbol = compiler.symbolAt(value);
    const annotation = symbol && compiler.declarationsOf(symbol)[0]?.type;
    const declared =
      annotation && types.read(splitEmpty(context.program, compiler.typeAt(annotation)).type, NO_BINDINGS, annotation);
    if (declared !== undefined && !isUnnamed(declared)) ref = declared;
  }
  if (name === "addObserver" && !argsOf(ref).length) return undefined;
  if (ref !== UNNAMED && ref !== "unknown" && (typeof ref === "object" || isMatchable(ref))) return draft.describe(ref);
  // `add` counts its arguments, and must not take the value for a token.
  return name === "add" ? "unknown" : undefined;
}

function readFunction(draft: Draft, name: string): TypeRef {
  const [ref, type] = readStated(draft, name);
  if (name === "converter") return ref;
  draft.linkComponent(type, draft.site.typeArguments?.[0]);
  return draft.describe(ref);
}

/** The token that a call needs, if it is one of ours. `index` numbers the file's tokens. */
export function readCall(context: FileContext, call: Node, index: number): CallEdit | undefined {
  const name = context.program.recognizer.nameOf(call) ?? "";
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
    token: { pixie: FORMAT_VERSION, type, ...draft.facts() },
    links: draft.links,
    variable: draft.hasLocalLink ? undefined : `__pixieToken${index}`,
  };
}
