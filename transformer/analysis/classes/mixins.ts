import type { ClassDescriptor, TypeRef } from "../../../runtime/descriptor.js";
import type { CheckerType, Signature } from "../../compiler/compiler.js";
import type { Node } from "../../compiler/syntax.js";
import { constructorsOf, inheritedConstructorsOf, isLocal, takesNoArguments } from "./construction.js";
import type { Draft } from "../draft.js";
import { mixedLineageOf } from "./lineage.js";
import { observersOf, observingParameters } from "./observers.js";
import type { ProgramContext } from "../program.js";
import { settersOf } from "./setters.js";
import type { DeclaredClass } from "../types/type-reader.js";
import { NO_BINDINGS, argsOf, type Bindings } from "../types/type-refs.js";

/** A class that another has the members of, though it may be none of that one's ancestors at run time. */
interface Ingredient {
  readonly ref: TypeRef;
  readonly class: DeclaredClass;
  readonly written: Node;
  /** Its constructor's parameters, each with its type. None if that constructor is not run, or takes whatever it gets. */
  readonly parameters: readonly (readonly [name: string, type: CheckerType])[];
}

export interface Mixins extends Pick<ClassDescriptor, "mixins" | "takes" | "params"> {
  /** The observers of the ingredients that the file cannot reach. */
  readonly observers: readonly [string, TypeRef][];
}

function partsOf({ compiler }: ProgramContext, type: CheckerType): readonly CheckerType[] {
  const shape = compiler.shapeOf(type);
  return shape.kind === "intersection" ? shape.members : [type];
}

/** The `extends` entry, if a function computes it. In a mixin's own class it is whatever the caller passes. */
function computedBase(program: ProgramContext, declaration: Node): Node | undefined {
  const { compiler, syntax, types } = program;
  const base = syntax.baseOf(declaration);
  const expression = base?.expression;
  if (!expression) return undefined;
  if (syntax.pathOf(expression).length && syntax.isClass(types.declarationOf(compiler.symbolAt(expression))))
    return undefined;
  const isOpen = partsOf(program, compiler.typeAt(expression)).some(
    (part) => compiler.shapeOf(part).kind === "parameter",
  );
  return isOpen ? undefined : base;
}

/** What an interface of the class's name extends, which is how a class declares the methods that are copied onto it. */
function mergedParents({ compiler, syntax }: ProgramContext, { name }: Node): Node[] {
  const symbol = name && compiler.symbolAt(name);
  return (symbol ? compiler.declarationsOf(symbol) : [])
    .filter((declaration) => syntax.is(declaration, "InterfaceDeclaration"))
    .flatMap((declaration) => syntax.heritageOf(declaration));
}

function parametersOf(program: ProgramContext, { symbol }: DeclaredClass): Ingredient["parameters"] {
  const { syntax, recognizer } = program;
  const [signature] = constructorsOf(program, symbol);
  const parameters = signature?.declaration ? syntax.parametersOf(signature.declaration) : [];
  if (!parameters.length || parameters[0].dotDotDotToken) return [];
  // Two options objects of one type may take different members.
  const nameOf = (parameter: Node): string =>
    recognizer
      .inletsOf(parameter)
      .map((inlet) => recognizer.nameOfInlet(inlet))
      .join();
  return signature.parameterTypes().map((type, index) => [nameOf(parameters[index]), type]);
}

/** Whether the class has, or may have, anything to pass on besides its constructor. */
function hasMembers(program: ProgramContext, { declaration }: DeclaredClass): boolean {
  const { recognizer } = program;
  const isMarked = (ancestor: Node): boolean =>
    recognizer.hidesDecorators(ancestor) ||
    !!recognizer.find(ancestor, "Scoped") ||
    observingParameters(program, ancestor).length > 0;
  return (
    mixedLineageOf(program, declaration).some((generation) => isMarked(generation.declaration)) ||
    settersOf(program, declaration).length > 0
  );
}

function ingredientsOf(program: ProgramContext, declaration: Node, bindings: Bindings): Ingredient[] {
  const { compiler, types } = program;
  const base = computedBase(program, declaration);
  return [...mergedParents(program, declaration), ...(base ? [base] : [])].flatMap((written) =>
    partsOf(program, compiler.typeAt(written)).flatMap((part): Ingredient[] => {
      const ref = types.read(part, bindings, written);
      const found = types.classOf(ref);
      if (!found || found.declaration === declaration) return [];
      const parameters = written === base ? parametersOf(program, found) : [];
      return parameters.length || hasMembers(program, found) ? [{ ref, class: found, written, parameters }] : [];
    }),
  );
}

/** Whether the arguments for one constructor are right for another, which takes as many or fewer. */
function serves(longest: Ingredient, { parameters }: Ingredient): boolean {
  return parameters.every(
    ([name, type], index) => name === longest.parameters[index][0] && type === longest.parameters[index][1],
  );
}

/** Whether a base is made of several classes, none of which takes anything. Whatever joins them then needs nothing. */
function takesNothing(program: ProgramContext, base: Node | undefined): boolean {
  const { compiler, syntax, types } = program;
  const parts = base ? partsOf(program, compiler.typeAt(base)) : [];
  const mayBeMixin = (declaration: Node): boolean => isLocal(program, declaration) && !!syntax.baseOf(declaration);
  const isPlain = (part: CheckerType): boolean => {
    const found = types.classOf(types.read(part, NO_BINDINGS));
    const [signature] = found ? constructorsOf(program, found.symbol) : [];
    return !!signature && !mayBeMixin(found!.declaration) && !signature.parameterTypes().length;
  };
  const isOptional = (signature: Signature): boolean => takesNoArguments(program, signature);
  return parts.length > 1 && parts.every(isPlain) && inheritedConstructorsOf(program, base!).some(isOptional);
}

/** Links the classes that are mixed into the draft's class. `inheritsConstructor` if it has none of its own. */
export function readMixins(draft: Draft, bindings: Bindings, inheritsConstructor: boolean): Mixins {
  const { program } = draft.context;
  const all = ingredientsOf(program, draft.site, bindings);
  const [longest] = inheritsConstructor ? [...all].sort((a, b) => b.parameters.length - a.parameters.length) : [];
  const taker = longest?.parameters.length ? longest : undefined;
  if (taker) draft.provideArguments(taker.ref, "constructor", taker.written);

  const linked = all.filter(
    (ingredient) =>
      (ingredient === taker || hasMembers(program, ingredient.class)) &&
      draft.link(ingredient.class, ingredient.written),
  );
  // A class that a function makes cannot be linked, and is a true ancestor.
  const unreached = all.filter(
    (ingredient) => !linked.includes(ingredient) && !isLocal(program, ingredient.class.declaration),
  );
  const observers = unreached.flatMap(({ ref, class: { declaration } }) =>
    observersOf(program, declaration, argsOf(ref)),
  );
  return {
    ...(linked.length && { mixins: linked.map(({ ref }) => draft.describe(ref)) }),
    ...(taker && linked.includes(taker) && { takes: linked.indexOf(taker) }),
    observers: observers.map(([method, ref]) => [method, draft.describe(ref)]),
    ...(inheritsConstructor && takesNothing(program, computedBase(program, draft.site)) && { params: [] }),
    // Every constructor gets the same arguments, so only a constructor of the class's own can settle this.
    ...(taker && !all.every((other) => serves(taker, other)) && { params: "undecorated" }),
  };
}
