import { isBuiltin } from "node:module";
import { isAbsolute, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { ADD_MARKER } from "../plan/advice.js";
import { Catalog } from "../plan/catalog.js";
import { declaredClassName } from "../config/settings.js";
import { MissingComponentClassError, failure, messageOf, type PixieError, type Place } from "../errors.js";
import { didYouMean, few } from "../config/spelling.js";
import type { Class } from "../types/type.js";
import type { Entry } from "./entries.js";
import { codeOf } from "./reading/files.js";

export type Exports = Record<string, unknown>;

/** Imports the module at a `file:` URL. */
export type Importer = (url: URL) => Promise<Exports>;

/** What no name of a class has. */
const MODULE_SIGNS = /[#/\\:]|\.[cm]?[jt]sx?$/;

function isPath(specifier: string): boolean {
  return /^\.\.?[/\\]/.test(specifier) || isAbsolute(specifier);
}

function refused(place: Place): PixieError {
  // A URL may hold a password, so that it is not repeated.
  return new MissingComponentClassError(
    "a URL or a module of Node itself cannot be imported here",
    'Name a file, as "./module.js", or an installed package.',
    place,
  );
}

async function resolveModule(specifier: string, base: string, place: Place): Promise<URL> {
  if (/^[/\\]{2}/.test(specifier)) throw refused(place);
  if (isPath(specifier)) return pathToFileURL(resolve(base, specifier));
  if (URL.canParse(specifier) || isBuiltin(specifier)) throw refused(place);
  // Node's own import.meta.resolve takes a parent only behind a flag.
  const resolver = await import("import-meta-resolve");
  let url: URL;
  try {
    url = new URL(resolver.resolve(specifier, pathToFileURL(join(base, "/")).href));
  } catch (cause) {
    throw new MissingComponentClassError(
      `the package "${specifier}" cannot be resolved from ${base} (${codeOf(cause)})`,
      'Install it and check what it exports, or start the path of a file with "./".',
      { ...place, cause },
    );
  }
  if (url.protocol !== "file:") throw refused(place);
  return url;
}

/** Imports a file or a package as a module in the folder `base` would. */
export async function importModule(specifier: string, base: string, place: Place, load: Importer): Promise<Exports> {
  const url = await resolveModule(specifier, base, place);
  try {
    return await load(url);
  } catch (cause) {
    const code = codeOf(cause);
    // The same codes are thrown for what the module itself imports.
    const isOwn = (cause as { url?: string } | undefined)?.url === url.href;
    if (isOwn && (code === "ERR_MODULE_NOT_FOUND" || code === "ERR_UNSUPPORTED_DIR_IMPORT")) {
      const remedy = `Give the file's name with its extension. A relative path starts at ${base}.`;
      throw new MissingComponentClassError(`there is no module "${specifier}"`, remedy, place);
    }
    const needsHook = code === "ERR_UNKNOWN_FILE_EXTENSION" && /\.[cm]?tsx?$/.test(url.pathname);
    throw failure(
      "MODULE_FAILED",
      `importing "${specifier}" failed: ${messageOf(cause)}`,
      needsHook ? 'Name the compiled file, or start Node with "--import pixie-ts/register".' : "Fix that module.",
      { ...place, cause },
    );
  }
}

/** What a module exports. Node finds only some names of a CommonJS module, whose exports are its default. */
export function exportsOf(namespace: Exports): Exports {
  const inner = namespace.default as Exports | undefined;
  if (inner?.__esModule) return { ...inner };
  return inner?.constructor === Object ? { ...inner, ...namespace } : { ...namespace };
}

function pickClass(exports: Exports, specifier: string, name: string, place: Place): Class {
  const catalog = new Catalog(exports);
  const found = catalog.find(name);
  if (found.length === 1) return found[0].class;
  const names = catalog.list().map(({ path }) => path);
  if (!found.length && catalog.unmarked.includes(name.toLowerCase()))
    throw new MissingComponentClassError(`"${name}" of "${specifier}" is a function with no marker`, ADD_MARKER, place);
  throw new MissingComponentClassError(
    name === "default"
      ? `the default export of "${specifier}" is not a class`
      : `"${specifier}" exports ${found.length ? "several classes" : "no class"} named "${name}"`,
    names.length ? `${didYouMean(name, names)}After "#", name one of: ${few(names)}.` : "Export the class.",
    place,
  );
}

/** A bare word such as `redis` is a listed class if there is one, and else a package if one is installed. */
async function namesModule(name: string, base: string, catalog: Catalog): Promise<boolean> {
  // The keys that `import.meta.glob` gives are paths, and so the dotted names below them look like modules.
  if (MODULE_SIGNS.test(name)) return !/\.[cm]?[jt]sx?\.[^/#]+$/.test(name) || !catalog.find(name).length;
  if (!/^[a-z][a-z\d._-]*$/.test(name) || catalog.find(name).length) return false;
  return name.includes("-") || resolveModule(name, base, {}).then(Boolean, () => false);
}

/** The class of a `new://module#Class` declaration, or `undefined` if the declaration names no module. */
export async function importClass(entry: Entry, catalog: Catalog, load: Importer): Promise<Class | undefined> {
  const text = declaredClassName(entry)!;
  const { base } = entry.source;
  const place: Place = { component: { name: entry.key }, origin: entry.origin };
  if (entry.placeholders) {
    if (!MODULE_SIGNS.test(text)) return undefined;
    const problem = "a declaration with a placeholder can name only a listed class, never a module";
    throw new MissingComponentClassError(problem, 'List the class in the "classes" option, and give its name.', place);
  }
  if (!(await namesModule(text, base, catalog))) return undefined;
  if (/\s[#!;]/.test(text)) {
    throw new MissingComponentClassError("a comment follows the class", "A comment needs a line of its own.", place);
  }
  // A "#" at the start is that of a package's own imports map.
  const hash = text.lastIndexOf("#");
  const [specifier, name] = hash > 0 ? [text.slice(0, hash), text.slice(hash + 1)] : [text];
  return pickClass(exportsOf(await importModule(specifier, base, place, load)), specifier, name || "default", place);
}
