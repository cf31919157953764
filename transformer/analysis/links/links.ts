import { memoize, type CheckerSymbol, type Compiler } from "../../compiler/compiler.js";
import type { Node, SourceFile, Syntax } from "../../compiler/syntax.js";
import type { Identities } from "../../identity/identities.js";
import type { ImportEdit } from "../result.js";
import { Specifiers } from "./specifiers.js";

/** A module that the source names, and the way from its namespace to a class. */
interface Route {
  readonly specifier: Node;
  /** The import, or the statement that holds an `import("…")` type. */
  readonly statement: Node;
  readonly path: readonly string[];
}

/** Which modules may be imported. */
type Filter = (specifier: Node) => boolean;

/** The name under which a file exports a class or a function that it declares at its top. */
function exportedNameOf(syntax: Syntax, declaration: Node): string | undefined {
  const file = declaration.getSourceFile();
  const statement = syntax.is(declaration, "VariableDeclaration") ? declaration.parent.parent : declaration;
  const name = syntax.nameOf(declaration);
  if (statement.parent !== file || syntax.isAmbient(declaration)) return undefined;
  if (syntax.is(statement, "ExportAssignment") || syntax.has(statement, "DefaultKeyword")) return "default";
  if (syntax.has(statement, "ExportKeyword")) return name;
  for (const other of file.statements) {
    if (syntax.is(other, "ExportAssignment") && !other.isExportEquals && other.expression!.text === name)
      return "default";
    const listed = other.moduleSpecifier || other.isTypeOnly ? [] : (other.exportClause?.elements ?? []);
    const element = listed.find((each) => !each.isTypeOnly && (each.propertyName ?? each.name)!.text === name);
    if (element) return element.name!.text;
  }
  return undefined;
}

/** Finds an expression for a class, and gathers the imports that those expressions need. */
export class Linker {
  readonly imports: ImportEdit[] = [];
  readonly #compiler: Compiler;
  readonly #identities: Identities;
  readonly #file: SourceFile;
  readonly #specifiers: Specifiers;

  constructor(compiler: Compiler, identities: Identities, file: SourceFile) {
    this.#compiler = compiler;
    this.#identities = identities;
    this.#file = file;
    this.#specifiers = new Specifiers(compiler, identities, file);
  }

  /** The expression for a class or a function at `site`, or `undefined` if the file cannot reach it. `written` may mention it. */
  pathTo(declaration: Node, site: Node, written: Node | undefined): string[] | undefined {
    const inScope = this.#inScope(declaration, site);
    if (inScope || declaration.getSourceFile() === this.#file) return inScope;
    const imported = this.#importedPathTo(declaration, written, () => true);
    const ownName = this.#identities.ownName(declaration);
    return imported ?? (ownName === undefined ? undefined : this.pathToOwn(ownName));
  }

  /** The expression for a class of a module that the file loads in any case. */
  freePathTo(declaration: Node, written: Node | undefined): string[] | undefined {
    return this.#importedPathTo(declaration, written, (specifier) => this.#isFree(specifier));
  }

  /** As `freePathTo`, or else of a module that it does no harm to load. */
  cheapPathTo(declaration: Node, written: Node | undefined): string[] | undefined {
    const accepts: Filter = (specifier) => this.#specifiers.isLoaded(specifier) || this.#specifiers.isCheap(specifier);
    return this.#importedPathTo(declaration, written, accepts);
  }

  /** The expression for what another source of the file's package exports where it declares it. */
  sourcePathTo(declaration: Node): string[] | undefined {
    const file = declaration.getSourceFile();
    const specifier = file === this.#file ? undefined : this.#specifiers.ofSource(file.fileName);
    return this.#pathThrough(specifier, specifier && exportedNameOf(this.#compiler.syntax, declaration));
  }

  /** The expression for what is in a module that this file never names: a source, or the entry point of a dependency. */
  directPathTo(declaration: Node): string[] | undefined {
    return this.sourcePathTo(declaration) ?? this.#pathThrough(...this.#specifiers.ofPublic(declaration));
  }

  /** The expression for an export of pixie-ts, or `undefined` in a script. */
  pathToOwn(name: string): string[] | undefined {
    if (!this.#compiler.isModule(this.#file)) return undefined;
    return [this.#importOf("pixie-ts", this.#moduleImports()[0]), name];
  }

  #pathThrough(specifier?: string, name?: string): string[] | undefined {
    if (!specifier || !name || !this.#compiler.isModule(this.#file)) return undefined;
    const imports = this.#moduleImports();
    const beside = imports.find((statement) => this.#specifierOf(statement)!.text === specifier) ?? imports.at(-1);
    return [this.#importOf(specifier, beside), ...name.split(".")];
  }

  #isFree(specifier: Node): boolean {
    const isImported = (edit: ImportEdit): boolean => edit.specifier === this.#specifiers.loadable(specifier);
    return this.#specifiers.isLoaded(specifier) || this.imports.some(isImported);
  }

  #importedPathTo(declaration: Node, written: Node | undefined, accepts: Filter): string[] | undefined {
    // An import would turn a script into a module.
    if (!this.#compiler.isModule(this.#file)) return undefined;
    // A name written in another file means nothing in this one.
    if (written?.getSourceFile() !== this.#file) written = undefined;
    const direct = written && this.#writtenRoute(declaration, written);
    const route = direct && accepts(direct.specifier) ? direct : this.#exportedRoute(declaration, written, accepts);
    return route && [this.#importOf(this.#specifiers.loadable(route.specifier)!, route.statement), ...route.path];
  }

  /** A class of this file, or a global one. */
  #inScope(declaration: Node, site: Node): string[] | undefined {
    const compiler = this.#compiler;
    const { syntax } = compiler;
    const file = declaration.getSourceFile();
    const isInGlobalBlock = (node: Node): boolean =>
      syntax.is(node, "ModuleDeclaration") && node.name!.text === "global";
    if (file !== this.#file && compiler.isModule(file) && !syntax.ancestor(declaration, isInGlobalBlock))
      return undefined;
    const path: string[] = [];
    const isHeld = syntax.is(declaration, "ClassExpression") && syntax.is(declaration.parent, "VariableDeclaration");
    for (let step = isHeld ? declaration.parent : declaration; syntax.is(step.name, "Identifier");) {
      path.unshift(step.name!.text!);
      const statement = syntax.is(step, "VariableDeclaration") ? step.parent.parent : step;
      const holder = syntax.is(statement.parent, "ModuleBlock") ? statement.parent.parent : statement.parent;
      const isMember = holder === step.parent || syntax.has(statement, "ExportKeyword") || syntax.isAmbient(step);
      // Through the namespace where possible: a bare name does not reach into another block of a merged one.
      if (!syntax.is(holder, "ModuleDeclaration") || !isMember || isInGlobalBlock(holder)) {
        const found = compiler.valueNamed(path[0], site);
        return found && compiler.declarationsOf(found).includes(step) ? path : undefined;
      }
      step = holder;
    }
    return undefined;
  }

  #moduleImports(): Node[] {
    return this.#file.statements.filter((statement) => this.#specifierOf(statement));
  }

  #specifierOf(statement: Node): Node | undefined {
    const { syntax } = this.#compiler;
    if (syntax.is(statement, "ImportDeclaration")) return statement.moduleSpecifier;
    return syntax.is(statement, "ImportEqualsDeclaration") &&
      syntax.is(statement.moduleReference, "ExternalModuleReference")
      ? statement.moduleReference!.expression
      : undefined;
  }

  /** The way that an annotation itself takes to the class, or to the function after a `typeof`. */
  #writtenRoute(declaration: Node, written: Node): Route | undefined {
    const compiler = this.#compiler;
    const { syntax } = compiler;
    let route: Route | undefined;
    syntax.walk(written, (node) => {
      const name = syntax.referenceOf(node) ?? syntax.queriedBy(node) ?? (node === written ? node : undefined);
      const names = syntax.pathOf(name);
      if (route || !names.length || !this.#declares(compiler.symbolAt(names.at(-1)!), declaration)) return;
      const path = names.map(({ text }) => text!);
      route = syntax.is(node, "ImportType") ? { ...this.#moduleOfImportType(node), path } : this.#boundRoute(path);
    });
    // A barrel's `export type` passes on no value.
    const isValue =
      route && (route.path[0] === "default" || !route.path.length || this.#valueOf(route.specifier, route.path));
    return isValue && this.#specifiers.loadable(route!.specifier) ? route : undefined;
  }

  #boundRoute([root, ...rest]: readonly string[]): Route | undefined {
    for (const statement of this.#moduleImports()) {
      const specifier = this.#specifierOf(statement)!;
      const clause = statement.importClause;
      const named = clause?.namedBindings?.elements?.find(({ name }) => name!.text === root);
      if (named) return { specifier, statement, path: [(named.propertyName ?? named.name)!.text!, ...rest] };
      if (clause?.name?.text === root) return { specifier, statement, path: ["default", ...rest] };
      if ((clause?.namedBindings ?? statement).name?.text === root) return { specifier, statement, path: rest };
    }
    return undefined;
  }

  /** For a class that is named only through an alias: any module that the file or `written` names, and that exports it. */
  #exportedRoute(declaration: Node, written: Node | undefined, accepts: Filter): Route | undefined {
    const compiler = this.#compiler;
    const { syntax } = compiler;
    const modules = this.#moduleImports().map((statement) => ({ specifier: this.#specifierOf(statement)!, statement }));
    if (written) {
      syntax.walk(written, (node) => {
        if (syntax.is(node, "ImportType") && node.argument!.literal) modules.push(this.#moduleOfImportType(node));
      });
    }
    const names = [this.#identities.nameOf(declaration)];
    for (let scope = declaration.parent; scope; scope = scope.parent)
      if (syntax.is(scope, "ModuleDeclaration") && syntax.is(scope.name, "Identifier"))
        names.unshift(scope.name!.text!);

    for (const { specifier, statement } of modules.filter((module) => accepts(module.specifier))) {
      const imported =
        statement.importClause?.namedBindings?.elements?.map(({ name, propertyName = name }) => propertyName!.text!) ??
        [];
      const renamed = ["default", ...imported].map((name) => [name, ...names.slice(1)]);
      // With `export =`, a namespace's members are the module's own.
      const path = [names, ...renamed, ...(names.length > 1 ? [names.slice(1)] : [])].find((candidate) => {
        const value = this.#valueOf(specifier, candidate);
        return (
          this.#declares(value, declaration) ||
          (value && compiler.declarationsOf(value)[0]?.initializer === declaration)
        );
      });
      if (path && this.#specifiers.loadable(specifier)) return { specifier, statement, path };
    }
    return undefined;
  }

  #declares(symbol: CheckerSymbol | undefined, declaration: Node): boolean {
    return !!symbol && this.#compiler.declarationsOf(symbol).includes(declaration);
  }

  #moduleOfImportType(node: Node): Omit<Route, "path"> {
    const statement = this.#compiler.syntax.ancestor(node, ({ parent }) => parent === this.#file)!;
    return { specifier: node.argument!.literal!, statement };
  }

  /** What a path from a module's namespace leads to, if each step is a value. */
  #valueOf(specifier: Node, path: readonly string[]): CheckerSymbol | undefined {
    const module = this.#compiler.symbolAt(specifier);
    const start = module && (this.#memberOf(module)("export=") ?? module);
    return path.reduce((holder, name) => holder && this.#memberOf(holder)(name), start);
  }

  readonly #memberOf: (holder: CheckerSymbol) => (name: string) => CheckerSymbol | undefined = memoize(
    (holder: CheckerSymbol) =>
      memoize((name: string) => this.#compiler.propertyOf(this.#compiler.typeOfValue(holder), name)),
  );

  /** The new import goes beside the one that it repeats, so that modules load in the order that the source gives. */
  #importOf(specifier: string, beside: Node | undefined): string {
    const known = this.imports.find((edit) => edit.specifier === specifier);
    if (known) return known.name;
    const { syntax } = this.#compiler;
    const { statements } = this.#file;
    const statement =
      beside && this.#specifierOf(beside) ? statements.indexOf(beside) + 1 : syntax.firstAfterDirectives(statements);
    const name = `__pixieModule${this.imports.length}`;
    this.imports.push({
      name,
      specifier,
      isRequire: syntax.is(beside, "ImportEqualsDeclaration"),
      statement,
      position: statement ? statements[statement - 1].end : statements[0].getStart(),
    });
    return name;
  }
}
