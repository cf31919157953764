import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { compile } from "./compile.js";
import { root, writeFiles } from "./scratch.js";

/** As `compile`, in a project that can also import the named packages, or scopes of packages, of the checkout. */
export function compileWith(packages, files) {
  const { folder } = compile({});
  for (const name of packages)
    symlinkSync(join(root, "node_modules", name), join(folder, "node_modules", name), "junction");
  writeFiles(folder, files);
  return compile({}, { folder });
}
