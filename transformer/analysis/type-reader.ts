import { OWN, type TypeRef } from "../../runtime/descriptor.js";
import type { Alias, CheckerSymbol, CheckerType, Compiler, Shape } from "../compiler/compiler.js";
import type { Node } from "../compiler/syntax.js";
import type { Identities } from "../identity/identities.js";

/** What stands in for a type that has no name. */
export const UNNAMED = "?";

/** What the type parameters in reach stand for, by their declarations. */
export type Bindings = ReadonlyMap<Node, TypeRef>;

export const NO_BINDINGS: Bindings = new Map();

/** Deeper than any type that someone wrote out; a generic alias can expand for ever. */
const MAX_DEPTH = 40;

const BOUNDS: Readonly<Record<string, string>> = { [`${OWN}UpperBound`]: "#Extends", [`${OWN}LowerBound`]: "#Super" };

export function headOf(ref: TypeRef): string | number {
  return typeof ref === "object" ? ref[0] : ref;
}

export function argsOf(ref: TypeRef): TypeRef[] {
  return typeof ref === "object" ? ref.slice(1) : [];
}

export function isUnnamed(ref: TypeRef): boolean {
  return ref === UNNAMED || argsOf(ref).some(isUnnamed);
}

export function apply(id: string, args: readonly TypeRef[]): TypeRef {
  return args.length ? [id, ...args] : id;
}

/** A union or an intersection, in an order that does not depend on the compiler. */
export function combine(operator: "|" | "&", refs: readonly TypeRef[]): TypeRef {
  const members = new Map(
    refs.flatMap((ref) => (headOf(ref) === operator ? argsOf(ref) : [ref])).map((ref) => [JSON.stringify(ref), ref]),
  );
  if (operator === "|" && members.has('"true"') && members.has('"false"')) {
    members.delete('"true"');
    members.delete('"false"');
    members.set('"boolean"', "boolean");
  }
  const sorted = [...members.keys()].sort().map((key) => members.get(key)!);
  return sorted.length === 1 ? sorted[0] : [operator, ...sorted];
}

/** A declaration's own type parameters, by position. */
export function bindingsOf(declaration: Node, args?: readonly TypeRef[]): Bindings {
  return new Map(
    [...(declaration.typeParameters ?? [])].map((parameter, index) => [parameter, args?.[index] ?? index]),
  );
}

/** Turns the checker's types into `TypeRef`s. */
export class TypeReader {
  /** The symbol behind each id that was read. */
  readonly symbols: Map<string, CheckerSymbol> = new Map();
  readonly #compiler: Compiler;
  readonly #identities: Identities;
  readonly #reading: CheckerType[] = [];
  readonly #recursive: Set<CheckerType> = new Set();
  /** For the reading under way: aliases that the source names but the checker forgot, such as `z.infer<…>` ones. */
  readonly #written: Map<CheckerType, CheckerSymbol> = new Map();

  constructor(compiler: Compiler, identities: Identities) {
    this.#compiler = compiler;
    this.#identities = identities;
  }

  /** The declaration that gives a symbol its identity as a type. */
  declarationOf(symbol: CheckerSymbol | undefined): Node | undefined {
    const { syntax } = this.#compiler;
    const declarations = symbol ? this.#compiler.declarationsOf(symbol) : [];
    return (
      declarations.find((node) => syntax.isClass(node)) ??
      declarations.find((node) =>
        syntax.is(node, "InterfaceDeclaration", "TypeAliasDeclaration", "EnumDeclaration", "EnumMember"),
      )
    );
  }

  idOf(symbol: CheckerSymbol): string {
    const declaration = this.declarationOf(symbol);
    if (!declaration) return UNNAMED;
    const id = this.#identities.idOf(declaration);
    if (!this.symbols.has(id)) this.symbols.set(id, symbol);
    return id;
  }

  /** `written` is the annotation that the type came from, if there is one. */
  read(type: CheckerType, bindings: Bindings, written?: Node): TypeRef {
    const ref = this.#read(type, bindings);
    if (!written || !isUnnamed(ref)) return ref;
    this.#learnAliases(written, new Set());
    const retried = this.#read(type, bindings);
    this.#written.clear();
    return retried;
  }

  readNode(node: Node, bindings: Bindings): TypeRef {
    return this.read(this.#compiler.typeAt(node), bindings, node);
  }

  /** The type arguments that a reference gives, with the defaults of those that it leaves out. */
  readArguments(given: readonly Node[], declaration: Node, bindings: Bindings): TypeRef[] {
    const args: TypeRef[] = [];
    for (const [index, parameter] of [...(declaration.typeParameters ?? [])].entries()) {
      const fallback = this.#compiler.syntax.defaultOf(parameter);
      const node = given[index] ?? fallback;
      args.push(
        node ? this.#read(this.#compiler.typeAt(node), given[index] ? bindings : bindingsOf(declaration, args)) : "any",
      );
    }
    return args;
  }

  #learnAliases(root: Node, seen: Set<Node>): void {
    const compiler = this.#compiler;
    compiler.syntax.walk(root, (node) => {
      const name = compiler.syntax.referenceOf(node);
      const symbol = name && compiler.symbolAt(name);
      const alias = this.declarationOf(symbol);
      if (!alias || seen.has(alias) || !compiler.syntax.is(alias, "TypeAliasDeclaration")) return;
      // An alias of this alias was learnt first, and gives way.
      if (!alias.typeParameters) this.#written.set(compiler.declaredType(symbol!), symbol!);
      if (compiler.syntax.referenceOf(alias.type!) || alias.type!.types)
        this.#learnAliases(alias.type!, seen.add(alias));
    });
  }

  #read(type: CheckerType, bindings: Bindings): TypeRef {
    const compiler = this.#compiler;
    const shape = compiler.shapeOf(type);
    if (this.#reading.length > MAX_DEPTH) return UNNAMED;
    // A type that contains itself, as `type Json = string | Json[]` does, can only be written by its alias.
    if (this.#reading.includes(type) && compiler.aliasOf(type)) this.#recursive.add(type);
    this.#reading.push(type);
    try {
      let ref = this.#recursive.has(type) ? UNNAMED : this.#readShape(type, shape, bindings);
      if (this.#recursive.has(type)) ref = this.#named(compiler.aliasOf(type)!, bindings);
      const written = shape.kind !== "named" && isUnnamed(ref) && this.#written.get(type);
      return written ? this.idOf(written) : ref;
    } finally {
      this.#reading.pop();
    }
  }

  #named({ symbol, args }: Alias, bindings: Bindings): TypeRef {
    const id = this.idOf(symbol);
    // `Iterable` has more type parameters from TypeScript 5.6 on.
    const kept = /^(Async)?Iterable$/.test(id) ? args.slice(0, 1) : args;
    return apply(
      BOUNDS[id] ?? id,
      kept.map((arg) => this.#read(arg, bindings)),
    );
  }

  #readShape(type: CheckerType, shape: Shape, bindings: Bindings): TypeRef {
    switch (shape.kind) {
      case "intrinsic":
        return shape.name;
      case "literal":
        return typeof shape.value === "bigint" ? `${shape.value}n` : JSON.stringify(shape.value);
      case "enum":
        return this.idOf(shape.symbol);
      case "named":
        return this.#named(shape, bindings);
      case "tuple":
        return [
          shape.readonly ? "readonly[]" : "[]",
          ...shape.elements.map(({ type: element, marker }): TypeRef => {
            const ref = this.#read(element, bindings);
            return marker ? [marker, ref] : ref;
          }),
        ];
      case "parameter":
        return this.#readParameter(shape.symbol, bindings);
      case "union":
        return this.#readUnion(type, shape.members, bindings);
      case "intersection":
        return this.#readIntersection(type, shape.members, bindings);
      case "anonymous":
        return this.#readAlias(type, bindings) ?? this.#readUnionMember(type);
      case "unresolved":
        return UNNAMED;
    }
  }

  #readParameter(symbol: CheckerSymbol | undefined, bindings: Bindings): TypeRef {
    const compiler = this.#compiler;
    // The symbol of `this` is its class.
    if (this.declarationOf(symbol)) return this.#read(compiler.declaredType(symbol!), bindings);
    const declaration = symbol && compiler.declarationsOf(symbol).find((node) => bindings.has(node));
    return declaration ? bindings.get(declaration)! : UNNAMED;
  }

  #readUnion(type: CheckerType, members: readonly CheckerType[], bindings: Bindings): TypeRef {
    const refs = members.map((member) => this.#read(this.#wholeEnum(member, members) ?? member, bindings));
    // The alias stands for the members that have no name of their own.
    const alias = refs.includes(UNNAMED) ? this.#readAlias(type, bindings) : undefined;
    return combine(
      "|",
      refs.map((ref) => (ref === UNNAMED ? (alias ?? ref) : ref)),
    );
  }

  /** The checker spreads an enum into its members when it joins a union. */
  #wholeEnum(member: CheckerType, union: readonly CheckerType[]): CheckerType | undefined {
    const compiler = this.#compiler;
    const shape = compiler.shapeOf(member);
    const declaration = shape.kind === "enum" ? this.declarationOf(shape.symbol) : undefined;
    if (!compiler.syntax.is(declaration, "EnumMember")) return undefined;
    const whole = compiler.declaredType(compiler.symbolAt(declaration!.parent.name!)!);
    const wholeShape = compiler.shapeOf(whole);
    return wholeShape.kind === "enum" && wholeShape.members.every((other) => union.includes(other)) ? whole : undefined;
  }

  #readIntersection(type: CheckerType, members: readonly CheckerType[], bindings: Bindings): TypeRef {
    const compiler = this.#compiler;
    const anonymous = members.find(
      (member) => compiler.shapeOf(member).kind === "anonymous" && !compiler.aliasOf(member),
    );
    const refs = members.map((member) => (member === anonymous ? UNNAMED : this.#read(member, bindings)));
    const bound = refs.find((ref) => Object.values(BOUNDS).includes(headOf(ref) as string));
    if (bound) return bound;
    if (refs.length === 2 && refs.includes(`${OWN}Whole`) && refs.includes("number")) return `${OWN}Int`;
    if (!refs.some(isUnnamed)) return combine("&", refs);
    return this.#readAlias(type, bindings) ?? (anonymous ? this.#readUnionMember(anonymous) : UNNAMED);
  }

  #readAlias(type: CheckerType, bindings: Bindings): TypeRef | undefined {
    const alias = this.#compiler.aliasOf(type);
    return (
      alias &&
      this.#followAlias(
        alias.symbol,
        alias.args.map((arg) => this.#read(arg, bindings)),
      )
    );
  }

  /** `type Limits = Record<string, number>` is the same type as what it names. */
  #followAlias(symbol: CheckerSymbol, args: readonly TypeRef[]): TypeRef {
    const compiler = this.#compiler;
    const declaration = this.declarationOf(symbol);
    const reference = declaration?.type && compiler.syntax.unwrap(declaration.type);
    const name = reference && compiler.syntax.referenceOf(reference);
    const next = name && compiler.symbolAt(name);
    const nextDeclaration = this.declarationOf(next);
    if (compiler.syntax.is(nextDeclaration, "TypeAliasDeclaration")) {
      const nextArgs = this.readArguments(
        reference!.typeArguments ?? [],
        nextDeclaration!,
        bindingsOf(declaration!, args),
      );
      if (!nextArgs.some(isUnnamed)) return this.#followAlias(next!, nextArgs);
    }
    return apply(this.idOf(symbol), args);
  }

  /** An object type written in the union of an alias, such as a variable of that union is narrowed to. */
  #readUnionMember(type: CheckerType): TypeRef {
    const compiler = this.#compiler;
    const { syntax } = compiler;
    const shape = compiler.shapeOf(type);
    const [literal] = shape.kind === "anonymous" && shape.symbol ? compiler.declarationsOf(shape.symbol) : [];
    const holder =
      literal?.parent &&
      syntax.ancestor(literal.parent, (node) => !syntax.is(node, "UnionType", "IntersectionType", "ParenthesizedType"));
    if (!syntax.is(holder, "TypeAliasDeclaration") || holder!.typeParameters) return UNNAMED;
    return this.idOf(compiler.symbolAt(holder!.name!)!);
  }
}
