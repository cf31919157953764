import { posix } from "node:path";
import type { Node, SourceFile, Syntax } from "./syntax.js";

declare const opaque: unique symbol;

/** A checker's type. Equal types are the same object. */
export interface CheckerType {
  readonly [opaque]: "type";
}

/** A checker's symbol. Equal symbols are the same object. */
export interface CheckerSymbol {
  readonly [opaque]: "symbol";
}

/** What a type is made of. */
export type Shape =
  | { readonly kind: "intrinsic"; readonly name: string }
  | { readonly kind: "literal"; readonly value: string | number | bigint | boolean }
  /** An enum with its members, or one member with none. */
  | { readonly kind: "enum"; readonly symbol: CheckerSymbol; readonly members: readonly CheckerType[] }
  | { readonly kind: "union" | "intersection"; readonly members: readonly CheckerType[] }
  | { readonly kind: "tuple"; readonly readonly: boolean; readonly elements: readonly TupleElement[] }
  /** A class or an interface. */
  | { readonly kind: "named"; readonly symbol: CheckerSymbol; readonly args: readonly CheckerType[] }
  | { readonly kind: "parameter" | "anonymous"; readonly symbol: CheckerSymbol | undefined }
  | { readonly kind: "unresolved" };

export interface TupleElement {
  readonly type: CheckerType;
  readonly marker: "?" | "..." | undefined;
}

export interface Alias {
  readonly symbol: CheckerSymbol;
  readonly args: readonly CheckerType[];
}

export interface Signature {
  /** None for the default constructor. */
  readonly declaration: Node | undefined;
  parameterTypes(): CheckerType[];
  returnType(): CheckerType;
}

/** Where a referenced project writes its declarations, and where their sources are. */
export interface ProjectOutput {
  readonly outDir: string;
  readonly rootDir: string;
}

export function outputOf(
  configName: string,
  { declarationDir, outDir, rootDir = posix.dirname(configName) }: Partial<ProjectOutput & { declarationDir: string }>,
): ProjectOutput {
  return { outDir: declarationDir ?? outDir ?? rootDir, rootDir };
}

/** Whether a `module` option is one of `node16` to `nodenext`, which every compiler numbers from 100 to 199. */
export function isNodeFormat(module: number | undefined): boolean {
  return module !== undefined && module >= 100 && module < 200;
}

/** Where a program stands on disk. */
export interface Layout {
  /** The folder of the tsconfig. */
  readonly directory: string;
  referencedOutputs(): readonly ProjectOutput[];
}

/** All that the analysis may ask of a compiler, for one unchanging program. */
export interface Compiler extends Layout {
  readonly syntax: Syntax;
  readonly strictNullChecks: boolean;
  /** Whether its type check fails on a decorator of a parameter, as it does without `experimentalDecorators`. */
  readonly refusesParameterDecorators: boolean;
  /** Whether modules are resolved as Node resolves them, so that a relative import may need its extension. */
  readonly importsNeedExtensions: boolean;
  /** The files that ids were read from, whether or not anything imports them. Their reader adds them, for the host. */
  readonly filesRead: string[];

  fileNames(): readonly string[];
  /** The file, if it is in the program. */
  sourceFile(fileName: string): SourceFile | undefined;
  /** A tree for a file outside the program. The checker knows nothing of its nodes. */
  parse(fileName: string, text: string): SourceFile;
  isModule(file: SourceFile): boolean;

  /** Says which `symbolAt` and `typeAt` questions are coming, for a compiler that answers faster in batches. */
  prepare(symbolsAt: readonly Node[], typesAt: readonly Node[]): void;
  /** Says, to the same end, that all of these files are about to be analysed. */
  anticipate(fileNames: readonly string[]): void;
  /** With imports and re-exports followed. */
  symbolAt(node: Node): CheckerSymbol | undefined;
  /** What a name means as a value at a place, with imports followed. */
  valueNamed(name: string, at: Node): CheckerSymbol | undefined;
  /** With imports and re-exports followed. For a module's type it finds only values. */
  propertyOf(type: CheckerType, name: string): CheckerSymbol | undefined;
  isOptional(property: CheckerSymbol): boolean;
  declarationsOf(symbol: CheckerSymbol): readonly Node[];
  constantOf(enumMember: Node): string | number | undefined;

  /** Of a type node, an expression or a declaration. */
  typeAt(node: Node): CheckerType;
  typeOfValue(symbol: CheckerSymbol): CheckerType;
  declaredType(symbol: CheckerSymbol): CheckerType;
  shapeOf(type: CheckerType): Shape;
  aliasOf(type: CheckerType): Alias | undefined;
  /** For a class that a generic function declares, the function's type parameters and what this call gave for them. */
  outerArgumentsOf(type: CheckerType): [parameter: CheckerType, argument: CheckerType][];
  awaited(type: CheckerType): CheckerType;
  nonNullable(type: CheckerType): CheckerType;
  show(type: CheckerType): string;

  signaturesOf(type: CheckerType, kind: "call" | "construct"): Signature[];
  signatureOfDeclaration(declaration: Node): Signature | undefined;
  signatureOfCall(call: Node): Signature | undefined;
}

/** Where an anonymous type is written: a literal, a function, or whatever else it is the type of. */
export function declarationOfAnonymous(compiler: Compiler, type: CheckerType): Node | undefined {
  const shape = compiler.shapeOf(type);
  return shape.kind === "anonymous" && shape.symbol ? compiler.declarationsOf(shape.symbol)[0] : undefined;
}

/** Remembers a function's answer for each argument. */
export function memoize<K, V>(compute: (key: K) => V, answers: Map<K, V> = new Map()): (key: K) => V {
  return (key) => {
    const known = answers.get(key);
    if (known !== undefined || answers.has(key)) return known as V;
    const answer = compute(key);
    answers.set(key, answer);
    return answer;
  };
}
