import { existsSync } from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";
import { isTypeScript } from "../projects/sources.js";
import { sourceAt, sourceFor } from "./modules.js";

/** The path of a URL, if it is that of a TypeScript file. */
export function typeScriptAt(url: string | undefined): string | undefined {
  const path = url?.startsWith("file:") ? fileURLToPath(url) : undefined;
  return path !== undefined && isTypeScript(path) ? path : undefined;
}

/** The URL of the source that a path means. From JavaScript, a file that exists under the name is left to Node. */
export function redirect(specifier: string, parentUrl: string | undefined): string | undefined {
  if (!/^(\.\.?(\/|$)|\/|file:)/.test(specifier) || !URL.canParse(specifier, parentUrl)) return undefined;
  const url = new URL(specifier, parentUrl);
  if (url.protocol !== "file:") return undefined;
  const path = fileURLToPath(url);
  const source = typeScriptAt(parentUrl) || (/js$/.test(path) && !existsSync(path)) ? sourceAt(path) : undefined;
  return source && pathToFileURL(source).href + url.search + url.hash;
}

/** The URL of the source for an import that Node could not resolve. It throws Node's error if there is none. */
export function rescue(specifier: string, parentUrl: string | undefined, error: unknown): string {
  const importer = typeScriptAt(parentUrl);
  const source = importer && sourceFor(specifier, importer);
  if (!source) throw error;
  return pathToFileURL(source).href;
}
