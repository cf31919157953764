import type { CheckerSymbol, CheckerType, Compiler } from "../../compiler/compiler.js";
import type { Node } from "../../compiler/syntax.js";
import type { Identities } from "../../identity/identities.js";

/** Names the types that only `typeof` can write: those of classes, functions, enums, modules and variables. */
export class ValueTypes {
  /** The ids given to variables. An object may have such a type though nobody ever wrote it. */
  readonly variables: Set<string> = new Set();
  readonly #compiler: Compiler;
  readonly #identities: Identities;

  constructor(compiler: Compiler, identities: Identities) {
    this.#compiler = compiler;
    this.#identities = identities;
  }

  /** The id of `typeof` a symbol. A parameter or a property has none. */
  idOfSymbol(symbol: CheckerSymbol): string | undefined {
    const { syntax } = this.#compiler;
    const declarations = this.#compiler.declarationsOf(symbol);
    // Of merged declarations, the one that would be there without the others.
    const declaration =
      declarations.find((node) => syntax.isClass(node) || syntax.is(node, "FunctionDeclaration", "EnumDeclaration")) ??
      declarations.find((node) => syntax.is(node, "VariableDeclaration", "SourceFile")) ??
      declarations.find((node) => syntax.is(node, "ModuleDeclaration"));
    if (!declaration) return undefined;
    const id = this.#identities.idOfValue(declaration);
    if (syntax.is(declaration, "VariableDeclaration")) this.variables.add(id);
    return id;
  }

  /** The id of an anonymous type that is the type of one declaration, though no `typeof` in reach says so. */
  idOfType(type: CheckerType): string | undefined {
    const compiler = this.#compiler;
    const { syntax } = compiler;
    const shape = compiler.shapeOf(type);
    if (shape.kind !== "anonymous" || !shape.symbol) return undefined;
    const [declaration] = compiler.declarationsOf(shape.symbol);
    if (!declaration) return undefined;
    // The checker copies a module's type for some of the imports of it.
    if (syntax.is(declaration, "SourceFile", "ModuleDeclaration")) return this.idOfSymbol(shape.symbol);
    const variable = syntax.isClass(declaration) ? undefined : this.#variableOf(declaration);
    const owner = variable ? compiler.symbolAt(variable.name!) : shape.symbol;
    const id = owner && this.idOfSymbol(owner);
    // What is declared in a generic function has one symbol for all of its instantiations.
    return id !== undefined && compiler.typeOfValue(owner!) === type ? id : undefined;
  }

  /** The variable that a literal is the value of, or in a declaration file the type of. */
  #variableOf(literal: Node): Node | undefined {
    const { syntax } = this.#compiler;
    const holder = syntax.ancestor(
      literal.parent,
      (node) => !syntax.isAssertion(node) && !syntax.is(node, "ParenthesizedExpression"),
    );
    return syntax.is(holder, "VariableDeclaration") && syntax.is(holder!.name, "Identifier") ? holder : undefined;
  }
}
