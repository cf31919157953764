/** The kinds of node that the analysis tells apart. Each compiler numbers them differently, under the same names. */
const KINDS = [
  "AbstractKeyword",
  "ArrowFunction",
  "AsExpression",
  "AwaitExpression",
  "BindingElement",
  "CallExpression",
  "ClassDeclaration",
  "ClassExpression",
  "ClassStaticBlockDeclaration",
  "ConditionalExpression",
  "Constructor",
  "DeclareKeyword",
  "Decorator",
  "DefaultKeyword",
  "ElementAccessExpression",
  "EnumDeclaration",
  "EnumMember",
  "ExportAssignment",
  "ExportDeclaration",
  "ExportKeyword",
  "ExpressionStatement",
  "ExpressionWithTypeArguments",
  "ExtendsKeyword",
  "ExternalModuleReference",
  "FunctionDeclaration",
  "FunctionExpression",
  "FunctionType",
  "GetAccessor",
  "Identifier",
  "ImportDeclaration",
  "ImportEqualsDeclaration",
  "ImportKeyword",
  "ImportType",
  "InKeyword",
  "InterfaceDeclaration",
  "IntersectionType",
  "LiteralType",
  "MappedType",
  "MethodDeclaration",
  "ModuleBlock",
  "ModuleDeclaration",
  "NamespaceExport",
  "NamespaceExportDeclaration",
  "NamespaceImport",
  "NeverKeyword",
  "NewExpression",
  "NoSubstitutionTemplateLiteral",
  "NonNullExpression",
  "NullKeyword",
  "NumericLiteral",
  "ObjectBindingPattern",
  "OutKeyword",
  "Parameter",
  "ParenthesizedExpression",
  "ParenthesizedType",
  "PrivateIdentifier",
  "PrivateKeyword",
  "PropertyAccessExpression",
  "PropertyDeclaration",
  "PropertySignature",
  "ProtectedKeyword",
  "QualifiedName",
  "ReturnStatement",
  "SatisfiesExpression",
  "SetAccessor",
  "ShorthandPropertyAssignment",
  "SourceFile",
  "SpreadElement",
  "StaticKeyword",
  "StringKeyword",
  "StringLiteral",
  "SuperKeyword",
  "TypeAliasDeclaration",
  "TypeAssertionExpression",
  "TypeLiteral",
  "TypeParameter",
  "TypeQuery",
  "TypeReference",
  "UndefinedKeyword",
  "UnionType",
  "VariableDeclaration",
  "YieldExpression",
] as const;

export type Kind = (typeof KINDS)[number] | "Other";

export type NodeList = readonly Node[] & { readonly pos: number };

/** The fields that the syntax trees of TypeScript 5, 6 and 7 have in common. Which exist depends on the kind. */
export interface Node {
  readonly kind: number;
  readonly pos: number;
  readonly end: number;
  readonly parent: Node;
  getStart(): number;
  getSourceFile(): SourceFile;
  forEachChild(visit: (child: Node) => void): void;

  readonly argument?: Node;
  readonly argumentExpression?: Node;
  readonly arguments?: NodeList;
  readonly body?: Node;
  readonly declarationList?: { readonly declarations: NodeList };
  /** The default of a type parameter is `default` before TypeScript 7 and `defaultType` from it. */
  readonly default?: Node;
  readonly defaultType?: Node;
  readonly dotDotDotToken?: Node;
  readonly elements?: NodeList;
  readonly exportClause?: Node;
  readonly exprName?: Node;
  readonly expression?: Node;
  readonly heritageClauses?: NodeList;
  readonly importClause?: Node;
  readonly indexType?: Node;
  readonly initializer?: Node;
  readonly isExportEquals?: boolean;
  readonly isTypeOf?: boolean;
  readonly isTypeOnly?: boolean;
  readonly left?: Node;
  readonly literal?: Node;
  readonly members?: NodeList;
  readonly modifiers?: NodeList;
  readonly moduleReference?: Node;
  readonly moduleSpecifier?: Node;
  readonly name?: Node;
  readonly namedBindings?: Node;
  readonly objectType?: Node;
  readonly parameters?: NodeList;
  readonly propertyName?: Node;
  readonly qualifier?: Node;
  readonly questionToken?: Node;
  readonly right?: Node;
  readonly statements?: NodeList;
  readonly text?: string;
  readonly token?: number;
  readonly type?: Node;
  readonly typeArguments?: NodeList;
  readonly typeName?: Node;
  readonly typeParameters?: NodeList;
  readonly types?: NodeList;
  readonly whenFalse?: Node;
  readonly whenTrue?: Node;
}

export interface SourceFile extends Node {
  /** Absolute, with forward slashes. */
  readonly fileName: string;
  readonly text: string;
  readonly isDeclarationFile: boolean;
  readonly statements: NodeList;
  getLineAndCharacterOfPosition(position: number): { line: number; character: number };
}

const FUNCTIONS: readonly Kind[] = [
  "ArrowFunction",
  "Constructor",
  "FunctionDeclaration",
  "FunctionExpression",
  "GetAccessor",
  "MethodDeclaration",
  "SetAccessor",
];

/** Questions about nodes that need no checker. */
export class Syntax {
  readonly #kinds: ReadonlyMap<unknown, Kind>;

  constructor(syntaxKind: Readonly<Record<string, unknown>>) {
    this.#kinds = new Map(KINDS.map((kind) => [syntaxKind[kind], kind]));
  }

  kind(node: Pick<Node, "kind"> | undefined): Kind {
    return (node && this.#kinds.get(node.kind)) ?? "Other";
  }

  is(node: Node | undefined, ...kinds: readonly Kind[]): boolean {
    return kinds.includes(this.kind(node));
  }

  isClass(node: Node | undefined): boolean {
    return this.is(node, "ClassDeclaration", "ClassExpression");
  }

  isTypeDeclaration(node: Node): boolean {
    return this.isClass(node) || this.is(node, "InterfaceDeclaration", "TypeAliasDeclaration", "EnumDeclaration");
  }

  isFunction(node: Node): boolean {
    return FUNCTIONS.includes(this.kind(node));
  }

  isProperty(node: Node | undefined): boolean {
    return this.is(node, "PropertySignature", "PropertyDeclaration");
  }

  /** The index of the first statement that is no directive, as `"use client"` is. */
  firstAfterDirectives(statements: readonly Node[]): number {
    return statements.findIndex(
      (node) => !(this.is(node, "ExpressionStatement") && this.is(node.expression, "StringLiteral")),
    );
  }

  /** `value as T`, `value satisfies T` or `<T>value`. */
  isAssertion(node: Node | undefined): boolean {
    return this.is(node, "AsExpression", "SatisfiesExpression", "TypeAssertionExpression");
  }

  has(node: Node, modifier: Kind): boolean {
    return node.modifiers?.some((candidate) => this.kind(candidate) === modifier) ?? false;
  }

  isPublic(member: Node): boolean {
    return (
      !this.has(member, "PrivateKeyword") &&
      !this.has(member, "ProtectedKeyword") &&
      !this.is(member.name, "PrivateIdentifier")
    );
  }

  /** Whether the node only declares something that exists elsewhere. */
  isAmbient(node: Node): boolean {
    return (
      node.getSourceFile().isDeclarationFile ||
      this.ancestor(node, (step) => this.has(step, "DeclareKeyword")) !== undefined
    );
  }

  /** The nearest node that passes the test, from `node` itself outwards. */
  ancestor(node: Node, test: (step: Node) => boolean): Node | undefined {
    for (let step: Node | undefined = node; step; step = step.parent) if (test(step)) return step;
    return undefined;
  }

  /** A declaration's name, unless it is computed or a pattern. */
  nameOf({ name }: Pick<Node, "name">): string | undefined {
    return this.is(
      name,
      "Identifier",
      "StringLiteral",
      "NumericLiteral",
      "NoSubstitutionTemplateLiteral",
      "PrivateIdentifier",
    )
      ? name!.text
      : undefined;
  }

  /** The parts of `a.b.c`, as a type or as an expression. It is empty for anything else. */
  pathOf(node: Node | undefined): Node[] {
    if (this.is(node, "Identifier")) return [node!];
    if (!this.is(node, "QualifiedName", "PropertyAccessExpression")) return [];
    const head = this.pathOf(node!.left ?? node!.expression);
    return head.length ? [...head, (node!.right ?? node!.name)!] : [];
  }

  /** The name in a reference to a type, in an annotation or a heritage clause. */
  referenceOf(node: Node): Node | undefined {
    if (this.is(node, "TypeReference")) return node.typeName;
    if (this.is(node, "ImportType")) return node.qualifier;
    return this.is(node, "ExpressionWithTypeArguments") ? node.expression : undefined;
  }

  /** The name after `typeof`, in a type. */
  queriedBy(node: Node): Node | undefined {
    if (this.is(node, "TypeQuery")) return node.exprName;
    return this.is(node, "ImportType") && node.isTypeOf ? node.qualifier : undefined;
  }

  heritageOf(declaration: Node): Node[] {
    return [...(declaration.heritageClauses ?? [])].flatMap((clause) => [...clause.types!]);
  }

  /** The `extends` entry of a class. */
  baseOf(declaration: Node): Node | undefined {
    return declaration.heritageClauses?.find((clause) => this.kind({ kind: clause.token! }) === "ExtendsKeyword")
      ?.types![0];
  }

  /** The constructor with the body, or in an ambient class the first. */
  constructorOf(declaration: Node): Node | undefined {
    const overloads = declaration.members!.filter((member) => this.is(member, "Constructor"));
    return overloads.find((overload) => overload.body) ?? overloads[0];
  }

  /** Whether a constructor or a method is only the signature of an overload, whose implementation follows. */
  isOverload(member: Node): boolean {
    const hasNoBody = this.is(member, "Constructor", "MethodDeclaration") && !member.body;
    return hasNoBody && !this.has(member, "AbstractKeyword") && !this.isAmbient(member);
  }

  /** Without the `this` parameter. */
  parametersOf(declaration: Node): Node[] {
    return [...(declaration.parameters ?? [])].filter((parameter) => this.nameOf(parameter) !== "this");
  }

  defaultOf(typeParameter: Node): Node | undefined {
    return typeParameter.default ?? typeParameter.defaultType;
  }

  isOptional(parameter: Node): boolean {
    return !!(parameter.questionToken ?? parameter.initializer ?? parameter.dotDotDotToken);
  }

  /** Whether a parameter is written as `{ a, b }`. */
  isDestructured(parameter: Node): boolean {
    return this.is(parameter.name, "ObjectBindingPattern") && !parameter.dotDotDotToken;
  }

  /** As `unwrap`, and through `as` and its kin. */
  withoutAssertions(node: Node): Node {
    const inner = this.unwrap(node);
    return this.isAssertion(inner) ? this.withoutAssertions(inner.expression!) : inner;
  }

  unwrap(node: Node): Node {
    return this.is(node, "ParenthesizedType", "ParenthesizedExpression")
      ? this.unwrap((node.type ?? node.expression)!)
      : node;
  }

  /** Visits `root` and all below it in source order, but not below a node for which `visit` returns false. */
  walk(root: Node, visit: (node: Node) => boolean | void): void {
    // Its own stack, because a long chain of operators nests deeper than the call stack allows.
    const stack: Node[] = [root];
    const push = (child: Node): void => void stack.push(child);
    while (stack.length) {
      const node = stack.pop()!;
      if (visit(node) === false) continue;
      const first = stack.length;
      node.forEachChild(push);
      for (let low = first, high = stack.length - 1; low < high; low++, high--) {
        const swapped = stack[low];
        stack[low] = stack[high];
        stack[high] = swapped;
      }
    }
  }
}
