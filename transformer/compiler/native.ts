import type * as Ast from "typescript-7/ast";
import type * as Sync from "typescript-7/sync";
import {
  isNodeFormat,
  memoize,
  type CheckerSymbol,
  type CheckerType,
  type Compiler,
  type Layout,
  type Signature,
} from "./compiler.js";
import { NativeAnswers, theirNode } from "./native-answers.js";
import { shapeOf, type TypeParts } from "./shapes.js";
import { Syntax, type Node, type SourceFile } from "./syntax.js";

/** The modules `typescript/sync` and `typescript/ast` of TypeScript 7. */
export interface NativeTypeScript {
  readonly sync: typeof Sync;
  readonly ast: typeof Ast;
}

const theirType = (type: CheckerType): Sync.Type => type as unknown as Sync.Type;
const theirSymbol = (symbol: CheckerSymbol): Sync.Symbol => symbol as unknown as Sync.Symbol;
const ours = <T>(value: unknown): T => value as T;

function typeParts(
  { TypeFlags, ObjectFlags, ElementFlags }: typeof Sync,
  answers: NativeAnswers,
): TypeParts<Sync.Type> {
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
      return answers.typeArgumentsOf(type).slice(outer, outer + count);
    },
    target: (type) => (type as Sync.TypeReference).getTarget(),
  };
}

type Questions = Record<"symbolsAt" | "typesAt", Node[]>;

/** What it asks about options objects and the results of functions, in the files that import the markers. */
function questionsOfFunctions(syntax: Syntax, files: readonly SourceFile[]): Questions {
  const questions: Questions = { symbolsAt: [], typesAt: [] };
  const ask = (node: Node): void => {
    const name = syntax.referenceOf(node) ?? syntax.queriedBy(node);
    if (name) questions.symbolsAt.push(name);
    if (name || node === node.parent.type) questions.typesAt.push(node);
  };
  for (const file of files.filter(({ text }) => text.includes("pixie-ts/markers") && /\bOptions</.test(text))) {
    syntax.walk(file, (node) => {
      const isAsked = syntax.is(node, "TypeAliasDeclaration") || syntax.isProperty(node) || syntax.isDestructured(node);
      if (isAsked && node.type) syntax.walk(node.type, ask);
      return !isAsked && node !== node.parent?.body;
    });
  }
  return questions;
}

/** What the analysis asks about most classes. A wrong guess costs a little time, and nothing else. */
function likelyQuestions(syntax: Syntax, files: readonly SourceFile[]): Questions {
  const classes = files.flatMap(({ statements }) => statements.filter((statement) => syntax.isClass(statement)));
  const decoratorsOf = ({ modifiers }: Node): Node[] => modifiers?.filter((node) => syntax.is(node, "Decorator")) ?? [];
  const parameters = classes
    .flatMap(({ members }) => [...members!].flatMap((member) => syntax.parametersOf(member)))
    .filter((parameter) => decoratorsOf(parameter).length);
  const callees = parameters
    .flatMap(decoratorsOf)
    .flatMap(({ expression }) => syntax.pathOf(expression!.arguments ? expression!.expression : expression).slice(-1));
  const imported = files.flatMap(({ statements, text }) => {
    const called = new Set(text.match(/(?<![@\w$])[\w$]+(?=\()/g));
    const bindings = [...statements].flatMap(({ importClause }) => [...(importClause?.namedBindings?.elements ?? [])]);
    return bindings.filter(({ name }) => called.has(name!.text!));
  });
  const ofFunctions = questionsOfFunctions(syntax, files);
  return {
    symbolsAt: [...ofFunctions.symbolsAt, ...callees, ...[...classes, ...imported].flatMap(({ name }) => name ?? [])],
    typesAt: [
      ...ofFunctions.typesAt,
      ...parameters.flatMap(({ type }) => type ?? []),
      ...classes.flatMap((node) => syntax.heritageOf(node)),
    ],
  };
}

/** The compiler interface over a project of TypeScript 7. */
export function nativeCompiler(
  { sync, ast }: NativeTypeScript,
  api: Sync.API,
  project: Sync.Project,
  layout: Layout,
): Compiler {
  const { checker, program } = project;
  const options = program.getCompilerOptions();
  const syntax = new Syntax(ast.SyntaxKind);
  const answers = new NativeAnswers(sync, api, checker);
  const parts = typeParts(sync, answers);
  const resolved = (symbol: Sync.Symbol | undefined): CheckerSymbol | undefined => ours(answers.resolved(symbol));
  const signature = (of: Sync.Signature): Signature => ({
    declaration: ours(of.declaration?.resolve(project)),
    parameterTypes: () => ours(of.getParameters().map(answers.typeOfValue)),
    returnType: () => ours(of.getReturnType()),
  });
  const propertiesOf = memoize((type: CheckerType) =>
    memoize((name: string) => resolved(checker.getPropertyOfType(theirType(type), name))),
  );

  return {
    syntax,
    ...layout,
    strictNullChecks: options.strictNullChecks ?? options.strict ?? true,
    refusesParameterDecorators: !options.experimentalDecorators && !options.noCheck,
    importsNeedExtensions: isNodeFormat(options.module),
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

    prepare: (symbolsAt, typesAt) => answers.prepare(symbolsAt, typesAt),
    anticipate(fileNames) {
      // Trees come faster one by one, as bytes, than in a batch, as base64.
      const files = ours<SourceFile[]>(fileNames.map((fileName) => program.getSourceFile(fileName)));
      const { symbolsAt, typesAt } = likelyQuestions(syntax, files);
      answers.prepare(symbolsAt, typesAt);
      answers.prepareParts(typesAt.map(answers.typeAt));
    },
    symbolAt: (node) => resolved(answers.symbolAt(node)),
    valueNamed: (name, at) =>
      resolved(checker.resolveName(name, sync.SymbolFlags.Value, theirNode(at))?.getExportSymbol()),
    propertyOf: (type, name) => propertiesOf(type)(name),
    isOptional: (property) => (theirSymbol(property).flags & sync.SymbolFlags.Optional) !== 0,
    declarationsOf: memoize((symbol: CheckerSymbol) =>
      ours(theirSymbol(symbol).declarations.flatMap((handle) => handle.resolve(project) ?? [])),
    ),
    constantOf: (member) => checker.getConstantValue(theirNode(member)),

    typeAt: (node) => ours(answers.typeAt(node)),
    typeOfValue: (symbol) => ours(answers.typeOfValue(theirSymbol(symbol))),
    declaredType: memoize((symbol: CheckerSymbol) => ours(checker.getDeclaredTypeOfSymbol(theirSymbol(symbol)))),
    shapeOf: memoize((type: CheckerType) => shapeOf(theirType(type), parts)),
    aliasOf(type) {
      const symbol = theirType(type).getAliasSymbol();
      return symbol && ours({ symbol, args: theirType(type).getAliasTypeArguments() });
    },
    outerArgumentsOf(type) {
      const reference = theirType(type);
      if (!reference.isTypeReference()) return [];
      const parameters = (reference.getTarget() as Sync.GenericType).getOuterTypeParameters();
      return ours(parameters.map((parameter, index) => [parameter, answers.typeArgumentsOf(reference)[index]]));
    },
    awaited: memoize((type: CheckerType) => ours(checker.getAwaitedType(theirType(type)) ?? type)),
    nonNullable: memoize((type: CheckerType) => {
      // An object type is never empty, which spares the round trip.
      const isObject = theirType(type).isObjectType();
      return isObject ? type : ours(checker.getNonNullableType(theirType(type)));
    }),
    show: (type) => checker.typeToString(theirType(type)),

    signaturesOf: (type, kind) =>
      (kind === "call"
        ? answers.callSignaturesOf(theirType(type))
        : checker.getSignaturesOfType(theirType(type), sync.SignatureKind.Construct)
      ).map(signature),
    signatureOfDeclaration: (declaration) => signature(checker.getSignatureFromDeclaration(theirNode(declaration))),
    signatureOfCall: (call) => signature(checker.getResolvedSignature(theirNode(call))),
  };
}
