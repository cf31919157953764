import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { buildSync } from "esbuild";
import ts from "typescript";
import { pixie } from "../programs/containers.js";
import { compile } from "./compile.js";
import { runNode } from "./processes.js";
import { benchmarks, root } from "./workspace.js";

function stripTypes(source) {
  return ts.transpileModule(source, { compilerOptions: { target: "es2022", module: "es2022" } }).outputText;
}

/** A wiring and the helpers that it uses, as a bundler would leave them. Its classes are free names. */
function withHelpers(wiring) {
  const stdin = { contents: wiring, resolveDir: benchmarks };
  const [{ text }] = buildSync({ stdin, bundle: true, format: "esm", target: "es2022", write: false }).outputFiles;
  return text.replace(/^export \{[^}]*\};$/m, "");
}

/**
 * Wires some classes with the real command, and strips the types with no transformer. It returns the path of one module,
 * as the other contenders are: the classes, the wiring and `main`, which can call `wire`.
 */
export function compileWired(name, { classes, properties, main }, { isBundled }) {
  const exported = classes.replace(/(?<!export )\bclass /g, "export class ");
  const described = compile(name, exported, { ...pixie, compilerOptions: {} });
  const folder = join(dirname(described), "wired");
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "app.properties"), properties);
  runNode([join(root, "dist/cli.js"), "wire", "app.properties", "--classes", described, "-o", "wiring.ts"], folder);
  const written = stripTypes(readFileSync(join(folder, "wiring.ts"), "utf8"));
  const alone = written.replace(/^import .* from "\.\.\/program\.js";$/m, "");
  const wiring = isBundled ? withHelpers(alone) : alone.replace(/^export (?=(async )?function wire)/m, "");
  const program = join(folder, "program.js");
  writeFileSync(program, stripTypes(classes).replace("export {};", "") + wiring + stripTypes(main));
  return program;
}
