import { posix } from "node:path";
import { memoize, type Compiler } from "../../compiler/compiler.js";
import type { Node } from "../../compiler/syntax.js";
import { entriesOf, readManifest } from "../../identity/packages.js";
import { isGlobal } from "./import-graph.js";
import type { Project } from "./project.js";
import { configFilesOf } from "./references.js";
import { filesAbove, isWatchable } from "./sources.js";

/** They stand for the installed packages, whose files are too many to list. */
const LOCKFILES = ["package-lock.json", "pnpm-lock.yaml", "yarn.lock", "bun.lock"];

function namesModule({ syntax }: Compiler, literal: Node): boolean {
  const { parent } = literal;
  return (
    parent.moduleSpecifier === literal ||
    syntax.is(parent, "ExternalModuleReference") ||
    syntax.is(parent.parent, "ImportType") ||
    syntax.is(parent.expression, "ImportKeyword")
  );
}

function importsOf(compiler: Compiler, fileName: string): string[] {
  const { syntax } = compiler;
  const specifiers: Node[] = [];
  syntax.walk(compiler.sourceFile(fileName)!, (node) => {
    if (syntax.is(node, "StringLiteral", "NoSubstitutionTemplateLiteral") && namesModule(compiler, node))
      specifiers.push(node);
  });
  compiler.prepare(specifiers, []);
  return specifiers
    .flatMap((specifier) => compiler.symbolAt(specifier) ?? [])
    .flatMap((module) => compiler.declarationsOf(module))
    .map((declaration) => declaration.getSourceFile().fileName)
    .filter(isWatchable);
}

/** Which files can change a file's analysis, in one state of a project. */
class Reach {
  readonly #project: Project;
  readonly #own: ReadonlySet<string>;
  /** Any file may use what these declare, without an import. */
  readonly #globals: string[];
  readonly #settings: string[];
  readonly #importsOf: (fileName: string) => string[];

  constructor(project: Project) {
    const { compiler } = project.program;
    this.#project = project;
    this.#own = new Set(compiler.fileNames().filter(isWatchable));
    this.#globals = [...this.#own].filter(
      (name) => !name.endsWith(".json") && isGlobal(compiler, compiler.sourceFile(name)!),
    );
    this.#settings = [
      ...configFilesOf(project.installation, project.config.fileName),
      ...LOCKFILES.flatMap((name) => filesAbove(compiler.directory, name).next().value ?? []),
    ];
    this.#importsOf = memoize((fileName: string) => importsOf(compiler, fileName));
  }

  of(fileName: string): string[] {
    const hasMistakes = this.#project.analyze(fileName).analysis.diagnostics.length > 0;
    const inputs = this.#project.inputs();
    const imported = new Set([fileName, ...this.#globals]);
    for (const name of imported) for (const next of this.#importsOf(name)) imported.add(next);
    // The repair of a mistake may be anywhere, and JavaScript also imports by `require` and in comments.
    if (hasMistakes || [...imported].some((name) => /\.[cm]?jsx?$/.test(name)))
      return [...inputs.filter(isWatchable), ...this.#settings];

    const surroundings = inputs.filter((name) => !this.#own.has(name) && isWatchable(name));
    const namers = surroundings.filter((name) => name.endsWith("/package.json")).flatMap(this.#namersIn);
    return [...new Set([...imported, ...surroundings, ...namers, ...this.#settings])];
  }

  /** In a package with entry points, a type's id depends on the files that export it, which its users need not import. */
  readonly #namersIn: (manifestName: string) => string[] = memoize((manifestName: string) => {
    const directory = posix.dirname(manifestName);
    const pkg = { directory, manifest: readManifest(directory) ?? {} };
    const hasEntries = entriesOf(pkg, "source").length + entriesOf(pkg, "declarations").length > 0;
    return hasEntries ? [...this.#own].filter((name) => name.startsWith(`${directory}/`)) : [];
  });
}

const reaches: WeakMap<Compiler, Reach> = new WeakMap();

/** The files whose change may change a file's analysis, for a host that keeps a list for each file. */
export function dependenciesOf(project: Project, fileName: string): string[] {
  const { compiler } = project.program;
  if (!reaches.has(compiler)) reaches.set(compiler, new Reach(project));
  return reaches.get(compiler)!.of(fileName);
}
