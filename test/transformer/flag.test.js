import { spawnSync } from "node:child_process";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { root, scratch } from "../support/scratch.js";

const test = suite("a parameter decorator without experimentalDecorators");

const MESSAGE =
  'error TS71028: @Param on a parameter needs "experimentalDecorators": true in the tsconfig that lists this file. ' +
  'Set that, or write the type Param<…> from "pixie-ts/markers", which needs no flag.';

function outputOf(typescript, ...args) {
  const plugins = [{ transform: "pixie-ts/transformer" }];
  const compilerOptions = { module: "nodenext", target: "es2022", skipLibCheck: true, outDir: "out", plugins };
  const cwd = scratch({
    "package.json": { name: "app", type: "module" },
    "tsconfig.json": { compilerOptions },
    "main.ts": `import { Default, Param, System } from "pixie-ts";
      class Cart { constructor(@Param @Default("three") readonly size: string) {} }
      console.log(new System().get(Cart).size);`,
  });
  symlinkSync(join(root, "node_modules", typescript), join(cwd, "node_modules/typescript"), "junction");
  const { stdout, stderr } = spawnSync(process.execPath, args, {
    cwd,
    encoding: "utf8",
    env: { ...process.env, FORCE_COLOR: undefined },
  });
  return stdout + stderr;
}

for (const [title, ...command] of [
  ["pixie build on TypeScript 6", "typescript", join(root, "dist/cli.js"), "build"],
  ["pixie build on TypeScript 7", "typescript-7", join(root, "dist/cli.js"), "build"],
  ["tspc", "typescript", join(root, "node_modules/ts-patch/bin/tspc.js")],
]) {
  test(`${title} names the flag and the markers, once`, () => {
    assert.equal(outputOf(...command).match(/error TS71.*/g), [MESSAGE]);
  });
}

test("a host that checks no types runs the program", () => {
  assert.is(outputOf("typescript", "--import", "pixie-ts/register", "main.ts"), "three\n");
});

test.run();
