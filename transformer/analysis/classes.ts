import { FORMAT_VERSION, type ClassDescriptor } from "../../runtime/descriptor.js";
import type { CheckerSymbol } from "../compiler/compiler.js";
import type { Node } from "../compiler/syntax.js";
import { constructorsOf, takesNoArguments } from "./construction.js";
import type { FileContext } from "./context.js";
import { splitEmpty } from "./declared-types.js";
import { problems } from "./diagnostics.js";
import { Draft } from "./draft.js";
import { readObservers } from "./observers.js";
import { hasRole, readParameters } from "./parameters.js";
import { readProducer, readSetters } from "./producers.js";
import type { ClassEdit } from "./result.js";
import { NO_BINDINGS, UNNAMED, apply, argsOf, bindingsOf, headOf, type Bindings } from "./type-reader.js";

type Construction = Pick<ClassDescriptor, "params" | "needsArguments">;

function symbolOf({ program: { compiler } }: FileContext, declaration: Node): CheckerSymbol {
  const named = declaration.name && compiler.symbolAt(declaration.name);
  return named ?? (compiler.shapeOf(compiler.typeAt(declaration)) as { symbol: CheckerSymbol }).symbol;
}

function readOwnConstructor(draft: Draft, constructor: Node, bindings: Bindings): Construction {
  const { context, site } = draft;
  const { syntax } = context.program;
  const parameters = syntax.parametersOf(constructor);
  if (!parameters.some((parameter) => hasRole(context, parameter))) {
    return { params: !syntax.isPublic(constructor) ? "private" : parameters.length ? "undecorated" : [] };
  }
  // An abstract class's constructor is only ever inherited, and is often protected.
  const isInheritable = syntax.has(site, "AbstractKeyword") && syntax.has(constructor, "ProtectedKeyword");
  if (!syntax.isPublic(constructor) && !isInheritable) {
    const modifier = constructor.modifiers!.find((node) => syntax.is(node, "PrivateKeyword", "ProtectedKeyword"))!;
    context.report(modifier, problems.hiddenConstructor(context.subjectOf(site)));
  }
  return { params: readParameters(draft, constructor, bindings) };
}

/** The parent's descriptor lists the parameters. Only this class can link what it fills in for their type parameters. */
function readInheritedConstructor(draft: Draft, symbol: CheckerSymbol, base: Node): Construction {
  const { program } = draft.context;
  const { compiler, syntax, recognizer } = program;
  const signatures = constructorsOf(program, symbol);
  const declaration = signatures[0]?.declaration;
  if (declaration && declaration.parent.typeParameters) {
    signatures[0].parameterTypes().forEach((filled, index) => {
      const parameter = syntax.parametersOf(declaration)[index];
      if (!parameter?.type || (syntax.isOptional(parameter) && recognizer.find(parameter, "Component"))) return;
      const { type } = splitEmpty(program, filled);
      if (type === splitEmpty(program, compiler.typeAt(parameter.type)).type) return;
      const isHidden = syntax.isAmbient(parameter) && program.identities.mayHaveDescriptors(parameter.getSourceFile());
      const isComponent = !!recognizer.find(parameter, "Component");
      if (isHidden || isComponent) draft.linkComponent(type, base);
      if (isHidden || (!isComponent && recognizer.find(parameter, "Param"))) draft.linkValues(type, base);
    });
  }
  return signatures.some((signature) => takesNoArguments(program, signature)) || !signatures.length
    ? {}
    : { needsArguments: true };
}

export function readClass(context: FileContext, declaration: Node): ClassEdit {
  const { syntax, types, identities } = context.program;
  const draft = new Draft(context, declaration);
  const symbol = symbolOf(context, declaration);
  const bindings = bindingsOf(declaration);
  const base = syntax.baseOf(declaration);
  const constructor = syntax.constructorOf(declaration);

  const type = draft.describe(apply(types.idOf(symbol), types.readArguments([], declaration, NO_BINDINGS)));
  const parent = base ? types.readNode(base, bindings) : UNNAMED;
  const baseArgs = headOf(parent) === "&" ? [] : argsOf(parent);
  let construction: Construction = { params: [] };
  if (constructor) construction = readOwnConstructor(draft, constructor, bindings);
  else if (base) construction = readInheritedConstructor(draft, symbol, base);
  const producer = readProducer(draft);
  const setters = readSetters(draft, bindings);
  const observers = readObservers(draft, bindings);

  const descriptor: ClassDescriptor = {
    pixie: FORMAT_VERSION,
    name: identities.nameOf(declaration),
    type,
    ...construction,
    ...(syntax.has(declaration, "AbstractKeyword") && { abstract: true }),
    ...(syntax.ancestor(declaration.parent, (node) => syntax.isFunction(node)) && { local: true }),
    ...(baseArgs.length && { base: baseArgs }),
    ...(producer && { producer }),
    ...(setters.length && { setters }),
    ...(observers.length && { observers }),
    ...draft.facts(),
  };
  return { end: declaration.end, position: declaration.members!.pos, descriptor, links: draft.links };
}
