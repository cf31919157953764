import { statSync } from "node:fs";
import { posix } from "node:path";
import { readSource } from "../compiler/encoding.js";

export interface Manifest {
  readonly name?: string;
  readonly type?: string;
  readonly exports?: unknown;
  readonly imports?: unknown;
  readonly source?: unknown;
  readonly types?: unknown;
  readonly typings?: unknown;
  readonly module?: unknown;
  readonly main?: unknown;
  readonly dependencies?: object;
  readonly peerDependencies?: object;
  readonly devDependencies?: object;
  readonly optionalDependencies?: object;
}

export interface Package {
  readonly directory: string;
  readonly manifest: Manifest;
}

/** A package is seen either through its sources or through its declaration files. */
export type View = "source" | "declarations";

/** The files behind one subpath of a package, such as `.` or `./testing`: one for each module format. */
export interface Entry {
  readonly subpath: string;
  readonly files: readonly string[];
}

const EXTENSIONS: Record<View, readonly string[]> = {
  source: [".ts", ".tsx", ".mts", ".cts"],
  declarations: [".d.ts", ".d.mts", ".d.cts"],
};

export function viewOf(fileName: string): View {
  return /\.d\.[cm]?ts$/.test(fileName) ? "declarations" : "source";
}

export function stemOf(fileName: string): string {
  return fileName.replace(/(\.d)?\.[cm]?[jt]sx?$/, "");
}

function kindOf(path: string): "file" | "directory" | undefined {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats && (stats.isDirectory() ? "directory" : "file");
  } catch {
    return undefined;
  }
}

/** The file that a path means in a view, whatever extension it was written with. */
export function fileAt(path: string, view: View): string | undefined {
  const format = /\.([cm])[jt]s$/.exec(path)?.[1];
  const extensions = [...EXTENSIONS[view]].sort((a, b) => +b.endsWith(`${format}ts`) - +a.endsWith(`${format}ts`));
  return [stemOf(path), `${path}/index`]
    .flatMap((stem) => extensions.map((extension) => stem + extension))
    .find((candidate) => kindOf(candidate) === "file");
}

/** The name that ids begin with. A package keeps its ids when it takes over its types from `@types`. */
export function nameOfPackage({ manifest: { name = "" } }: Package): string {
  return name.startsWith("@types/") ? name.slice("@types/".length).replace(/^(.+)__/, "@$1/") : name;
}

export function readManifest(directory: string): Manifest | undefined {
  const fileName = posix.join(directory, "package.json");
  const text = readSource(fileName);
  try {
    return text === undefined ? undefined : (JSON.parse(text) as Manifest);
  } catch (cause) {
    throw new Error(`${fileName} is not valid JSON, and pixie-ts needs it to name the types beside it. Repair it.`, {
      cause,
    });
  }
}

function stringsIn(value: unknown): string[] {
  if (typeof value === "string") return [value];
  return value && typeof value === "object" ? Object.values(value).flatMap(stringsIn) : [];
}

/** What each subpath points to, the root first and the others by length, so that their order in the file is no matter. */
function targetsOf({
  exports,
  source,
  types,
  typings,
  module,
  main,
}: Manifest): [subpath: string, targets: string[]][] {
  const hasSubpaths =
    !!exports && typeof exports === "object" && Object.keys(exports).some((key) => key.startsWith("."));
  const subpaths: Record<string, unknown> = hasSubpaths ? { ...exports } : { ".": exports };
  subpaths["."] = [source, subpaths["."], types, typings, module, main, exports ? undefined : "index.js"];
  return Object.keys(subpaths)
    .sort((a, b) => a.length - b.length || (a < b ? -1 : 1))
    .map((subpath) => [subpath, stringsIn(subpaths[subpath]).filter((target) => !/\.(json|css)$/.test(target))]);
}

/** The JavaScript files that a manifest gives for a subpath, or where only a pattern may match it, for its patterns. */
export function scriptsOf(manifest: Manifest, subpath: string): string[] {
  const all = targetsOf(manifest);
  const exact = all.filter(([key]) => key === subpath);
  const targets = (exact.length ? exact : all.filter(([key]) => key.includes("*"))).flatMap(([, paths]) => paths);
  // Every package without `exports` is given an `index.js`, whether it has one or not.
  return targets.filter((target) => /\.[cm]?jsx?$/.test(target) && target !== "index.js");
}

/** Where the source of a built file may be: `dist/esm/a.js` gives `src/esm/a.js`, `src/a.js` and so on. */
function sourcePaths(directory: string, target: string): string[] {
  const config = readSource(posix.join(directory, "tsconfig.json")) ?? "";
  const rootDir = /^[^/\n]*"rootDir"\s*:\s*"([^"]*)"/m.exec(config)?.[1];
  const roots = [...(rootDir === undefined ? [] : [rootDir]), "src", "source", "lib", "."];
  const segments = posix.normalize(target).split("/");
  const tails = segments.map((_, dropped) => segments.slice(dropped).join("/"));
  return [
    posix.join(directory, target),
    ...tails.flatMap((tail) => roots.map((root) => posix.join(directory, root, tail))),
  ];
}

/** A source that the manifest names, or else one that is named like a built file, or else like the subpath. */
function sourceOfEntry(directory: string, subpath: string, targets: readonly string[]): string | undefined {
  const stated = targets.filter((target) => /\.([cm]?ts|tsx)$/.test(target) && viewOf(target) === "source");
  // The source of `dist/testing/index.js` may be `src/testing.ts`, but is not `src/index.ts`.
  const built = subpath === "." ? targets : targets.map((target) => stemOf(target).replace(/\/index$/, ""));
  const guesses = targets.length ? [...built, subpath === "." ? "index" : subpath] : [];
  const paths = [
    ...stated.map((target) => posix.join(directory, target)),
    ...guesses.flatMap((guess) => sourcePaths(directory, guess)),
  ];
  for (const path of new Set(paths)) {
    const found = fileAt(path, "source");
    if (found) return found;
  }
  return undefined;
}

/** The package's entry points in a view. Patterns with `*` have none. */
export function entriesOf({ directory, manifest }: Package, view: View): Entry[] {
  return targetsOf(manifest).flatMap(([subpath, targets]): Entry[] => {
    if (subpath.includes("*")) return [];
    const found =
      view === "source"
        ? [sourceOfEntry(directory, subpath, targets)]
        : targets.map((target) => fileAt(posix.join(directory, target), view));
    const files = [...new Set(found)].filter((file) => file !== undefined);
    return files.length ? [{ subpath, files }] : [];
  });
}

/** The folders that stand for the top of the package's code in a view, such as `src`, or `dist/esm` and `dist/cjs`. */
export function rootsOf({ directory, manifest }: Package, view: View, entries: readonly Entry[]): string[] {
  if (entries.length) return entries[0].files.map((file) => posix.dirname(file));
  const patterns = targetsOf(manifest).flatMap(([, targets]) => targets.filter((target) => target.includes("*")));
  const folders = patterns.map((pattern) => `${pattern.slice(0, pattern.indexOf("*"))}*`);
  const candidates = folders.flatMap((folder) =>
    view === "source" ? sourcePaths(directory, folder).slice(1) : posix.join(directory, folder),
  );
  const built = folders.map((folder) => posix.dirname(posix.join(directory, folder)));
  const roots = candidates.map((path) => posix.dirname(path)).filter((path) => kindOf(path) === "directory");
  return [...(view === "source" ? roots.filter((root) => !built.includes(root)).slice(0, 1) : roots), directory];
}
