import { statSync } from "node:fs";
import { createRequire } from "node:module";
import { posix } from "node:path";
import { parse } from "jsonc-parser";
import { readSource } from "../../compiler/encoding.js";
import { compilerPath } from "./sources.js";

// The compilers do not say which tsconfig a plugin entry came from, and TypeScript 7 keeps only an entry's name.

export const TRANSFORMER = "pixie-ts/transformer";

/** Our entry in `compilerOptions.plugins`, and the tsconfig in which it is written. */
export interface PluginEntry {
  readonly fileName: string;
  readonly settings: { readonly include?: unknown; readonly exclude?: unknown };
}

interface Json {
  readonly extends?: unknown;
  readonly tsconfig?: unknown;
  readonly compilerOptions?: { readonly plugins?: unknown };
}

/** The compiler reports a tsconfig that is missing or malformed. */
function readJson(fileName: string): Json {
  return (parse(readSource(fileName) ?? "") as Json | undefined) ?? {};
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The files that a package's name in `extends` may mean, in the compiler's order. */
function candidatesInPackages(name: string, from: string): string[] {
  const { resolve } = createRequire(from);
  const attempt = (request: string): string[] => {
    try {
      return [compilerPath(resolve(request))];
    } catch {
      return [];
    }
  };
  const folders = (resolve.paths(name) ?? []).map((modules) => `${compilerPath(modules)}/${name}`);
  const mains = folders.map((folder) => {
    const { tsconfig } = readJson(`${folder}/package.json`);
    return posix.join(folder, typeof tsconfig === "string" ? tsconfig : "tsconfig.json");
  });
  return [...attempt(name), ...mains.filter(isFile).flatMap(attempt)].filter((path) => path.endsWith(".json"));
}

function baseAt(written: string, from: string): string | undefined {
  const name = written.replaceAll("\\", "/");
  const isAbsolute = /^(\/|[a-z]:\/)/i.test(name);
  if (!isAbsolute && !/^\.\.?\//.test(name)) return candidatesInPackages(name, from)[0];
  const path = isAbsolute ? name : posix.join(posix.dirname(from), name);
  return [path, `${path}.json`].find(isFile);
}

/** A tsconfig and all that it extends, from the one whose options prevail. */
function chainOf(fileName: string, chain: Map<string, Json> = new Map()): Map<string, Json> {
  if (chain.has(fileName)) return chain;
  const json = readJson(fileName);
  chain.set(fileName, json);
  for (const written of [json.extends].flat().reverse()) {
    const base = typeof written === "string" ? baseAt(written, fileName) : undefined;
    if (base !== undefined) chainOf(base, chain);
  }
  return chain;
}

/** As with any option, a tsconfig's own `plugins` replace those that it would inherit. */
export function pluginEntryOf(configName: string): PluginEntry | undefined {
  for (const [fileName, { compilerOptions }] of chainOf(configName)) {
    const plugins = compilerOptions?.plugins;
    if (plugins === undefined) continue;
    const settings = [plugins].flat().find((plugin) => (plugin as { transform?: unknown })?.transform === TRANSFORMER);
    return settings ? { fileName, settings } : undefined;
  }
  return undefined;
}
