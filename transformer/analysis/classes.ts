import type { ClassDescriptor, TypeRef } from "../../runtime/descriptor.js";
import type { CheckerSymbol } from "../compiler/compiler.js";
import type { Node } from "../compiler/syntax.js";
import { constructorsOf, isLocal, takesNoArguments } from "./construction.js";
import type { FileContext } from "./context.js";
import { problems } from "./diagnostics.js";
import { Draft } from "./draft.js";
import { checkInheritedEvents } from "./inherited-events.js";
import { readObservers } from "./observers.js";
import { firstRoleOf, readParameters } from "./parameters.js";
import { readProducer } from "./producers.js";
import type { ProgramContext } from "./program.js";
import type { ClassEdit } from "./result.js";
import { hasBuildMethod, readSetters, settersOf } from "./setters.js";
import { NO_BINDINGS, UNNAMED, apply, argsOf, bindingsOf, headOf, type Bindings } from "./type-refs.js";

type Construction = Pick<ClassDescriptor, "params" | "needsArguments">;

function symbolOf({ compiler }: ProgramContext, declaration: Node): CheckerSymbol | undefined {
  const named = declaration.name && compiler.symbolAt(declaration.name);
  if (named) return named;
  // The type of a mixin's class is an intersection with the type of its parent.
  const shape = compiler.shapeOf(compiler.typeAt(declaration));
  return (shape.kind === "intersection" ? shape.members.map(compiler.shapeOf) : [shape])
    .map((part) => ("symbol" in part ? part.symbol : undefined))
    .find((symbol) => symbol && compiler.declarationsOf(symbol).includes(declaration));
}

function readOwnConstructor(draft: Draft, constructor: Node, bindings: Bindings): Construction {
  const { context, site } = draft;
  const { syntax } = context.program;
  const parameters = syntax.parametersOf(constructor);
  const firstRole = firstRoleOf(context.program, parameters);
  if (!firstRole) {
    return { params: !syntax.isPublic(constructor) ? "private" : parameters.length ? "undecorated" : [] };
  }
  // An abstract class's constructor is only ever inherited, and is often protected.
  const isInheritable = syntax.has(site, "AbstractKeyword") && syntax.has(constructor, "ProtectedKeyword");
  if (!syntax.isPublic(constructor) && !isInheritable) {
    const modifier = constructor.modifiers!.find((node) => syntax.is(node, "PrivateKeyword", "ProtectedKeyword"))!;
    context.report(modifier, problems.hiddenConstructor(context.subjectOf(site), firstRole));
  }
  return { params: readParameters(draft, constructor, bindings) };
}

/** The parent's descriptor lists the parameters, if it has one. */
function readInheritedConstructor(program: ProgramContext, symbol: CheckerSymbol | undefined): Construction {
  const signatures = symbol ? constructorsOf(program, symbol) : [];
  return signatures.length && !signatures.some((signature) => takesNoArguments(program, signature))
    ? { needsArguments: true }
    : {};
}

/** In a declaration file any method may be a setter, so there only a class that has `build()` is taken to have some. */
function mayInheritSetters(program: ProgramContext, declaration: Node, parent: TypeRef): boolean {
  const inherited = program.types.classOf(parent)?.declaration;
  return !!inherited && (settersOf(program, inherited).length > 0 || hasBuildMethod(program, declaration));
}

export function readClass(context: FileContext, declaration: Node): ClassEdit {
  const { program } = context;
  const { syntax, types, identities } = program;
  const draft = new Draft(context, declaration);
  const symbol = symbolOf(program, declaration);
  const bindings = bindingsOf(declaration);
  const base = syntax.baseOf(declaration);
  const constructor = syntax.constructorOf(declaration);

  const id = symbol ? types.idOf(symbol) : identities.idOf(declaration);
  const type = draft.describe(apply(id, types.readArguments([], declaration, NO_BINDINGS)));
  const parent = base ? types.readNode(base, bindings) : UNNAMED;
  const baseArgs = headOf(parent) === "&" ? [] : argsOf(parent).map((arg) => draft.mention(arg));
  let construction: Construction = { params: [] };
  if (constructor) construction = readOwnConstructor(draft, constructor, bindings);
  else if (base) construction = readInheritedConstructor(program, symbol);
  // The type arguments that this class writes, as its defaults or for its parent, are linked by nobody else.
  draft.provideArguments(type, "constructor");
  if (!constructor) draft.provideArguments(parent, "constructor", base);
  if (baseArgs.length && mayInheritSetters(program, declaration, parent))
    draft.provideArguments(parent, "setters", base);
  if (base) draft.markerLinks.link(parent, base);
  checkInheritedEvents(context, declaration);
  const producer = readProducer(draft);
  const setters = readSetters(draft, bindings);
  const observers = readObservers(draft, bindings);

  const descriptor: ClassDescriptor = {
    pixie: draft.version,
    name: identities.nameOf(declaration),
    type,
    ...construction,
    ...(syntax.has(declaration, "AbstractKeyword") && { abstract: true }),
    ...(isLocal(program, declaration) && { local: true }),
    ...(baseArgs.length && { base: baseArgs }),
    ...(producer && { producer }),
    ...(setters.length && { setters }),
    ...(observers.length && { observers }),
    ...draft.facts(),
  };
  return { end: declaration.end, position: declaration.members!.pos, descriptor, links: draft.links };
}
