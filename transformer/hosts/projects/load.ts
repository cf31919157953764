import { createRequire } from "node:module";
import { join } from "node:path";
import { ClassicInstallation } from "./classic.js";
import { SetupError, type Installation } from "./installation.js";
import { NativeInstallation } from "./native.js";

const REMEDY = 'Run "npm install --save-dev typescript@latest", or install typescript@6 or typescript@5.';

/** The manifest of the `typescript` that a folder sees, or else the working directory, or else this package. */
export function findTypeScript(directory: string): string {
  for (const from of [join(directory, "package.json"), join(process.cwd(), "package.json"), import.meta.url]) {
    try {
      return createRequire(from).resolve("typescript/package.json");
    } catch (cause) {
      const { code, message } = cause as NodeJS.ErrnoException;
      if (code !== "MODULE_NOT_FOUND")
        throw new SetupError(`pixie-ts cannot look for TypeScript in ${directory}: ${message}`, { cause });
    }
  }
  throw new SetupError(`pixie-ts reads types with your project's TypeScript, but ${directory} has none. ${REMEDY}`);
}

export function loadTypeScript(manifest: string): Installation {
  const load = createRequire(manifest);
  const { name, version } = load(manifest) as { name: string; version: string };
  const [major, minor] = version.split(".").map(Number);
  if (major === 5 || major === 6) return new ClassicInstallation(load(join(manifest, "..")));
  if (major === 7 && minor >= 1)
    return new NativeInstallation({ sync: load(`${name}/sync`), ast: load(`${name}/ast`), fs: load(`${name}/fs`) });
  throw new SetupError(
    `pixie-ts works with TypeScript 5, 6 and 7.1 or a later 7, but ${join(manifest, "..")} is ${version}. ` +
      (major > 7 ? 'Update pixie-ts, or run "npm install --save-dev typescript@7".' : REMEDY),
  );
}
