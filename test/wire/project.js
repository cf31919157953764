import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { compile } from "../support/compile.js";
import { root, writeFiles } from "../support/scratch.js";

/** Runs `pixie wire` in a folder. */
export function runWire(folder, args, env = {}) {
  const options = { cwd: folder, env: { ...process.env, FORCE_COLOR: undefined, ...env }, timeout: 120_000 };
  return new Promise((resolve) => {
    execFile(process.execPath, [join(root, "dist/cli.js"), "wire", ...args], options, (error, stdout, stderr) =>
      resolve({ status: error ? error.code : 0, stdout, stderr }),
    );
  });
}

const STRICTEST = {
  target: "es2022",
  module: "nodenext",
  lib: ["es2023", "esnext.disposable"],
  types: ["node"],
  strict: true,
  noUnusedLocals: true,
  noUnusedParameters: true,
  noUncheckedIndexedAccess: true,
  noImplicitReturns: true,
  exactOptionalPropertyTypes: true,
  declaration: true,
  skipLibCheck: true,
  rootDir: "src",
  outDir: "plain",
};

/** Compiles a project again into `plain/`, without the transformer. It returns the diagnostics of the files that match. */
export function compilePlain(folder, files = /wiring\.ts$/) {
  const old = readFileSync(join(folder, "tsconfig.json"));
  writeFiles(folder, { "tsconfig.json": { compilerOptions: STRICTEST, include: ["src"] } });
  const { diagnostics } = compile({}, { folder, transform: false });
  writeFiles(folder, { "tsconfig.json": old });
  return diagnostics
    .filter(({ file }) => !file || files.test(file))
    .map(({ file, line, code, message }) => `${file}:${line} TS${code} ${message}`);
}

export function load(folder, path) {
  return import(pathToFileURL(join(folder, path)).href);
}
