import { Session } from "node:inspector";
import { createRequire } from "node:module";
import { dirname } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { resolve as resolveImport } from "import-meta-resolve";
import { readManifest, type Manifest } from "../../../transformer/identity/packages.js";

export interface Package {
  readonly folder: string;
  readonly manifest: Manifest;
}

/** A module that this process has loaded. */
export interface Script {
  readonly url: string;
  readonly file: string;
  /** The nearest package that has a name. */
  readonly owner: Package | undefined;
  /** The code as it ran. It is empty for an installed package that can have no descriptors. */
  readonly code: string;
}

const packages: Map<string, Package | undefined> = new Map();

export function packageAt(folder: string): Package | undefined {
  if (!packages.has(folder)) {
    const manifest = readManifest(folder.replaceAll("\\", "/"));
    const above = dirname(folder);
    packages.set(folder, manifest?.name ? { folder, manifest } : above === folder ? undefined : packageAt(above));
  }
  return packages.get(folder);
}

export function isInstalled(file: string): boolean {
  return /[/\\]node_modules[/\\]/.test(file);
}

export function mayHaveDescriptors(file: string, owner: Package | undefined): boolean {
  const { name, dependencies, peerDependencies, devDependencies } = owner?.manifest ?? {};
  if (name === "pixie-ts" && /[/\\]dist[/\\]/.test(file)) return false;
  return !isInstalled(file) || "pixie-ts" in { ...dependencies, ...peerDependencies, ...devDependencies };
}

/**
 * Every module that has been loaded. A class does not say which module it is from, and Node lists its ES modules only to
 * a debugger. This one is in the same thread, so that it opens no port and is answered at once.
 */
export function loadedScripts(): Script[] {
  const session = new Session();
  const ids = new Map<string, string>();
  session.connect();
  try {
    session.on("Debugger.scriptParsed", ({ params: { url, scriptId } }) => {
      if (url.startsWith("file:")) ids.set(url, scriptId);
    });
    session.post("Debugger.enable");
    return [...ids].map(([url, scriptId]) => {
      const file = fileURLToPath(url);
      const owner = packageAt(dirname(file));
      let code = "";
      if (mayHaveDescriptors(file, owner))
        session.post("Debugger.getScriptSource", { scriptId }, (_error, result) => (code = result.scriptSource));
      return { url, file, owner, code };
    });
  } finally {
    session.disconnect();
  }
}

/** The files that a package's name may mean in a module that may be compiled to an ES module or to CommonJS. */
export function filesOf(specifier: string, importer: string): string[] {
  const ways = [
    (): string => fileURLToPath(resolveImport(specifier, pathToFileURL(importer).href)),
    (): string => createRequire(importer).resolve(specifier),
  ];
  return ways.flatMap((way) => {
    try {
      return way();
    } catch {
      return [];
    }
  });
}

const { cache } = createRequire(import.meta.url);

/** What a loaded module exports, by the names that an `import` would use. */
export async function exportsOfScript({ url, file }: Script): Promise<object> {
  const cached = cache[file];
  if (!cached?.loaded) return (await import(url)) as object;
  const exported = Object(cached.exports) as Record<PropertyKey, unknown>;
  const isModule = exported.__esModule || exported[Symbol.toStringTag] === "Module";
  return isModule || typeof exported !== "function" ? exported : { ...(exported as object), default: exported };
}
