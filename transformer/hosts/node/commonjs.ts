import { createRequire } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import { compileScript, formatOf, sourceFor } from "./modules.js";
import { redirect } from "./resolution.js";

// When a hook gives `import` the source of a CommonJS module, Node 20 and 22 run it with a makeshift `require` that
// loads no ES module and, on 22, passes by the hooks. So `import` gets a stand-in, which has the real `require` load the
// module. Node learns the exported names by scanning the stand-in's text, most of which never runs.

const HAND_OVER = `
  delete module.constructor._cache[__filename];
  module.exports = module.constructor._load(__filename, undefined, require.main === module);`;

/** The forms in which the compiler writes an export, and `export *`. */
const EXPORT =
  /\bexports(?:\.([\p{ID_Continue}$]+)|\[("(?:[^"\\\n]|\\.)*")\]) =|\(exports, ("(?:[^"\\\n]|\\.)*"), \{/gu;
const EXPORT_ALL = /^(?:\w+\.)?__exportStar\(require\((["'])(.*)\1\), exports\);/gm;

function sourceOf(specifier: string, importer: string): string | undefined {
  const url = redirect(specifier.replace(/[%#?]/g, encodeURIComponent), pathToFileURL(importer).href);
  return url ? fileURLToPath(url) : undefined;
}

function scriptAt(specifier: string, importer: string): string | undefined {
  try {
    return createRequire(importer).resolve(specifier);
  } catch {
    return undefined;
  }
}

/** Statements that name what a script exports through `export *`. Node follows those only into JavaScript. */
function forwardedBy(code: string, path: string, seen: Set<string>): string[] {
  return [...code.matchAll(EXPORT_ALL)].flatMap(([, , specifier]) => {
    const target = sourceOf(specifier, path) ?? scriptAt(specifier, path) ?? sourceFor(specifier, path);
    if (target === undefined || seen.has(target)) return [];
    seen.add(target);
    if (!/\.([cm]?ts|tsx)$/.test(target)) return `0 && __exportStar(require(${JSON.stringify(target)}), exports);`;
    if (formatOf(target) !== "commonjs") return [];
    const forwarded = compileScript(target).code;
    const names = [...forwarded.matchAll(EXPORT)].map(([, word, key, defined]) => key ?? defined ?? `"${word}"`);
    return [...names.map((name) => `0 && (exports[${name}] = 0);`), ...forwardedBy(forwarded, target, seen)];
  });
}

/** What `import` is to run in place of a TypeScript file that compiles to CommonJS. */
export function standInFor(path: string): string {
  const { code } = compileScript(path);
  const unused = `0 && function () {\n${code.replace(/^#!.*/, "")}\n};`;
  return [HAND_OVER, unused, ...forwardedBy(code, path, new Set([path]))].join("\n");
}
