import { ANY_ALIAS, OWN, type Fact, type TypeRef } from "../../../runtime/descriptor.js";
import { memoize, type CheckerSymbol, type CheckerType, type Compiler } from "../../compiler/compiler.js";
import type { Node, SourceFile } from "../../compiler/syntax.js";
import type { TopFunction } from "../recognition/top-functions.js";
import type { FunctionResults } from "../recognition/function-results.js";
import { SCOPED } from "./lifetime-refs.js";
import type { TypeReader } from "./type-reader.js";
import { NO_BINDINGS, UNNAMED, argsOf, bindingsOf, headOf, isUnnamed } from "./type-refs.js";

/** What these extend differs between compiler versions and `lib` settings, and nothing is matched by it. */
const CONTAINERS = /^((Readonly)?(Array|Set|Map)|(Async)?Iterable|Promise|Record|URL)$/;

/** Reads what a declared type extends, its variance and its choices. */
export class FactReader {
  readonly #compiler: Compiler;
  readonly #types: TypeReader;
  readonly #results: FunctionResults;

  constructor(compiler: Compiler, types: TypeReader, results: FunctionResults) {
    this.#results = results;
    this.#compiler = compiler;
    this.#types = types;
  }

  /** `id` must have come from the type reader. */
  factOf(id: string): Fact {
    if (id === `${OWN}Int`) return { supers: ["number"] };
    if (id === `${OWN}Secret`) return { supers: ["string"] };
    const found = !id.startsWith(ANY_ALIAS) && this.#results.withId(id);
    if (found) return { supers: [ANY_ALIAS + id, ...this.#aliasesBeside(found)] };
    const symbol = this.#types.symbols.get(id);
    return symbol && !CONTAINERS.test(id) ? this.#factOfSymbol(symbol) : {};
  }

  readonly #factOfSymbol: (symbol: CheckerSymbol) => Fact = memoize((symbol: CheckerSymbol): Fact => {
    const id = this.#types.idOf(symbol);
    const { syntax } = this.#compiler;
    const declarations = this.#compiler.declarationsOf(symbol);
    const choices = declarations.flatMap((declaration) => this.#choicesOf(declaration));
    const supers = declarations
      .flatMap((declaration) => [
        ...this.#supersOf(declaration),
        ...this.#supersThroughFunctions(declaration),
        ...this.#resultsBehind(declaration),
      ])
      .filter((ref) => ref !== UNNAMED && ref !== "any" && ref !== SCOPED && headOf(ref) !== id);
    const primitives = new Set(choices.map(([, value]) => typeof value));
    if (primitives.size === 1 && !supers.length) supers.push(...primitives);
    const variance = [...(this.#types.declarationOf(symbol)?.typeParameters ?? [])]
      .map((parameter) => "=-+="[+syntax.has(parameter, "InKeyword") + 2 * +syntax.has(parameter, "OutKeyword")])
      .join("");
    return {
      ...(supers.length && { supers: [...new Map(supers.map((ref) => [JSON.stringify(ref), ref])).values()] }),
      ...(/[+-]/.test(variance) && { variance }),
      ...(choices.length && { choices }),
    };
  });

  /** The aliases of a function's result in its own file. See `sought.ts`. */
  #aliasesBeside({ declaration }: TopFunction): string[] {
    const aliases = this.#resultAliasesIn(declaration.getSourceFile());
    const own = aliases.filter(([, found]) => found.declaration === declaration);
    return own.map(([alias]) => this.#types.idOf(this.#compiler.symbolAt(alias.name!)!));
  }

  readonly #resultAliasesIn: (file: SourceFile) => [Node, TopFunction][] = memoize((file: SourceFile) =>
    [...file.statements].flatMap((statement): [Node, TopFunction][] => {
      const found = this.#results.behindAlias(statement);
      return found ? [[statement, found]] : [];
    }),
  );

  /** An alias of a function's result serves whoever asks for that. */
  #resultsBehind(declaration: Node): TypeRef[] {
    const found = this.#results.behindAlias(declaration);
    return found ? [ANY_ALIAS + this.#results.idOf(found)] : [];
  }

  #choicesOf(declaration: Node): [string, string | number][] {
    const { syntax } = this.#compiler;
    const members = syntax.is(declaration, "EnumDeclaration")
      ? [...declaration.members!]
      : syntax.is(declaration, "EnumMember")
        ? [declaration]
        : [];
    return members.flatMap((member): [string, string | number][] => {
      const value = this.#compiler.constantOf(member);
      return typeof value === "string" || Number.isFinite(value) ? [[syntax.nameOf(member)!, value!]] : [];
    });
  }

  /**
   * In `class Orders extends stored<Order>()`, the class that the function makes cannot say what its `T` is. So what
   * that class extends and implements is written here, with `Order` filled in.
   */
  #supersThroughFunctions(declaration: Node): TypeRef[] {
    const compiler = this.#compiler;
    const { syntax } = compiler;
    const base = syntax.isClass(declaration) && syntax.baseOf(declaration);
    if (!base) return [];
    const type = compiler.typeAt(base);
    const shape = compiler.shapeOf(type);
    return (shape.kind === "intersection" ? shape.members : [type]).flatMap((part) => {
      const partShape = compiler.shapeOf(part);
      const made = partShape.kind === "named" ? this.#types.declarationOf(partShape.symbol) : undefined;
      if (!made || !syntax.ancestor(made, (node) => syntax.isFunction(node))) return [];
      const outer = this.#types.readOuterBindings(part, bindingsOf(declaration));
      const heritage = syntax
        .heritageOf(made)
        .filter((node) => isUnnamed(this.#types.readNode(node, bindingsOf(made))));
      return heritage
        .map((node) => this.#types.readNode(node, outer))
        .filter((ref) => argsOf(ref).length && !isUnnamed(ref));
    });
  }

  /** The generic type behind an alias, with its default arguments named if that spells it out. */
  #readAliased(type: CheckerType): TypeRef {
    const ref = this.#types.read(type, NO_BINDINGS);
    return argsOf(ref).length && !isUnnamed(ref) ? ref : this.#types.readDeclared(type, NO_BINDINGS);
  }

  #supersOf(declaration: Node): TypeRef[] {
    const compiler = this.#compiler;
    const { syntax } = compiler;
    if (syntax.is(declaration, "EnumMember")) return [this.#types.idOf(compiler.symbolAt(declaration.parent.name!)!)];
    // An alias stands for a generic class or interface only if that has arguments with no name.
    const aliased = syntax.is(declaration, "TypeAliasDeclaration") ? compiler.typeAt(declaration.type!) : undefined;
    if (aliased && compiler.shapeOf(aliased).kind === "named") return [this.#readAliased(aliased)];
    const isIntersection =
      syntax.is(declaration, "TypeAliasDeclaration") && syntax.is(syntax.unwrap(declaration.type!), "IntersectionType");
    const bindings = bindingsOf(declaration);
    return (isIntersection ? [...syntax.unwrap(declaration.type!).types!] : syntax.heritageOf(declaration)).flatMap(
      (node) => {
        const ref = this.#types.readNode(node, bindings);
        const shape = compiler.shapeOf(compiler.typeAt(node));
        // A mixin's result is an intersection, of which the named parts count.
        if (ref === UNNAMED && shape.kind === "intersection")
          return shape.members.map((member) => this.#types.read(member, bindings));
        return headOf(ref) === "&" ? argsOf(ref) : [ref];
      },
    );
  }
}
