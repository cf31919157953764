import { spawnSync } from "node:child_process";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { compile } from "../support/compile.js";
import { withImports } from "../support/programs.js";
import { scratch, writeFiles } from "../support/scratch.js";

const test = suite("a library whose declarations give a type another id");

const manifest = { name: "lib", type: "module", exports: "./out/index.js", peerDependencies: { "pixie-ts": "*" } };
const CLOCK = "export interface Clock { now: number }";
const service = (from) =>
  withImports(`import type { Clock } from "${from}"; export class Service { constructor(@Component clock: Clock) {} }`);

/** What an app prints that implements the `Clock` of the library's one bundled declaration file. */
function failureWith(files, tsconfig) {
  const library = scratch({ "package.json": manifest, ...files });
  const options = { module: "nodenext", experimentalDecorators: true, skipLibCheck: true, types: ["node"] };
  const compilerOptions = { ...options, rootDir: "src", outDir: "out", paths: { "@/*": ["./src/*"] } };
  writeFiles(library, { "tsconfig.json": { compilerOptions, ...tsconfig } });
  assert.equal(compile({}, { folder: library }).diagnostics, []);

  const app = scratch({
    "package.json": { name: "app", type: "module" },
    "tsconfig.json": { compilerOptions: options, files: ["main.ts"] },
    "node_modules/lib/package.json": manifest,
    "node_modules/lib/out/index.d.ts": `${CLOCK} export declare class Service { constructor(clock: Clock); }`,
    "main.ts": withImports(`
      import { Service, type Clock } from "lib";
      class Fixed implements Clock { now = 1; }
      System.builder().add(new Fixed()).definition(Service).build();`),
  });
  cpSync(join(library, "out/service.js"), join(app, "node_modules/lib/out/index.js"));
  assert.equal(compile({}, { folder: app }).diagnostics, []);
  const { stderr } = spawnSync(process.execPath, [join(app, "main.js")], { encoding: "utf8" });
  assert.match(stderr, "ComponentNotFoundError");
  return stderr;
}

const entry = 'export * from "./service.js";';

test("a type that was copied in from a dependency fails with both ids", () => {
  const failure = failureWith({
    "node_modules/time/package.json": { name: "time", types: "index.d.ts" },
    "node_modules/time/index.d.ts": CLOCK,
    "src/service.ts": service("time"),
    "src/index.ts": entry,
  });
  assert.match(failure, "lib#Clock, not time#Clock");
});

const own = { "src/clock.ts": CLOCK, "src/service.ts": service("./clock.js") };

test("so does one that the bundle exports and the source does not", () => {
  assert.match(failureWith({ ...own, "src/index.ts": entry }), "lib#Clock, not lib:clock#Clock");
});

test("and one behind a paths alias, in an entry point that is no part of the program", () => {
  const files = { ...own, "src/index.ts": `${entry} export * from "@/clock.js";` };
  assert.match(failureWith(files, { files: ["src/service.ts"] }), "lib#Clock, not lib:clock#Clock");
});

test.run();
