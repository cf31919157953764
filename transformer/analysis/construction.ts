import type { CheckerSymbol, CheckerType, Signature } from "../compiler/compiler.js";
import type { Node } from "../compiler/syntax.js";
import type { ProgramContext } from "./program.js";
import type { DeclaredClass } from "./type-reader.js";

export function constructorsOf({ compiler }: ProgramContext, symbol: CheckerSymbol): Signature[] {
  return compiler.signaturesOf(compiler.typeOfValue(symbol), "construct");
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

/** Whether the runtime may be able to build the class. A declaration file shows no decorators, so there it may err towards yes. */
export function mayBeBuildable(program: ProgramContext, { symbol, declaration }: DeclaredClass): boolean {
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
    return true;
  if (syntax.has(declaration, "AbstractKeyword")) return false;

  const own = syntax.constructorOf(declaration);
  const inherited = own || !syntax.baseOf(declaration) ? undefined : constructorsOf(program, symbol)[0];
  const holder = inherited?.declaration?.parent;
  const constructor = own ?? (syntax.isClass(holder) ? syntax.constructorOf(holder!) : inherited?.declaration);
  if (!constructor) return true;
  const parameters = syntax.parametersOf(constructor);
  if (parameters.some((parameter) => recognizer.decoratorsOf(parameter).length)) return true;
  if (!syntax.isPublic(constructor)) return false;
  if (!parameters.length || recognizer.hidesDecorators(constructor)) return true;
  return !!inherited && !isAmbient && syntax.isAmbient(constructor) && takesNoArguments(program, inherited);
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
