import { createHash } from "node:crypto";
import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import ts from "typescript";
import { benchmarks, out, root, writeFiles } from "./workspace.js";

const defaults = { target: "es2022", lib: ["es2022"], module: "nodenext", types: [], strict: true, noCheck: true };

let transformerCode;

/** Bundling leaves out the parts of the runtime that the transformer does not use, so tuning those keeps the cache. */
export function pixieTransformerCode() {
  const entryPoints = [join(root, "dist/transformer.js")];
  const options = { entryPoints, bundle: true, format: "esm", platform: "node", packages: "external", write: false };
  return (transformerCode ??= buildSync({ ...options, logLevel: "error" }).outputFiles[0].text);
}

/** Fills a folder of out/ by calling `generate`, unless it was last filled from the same `inputs`. */
export function cached(name, inputs, generate) {
  const folder = join(out, name.replace(/[^\w/-]+/g, "-"));
  const stamp = join(folder, "inputs.sha256");
  const hash = createHash("sha256").update(JSON.stringify(inputs)).digest("hex");
  if (!existsSync(stamp) || readFileSync(stamp, "utf8") !== hash) {
    console.error(`generating ${name}`);
    rmSync(folder, { recursive: true, force: true });
    generate(folder);
    writeFiles(folder, { "inputs.sha256": hash });
  }
  return folder;
}

/** Compiles one TypeScript module as its contender requires, and returns the path of the JavaScript. */
export function compile(name, source, { compilerOptions, transformers, transformerCode }) {
  const json = { ...defaults, ...compilerOptions };
  const peers = readFileSync(join(benchmarks, "package-lock.json"), "utf8");
  const folder = cached(name, [source, json, ts.version, peers, transformerCode?.()], (folder) => {
    writeFiles(folder, { "package.json": { name: "app", type: "module" }, "program.ts": source });
    const { options } = ts.convertCompilerOptionsFromJson(json, folder);
    const program = ts.createProgram([join(folder, "program.ts")], options);
    program.emit(undefined, undefined, undefined, false, transformers?.(program));
  });
  return join(folder, "program.js");
}
