import { existsSync, readFileSync } from "node:fs";
import { dirname, isAbsolute, join, relative, resolve } from "node:path";
import { getTsconfig, type TsConfigResult } from "get-tsconfig";
import { invalidArgument, messageOf } from "../../../runtime/errors.js";

const SOURCE_OF: Readonly<Record<string, readonly string[]>> = { js: ["ts", "tsx"], mjs: ["mts"], cjs: ["cts"] };

function tsconfigFor(folder: string): TsConfigResult | null {
  try {
    const found = getTsconfig(folder);
    // The library would take UTF-16 for a file with no options.
    if (found && readFileSync(found.path).includes(0)) throw new Error(`${found.path} is not UTF-8`);
    return found;
  } catch (error) {
    const problem = `the tsconfig.json of the output cannot be read: ${messageOf(error)}`;
    throw invalidArgument(problem, "Repair it, since it decides how the wiring imports.", { origin: "--output" });
  }
}

/** Says how the output imports a file of the project, by the tsconfig that is nearest to the output. */
export class Specifiers {
  readonly #folder: string;
  readonly #keepsExtensions: boolean;
  readonly #outDir: string | undefined;
  readonly #sourceDirs: readonly string[];

  constructor(output: string) {
    this.#folder = dirname(output);
    const found = tsconfigFor(this.#folder);
    const base = found ? dirname(found.path) : this.#folder;
    const { outDir, rootDir, allowImportingTsExtensions, rewriteRelativeImportExtensions } =
      found?.config.compilerOptions ?? {};
    this.#keepsExtensions = !!(allowImportingTsExtensions || rewriteRelativeImportExtensions);
    this.#outDir = outDir && resolve(base, outDir);
    this.#sourceDirs = (rootDir ? [rootDir] : ["src", "."]).map((folder) => resolve(base, folder));
  }

  /** The file that a module was compiled from, or else the module itself. */
  sourceOf(file: string): string {
    const inner = this.#outDir && relative(this.#outDir, file);
    const [, stem, extension] = /^(.*)\.([cm]?js)$/.exec(inner ?? "") ?? [];
    if (!stem || stem.startsWith("..") || isAbsolute(stem)) return file;
    const candidates = this.#sourceDirs.flatMap((folder) =>
      SOURCE_OF[extension].map((each) => join(folder, `${stem}.${each}`)),
    );
    return candidates.find((candidate) => existsSync(candidate)) ?? file;
  }

  of(source: string): string {
    const path = relative(this.#folder, source).replaceAll("\\", "/");
    const written = this.#keepsExtensions ? path : path.replace(/\.([cm]?)tsx?$/, ".$1js");
    return written.startsWith("../") ? written : `./${written}`;
  }
}
