import type { Fact, TypeRef } from "../../../runtime/descriptor.js";
import type { CheckerSymbol, CheckerType, Signature } from "../../compiler/compiler.js";
import type { Node } from "../../compiler/syntax.js";
import type { ProgramContext } from "../program.js";
import type { DeclaredClass } from "../types/type-reader.js";
import { headOf } from "../types/type-refs.js";

export function constructorsOf({ compiler }: ProgramContext, symbol: CheckerSymbol): Signature[] {
  return compiler.signaturesOf(compiler.typeOfValue(symbol), "construct");
}

/** The constructors of what an `extends` entry names. */
export function inheritedConstructorsOf({ compiler }: ProgramContext, base: Node): Signature[] {
  return compiler.signaturesOf(compiler.typeAt(base.expression!), "construct");
}

/** Whether all that a constructor does with its arguments is `super(...args)` or `super(...arguments)`. */
function onlyForwards({ syntax, recognizer }: ProgramContext, constructor: Node): boolean {
  const [first, ...others] = syntax.parametersOf(constructor);
  const takesAll = !first || (first.dotDotDotToken && !others.length && !recognizer.decoratorsOf(first).length);
  if (!takesAll || !constructor.body || !syntax.isPublic(constructor)) return false;
  const calls: Node[] = [];
  syntax.walk(constructor.body, (node) => {
    if (syntax.is(node, "CallExpression") && syntax.is(node.expression, "SuperKeyword")) calls.push(node);
    return !syntax.isClass(node);
  });
  const spreadsAll = ({ arguments: args }: Node): boolean => {
    if (args!.length !== 1 || !syntax.is(args![0], "SpreadElement")) return false;
    const spread = syntax.withoutAssertions(args![0].expression!);
    return syntax.is(spread, "Identifier") && spread.text === (first ? syntax.nameOf(first) : "arguments");
  };
  return calls.length > 0 && calls.every(spreadsAll);
}

/** The class's constructor, unless it has none or takes just what its parent's takes. */
export function ownConstructorOf(program: ProgramContext, declaration: Node): Node | undefined {
  const constructor = program.syntax.constructorOf(declaration);
  return constructor && onlyForwards(program, constructor) ? undefined : constructor;
}

/** Whether a class may be defined many times: it is in a function, a block or a field, not at the top of a module. */
export function isLocal({ syntax }: ProgramContext, declaration: Node): boolean {
  return !!syntax.ancestor(
    declaration.parent,
    (node) =>
      syntax.isFunction(node) ||
      syntax.is(node, "PropertyDeclaration") ||
      (!!node.statements && !syntax.is(node, "SourceFile", "ModuleBlock")),
  );
}

export function takesNoArguments({ syntax }: ProgramContext, { declaration }: Signature): boolean {
  return !declaration || syntax.parametersOf(declaration).every((parameter) => syntax.isOptional(parameter));
}

/** A public instance method with a plain name and one parameter. */
export function hasSetterForm({ syntax }: ProgramContext, member: Node): boolean {
  return (
    syntax.is(member, "MethodDeclaration") &&
    !syntax.has(member, "StaticKeyword") &&
    syntax.isPublic(member) &&
    syntax.nameOf(member) !== undefined &&
    syntax.parametersOf(member).length === 1
  );
}

/** Whether the type is an interface with a constructor variable, as `Date` is. */
export function isLikeClass(program: ProgramContext, ref: TypeRef): boolean {
  const { compiler, syntax, types } = program;
  const symbol = types.symbols.get(headOf(ref) as string);
  const hasVariable = symbol && compiler.declarationsOf(symbol).some((node) => syntax.is(node, "VariableDeclaration"));
  return !!hasVariable && constructorsOf(program, symbol).length > 0;
}

/** Why the runtime cannot build the class. A declaration file shows no decorators, so there it may miss a reason. */
export function obstacleOf(program: ProgramContext, { declaration }: DeclaredClass): Fact["unlinked"] {
  const { syntax, recognizer } = program;
  const isAmbient = syntax.isAmbient(declaration);
  const statics = declaration.members!.filter(
    (member) => syntax.has(member, "StaticKeyword") && syntax.is(member, "MethodDeclaration"),
  );
  if (
    statics.some(
      (method) =>
        recognizer.hidesDecorators(method) || recognizer.find(method, "Factory") || recognizer.find(method, "Builder"),
    )
  )
    return undefined;
  if (syntax.has(declaration, "AbstractKeyword")) return "abstract";

  const own = ownConstructorOf(program, declaration);
  const base = syntax.baseOf(declaration);
  const inherited = own || !base ? undefined : inheritedConstructorsOf(program, base)[0];
  const holder = inherited?.declaration?.parent;
  const constructor = own ?? (syntax.isClass(holder) ? syntax.constructorOf(holder!) : inherited?.declaration);
  // What a mixin or a forwarding constructor leads to is known only at run time.
  if (!constructor || onlyForwards(program, constructor)) return undefined;
  const parameters = syntax.parametersOf(constructor);
  if (parameters.some((parameter) => recognizer.decoratorsOf(parameter).length)) return undefined;
  if (!syntax.isPublic(constructor)) return "private";
  if (!parameters.length || recognizer.hidesDecorators(constructor)) return undefined;
  if (!syntax.isAmbient(constructor)) return "undecorated";
  return inherited && !isAmbient && takesNoArguments(program, inherited) ? undefined : "unknown";
}

function membersOf({ compiler }: ProgramContext, type: CheckerType): readonly CheckerType[] {
  const shape = compiler.shapeOf(type);
  return shape.kind === "union" ? shape.members : [type];
}

function takesOneString(program: ProgramContext, signature: Signature): boolean {
  const { compiler, syntax } = program;
  const { declaration } = signature;
  if (!declaration || !syntax.isPublic(declaration)) return false;
  const [first, ...others] = syntax.parametersOf(declaration);
  if (!first || first.dotDotDotToken || !others.every((other) => syntax.isOptional(other))) return false;
  return membersOf(program, signature.parameterTypes()[0]).some((member) => {
    const shape = compiler.shapeOf(member);
    return shape.kind === "intrinsic" && shape.name === "string";
  });
}

/** How a value class is made from text: `true` for its constructor, or else the first static method that fits. */
export function parserOf(program: ProgramContext, { symbol, declaration }: DeclaredClass): string | true | undefined {
  const { compiler, syntax } = program;
  const isAbstract = syntax.has(declaration, "AbstractKeyword");
  if (!isAbstract && constructorsOf(program, symbol).some((signature) => takesOneString(program, signature)))
    return true;
  const method = declaration.members!.find((member) => {
    if (
      !syntax.is(member, "MethodDeclaration") ||
      !syntax.has(member, "StaticKeyword") ||
      syntax.nameOf(member) === undefined
    )
      return false;
    const signature = compiler.signatureOfDeclaration(member)!;
    return (
      takesOneString(program, signature) &&
      membersOf(program, signature.returnType()).some((result) => {
        const shape = compiler.shapeOf(result);
        return shape.kind === "named" && shape.symbol === symbol;
      })
    );
  });
  return method && syntax.nameOf(method);
}
