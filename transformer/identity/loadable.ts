import { existsSync } from "node:fs";
import { createRequire, isBuiltin } from "node:module";
import { isAbsolute } from "node:path";
import { nameOfPackage, scriptsOf, stemOf, viewOf, type Package } from "./packages.js";

/** An import as the compiler resolved it. */
export interface Resolution {
  readonly specifier: string;
  readonly importer: string;
  readonly importerPackage: Package;
  /** None for a module that only a `declare module` describes. */
  readonly target: { readonly fileName: string; readonly owner: Package } | undefined;
}

function packageNameIn(specifier: string): string {
  return specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/");
}

function isRequirable({ specifier, importer }: Resolution): boolean {
  try {
    return /\.([cm]?js|node)$/.test(createRequire(importer).resolve(specifier));
  } catch {
    return false;
  }
}

/** Whether only the tsconfig's `paths` or `baseUrl` give the specifier its meaning. */
export function isAlias({ specifier, importerPackage, target }: Resolution): boolean {
  const { imports, dependencies, peerDependencies, devDependencies } = importerPackage.manifest;
  if (!target || specifier.startsWith(".") || isAbsolute(specifier)) return false;
  if (specifier.startsWith("#")) return !imports;
  const name = packageNameIn(specifier);
  return !(
    name === nameOfPackage(target.owner) ||
    name in { ...dependencies, ...peerDependencies, ...devDependencies } ||
    target.fileName.includes(`/node_modules/${name}/`)
  );
}

/** Whether a package may be absent where the importer runs: it is listed, but only for development or as optional. */
export function mayBeMissing(specifier: string, { manifest }: Package): boolean {
  const name = packageNameIn(specifier);
  const { dependencies, devDependencies, peerDependencies, optionalDependencies } = manifest;
  const isListed = (list: object | undefined): boolean => name in { ...list };
  return (
    isListed(optionalDependencies) || (!isListed(dependencies) && [devDependencies, peerDependencies].some(isListed))
  );
}

/** Whether there is code behind an import, and not declarations alone. */
export function hasCode(resolution: Resolution): boolean {
  const { specifier, target } = resolution;
  // A scheme, as in `bun:sqlite`, names a module that the platform supplies.
  if (isBuiltin(specifier) || /^[a-z]+:/.test(specifier)) return true;
  if (!target) return isRequirable(resolution);
  if (viewOf(target.fileName) === "source") return true;
  const stem = stemOf(target.fileName);
  if ([".js", ".mjs", ".cjs", ".jsx"].some((extension) => existsSync(stem + extension))) return true;
  if (isRequirable(resolution)) return true;
  // A package may have code for `import` or for bundlers alone.
  const name = packageNameIn(specifier);
  const isOwner = name === target.owner.manifest.name;
  return isOwner && scriptsOf(target.owner.manifest, `.${specifier.slice(name.length)}`).length > 0;
}
