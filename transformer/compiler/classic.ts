import { posix } from "node:path";
import type ts from "typescript";
import type { Diagnostic } from "../analysis/result.js";
import {
  isNodeFormat,
  memoize,
  outputOf,
  type CheckerSymbol,
  type CheckerType,
  type Compiler,
  type ProjectOutput,
  type Signature,
} from "./compiler.js";
import { shapeOf, type TypeParts } from "./shapes.js";
import { Syntax, type Node, type SourceFile } from "./syntax.js";

/** TypeScript 5 or 6. */
export type ClassicTypeScript = typeof ts;

const theirNode = (node: Node): ts.Node => node as unknown as ts.Node;
const theirType = (type: CheckerType): ts.Type => type as unknown as ts.Type;
const theirSymbol = (symbol: CheckerSymbol): ts.Symbol => symbol as unknown as ts.Symbol;
const ours = <T>(value: unknown): T => value as T;

function typeParts(typescript: ClassicTypeScript, checker: ts.TypeChecker): TypeParts<ts.Type> {
  const { TypeFlags, ObjectFlags, ElementFlags } = typescript;
  return {
    TypeFlags,
    ObjectFlags,
    ElementFlags,
    symbol: (type) => type.getSymbol(),
    members: (type) => (type as ts.UnionType).types,
    literal(type) {
      if (type.flags & TypeFlags.BooleanLiteral) return checker.typeToString(type) === "true";
      const { value } = type as ts.LiteralType;
      return typeof value === "object" ? BigInt(`${value.negative ? "-" : ""}${value.base10Value}`) : value;
    },
    // A type that does not resolve is an `any`, but not the one that the keyword gives.
    isError: (type) => type !== checker.getAnyType(),
    args(type) {
      const { outerTypeParameters, typeParameters } = (type as ts.TypeReference).target;
      return checker
        .getTypeArguments(type as ts.TypeReference)
        .slice(outerTypeParameters?.length ?? 0, typeParameters?.length ?? 0);
    },
    target: (type) => (type as ts.TypeReference).target,
  };
}

function referencedOutputs(program: ts.Program): ProjectOutput[] {
  const references = new Set(program.getResolvedProjectReferences());
  const outputs: ProjectOutput[] = [];
  for (const reference of references) {
    if (!reference) continue;
    outputs.push(outputOf(reference.sourceFile.fileName, reference.commandLine.options));
    reference.references?.forEach((nested) => references.add(nested));
  }
  return outputs;
}

/** The compiler interface over a program of TypeScript 5 or 6. */
export function classicCompiler(typescript: ClassicTypeScript, program: ts.Program): Compiler {
  const checker = program.getTypeChecker();
  const options = program.getCompilerOptions();
  const parts = typeParts(typescript, checker);
  const resolved = (symbol: ts.Symbol | undefined): CheckerSymbol | undefined =>
    ours(symbol && symbol.flags & typescript.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
  const signature = (of: ts.Signature): Signature => ({
    declaration: ours(of.declaration),
    parameterTypes: () => ours(of.parameters.map((parameter) => checker.getTypeOfSymbol(parameter))),
    returnType: () => ours(of.getReturnType()),
  });
  const maybeSignature = (of: ts.Signature | undefined): Signature | undefined => of && signature(of);

  return {
    syntax: new Syntax(typescript.SyntaxKind),
    directory:
      typeof options.configFilePath === "string"
        ? posix.dirname(options.configFilePath)
        : program.getCurrentDirectory(),
    strictNullChecks: options.strictNullChecks ?? options.strict ?? parseInt(typescript.version) >= 6,
    refusesParameterDecorators: !options.experimentalDecorators && !options.noCheck,
    importsNeedExtensions: isNodeFormat(options.module),
    referencedOutputs: () => referencedOutputs(program),
    filesRead: [],

    fileNames: () => program.getSourceFiles().map((file) => file.fileName),
    sourceFile: (fileName) => ours(program.getSourceFile(fileName)),
    parse: (fileName, text) => ours(typescript.createSourceFile(fileName, text, typescript.ScriptTarget.Latest, true)),
    isModule: (file: SourceFile) => typescript.isExternalModule(ours(file)) || /\.[cm]?jsx?$/.test(file.fileName),

    prepare: () => {},
    anticipate: () => {},
    symbolAt: memoize((node: Node) => resolved(checker.getSymbolAtLocation(theirNode(node)))),
    valueNamed(name, at) {
      const symbol = checker.resolveName(name, theirNode(at), typescript.SymbolFlags.Value, false);
      return resolved(symbol && checker.getExportSymbolOfSymbol(symbol));
    },
    propertyOf: (type, name) => resolved(checker.getPropertyOfType(theirType(type), name)),
    isOptional: (property) => (theirSymbol(property).flags & typescript.SymbolFlags.Optional) !== 0,
    declarationsOf: (symbol) => ours(theirSymbol(symbol).declarations ?? []),
    constantOf: (member) => checker.getConstantValue(ours(member)),

    typeAt: (node) => ours(checker.getTypeAtLocation(theirNode(node))),
    typeOfValue: (symbol) => ours(checker.getTypeOfSymbol(theirSymbol(symbol))),
    declaredType: (symbol) => ours(checker.getDeclaredTypeOfSymbol(theirSymbol(symbol))),
    shapeOf: memoize((type: CheckerType) => shapeOf(theirType(type), parts)),
    aliasOf(type) {
      const { aliasSymbol, aliasTypeArguments = [] } = theirType(type);
      return aliasSymbol && ours({ symbol: aliasSymbol, args: aliasTypeArguments });
    },
    outerArgumentsOf(type) {
      const reference = theirType(type) as ts.TypeReference;
      const parameters = reference.target?.outerTypeParameters ?? [];
      return ours(parameters.map((parameter, index) => [parameter, checker.getTypeArguments(reference)[index]]));
    },
    awaited: (type) => ours(checker.getAwaitedType(theirType(type)) ?? type),
    nonNullable: (type) => ours(checker.getNonNullableType(theirType(type))),
    show: (type) => checker.typeToString(theirType(type)),

    signaturesOf: (type, kind) =>
      checker
        .getSignaturesOfType(theirType(type), typescript.SignatureKind[kind === "call" ? "Call" : "Construct"])
        .map(signature),
    signatureOfDeclaration: (declaration) => maybeSignature(checker.getSignatureFromDeclaration(ours(declaration))),
    signatureOfCall: (call) => maybeSignature(checker.getResolvedSignature(ours(call))),
  };
}

export function classicDiagnostic(
  { DiagnosticCategory }: ClassicTypeScript,
  file: ts.SourceFile,
  { start, end, code, message }: Diagnostic,
): ts.Diagnostic {
  return { file, start, length: end - start, code, messageText: message, category: DiagnosticCategory.Error };
}
