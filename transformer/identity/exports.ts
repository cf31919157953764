import { posix } from "node:path";
import { memoize, type Compiler } from "../compiler/compiler.js";
import type { Node, SourceFile } from "../compiler/syntax.js";
import { readSource } from "../compiler/encoding.js";
import { fileAt, viewOf, type Entry } from "./packages.js";

/** What a name refers to: a declaration at the top of a file, or a whole module. */
interface Target {
  readonly file: SourceFile;
  readonly local?: string;
}

type Exports = Map<string, Target>;

/** Declaration bundlers tell same-named types apart by a suffix, as in `Logger$1` and `Logger_2`. */
export function withoutSuffix(name: string): string {
  return name.replace(/([$_]\d+)+$/, "");
}

/** Stands for a module itself, in the place of the name of a declaration in it. */
export const WHOLE_MODULE = "*";

/** What bundlers call a default export that has no name. */
export const ANONYMOUS = /^(export_|_)?default$/;

/**
 * Finds the names under which a package exports its declarations.
 * It reads syntax alone, because a program need not include the entry points of the packages that it uses.
 */
export class ExportReader {
  readonly #compiler: Compiler;
  readonly #directory: string;
  readonly #exports: Map<SourceFile, Exports> = new Map();

  constructor(compiler: Compiler, directory: string) {
    this.#compiler = compiler;
    this.#directory = directory;
  }

  /** The public name of each declaration, by `file#name`: the subpath, then `#` and the exported name. */
  publicNames(entries: readonly Entry[]): Map<string, string> {
    const names = new Map<string, string>();
    const reached: [Target, string][] = [];
    for (const { subpath, files } of entries) {
      const offers: [Target, string][] = [];
      for (const fileName of files) {
        const file = this.#open(fileName);
        if (file) this.#collect(this.#exportsOf(file), "", offers, new Set([file]));
      }
      const rank = ([{ local }, name]: [Target, string]): number =>
        withoutSuffix(name) === withoutSuffix(local!) ? 0 : name.split(".").length + +(name === "default");
      offers.sort((a, b) => rank(a) - rank(b) || (a[1] < b[1] ? -1 : 1));
      for (const [target, name] of offers) {
        const isDefault = name === "default" && !ANONYMOUS.test(withoutSuffix(target.local!));
        reached.push([
          target,
          subpath.slice(1) + (isDefault ? `/default#${withoutSuffix(target.local!)}` : `#${name}`),
        ]);
      }
    }
    // What an exported type extends is named after it: a bundle keeps that relation, but not the file.
    for (const [{ file, local }, name] of reached) {
      const key = `${file.fileName}#${local}`;
      if (names.has(key)) continue;
      names.set(key, name);
      for (const parent of this.#parentsOf(file, local!))
        reached.push([parent, `${name.replace("#", "/")}#${withoutSuffix(parent.local!)}`]);
    }
    return names;
  }

  readonly #open: (fileName: string) => SourceFile | undefined = memoize((fileName: string) => {
    const inProgram = this.#compiler.sourceFile(fileName);
    this.#compiler.filesRead.push(fileName);
    const text = inProgram ? undefined : readSource(fileName);
    return text === undefined ? inProgram : this.#compiler.parse(fileName, text);
  });

  /** The top-level statements that declare or import each name. */
  readonly #bindingsOf: (file: SourceFile) => Map<string, Node[]> = memoize((file: SourceFile) => {
    const bindings = new Map<string, Node[]>();
    for (const statement of file.statements) {
      const clause = statement.importClause;
      for (const binding of clause
        ? [clause, ...(clause.namedBindings?.elements ?? [clause.namedBindings])]
        : [statement]) {
        const name = binding && this.#compiler.syntax.nameOf(binding);
        if (name !== undefined) bindings.set(name, [...(bindings.get(name) ?? []), binding!]);
      }
    }
    // Last, and only under a name of their own: a variable must not change what a type's name means.
    for (const variable of file.statements.flatMap((statement) => this.#variablesOf(statement))) {
      if (!bindings.has(variable.name!.text!)) bindings.set(variable.name!.text!, [variable]);
    }
    return bindings;
  });

  #variablesOf({ declarationList }: Node): Node[] {
    return declarationList?.declarations.filter(({ name }) => this.#compiler.syntax.is(name, "Identifier")) ?? [];
  }

  #moduleAt(specifier: Node, from: SourceFile): SourceFile | undefined {
    const compiler = this.#compiler;
    if (specifier.text!.startsWith(".")) {
      const path = posix.join(posix.dirname(from.fileName), specifier.text!);
      const fileName = fileAt(path, viewOf(from.fileName)) ?? fileAt(path, "declarations");
      return fileName === undefined ? undefined : this.#open(fileName);
    }
    // Only the compiler knows where a `paths` alias leads.
    const symbol = compiler.sourceFile(from.fileName) === from ? compiler.symbolAt(specifier) : undefined;
    const file =
      symbol &&
      (compiler.declarationsOf(symbol).find((node) => compiler.syntax.is(node, "SourceFile")) as
        SourceFile | undefined);
    const isOwn =
      file?.fileName.startsWith(`${this.#directory}/`) &&
      !file.fileName.includes("/node_modules/", this.#directory.length);
    return isOwn ? file : undefined;
  }

  #resolve(file: SourceFile, local: string): Target | undefined {
    const { syntax } = this.#compiler;
    const [binding] = this.#bindingsOf(file).get(local) ?? [];
    const statement = binding && syntax.ancestor(binding, (node) => syntax.is(node, "ImportDeclaration"));
    if (!statement) return binding && { file, local };
    const source = this.#moduleAt(statement.moduleSpecifier!, file);
    if (!source || syntax.is(binding, "NamespaceImport")) return source && { file: source };
    return this.#exportsOf(source).get(
      binding === statement.importClause ? "default" : (binding.propertyName ?? binding.name)!.text!,
    );
  }

  #exportsOf(file: SourceFile): Exports {
    let exports = this.#exports.get(file);
    if (!exports) {
      this.#exports.set(file, (exports = new Map()));
      this.#readExports(file, file.statements, exports);
    }
    return exports;
  }

  #readExports(file: SourceFile, statements: readonly Node[], exports: Exports): void {
    const { syntax } = this.#compiler;
    const offer = (name: string, target: Target | undefined): void => {
      if (target) exports.set(name, target);
    };
    const starred: SourceFile[] = [];
    for (const statement of statements) {
      if (syntax.is(statement, "ExportDeclaration")) {
        const { exportClause, moduleSpecifier } = statement;
        const source = moduleSpecifier && this.#moduleAt(moduleSpecifier, file);
        if (moduleSpecifier && !source) continue;
        if (!exportClause) starred.push(source!);
        else if (syntax.is(exportClause, "NamespaceExport")) offer(exportClause.name!.text!, { file: source! });
        for (const { name, propertyName = name } of exportClause?.elements ?? []) {
          offer(
            name!.text!,
            source ? this.#exportsOf(source).get(propertyName!.text!) : this.#resolve(file, propertyName!.text!),
          );
        }
      } else if (syntax.is(statement, "ExportAssignment")) {
        const { isExportEquals, expression } = statement;
        if (isExportEquals) continue;
        const isName = syntax.is(expression, "Identifier");
        offer("default", isName ? this.#resolve(file, expression!.text!) : { file, local: "default" });
      } else if (statements === file.statements && syntax.has(statement, "ExportKeyword")) {
        const isDefault = syntax.has(statement, "DefaultKeyword");
        const local = syntax.nameOf(statement) ?? (isDefault ? "default" : undefined);
        if (local !== undefined) offer(isDefault ? "default" : local, { file, local });
        for (const variable of this.#variablesOf(statement)) {
          const name = variable.name!.text!;
          if (this.#bindingsOf(file).get(name)![0] === variable) offer(name, { file, local: name });
        }
      }
    }
    for (const source of starred) {
      for (const [name, target] of this.#exportsOf(source))
        if (name !== "default" && !exports.has(name)) offer(name, target);
    }
  }

  #collect(exports: Exports, prefix: string, offers: [Target, string][], enclosing: ReadonlySet<Node>): void {
    const { syntax } = this.#compiler;
    for (const [name, target] of exports) {
      const { file, local } = target;
      const descend = (scope: Node, members: Exports): void => {
        if (!enclosing.has(scope)) this.#collect(members, `${prefix}${name}.`, offers, new Set(enclosing).add(scope));
      };
      if (local === undefined) {
        offers.push([{ file, local: WHOLE_MODULE }, prefix + name]);
        descend(file, this.#exportsOf(file));
        continue;
      }
      offers.push([target, prefix + name]);
      for (const declaration of this.#bindingsOf(file).get(local) ?? []) {
        // A bundler writes `export * as ns` as a namespace of export lists, and its members as plain aliases.
        if (syntax.is(declaration, "ModuleDeclaration") && declaration.body?.statements) {
          const members: Exports = new Map();
          this.#readExports(file, declaration.body.statements, members);
          descend(declaration, members);
        } else if (syntax.is(declaration, "TypeAliasDeclaration")) {
          const isPlain = declaration.type!.typeArguments?.length === declaration.typeParameters?.length;
          const aliased = isPlain ? this.#referenced(file, declaration.type!) : undefined;
          if (aliased) offers.push([aliased, prefix + name]);
        }
      }
    }
  }

  #referenced(file: SourceFile, reference: Node): Target | undefined {
    const { syntax } = this.#compiler;
    const [first, ...rest] = syntax.pathOf(syntax.referenceOf(reference));
    let target: Target | undefined = first && this.#resolve(file, first.text!);
    for (const { text } of rest)
      target = target && target.local === undefined ? this.#exportsOf(target.file).get(text!) : undefined;
    return target?.local === undefined ? undefined : target;
  }

  #parentsOf(file: SourceFile, local: string): Target[] {
    const declarations = this.#bindingsOf(file).get(local) ?? [];
    return declarations
      .flatMap((declaration) => this.#compiler.syntax.heritageOf(declaration))
      .flatMap((node) => this.#referenced(file, node) ?? []);
  }
}
