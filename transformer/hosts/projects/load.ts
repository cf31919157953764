import { createRequire } from "node:module";
import { join } from "node:path";
import { memoize } from "../../compiler/compiler.js";
import { withNodePipes } from "./bun-pipes.js";
import { ClassicInstallation } from "./classic.js";
import { OLD_NODE, SetupError, UPGRADE, type Installation } from "./installation.js";
import { NativeInstallation } from "./native.js";
import { SevenZeroInstallation } from "./seven-zero/installation.js";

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
  throw new SetupError(`pixie-ts reads types with your project's TypeScript, but ${directory} has none. ${UPGRADE}`);
}

/** The modules of TypeScript 7 are ES modules, and a host needs them at once. */
function requireModule<Exports>(manifest: string, specifier: string): Exports {
  try {
    return createRequire(manifest)(specifier) as Exports;
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code !== "ERR_REQUIRE_ESM") throw cause;
    throw new SetupError(OLD_NODE, { cause });
  }
}

/** It is no error, since with `skipLibCheck` such a project builds. */
const warnOfOldTypeScript = memoize((location: string) =>
  console.warn(`pixie-ts needs TypeScript 5.2 or later to read its declarations, but ${location}. ${UPGRADE}`),
);

export function loadTypeScript(manifest: string): Installation {
  const load = createRequire(manifest);
  const { name, version } = load(manifest) as { name: string; version: string };
  const [major, minor] = version.split(".").map(Number);
  const location = `${join(manifest, "..")} is ${version}`;
  if (major === 5 && minor < 2) warnOfOldTypeScript(location);
  if (major === 5 || major === 6) return new ClassicInstallation(load(join(manifest, "..")));
  if (major !== 7) {
    const remedy = major > 7 ? 'Update pixie-ts, or run "npm install --save-dev typescript@7".' : UPGRADE;
    throw new SetupError(`pixie-ts works with TypeScript 5.2 to 7, but ${location}. ${remedy}`);
  }
  const part = <Exports>(path: string): Exports => requireModule(manifest, `${name}/${path}`);
  if (minor === 0)
    return new SevenZeroInstallation({ sync: part("unstable/sync"), ast: part("unstable/ast") }, location);
  return withNodePipes(() => new NativeInstallation({ sync: part("sync"), ast: part("ast"), fs: part("fs") }));
}
