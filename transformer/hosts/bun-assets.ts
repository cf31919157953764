import { dirname } from "node:path";

/** What is needed of Bun to read a module's imports. */
export interface BunReader {
  readonly Transpiler: new (options: { loader: string; target: "bun" }) => {
    transformSync(code: string): string;
    scanImports(code: string): { path: string }[];
  };
  resolveSync(specifier: string, folder: string): string;
}

/** A specifier and its attributes, in a declaration or a call, as Bun prints them. */
const ASSET_IMPORT = /("(?:[^"\\\n]|\\.)*")(?: with|, \{\s*(?:with|assert):) \{[^{}]*\btype: "(?:text|file)"/g;

/** The files that a module imports as text or as a path. Bun does not tell a plugin that it loads one for that. */
export function assetsOf(bun: BunReader, path: string, code: string): string[] {
  if (!/\btype["']?\s*:\s*["'](text|file)["']/.test(code)) return [];
  const loader = /\.[cm]?ts$/.test(path) ? "ts" : "tsx";
  const transpiler = new bun.Transpiler({ loader, target: "bun" });
  try {
    const specifiers = new Set(transpiler.scanImports(code).map((found) => JSON.stringify(found.path)));
    return [...transpiler.transformSync(code).matchAll(ASSET_IMPORT)]
      .filter(([, specifier]) => specifiers.has(specifier))
      .map(([, specifier]) => bun.resolveSync(JSON.parse(specifier) as string, dirname(path)));
  } catch {
    // Bun itself reports a syntax error or a missing file, when it comes to them.
    return [];
  }
}
