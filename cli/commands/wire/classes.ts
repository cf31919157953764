import { existsSync, readFileSync } from "node:fs";
import { dirname } from "node:path";
import { parse } from "jsonc-parser";
import { DESCRIPTOR_METHOD, type ClassDescriptor } from "../../../runtime/descriptor.js";
import { isClass, tryModelOf } from "../../../runtime/plan/catalog.js";
import type { Class } from "../../../runtime/types/type.js";
import { isFunction } from "../../components.js";
import { lateModulesOf, type LateModules } from "./late-modules.js";
import {
  exportsOfScript,
  filesOf,
  isInstalled,
  loadedScripts,
  packageAt,
  type Package,
  type Script,
} from "./scripts.js";
import { Specifiers } from "./specifiers.js";

/** Where the output finds a class or a type: an export of a module, and the members that lead on from there. */
export interface Export {
  readonly specifier: string;
  readonly path: readonly string[];
  /** The source, if it is a file of the project. */
  readonly source?: string;
}

/** A module that the output can import. */
interface Importable {
  readonly script: Script;
  readonly specifier: string;
  readonly source?: string;
}

/** As in `namespace.Class` and `Class.Builder`, and one more. */
const MAX_PATH = 3;

/** The name of a class, and of a function that the transformer has described. */
const DECLARED_NAMES = /(?:\bclass\s+|\bdefineProperties\((?!async\b|function\b)|\bname"?: \{ "?value"?: ")([\w$]+)/g;

/** The modules of Node that have classes which can be auto-created. A debugger lists none of them as a file. */
const NODE_MODULES = ["node:async_hooks", "node:events", "node:http", "node:net", "node:stream"];

function compare(a: string, b: string): number {
  return a < b ? -1 : +(a > b);
}

function membersOf(holder: object): [string, unknown][] {
  return Object.keys(holder).flatMap((key): [string, unknown][] => {
    try {
      return [[key, Reflect.get(holder, key)]];
    } catch {
      // A getter may need an optional dependency.
      return [];
    }
  });
}

function* classesIn(holder: object, above: readonly string[] = []): Generator<[Class, string[]]> {
  for (const [key, value] of membersOf(holder)) {
    const path = [...above, key];
    if (isClass(value)) yield [value, path];
    // A default export that is an object is a list of options, and to import it would take the transformer.
    const isGroup =
      key !== "default" && typeof value === "object" && !!value && (value.constructor ?? Object) === Object;
    if ((isClass(value) || isGroup) && path.length < MAX_PATH) yield* classesIn(value as object, path);
  }
}

function entryPointsOf({ manifest: { name, exports } }: Package): string[] {
  const subpaths = Object.keys(Object(exports)).filter((key) => key.startsWith("./") && !key.includes("*"));
  return [name!, ...subpaths.map((subpath) => name + subpath.slice(1))];
}

/** The loaded modules that the output can name. No other module is run to find a class. */
function importablesAmong(scripts: readonly Script[], named: readonly string[], output: string): Importable[] {
  const specifiers = new Specifiers(output);
  const byFile = new Map(scripts.map((script) => [script.file, script]));
  const home = packageAt(dirname(output));
  const others = new Set(scripts.flatMap(({ owner }) => (owner && owner !== home ? owner : [])));
  const bare = new Set([...[...others].flatMap(entryPointsOf), ...named.filter((name) => /^[@a-z]/i.test(name))]);
  const fromPackages = [...bare]
    .filter((specifier) => !/^(typescript|pixie-ts\/.*)$/.test(specifier))
    .flatMap((specifier) =>
      filesOf(specifier, output).flatMap((file) => (byFile.has(file) ? { script: byFile.get(file)!, specifier } : [])),
    );
  // A package that is linked, as in a workspace, is imported by its name too.
  const linked = new Set(fromPackages.map(({ script }) => script.owner).filter((owner) => owner !== home));
  const fromProject = scripts
    .filter(({ file, owner, code }) => code && !isInstalled(file) && !(owner && linked.has(owner)))
    .map((script) => ({ script, source: specifiers.sourceOf(script.file) }))
    .filter(({ source }) => source !== output)
    .map(({ script, source }) => ({ script, source, specifier: specifiers.of(source) }));
  return [...fromPackages, ...fromProject].sort(
    (a, b) => a.specifier.length - b.specifier.length || compare(a.specifier, b.specifier),
  );
}

/** The `observers` of each descriptor in some compiled code, as JSON. */
function observersIn(code: string): string[] {
  if (!code.includes(DESCRIPTOR_METHOD)) return [];
  return [...code.matchAll(/\bobservers"?:\s*(?=\[\s*\[\s*")/g)].map(({ index, 0: lead }) =>
    JSON.stringify(parse(arrayAt(code, index + lead.length))),
  );
}

function arrayAt(code: string, start: number): string {
  const tokens = /"(?:[^"\\]|\\.)*"|[[\]]/g;
  tokens.lastIndex = start;
  for (let depth = 0, found; (found = tokens.exec(code));) {
    if (found[0] === "[") depth++;
    else if (found[0] === "]" && !--depth) break;
  }
  return code.slice(start, tokens.lastIndex);
}

/** The classes and the functions of the loaded modules, and how the output imports each. */
export class Classes {
  readonly #exports: Map<Class, Export & { readonly rank: number }> = new Map();
  readonly #byId: Map<string, Class> = new Map();
  readonly #specifiers: Specifiers;
  /** For each package, the folder from which the paths in its ids begin. */
  readonly #roots: Map<string, string> = new Map();
  /** Without the functions that are producers, and in an order that is the same on every machine. */
  all: readonly Class[] = [];
  /** The names of the observing methods of each class that no module exports. */
  hiddenObservers: readonly (readonly string[])[] = [];

  /** The modules whose classes are not among these, since they are loaded only when the app runs. */
  unseen: LateModules = { files: [], askers: [], unreadable: [] };

  private constructor(output: string) {
    this.#specifiers = new Specifiers(output);
  }

  /** `named` are the modules that the command line and the declarations name. */
  static async load(output: string, named: readonly string[]): Promise<Classes> {
    const classes = new Classes(output);
    const scripts = loadedScripts();
    for (const importable of importablesAmong(scripts, named, output))
      classes.#add(importable, await exportsOfScript(importable.script));
    for (const specifier of NODE_MODULES) classes.#add({ specifier }, (await import(specifier)) as object);
    classes.#finish(scripts);
    classes.unseen = lateModulesOf(scripts);
    return classes;
  }

  exportOf(target: Class): Export | undefined {
    return this.#exports.get(target);
  }

  withId(id: string): Class | undefined {
    return this.#byId.get(id);
  }

  /** An interface, an alias or an enum of the project, if the file that its id names plainly exports it. */
  typeExportOf(id: string): Export | undefined {
    const [, owner, path, name] = /^([^:#"]*):([^#@]+)#(\w+)$/.exec(id) ?? [];
    const source = `${this.#roots.get(owner)}${path}.ts`;
    if (!this.#roots.has(owner) || !existsSync(source)) return undefined;
    const declaration = new RegExp(`^export (interface|type|(const )?enum|(abstract )?class) ${name}\\b`, "m");
    return declaration.test(readFileSync(source, "utf8"))
      ? { specifier: this.#specifiers.of(source), path: [name] }
      : undefined;
  }

  /** The module that declares a class goes first, since a list of all classes would keep a bundler from dropping any. */
  #add({ script, specifier, source }: Partial<Importable> & { specifier: string }, exported: object): void {
    const declared = new Set([...(script?.code ?? "").matchAll(DECLARED_NAMES)].map(([, name]) => name));
    for (const [target, path] of classesIn(exported)) {
      const place = source === undefined ? 1 : declared.has(target.name) ? 0 : 2;
      const rank = place * MAX_PATH * 2 + path.length * 2 + +(path.at(-1) !== target.name);
      if (rank < (this.#exports.get(target)?.rank ?? Infinity))
        this.#exports.set(target, { specifier, path, source, rank });
    }
  }

  #finish(scripts: readonly Script[]): void {
    const keys = new Map([...this.#exports].map(([target, { specifier, path }]) => [target, `${specifier}#${path}`]));
    const sorted = [...keys.keys()].sort((a, b) => compare(keys.get(a)!, keys.get(b)!));
    this.all = sorted.filter((target) => !(DESCRIPTOR_METHOD in target && isFunction(target)));
    const unexported = new Map<string, number>();
    for (const json of scripts.flatMap(({ code }) => observersIn(code)))
      unexported.set(json, (unexported.get(json) ?? 0) + 1);
    for (const target of sorted) {
      const model = Object.hasOwn(target, DESCRIPTOR_METHOD) ? tryModelOf(target) : undefined;
      if (!model) continue;
      this.#noteId(model.identity.id, target);
      const json = JSON.stringify((Reflect.get(target, DESCRIPTOR_METHOD) as () => ClassDescriptor)().observers);
      if (unexported.has(json)) unexported.set(json, unexported.get(json)! - 1);
    }
    this.hiddenObservers = [...unexported]
      .flatMap(([json, count]) => (count > 0 ? json : []))
      .sort()
      .map((json) => (JSON.parse(json) as [string][]).map(([method]) => method));
  }

  #noteId(id: string, target: Class): void {
    if (!this.#byId.has(id)) this.#byId.set(id, target);
    const [, owner, path] = /^([^:#]*):([^#@]+)#/.exec(id) ?? [];
    const source = this.#exports.get(target)!.source?.replaceAll("\\", "/");
    if (source?.endsWith(`/${path}.ts`)) this.#roots.set(owner, source.slice(0, -`${path}.ts`.length));
  }
}
