import type * as Ast from "typescript-7/ast";
import type * as Sync from "typescript-7/sync";
import {
  memoize,
  type CheckerSymbol,
  type CheckerType,
  type Compiler,
  type Layout,
  type Signature,
} from "./compiler.js";
import { shapeOf, type TypeParts } from "./shapes.js";
import { Syntax, type Node } from "./syntax.js";

/** The modules `typescript/sync` and `typescript/ast` of TypeScript 7. */
export interface NativeTypeScript {
  readonly sync: typeof Sync;
  readonly ast: typeof Ast;
}

const theirNode = (node: Node): Ast.Node => node as unknown as Ast.Node;
const theirType = (type: CheckerType): Sync.Type => type as unknown as Sync.Type;
const theirSymbol = (symbol: CheckerSymbol): Sync.Symbol => symbol as unknown as Sync.Symbol;
const ours = <T>(value: unknown): T => value as T;

function typeParts({ TypeFlags, ObjectFlags, ElementFlags }: typeof Sync, checker: Sync.Checker): TypeParts<Sync.Type> {
  return {
    TypeFlags,
    ObjectFlags,
    ElementFlags,
    symbol: (type) => type.getSymbol(),
    members: (type) => (type as Sync.UnionType).getTypes(),
    literal: (type) => (type as Sync.LiteralType).value,
    isError: (type) => type.isErrorType(),
    args(type) {
      const target = (type as Sync.TypeReference).getTarget();
      const count = target.isTupleTypeTarget() ? target.elementFlags.length : target.getLocalTypeParameters().length;
      if (!count) return [];
      const outer = target.isTupleTypeTarget() ? 0 : (target as Sync.GenericType).getOuterTypeParameters().length;
      return checker.getTypeArguments(type as Sync.TypeReference).slice(outer, outer + count);
    },
    target: (type) => (type as Sync.TypeReference).getTarget(),
  };
}

/** The compiler interface over a project of TypeScript 7. Each question is a round trip, so that answers are kept. */
export function nativeCompiler(
  { sync, ast }: NativeTypeScript,
  api: Sync.API,
  project: Sync.Project,
  layout: Layout,
): Compiler {
  const { checker, program } = project;
  const options = program.getCompilerOptions();
  const parts = typeParts(sync, checker);
  const symbols = new Map<Node, Sync.Symbol | undefined>();
  const types = new Map<Node, CheckerType>();
  const symbolAt = memoize((node: Node) => checker.getSymbolAtLocation(theirNode(node)), symbols);
  const aliased = new Map<Sync.Symbol, Sync.Symbol>();
  const follow = memoize((alias: Sync.Symbol) => checker.getAliasedSymbol(alias), aliased);
  const isAlias = (symbol: Sync.Symbol | undefined): symbol is Sync.Symbol =>
    !!symbol && (symbol.flags & sync.SymbolFlags.Alias) !== 0;
  const resolved = (symbol: Sync.Symbol | undefined): CheckerSymbol | undefined =>
    ours(isAlias(symbol) ? follow(symbol) : symbol);
  const signature = (of: Sync.Signature): Signature => ({
    declaration: ours(of.declaration?.resolve(project)),
    parameterTypes: () => ours(of.getParameters().map((parameter) => checker.getTypeOfSymbol(parameter))),
    returnType: () => ours(of.getReturnType()),
  });

  return {
    syntax: new Syntax(ast.SyntaxKind),
    ...layout,
    strictNullChecks: options.strictNullChecks ?? options.strict ?? true,
    filesRead: [],

    fileNames: () => program.getSourceFileNames(),
    sourceFile: (fileName) => ours(program.getSourceFile(fileName)),
    parse(fileName, text) {
      // The tree is decoded on this side, and outlives the compiler's copy.
      const lease = api.createSourceFile(fileName, text);
      lease.dispose();
      return ours(lease.sourceFile);
    },
    isModule: (file) => !!ours<Ast.SourceFile>(file).externalModuleIndicator || /\.[cm]?jsx?$/.test(file.fileName),

    prepare(symbolsAt, typesAt) {
      const found = symbolsAt.length ? checker.getSymbolAtLocation(symbolsAt.map(theirNode)) : [];
      found.forEach((symbol, index) => symbols.set(symbolsAt[index], symbol));
      const aliases = [...new Set(found)].filter(isAlias).filter((alias) => !aliased.has(alias));
      if (aliases.length)
        api
          .batch(...aliases.map((alias) => checker.getAliasedSymbol.gen(alias)))
          .forEach((target, index) => aliased.set(aliases[index], target));
      if (typesAt.length)
        checker
          .getTypeAtLocation(typesAt.map(theirNode))
          .forEach((type, index) => types.set(typesAt[index], ours(type)));
    },
    symbolAt: (node) => resolved(symbolAt(node)),
    valueNamed: (name, at) =>
      resolved(checker.resolveName(name, sync.SymbolFlags.Value, theirNode(at))?.getExportSymbol()),
    propertyOf: (type, name) => resolved(checker.getPropertyOfType(theirType(type), name)),
    declarationsOf: memoize((symbol: CheckerSymbol) =>
      ours(theirSymbol(symbol).declarations.flatMap((handle) => handle.resolve(project) ?? [])),
    ),
    constantOf: (member) => checker.getConstantValue(theirNode(member)),

    typeAt: memoize((node: Node): CheckerType => ours(checker.getTypeAtLocation(theirNode(node))), types),
    typeOfValue: memoize((symbol: CheckerSymbol) => ours(checker.getTypeOfSymbol(theirSymbol(symbol)))),
    declaredType: memoize((symbol: CheckerSymbol) => ours(checker.getDeclaredTypeOfSymbol(theirSymbol(symbol)))),
    shapeOf: memoize((type: CheckerType) => shapeOf(theirType(type), parts)),
    aliasOf(type) {
      const symbol = theirType(type).getAliasSymbol();
      return symbol && ours({ symbol, args: theirType(type).getAliasTypeArguments() });
    },
    awaited: (type) => ours(checker.getAwaitedType(theirType(type)) ?? type),
    nonNullable: (type) => ours(checker.getNonNullableType(theirType(type))),
    show: (type) => checker.typeToString(theirType(type)),

    signaturesOf: (type, kind) =>
      checker
        .getSignaturesOfType(theirType(type), sync.SignatureKind[kind === "call" ? "Call" : "Construct"])
        .map(signature),
    signatureOfDeclaration: (declaration) => signature(checker.getSignatureFromDeclaration(theirNode(declaration))),
    signatureOfCall: (call) => signature(checker.getResolvedSignature(theirNode(call))),
  };
}
