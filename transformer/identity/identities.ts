import { posix } from "node:path";
import { OWN } from "../../runtime/descriptor.js";
import { memoize, type Compiler, type ProjectOutput } from "../compiler/compiler.js";
import type { Node, SourceFile } from "../compiler/syntax.js";
import { ANONYMOUS, ExportReader, WHOLE_MODULE, withoutSuffix } from "./exports.js";
import {
  entriesOf,
  fileAt,
  nameOfPackage,
  readManifest,
  rootsOf,
  stemOf,
  viewOf,
  type Package,
  type View,
} from "./packages.js";

/** How one view of a package names its declarations. */
interface Naming {
  readonly publicNames: ReadonlyMap<string, string>;
  readonly roots: readonly string[];
}

/**
 * Gives each declaration the id by which it is matched, the same in every program that can see it.
 *
 * | Declaration | Id |
 * |---|---|
 * | global | `Date` |
 * | exported from an entry point of its package | `shop#Cart`, `shop/testing#FakeClock` |
 * | any other | `shop:orders/cart#Cart`, with the path from the folder of the entry point |
 * | in a function or a block, or a class expression | `shop:orders/cart@1#Cart`, counted by name |
 * | `typeof` a value or a module | `shop#typeof Cart`, `shop:db/schema#typeof import("schema")` |
 * | what a function returns | `shop#ReturnType<typeof makeCart>` |
 */
export class Identities {
  readonly #compiler: Compiler;
  #outputs?: readonly ProjectOutput[];

  constructor(compiler: Compiler) {
    this.#compiler = compiler;
  }

  readonly idOf: (declaration: Node) => string = memoize((declaration: Node) => {
    const id = this.#identify(declaration);
    // Node's types declare the global `URL` through the one of `node:url`, which is the same class.
    return id === "url#URL" ? "URL" : id;
  });

  /** The id of `typeof` a class, a function, an enum, a namespace, a variable or a module. */
  idOfValue(declaration: Node): string {
    const { syntax } = this.#compiler;
    const isModule = syntax.is(declaration, "SourceFile") || syntax.is(declaration.name, "StringLiteral");
    const id = isModule ? this.#identifyModule(declaration) : this.idOf(declaration);
    const nameStart = id.lastIndexOf("#") + 1;
    return `${id.slice(0, nameStart)}typeof ${id.slice(nameStart)}`;
  }

  /** The id of what a function at the top of a file returns. */
  idOfResult(declaration: Node): string {
    const id = this.idOf(declaration);
    const nameStart = id.lastIndexOf("#") + 1;
    const name = id.slice(nameStart);
    const isAnonymous = ANONYMOUS.test(withoutSuffix(name));
    return `${id.slice(0, nameStart) || "#"}ReturnType<typeof ${isAnonymous ? "default" : name}>`;
  }

  /** The entry point of its package that exports a declaration, and the name that it has there. */
  entryOf(declaration: Node): [specifier: string, name: string] | undefined {
    const [path, name] = this.idOf(declaration).split("#");
    const source = this.#sourceOf(declaration.getSourceFile().fileName);
    const owner = this.packageOf(source);
    const specifiers = entriesOf(owner, viewOf(source)).map(({ subpath }) => nameOfPackage(owner) + subpath.slice(1));
    if (specifiers.includes(path)) return [path, name];
    const ofDefault = specifiers.find((specifier) => `${specifier}/default` === path);
    return ofDefault === undefined ? undefined : [ofDefault, "default"];
  }

  /** The name that the source gives a class or a type. */
  nameOf(declaration: Node): string {
    const { syntax } = this.#compiler;
    const holder = syntax.ancestor(declaration.parent, (node) => !syntax.is(node, "ParenthesizedExpression"))!;
    const assigned =
      holder.initializer && syntax.unwrap(holder.initializer) === declaration ? syntax.nameOf(holder) : undefined;
    return (
      syntax.nameOf(declaration) ?? assigned ?? (syntax.is(declaration, "ClassExpression") ? "anonymous" : "default")
    );
  }

  /** The name of a declaration of pixie-ts itself. */
  ownName(declaration: Node): string | undefined {
    const { isDeclarationFile, fileName } = declaration.getSourceFile();
    const isOwn = isDeclarationFile && this.isOwnFile(fileName);
    return isOwn && declaration.parent ? withoutSuffix(this.nameOf(declaration)) : undefined;
  }

  isOwnFile(fileName: string): boolean {
    return `${this.packageOf(fileName).manifest.name}#` === OWN;
  }

  packageOf(fileName: string): Package {
    return this.#packageAbove(posix.dirname(fileName)) ?? this.#unnamed();
  }

  /** Whether the classes that a file declares may have been compiled with the transformer. */
  mayHaveDescriptors(fileName: string): boolean {
    // The compiler's own library, wherever it is installed.
    if (/\/lib(\.[\w.]+)?\.d\.ts$/.test(fileName) && /typescript|^bundled:/.test(fileName)) return false;
    const { dependencies, peerDependencies, devDependencies } = this.packageOf(fileName).manifest;
    return (
      !fileName.includes("/node_modules/") || "pixie-ts" in { ...dependencies, ...peerDependencies, ...devDependencies }
    );
  }

  #identify(declaration: Node): string {
    const { syntax } = this.#compiler;
    if (syntax.is(declaration, "EnumMember")) return `${this.idOf(declaration.parent)}.${syntax.nameOf(declaration)}`;
    const ownName = this.ownName(declaration);
    if (ownName) return OWN + ownName;

    const file = declaration.getSourceFile();
    const names = [this.nameOf(declaration)];
    let isNested = syntax.is(declaration, "ClassExpression");
    const statement = syntax.is(declaration, "VariableDeclaration") ? declaration.parent.parent : declaration;
    for (let scope = statement.parent; scope !== file && !isNested; scope = scope.parent) {
      if (syntax.is(scope, "ModuleBlock")) continue;
      if (!syntax.is(scope, "ModuleDeclaration")) isNested = true;
      else if (syntax.is(scope.name, "StringLiteral"))
        return `${this.#ambientModule(scope.name!, file)}#${names.join(".")}`;
      else if (scope.name!.text === "global" && syntax.isAmbient(scope)) return names.join(".");
      else names.unshift(scope.name!.text!);
    }
    if (isNested) {
      const name = this.nameOf(declaration);
      const isType = syntax.isTypeDeclaration(declaration);
      const namesakes = this.#declarationsIn(file).filter(
        (other) => syntax.isTypeDeclaration(other) === isType && this.nameOf(other) === name,
      );
      return `${this.#pathOf(file.fileName)}@${namesakes.indexOf(declaration) + 1}#${name}`;
    }
    if (!this.#compiler.isModule(file)) return names.join(".");

    const source = this.#sourceOf(file.fileName);
    const owner = this.packageOf(source);
    const { publicNames } = this.#namingFor(source);
    // A referenced project's declarations hold a default export with no name in a variable, which its source lacks.
    const isStandIn = file.isDeclarationFile && viewOf(source) === "source" && ANONYMOUS.test(withoutSuffix(names[0]));
    const publicName =
      publicNames.get(`${source}#${names[0]}`) ?? (isStandIn ? publicNames.get(`${source}#default`) : undefined);
    return publicName === undefined
      ? `${this.#pathOf(file.fileName)}#${names.join(".")}`
      : [nameOfPackage(owner) + publicName, ...names.slice(1)].join(".");
  }

  /** A module that an entry point exports with `export * as` has that name, as it has once declarations are bundled. */
  #identifyModule(declaration: Node): string {
    const file = declaration.getSourceFile();
    const source = this.#sourceOf(file.fileName);
    const isFile = declaration === file;
    const publicName = isFile ? this.#namingFor(source).publicNames.get(`${source}#${WHOLE_MODULE}`) : undefined;
    if (publicName !== undefined) return nameOfPackage(this.packageOf(source)) + publicName;
    const path = isFile ? this.#pathOf(file.fileName) : this.#ambientModule(declaration.name!, file);
    return `${path}#import("${path.split(/[/:#]/).at(-1)}")`;
  }

  #ambientModule({ text }: Node, file: SourceFile): string {
    return text!.startsWith(".")
      ? this.#pathOf(posix.join(posix.dirname(file.fileName), text!))
      : text!.replace(/^node:/, "");
  }

  readonly #declarationsIn: (file: SourceFile) => Node[] = memoize((file: SourceFile) => {
    const { syntax } = this.#compiler;
    const found: Node[] = [];
    syntax.walk(file, (node) => {
      if (syntax.isTypeDeclaration(node) || syntax.is(node, "VariableDeclaration", "FunctionDeclaration"))
        found.push(node);
    });
    return found;
  });

  readonly #pathOf: (fileName: string) => string = memoize((fileName: string) => {
    const source = this.#sourceOf(fileName);
    const owner = this.packageOf(source);
    const { roots } = this.#namingFor(source);
    const root = roots.find((candidate) => source.startsWith(`${candidate}/`)) ?? roots[0];
    const stem = stemOf(posix.relative(root, source));
    // `a.ts` and `a.mts` may stand side by side; the same two as declarations are two formats of one file.
    const twin = viewOf(source) === "source" && !source.endsWith(".ts") && fileAt(`${stemOf(source)}.ts`, "source");
    return `${nameOfPackage(owner)}:${stem}${twin && twin !== source ? posix.extname(source) : ""}`;
  });

  /** A referenced project's declaration file stands for its source. */
  readonly #sourceOf: (fileName: string) => string = memoize((fileName: string) => {
    const absolute = /^(\/|[a-z]:)/i.test(fileName)
      ? fileName
      : posix.join(process.cwd().replaceAll("\\", "/"), fileName);
    if (viewOf(absolute) === "source") return absolute;
    const outputs = (this.#outputs ??= this.#compiler.referencedOutputs()).filter(({ outDir }) =>
      absolute.startsWith(`${outDir}/`),
    );
    return (
      outputs.flatMap(({ outDir, rootDir }) => fileAt(rootDir + absolute.slice(outDir.length), "source") ?? [])[0] ??
      absolute
    );
  });

  /** A `package.json` without a name, such as one that only sets `type`, makes no package. */
  readonly #packageAbove: (directory: string) => Package | undefined = memoize((directory: string) => {
    const manifest = readManifest(directory);
    if (manifest) this.#compiler.filesRead.push(`${directory}/package.json`);
    const parent = posix.dirname(directory);
    const above = (): Package | undefined => (parent === directory ? undefined : this.#packageAbove(parent));
    if (typeof manifest?.name !== "string") return above();
    // Nor does the copy that a build leaves in its output, whose paths are still those of the original.
    const original = posix.basename(parent) === "node_modules" ? undefined : readManifest(parent);
    return original && JSON.stringify(original) === JSON.stringify(manifest) ? above() : { directory, manifest };
  });

  /** Files in no named package are named from the nearest `package.json` of the project, or else from its tsconfig. */
  readonly #unnamed: (_?: void) => Package = memoize(() => {
    const { directory } = this.#compiler;
    let above = directory;
    while (above !== posix.dirname(above) && !readManifest(above)) above = posix.dirname(above);
    return { directory: readManifest(above) ? above : directory, manifest: { exports: {} } };
  });

  /** A declaration file that was written by hand, among the sources, is named as they are. */
  readonly #namingFor: (fileName: string) => Naming = memoize((fileName: string) => {
    const namingOf = this.#namingOf(this.packageOf(fileName));
    if (viewOf(fileName) === "source") return namingOf("source");
    const depthIn = (view: View): number =>
      Math.max(...namingOf(view).roots.map((root) => (fileName.startsWith(`${root}/`) ? root.length : 0)));
    const isAmongSources = !fileName.includes("/node_modules/") && depthIn("source") > depthIn("declarations");
    return namingOf(isAmongSources ? "source" : "declarations");
  });

  readonly #namingOf: (owner: Package) => (view: View) => Naming = memoize((owner: Package) =>
    memoize((view: View): Naming => {
      const entries = entriesOf(owner, view);
      const reader = new ExportReader(this.#compiler, owner.directory);
      return {
        publicNames: reader.publicNames(entries),
        roots: rootsOf(owner, view, entries),
      };
    }),
  );
}
