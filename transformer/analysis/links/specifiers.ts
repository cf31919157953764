import { posix, resolve } from "node:path";
import { memoize, type Compiler } from "../../compiler/compiler.js";
import type { Node, SourceFile } from "../../compiler/syntax.js";
import type { Identities } from "../../identity/identities.js";
import { hasCode, isAlias, mayBeMissing, type Resolution } from "../../identity/loadable.js";
import { stemOf, viewOf } from "../../identity/packages.js";

const EXTENSION = /\.[cm]?[jt]sx?$/;

/** The start of `type { A }` or `type A`, but not of an import that is named "type". */
const TYPE_KEYWORD = /^type(\s*[{*/]|\s+(?!as\s+[\w$]+$)[^\s,])/;

/**
 * Finds the specifier for an import that the transformer adds. A file may name a module for its types alone in a way
 * that would not load, and an import that fails stops the program at its start.
 */
export class Specifiers {
  readonly #compiler: Compiler;
  readonly #identities: Identities;
  readonly #file: SourceFile;

  constructor(compiler: Compiler, identities: Identities, file: SourceFile) {
    this.#compiler = compiler;
    this.#identities = identities;
    this.#file = file;
  }

  /** A specifier that loads the module which `written` names, or `undefined` if there is none. */
  readonly loadable: (written: Node) => string | undefined = memoize((written: Node) => {
    const resolution = this.#resolve(written);
    const { specifier, target } = resolution;
    const isAliased = isAlias(resolution);
    if ((!isAliased && hasCode(resolution)) || this.#isLoadedAnyway(specifier)) return specifier;
    const isSource = !!target && viewOf(target.fileName) === "source";
    return isAliased && isSource ? this.#relativeTo(target.fileName, specifier) : undefined;
  });

  /** Whether the file's output imports the module in any case. */
  isLoaded(written: Node): boolean {
    return this.#isLoadedAnyway(written.text!);
  }

  /**
   * Whether a module that the file names for its types alone may be loaded though nothing of it is built. That is so for
   * a file of the project, and for a package that is imported without `type` and is sure to be installed. A package that
   * uses pixie-ts gains nothing by it, since its classes have descriptors.
   */
  isCheap(written: Node): boolean {
    const { specifier, target, importerPackage } = this.#resolve(written);
    if (!target) return false;
    const isInstalled = target.fileName.includes("/node_modules/");
    if (!isInstalled && target.owner.directory === importerPackage.directory) return true;
    const { dependencies = {}, peerDependencies = {} } = target.owner.manifest;
    if ("pixie-ts" in dependencies || "pixie-ts" in peerDependencies) return false;
    return this.#asksForValue(written) && !mayBeMissing(specifier, importerPackage);
  }

  /** A specifier for a source file of the file's own package. */
  ofSource(fileName: string): string | undefined {
    const isOwn = this.#identities.packageOf(fileName) === this.#identities.packageOf(this.#file.fileName);
    return isOwn && viewOf(fileName) === "source" ? this.#relativeTo(fileName, "") : undefined;
  }

  /** The entry point of a dependency that exports a declaration as a value, and the name that it has there. */
  ofPublic(declaration: Node): [specifier?: string, name?: string] {
    const identities = this.#identities;
    const { name: owner } = identities.packageOf(declaration.getSourceFile().fileName).manifest;
    const { dependencies, peerDependencies } = identities.packageOf(this.#file.fileName).manifest;
    if (!owner || !(owner in { ...dependencies, ...peerDependencies })) return [];
    return identities.entryOf(declaration) ?? [];
  }

  /** Whether an import has a name that is not marked `type`. */
  #asksForValue({ parent }: Node): boolean {
    const clause = parent.importClause;
    if (!clause) return false;
    // The trees of TypeScript 5 and 7 record the keyword in different fields.
    const isType = (node: Node): boolean => TYPE_KEYWORD.test(this.#file.text.slice(node.getStart(), node.end));
    const elements = clause.namedBindings?.elements;
    return !isType(clause) && (!!clause.name || !elements || !elements.every(isType));
  }

  #resolve(written: Node): Resolution {
    const compiler = this.#compiler;
    const module = compiler.symbolAt(written);
    const declarations = module ? compiler.declarationsOf(module) : [];
    // The symbol of a module with `export =` may be that of what it exports.
    const isAmbient = (node: Node): boolean => compiler.syntax.is(node.name, "StringLiteral");
    const fileName = declarations.find((node) => !compiler.syntax.ancestor(node, isAmbient))?.getSourceFile().fileName;
    return {
      specifier: written.text!,
      importer: resolve(this.#file.fileName),
      importerPackage: this.#identities.packageOf(this.#file.fileName),
      target: fileName === undefined ? undefined : { fileName, owner: this.#identities.packageOf(fileName) },
    };
  }

  /** Whether the file's output imports the module in any case, so that it is the program's own affair how that loads. */
  #isLoadedAnyway(specifier: string): boolean {
    return this.#file.statements.some((statement) => {
      if ((statement.moduleSpecifier ?? statement.moduleReference?.expression)?.text !== specifier) return false;
      const { syntax } = this.#compiler;
      const clause = statement.importClause;
      if (!clause && syntax.is(statement, "ImportDeclaration")) return true;
      const bindings = clause ? [clause, ...(clause.namedBindings?.elements ?? [clause.namedBindings])] : [statement];
      return bindings.some((binding) => binding?.name && this.#valueNames().has(binding.name.text!));
    });
  }

  /** The names that stand in the file's expressions. */
  readonly #valueNames: (_?: void) => Set<string> = memoize(() => {
    const { syntax } = this.#compiler;
    const names = new Set<string>();
    syntax.walk(this.#file, (node) => {
      const { parent } = node;
      const isLabel = node === parent?.name && !syntax.is(parent, "ShorthandPropertyAssignment");
      if (syntax.is(node, "Identifier") && !isLabel) names.add(node.text!);
      if (syntax.is(node, "ExpressionWithTypeArguments") && syntax.isClass(parent.parent))
        return node === syntax.baseOf(parent.parent);
      const isImport = syntax.is(node, "ImportDeclaration", "ImportEqualsDeclaration", "ExportDeclaration");
      return !isImport && !syntax.is(node, "TypeReference", "TypeQuery", "ImportType", "InterfaceDeclaration");
    });
    return names;
  });

  /** With an extension where the file's other imports have one, or the module format needs one. */
  #relativeTo(fileName: string, alias: string): string {
    const path = posix.relative(posix.dirname(this.#file.fileName), stemOf(fileName));
    const relatives = this.#file.statements.flatMap(
      ({ moduleSpecifier }) => moduleSpecifier?.text?.match(/^\..*/) ?? [],
    );
    const sample = [alias, ...relatives].find((specifier) => EXTENSION.test(specifier));
    const own = posix.extname(fileName);
    const needsExtension = sample !== undefined || this.#compiler.importsNeedExtensions || /^\.[cm]/.test(own);
    const extension = /tsx?$/.test(sample ?? "") ? own : own.replace(/[jt]sx?$/, "js");
    return (path.startsWith("../") ? "" : "./") + path + (needsExtension ? extension : "");
  }
}
