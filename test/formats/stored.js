import { cpSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

/** Installs the library of a format in a project, as the package `stored`. */
export function install(version, folder) {
  cpSync(join(import.meta.dirname, `v${version}`), join(folder, "node_modules/stored"), { recursive: true });
}

export function load(...path) {
  return import(pathToFileURL(join(...path)).href);
}
