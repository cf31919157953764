import { ANY_ALIAS } from "../../../runtime/descriptor.js";
import {
  declarationOfAnonymous,
  memoize,
  type CheckerSymbol,
  type CheckerType,
  type Compiler,
  type Signature,
} from "../../compiler/compiler.js";
import type { Node } from "../../compiler/syntax.js";
import type { Identities } from "../../identity/identities.js";
import { declarationsAt } from "./annotations.js";
import type { MarkerReader } from "./markers.js";
import { asTopFunction, topFunctionAround, topFunctionAt, type TopFunction } from "./top-functions.js";

/** Whether it is `any`, or what stands for a type that the checker could not work out. */
export function isAny(compiler: Compiler, type: CheckerType): boolean {
  const shape = compiler.shapeOf(type);
  return shape.kind === "unresolved" || (shape.kind === "intrinsic" && shape.name === "any");
}

/**
 * Names what a function returns after that function. The checker does not remember that a type was written as
 * `ReturnType<typeof makeUsers>`, so this finds each `typeof` of a function in an annotation, and compares the types.
 */
export class FunctionResults {
  readonly #compiler: Compiler;
  readonly #identities: Identities;
  readonly #markers: MarkerReader;
  readonly #byId: Map<string, TopFunction> = new Map();

  constructor(compiler: Compiler, identities: Identities, markers: MarkerReader) {
    this.#compiler = compiler;
    this.#identities = identities;
    this.#markers = markers;
  }

  /** Whether it has a marker. Those of an observer and a builder need a class, and do not count. */
  isProducer({ node }: TopFunction): boolean {
    const holders = [...this.#compiler.syntax.parametersOf(node), node];
    const markers = holders.flatMap((holder) => this.#markers.markingOf(holder).markers);
    return markers.some(({ name }) => name !== "Observes" && name !== "Builder");
  }

  idOf(found: TopFunction): string {
    const id = this.#identities.idOfResult(found.declaration);
    this.#byId.set(id, found).set(ANY_ALIAS + id, found);
    return id;
  }

  /** `id` must have come from `idOf`. */
  withId(id: string): TopFunction | undefined {
    return this.#byId.get(id);
  }

  /** The type of a `const` says what it returns, unless the function does. */
  signatureOf(found: TopFunction): Signature {
    return this.#signatureOf(found.declaration);
  }

  /** Awaited, and without `null` and `undefined`. */
  typeOf(found: TopFunction): CheckerType {
    return this.#typeOf(found.declaration);
  }

  /** Whether the type is its result. `Awaited` and `NonNullable` make another union or intersection of the same members. */
  returns(found: TopFunction, type: CheckerType): boolean {
    const result = this.typeOf(found);
    if (result === type) return true;
    const [one, other] = [result, type].map(this.#compiler.shapeOf);
    const isComposite = one.kind === "union" || one.kind === "intersection";
    if (!isComposite || other.kind !== one.kind) return false;
    return one.members.length === other.members.length && one.members.every((each) => other.members.includes(each));
  }

  /** Whether the checker has given up on its type, as it does where the types of functions depend on each other. */
  isLost(found: TopFunction): boolean {
    const compiler = this.#compiler;
    const { declaration, node } = found;
    const inferred = [
      ...(node.type ? [] : [this.typeOf(found)]),
      ...(declaration.initializer && !declaration.type ? [compiler.typeAt(declaration)] : []),
    ];
    return inferred.some((type) => isAny(compiler, type));
  }

  /** The functions that an annotation mentions with `typeof`, also through aliases and members. A name mentions its own. */
  readonly mentionedIn: (written: Node) => readonly TopFunction[] = memoize((written: Node) => {
    const compiler = this.#compiler;
    const { syntax } = compiler;
    const found: TopFunction[] = [];
    const annotations = new Set([written]);
    for (const annotation of annotations) {
      syntax.walk(annotation, (node) => {
        const queried = node === written && syntax.is(node, "Identifier") ? node : syntax.queriedBy(node);
        const symbol = queried ? compiler.symbolAt(queried) : this.#memberAt(node);
        const mentioned = symbol && this.#functionOf(symbol);
        if (mentioned) found.push(mentioned);
        const next = this.annotationBehind(node) ?? this.#aliasedBy(node);
        if (next) annotations.add(next);
        return !node.members;
      });
    }
    return found;
  });

  /** Those of `mentionedIn` that are producers. */
  producersIn(written: Node | undefined): TopFunction[] {
    return written && this.#markers.areInUse() ? this.mentionedIn(written).filter((each) => this.isProducer(each)) : [];
  }

  /** For `Dependencies["users"]`, the annotation of that member. */
  annotationBehind(node: Node): Node | undefined {
    const symbol = this.#memberAt(node);
    return symbol && this.#compiler.declarationsOf(symbol).find((each) => this.#compiler.syntax.isProperty(each))?.type;
  }

  /** The function that an expression calls, if the type of the call is that function's own and comes from no argument. */
  calledBy(expression: Node): TopFunction | undefined {
    const compiler = this.#compiler;
    const { syntax } = compiler;
    const node = syntax.unwrap(expression);
    const call = syntax.is(node, "AwaitExpression") ? node.expression! : node;
    const callee = syntax.is(call, "CallExpression") ? compiler.signatureOfCall(call)?.declaration : undefined;
    return callee && !callee.typeParameters ? asTopFunction(syntax, callee) : undefined;
  }

  /** The function whose result an alias is. */
  behindAlias(alias: Node | undefined): TopFunction | undefined {
    const compiler = this.#compiler;
    if (!compiler.syntax.is(alias, "TypeAliasDeclaration") || alias!.typeParameters) return undefined;
    const isResult = (found: TopFunction): boolean =>
      this.returns(found, compiler.nonNullable(compiler.typeAt(alias!.type!)));
    return this.mentionedIn(alias!.type!).find(isResult);
  }

  /** The producer in which an anonymous type is written, if that returns it. */
  originOf(type: CheckerType): TopFunction | undefined {
    const compiler = this.#compiler;
    const literal = declarationOfAnonymous(compiler, type);
    const found = literal && topFunctionAround(compiler.syntax, literal);
    return found && this.isProducer(found) && this.typeOf(found) === type ? found : undefined;
  }

  readonly #signatureOf: (declaration: Node) => Signature = memoize((declaration: Node) => {
    const compiler = this.#compiler;
    const { node } = topFunctionAt(compiler.syntax, declaration)!;
    const isTyped = !node.type && declaration.initializer && declaration.type;
    const [stated] = isTyped ? compiler.signaturesOf(compiler.typeAt(declaration.type!), "call") : [];
    return stated ?? compiler.signatureOfDeclaration(node)!;
  });

  readonly #typeOf: (declaration: Node) => CheckerType = memoize((declaration: Node) => {
    const compiler = this.#compiler;
    const type = compiler.awaited(this.#signatureOf(declaration).returnType());
    return compiler.shapeOf(type).kind === "union" ? compiler.nonNullable(type) : type;
  });

  #memberAt(node: Node): CheckerSymbol | undefined {
    const compiler = this.#compiler;
    const key = node.indexType?.literal;
    if (!compiler.syntax.is(key, "StringLiteral")) return undefined;
    return compiler.propertyOf(compiler.typeAt(node.objectType!), key!.text!);
  }

  /** The aliases of other packages are many and large, and mention no producer. */
  #aliasedBy(reference: Node): Node | undefined {
    const [alias] = declarationsAt(this.#compiler, reference);
    const isAlias = this.#compiler.syntax.is(alias, "TypeAliasDeclaration");
    return isAlias && this.#identities.mayHaveDescriptors(alias.getSourceFile().fileName) ? alias.type : undefined;
  }

  /** A variable or a property may hold a function that is declared elsewhere. */
  readonly #functionOf: (symbol: CheckerSymbol) => TopFunction | undefined = memoize((symbol: CheckerSymbol) => {
    const compiler = this.#compiler;
    const { syntax } = compiler;
    const declarations = compiler.declarationsOf(symbol);
    const [own] = declarations.flatMap((declaration) => topFunctionAt(syntax, declaration) ?? []);
    if (own || declarations.some((declaration) => syntax.isTypeDeclaration(declaration))) return own;
    const held = compiler.signaturesOf(compiler.typeOfValue(symbol), "call")[0]?.declaration;
    return held && asTopFunction(syntax, held);
  });
}
