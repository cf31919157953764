import { OWN, type TypeRef } from "../../../runtime/descriptor.js";
import {
  declarationOfAnonymous,
  memoize,
  type Alias,
  type CheckerSymbol,
  type CheckerType,
  type Compiler,
  type Shape,
} from "../../compiler/compiler.js";
import type { Node } from "../../compiler/syntax.js";
import type { Identities } from "../../identity/identities.js";
import { NO_HINTS, Reach, type HintReader, type Hints } from "./hints.js";
import { LAZY, MAKER, SCOPED } from "./lifetime-refs.js";
import { makerFormOf, type MakerFault } from "./maker-form.js";
import {
  ARGUMENT,
  NO_BINDINGS,
  UNNAMED,
  apply,
  bindingsOf,
  combine,
  headOf,
  isUnnamed,
  type Bindings,
} from "./type-refs.js";
import { ValueTypes } from "./value-types.js";

/** More than any type that someone wrote out has. A computed type can expand for ever, in depth and in breadth. */
const MAX_DEPTH = 40;
const MAX_COMPOSITES = 1000;

const BOUNDS: Readonly<Record<string, string>> = { [`${OWN}UpperBound`]: "#Extends", [`${OWN}LowerBound`]: "#Super" };

/** The members of an intersection, with the two that `Secret` is made of as one. */
function withSecret(refs: readonly TypeRef[]): readonly TypeRef[] {
  if (!refs.includes(`${OWN}Concealed`)) return refs;
  return [...refs.filter((ref) => ref !== "string" && ref !== `${OWN}Concealed`), `${OWN}Secret`];
}

/** A class, as the checker and as the syntax tree have it. */
export interface DeclaredClass {
  readonly id: string;
  readonly symbol: CheckerSymbol;
  readonly declaration: Node;
}

/** A type to read, with what its type parameters stand for and the annotation that it came from. */
export interface Reading {
  readonly type: CheckerType;
  readonly bindings: Bindings;
  readonly written: Node | undefined;
}

/** The innermost part of a type that has no name. */
export interface Gap {
  readonly type: CheckerType;
  readonly makerFault?: MakerFault;
}

/** Turns the checker's types into `TypeRef`s. */
export class TypeReader {
  /** The symbol behind each id, as last read: two installs of one package give two symbols the same id. */
  readonly symbols: Map<string, CheckerSymbol> = new Map();
  readonly values: ValueTypes;
  readonly #compiler: Compiler;
  readonly #identities: Identities;
  readonly #hintReader: HintReader;
  /** The types with parts that the reading under way is inside, and how many such it has met. */
  readonly #open: CheckerType[] = [];
  #composites: number = 0;
  #hints: Hints = NO_HINTS;
  #reach: Reach = Reach.Declared;
  /** The first gap of the reading under way that no alias has covered. */
  #gap: Gap | undefined;

  constructor(compiler: Compiler, identities: Identities, hintReader: HintReader) {
    this.#hintReader = hintReader;
    this.#compiler = compiler;
    this.#identities = identities;
    this.values = new ValueTypes(compiler, identities);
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
    this.symbols.set(id, symbol);
    return id;
  }

  /** The class that a type which was read refers to, if it is one. */
  classOf(ref: TypeRef): DeclaredClass | undefined {
    const id = headOf(ref) as string;
    const symbol = this.symbols.get(id);
    const declaration = this.declarationOf(symbol);
    return this.#compiler.syntax.isClass(declaration) ? { id, symbol: symbol!, declaration: declaration! } : undefined;
  }

  /** `written` is the annotation that the type came from, if there is one. */
  read(type: CheckerType, bindings: Bindings, written?: Node): TypeRef {
    const gap = this.#gap;
    let ref = this.readDeclared(type, bindings, written);
    for (const reach of [Reach.Values, Reach.All]) {
      if (!isUnnamed(ref)) break;
      this.#gap = gap;
      ref = this.#readAgain(type, bindings, written, reach);
    }
    return ref;
  }

  /** As `read`, but only as far as `Reach.Declared`. */
  readDeclared(type: CheckerType, bindings: Bindings, written?: Node): TypeRef {
    const ref = this.#readAgain(type, bindings, undefined, Reach.Declared);
    return written && isUnnamed(ref) ? this.#readAgain(type, bindings, written, Reach.Declared) : ref;
  }

  /** Why a type that was read has no name. */
  gapIn({ type, bindings, written }: Reading): Gap | undefined {
    this.#gap = undefined;
    this.read(type, bindings, written);
    return this.#gap;
  }

  readNode(node: Node, bindings: Bindings): TypeRef {
    return this.read(this.#compiler.typeAt(node), bindings, node);
  }

  /** What the type parameters of the functions around a class stand for, in the type of one of its instances. */
  readOuterBindings(type: CheckerType, bindings: Bindings): Bindings {
    const compiler = this.#compiler;
    return new Map(
      compiler.outerArgumentsOf(type).flatMap(([parameter, argument]) => {
        const shape = compiler.shapeOf(parameter);
        const declarations = shape.kind === "parameter" && shape.symbol ? compiler.declarationsOf(shape.symbol) : [];
        return declarations.map((declaration): [Node, TypeRef] => [declaration, this.read(argument, bindings)]);
      }),
    );
  }

  /** A class's type, with the arguments that hold when nobody states any. */
  readOwnType(id: string, symbol: CheckerSymbol | undefined, declaration: Node): TypeRef {
    const compiler = this.#compiler;
    const args = this.#readArguments([], declaration, NO_BINDINGS).map((ref, index) => {
      if (!symbol || !isUnnamed(ref)) return ref;
      const fallback = compiler.typeAt(compiler.syntax.defaultOf(declaration.typeParameters![index])!);
      const named = this.read(fallback, NO_BINDINGS);
      return isUnnamed(named) ? (this.#nameAsDefault(symbol, index, fallback) ?? ref) : ref;
    });
    return apply(id, args);
  }

  /** The type arguments that a reference gives, with the defaults of those that it leaves out. */
  #readArguments(given: readonly Node[], declaration: Node, bindings: Bindings): TypeRef[] {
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

  #readAgain(type: CheckerType, bindings: Bindings, written: Node | undefined, reach: Reach): TypeRef {
    const [hints, reachOutside] = [this.#hints, this.#reach];
    if (written) this.#hints = this.#hintReader.read(written, hints, reach);
    this.#reach = reach;
    try {
      return this.#read(type, bindings);
    } finally {
      this.#hints = hints;
      this.#reach = reachOutside;
    }
  }

  /** The declaration that a node refers to. */
  #declarationAt(node: Node): Node | undefined {
    const name = this.#compiler.syntax.referenceOf(node);
    return name && this.declarationOf(this.#compiler.symbolAt(name));
  }

  /**
   * The aliases and the defaults of type parameters that are met in spelling out one such. What is inside an object,
   * function or conditional type is never spelt out.
   */
  readonly #mentionsOf: (declaration: Node) => readonly Node[] = memoize((declaration: Node) => {
    const { syntax } = this.#compiler;
    const found: Node[] = [];
    syntax.walk(syntax.defaultOf(declaration) ?? declaration.type!, (node) => {
      const target = this.#declarationAt(node);
      const omitted = [...(target?.typeParameters ?? [])].slice(node.typeArguments?.length ?? 0);
      found.push(...omitted.filter((parameter) => syntax.defaultOf(parameter)));
      if (syntax.is(target, "TypeAliasDeclaration")) found.push(target!);
      return !node.members && !node.parameters && !("checkType" in node && node.checkType);
    });
    return found;
  });

  /** A type that contains itself, as `type Json = string | Json[]` does, can only be written by its alias. */
  readonly #containsItself: (alias: Node) => boolean = memoize((alias: Node) => {
    const reached = new Set(this.#mentionsOf(alias));
    for (const next of reached) this.#mentionsOf(next).forEach((inner) => reached.add(inner));
    return reached.has(alias);
  });

  /** Whether an alias is, or is just another name for, one that contains itself. */
  #isRecursive(alias: Node | undefined): boolean {
    const { syntax } = this.#compiler;
    if (!syntax.is(alias, "TypeAliasDeclaration")) return false;
    return this.#containsItself(alias!) || this.#isRecursive(this.#declarationAt(syntax.unwrap(alias!.type!)));
  }

  #read(type: CheckerType, bindings: Bindings): TypeRef {
    const gap = this.#gap;
    // A part that has a name within a lesser reach keeps it, whatever type it is a part of.
    const declared = this.#reach ? this.#readAgain(type, bindings, undefined, this.#reach - 1) : UNNAMED;
    this.#gap = gap;
    if (!isUnnamed(declared)) return declared;
    const shape = this.#compiler.shapeOf(type);
    const hasParts =
      shape.kind === "named" ? shape.args.length : /^(union|intersection|tuple|anonymous)$/.test(shape.kind);
    const ref = hasParts ? this.#readComposite(type, shape, bindings) : this.#readShape(type, shape, bindings);
    const result = isUnnamed(ref) ? (this.#nameOfWhole(type, shape) ?? ref) : ref;
    this.#gap = isUnnamed(result) ? (this.#gap ?? { type }) : gap;
    return result;
  }

  /** A name for a type that cannot be spelt out. */
  #nameOfWhole(type: CheckerType, shape: Shape): string | undefined {
    const alias = this.#hints.aliases.get(type);
    if (alias && (shape.kind !== "named" || this.#reach)) return this.idOf(alias);
    if (shape.kind === "unresolved" || shape.kind === "parameter") return undefined;
    const result = this.#hintReader.resultIdOf(type, shape.kind === "named", this.#hints, this.#reach);
    if (result || !this.#reach) return result;
    const value = this.#hints.values.get(type);
    return (value && this.values.idOfSymbol(value)) ?? this.values.idOfType(type);
  }

  #readComposite(type: CheckerType, shape: Shape, bindings: Bindings): TypeRef {
    if (!this.#open.length) this.#composites = 0;
    if (++this.#composites > MAX_COMPOSITES || this.#open.length > MAX_DEPTH) return UNNAMED;
    const alias = this.declarationOf(this.#compiler.aliasOf(type)?.symbol);
    // Only the checker sees a type come round again through `typeof` or a conditional type.
    const isRecursive = alias && (this.#open.includes(type) || this.#isRecursive(alias));
    this.#open.push(type);
    try {
      return isRecursive ? this.#readAlias(type, bindings)! : this.#readShape(type, shape, bindings);
    } finally {
      this.#open.pop();
    }
  }

  #named({ symbol, args }: Alias, bindings: Bindings): TypeRef {
    const id = this.idOf(symbol);
    // `Iterable` has more type parameters from TypeScript 5.6 on.
    const kept = /^(Async)?Iterable$/.test(id) ? args.slice(0, 1) : args;
    return apply(BOUNDS[id] ?? id, this.#readTypeArguments({ symbol, args: kept }, bindings));
  }

  #readTypeArguments({ symbol, args }: Alias, bindings: Bindings): TypeRef[] {
    return args.map((arg, index) => {
      const gap = this.#gap;
      const ref = this.#read(arg, bindings);
      const asDefault = isUnnamed(ref) && this.#reach === Reach.All && this.#nameAsDefault(symbol, index, arg);
      if (asDefault) this.#gap = gap;
      return asDefault || ref;
    });
  }

  /** A type argument that is its parameter's default needs no name of its own. */
  #nameAsDefault(generic: CheckerSymbol, index: number, arg: CheckerType): string | undefined {
    const compiler = this.#compiler;
    const literal = declarationOfAnonymous(compiler, arg);
    const isDefault = compiler.declarationsOf(generic).some(({ typeParameters }) => {
      const fallback = typeParameters?.[index] && compiler.syntax.defaultOf(typeParameters[index]);
      // One that mentions an earlier parameter is another type at each use.
      return fallback && (fallback === literal || compiler.typeAt(fallback) === arg);
    });
    if (!isDefault) return undefined;
    return this.#isEmptyLiteral(arg) ? "{}" : `${this.idOf(generic).replace("#", "/")}@${index}#default`;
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

  #isEmptyLiteral(type: CheckerType): boolean {
    const compiler = this.#compiler;
    const shape = compiler.shapeOf(type);
    return shape.kind === "anonymous" && !!shape.symbol && !compiler.aliasOf(type) && compiler.show(type) === "{}";
  }

  #readIntersection(type: CheckerType, members: readonly CheckerType[], bindings: Bindings): TypeRef {
    const compiler = this.#compiler;
    // `{}` adds nothing to `NonNullable<T>`, nor to the `string & {}` that keeps a union of literals open.
    const empty = members.length === 2 ? members.findIndex((member) => this.#isEmptyLiteral(member)) : -1;
    if (empty >= 0) return this.#read(members[1 - empty], bindings);
    const deferred = this.#markOf(members, "UpperBound", "LowerBound")
      ? undefined
      : this.#readDeferred(members, bindings);
    if (deferred) return deferred;
    const anonymous = members.find(
      (member) => compiler.shapeOf(member).kind === "anonymous" && !compiler.aliasOf(member),
    );
    const refs = members.map((member) => (member === anonymous ? UNNAMED : this.#read(member, bindings)));
    const bound = refs.find((ref) => Object.values(BOUNDS).includes(headOf(ref) as string));
    if (bound) return bound;
    if (refs.length === 2 && refs.includes(`${OWN}Whole`) && refs.includes("number")) return `${OWN}Int`;
    if (!refs.some(isUnnamed)) return combine("&", withSecret(refs.filter((ref) => ref !== SCOPED)));
    return this.#readAlias(type, bindings) ?? (anonymous ? this.#readUnionMember(anonymous) : UNNAMED);
  }

  /** The type argument of the member of an intersection that is one of our marking interfaces. */
  #markOf(members: readonly CheckerType[], ...names: readonly string[]): CheckerType | undefined {
    for (const shape of members.map(this.#compiler.shapeOf)) {
      if (shape.kind === "named" && names.some((name) => this.idOf(shape.symbol) === OWN + name)) return shape.args[0];
    }
    return undefined;
  }

  #readDeferred(members: readonly CheckerType[], bindings: Bindings): TypeRef | undefined {
    const target = this.#markOf(members, "Defers");
    if (target) return [LAZY, this.#read(target, bindings)];
    const made = this.#markOf(members, "Makes");
    return made && this.#readMaker(made, bindings);
  }

  #readMaker(made: CheckerType, bindings: Bindings): TypeRef {
    const compiler = this.#compiler;
    const form = makerFormOf(compiler, made);
    if (typeof form === "string") {
      this.#gap ??= { type: made, makerFault: form };
      return [MAKER, UNNAMED];
    }
    const { signature, parameters } = form;
    const result = this.read(signature.returnType(), bindings, signature.declaration!.type);
    const args = signature.parameterTypes().map((type, index): TypeRef => {
      const present = compiler.shapeOf(type).kind === "union" ? compiler.nonNullable(type) : type;
      const name = JSON.stringify(compiler.syntax.nameOf(parameters[index]));
      return [ARGUMENT, name, this.read(present, bindings, parameters[index].type)];
    });
    return [MAKER, result, ...args];
  }

  #readAlias(type: CheckerType, bindings: Bindings): TypeRef | undefined {
    const alias = this.#compiler.aliasOf(type);
    return alias && this.#followAlias(alias.symbol, this.#readTypeArguments(alias, bindings));
  }

  /** `type Limits = Record<string, number>` is the same type as what it names. */
  #followAlias(symbol: CheckerSymbol, args: readonly TypeRef[]): TypeRef {
    const compiler = this.#compiler;
    const declaration = this.declarationOf(symbol);
    const reference = declaration?.type && compiler.syntax.unwrap(declaration.type);
    const name = reference && compiler.syntax.referenceOf(reference);
    const next = name && compiler.symbolAt(name);
    const nextDeclaration = this.declarationOf(next);
    if (compiler.syntax.is(nextDeclaration, "TypeAliasDeclaration") && !this.#containsItself(declaration!)) {
      const nextArgs = this.#readArguments(
        reference!.typeArguments ?? [],
        nextDeclaration!,
        bindingsOf(declaration!, args),
      );
      if (!nextArgs.some(isUnnamed)) return this.#followAlias(next!, nextArgs);
    }
    const id = this.idOf(symbol);
    // `Readonly<X>` is a view of an `X`, as `Object.freeze` returns, and each is assignable to the other.
    return id === "Readonly" && args.length === 1 ? args[0] : apply(id, args);
  }

  /** An object type written in the union of an alias, such as a variable of that union is narrowed to. */
  #readUnionMember(type: CheckerType): TypeRef {
    const compiler = this.#compiler;
    const { syntax } = compiler;
    const literal = declarationOfAnonymous(compiler, type);
    const holder =
      literal?.parent &&
      syntax.ancestor(literal.parent, (node) => !syntax.is(node, "UnionType", "IntersectionType", "ParenthesizedType"));
    if (!syntax.is(holder, "TypeAliasDeclaration") || holder!.typeParameters) return UNNAMED;
    return this.idOf(compiler.symbolAt(holder!.name!)!);
  }
}
