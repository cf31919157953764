import type { ClassDescriptor, TypeRef } from "../../../runtime/descriptor.js";
import type { CheckerSymbol } from "../../compiler/compiler.js";
import type { Node } from "../../compiler/syntax.js";
import { inheritedConstructorsOf, isLocal, ownConstructorOf, takesNoArguments } from "./construction.js";
import type { FileContext } from "../context.js";
import { problems } from "../diagnostics.js";
import { Draft } from "../draft.js";
import { checkInheritedEvents } from "./inherited-events.js";
import { mixedLineageOf } from "./lineage.js";
import { readMixins } from "./mixins.js";
import { readObservers } from "./observers.js";
import { firstRoleOf, readParameters } from "./parameters.js";
import { readProducer } from "./producers.js";
import type { ProgramContext } from "../program.js";
import type { ClassEdit } from "../result.js";
import { readScoped } from "./scoped.js";
import { hasBuildMethod, readSetters, settersOf } from "./setters.js";
import { UNNAMED, argsOf, bindingsOf, headOf, type Bindings } from "../types/type-refs.js";
import { readLayers } from "./wrappers.js";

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
function readInheritedConstructor(program: ProgramContext, base: Node): Construction {
  const signatures = inheritedConstructorsOf(program, base);
  return signatures.length && !signatures.some((signature) => takesNoArguments(program, signature))
    ? { needsArguments: true }
    : {};
}

/** In a declaration file any method may be a setter, so there only a class that has `build()` is taken to have some. */
function mayInheritSetters(program: ProgramContext, declaration: Node, parent: TypeRef): boolean {
  const inherited = program.types.classOf(parent)?.declaration;
  return !!inherited && (settersOf(program, inherited).length > 0 || hasBuildMethod(program, declaration));
}

/** Whether a generic class stands behind a mixin, which cannot pass type arguments on to it. */
function mixesInGeneric(program: ProgramContext, declaration: Node): boolean {
  const [, ...ancestors] = mixedLineageOf(program, declaration);
  const isMadeByFunction = (ancestor: Node): boolean =>
    isLocal(program, ancestor) && ancestor.parent !== declaration.parent;
  const hasMixin = ancestors.some((ancestor) => ancestor.isMixedIn || isMadeByFunction(ancestor.declaration));
  return hasMixin && ancestors.some((ancestor) => ancestor.declaration.typeParameters);
}

/** `index` numbers the file's classes. */
export function readClass(context: FileContext, declaration: Node, index: number): ClassEdit {
  const { program } = context;
  const { syntax, types, identities } = program;
  const draft = new Draft(context, declaration);
  const symbol = symbolOf(program, declaration);
  const bindings = bindingsOf(declaration);
  const base = syntax.baseOf(declaration);
  const constructor = ownConstructorOf(program, declaration);

  const id = symbol ? types.idOf(symbol) : identities.idOf(declaration);
  const type = draft.describe(types.readOwnType(id, symbol, declaration));
  const parent = base ? types.readNode(base, bindings) : UNNAMED;
  const baseArgs = headOf(parent) === "&" ? [] : argsOf(parent).map((arg) => draft.mention(arg));
  let construction: Construction = { params: [] };
  if (constructor) construction = readOwnConstructor(draft, constructor, bindings);
  else if (base) construction = readInheritedConstructor(program, base);
  const { observers: mixedObservers, ...mixins } = readMixins(draft, bindings, !constructor);
  // The type arguments that this class writes, as its defaults or for its parent, are linked by nobody else.
  draft.provideArguments(type, "constructor");
  if (!constructor) draft.provideArguments(parent, "constructor", base);
  if (baseArgs.length && mayInheritSetters(program, declaration, parent))
    draft.provideArguments(parent, "setters", base);
  if (base) draft.sideLinks.linkMarked(parent, base);
  checkInheritedEvents(context, declaration);
  const producer = readProducer(draft);
  const setters = readSetters(draft, bindings);
  const observers = [...mixedObservers, ...readObservers(draft, bindings)];
  const isScoped = readScoped(context, declaration);
  if (isScoped) draft.needLifetimes();

  const descriptor: ClassDescriptor = {
    pixie: draft.version,
    name: identities.nameOf(declaration),
    type,
    ...construction,
    ...(syntax.has(declaration, "AbstractKeyword") && { abstract: true }),
    ...(isScoped && { scoped: true }),
    ...(isLocal(program, declaration) && { local: true }),
    ...((baseArgs.length || mixesInGeneric(program, declaration)) && { base: baseArgs }),
    ...mixins,
    ...(producer && { producer }),
    ...(setters.length && { setters }),
    ...(observers.length && { observers }),
    ...draft.facts(),
  };
  const layers = readLayers(program, declaration, index);
  return { end: declaration.end, position: declaration.members!.pos, descriptor, layers, links: draft.links };
}
