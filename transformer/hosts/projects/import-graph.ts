import { memoize, type Compiler } from "../../compiler/compiler.js";
import type { Node, SourceFile, Syntax } from "../../compiler/syntax.js";
import { isInstalled } from "./sources.js";

/** Whether a file can bear on files that do not import it. */
export function isGlobal(compiler: Compiler, file: SourceFile): boolean {
  const { syntax } = compiler;
  const isAugmentation = (statement: Node): boolean =>
    syntax.is(statement, "ModuleDeclaration") &&
    (syntax.is(statement.name, "StringLiteral") || statement.name!.text === "global");
  return (
    !compiler.isModule(file) ||
    file.statements.some((statement) => isAugmentation(statement) || syntax.is(statement, "NamespaceExportDeclaration"))
  );
}

function specifiersIn(syntax: Syntax, file: SourceFile): Node[] {
  const found: (Node | undefined)[] = [];
  // Only `import(…)` and an ambient module put a specifier below the top level, and most files have neither.
  const hasNested = /\bimport\s*[(/]|\bmodule\s*["'/]/.test(file.text);
  syntax.walk(file, (node) => {
    found.push(node.moduleSpecifier ?? node.moduleReference?.expression);
    if (syntax.is(node, "ImportType")) found.push(node.argument!.literal);
    if (syntax.is(node, "CallExpression") && syntax.is(node.expression, "ImportKeyword"))
      found.push(node.arguments![0]);
    return hasNested || node === file;
  });
  return found.filter((node): node is Node => syntax.is(node, "StringLiteral", "NoSubstitutionTemplateLiteral"));
}

/** Who imports whom, for types or for values. It is read when it is first asked, and holds for one set of files. */
export class ImportGraph {
  readonly #imports: Map<string, string[]> = new Map();

  /** The files that an edit of `changed` can reach, or `undefined` if that may be any. */
  dependentsOf(compiler: Compiler, changed: readonly string[]): Set<string> | undefined {
    if (!changed.length) return new Set();
    const own = compiler.fileNames().filter((fileName) => !isInstalled(fileName));
    // JavaScript also imports by `require` and in comments.
    if (changed.some(isInstalled) || own.some((fileName) => /\.[cm]?jsx?$/.test(fileName))) return undefined;
    this.#read(compiler, own);
    const importersOf = memoize<string, string[]>(() => []);
    for (const [importer, imported] of this.#imports) for (const name of imported) importersOf(name).push(importer);
    const reached = new Set(changed);
    for (const fileName of reached) {
      if (isGlobal(compiler, compiler.sourceFile(fileName)!)) return undefined;
      for (const importer of importersOf(fileName)) reached.add(importer);
    }
    return reached;
  }

  forget(fileName: string): void {
    this.#imports.delete(fileName);
  }

  #read(compiler: Compiler, fileNames: readonly string[]): void {
    const unread = fileNames.filter((fileName) => !this.#imports.has(fileName));
    const specifiers = unread.map((fileName) => specifiersIn(compiler.syntax, compiler.sourceFile(fileName)!));
    compiler.prepare(specifiers.flat(), []);
    for (const [index, fileName] of unread.entries()) {
      const modules = specifiers[index].flatMap((specifier) => compiler.symbolAt(specifier) ?? []);
      const declarations = modules.flatMap((symbol) => compiler.declarationsOf(symbol));
      this.#imports.set(
        fileName,
        declarations.map((declaration) => declaration.getSourceFile().fileName),
      );
    }
  }
}
