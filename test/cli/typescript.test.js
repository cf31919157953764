import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { deployment } from "../node/app.js";
import { root } from "../support/scratch.js";
import { pixie, start } from "./command.js";

const project = deployment({
  "tsconfig.json": {
    compilerOptions: { module: "nodenext", strict: true, experimentalDecorators: true, types: ["node"] },
  },
  "node_modules/.keep": "",
  "classes.ts": `import { Param } from "pixie-ts";
    export class Greeting { constructor(@Param readonly times: number) {} }`,
  "greeter.ts": `import { Component } from "pixie-ts";
    import { Greeting } from "./classes.js";
    export default class Greeter { constructor(@Component greeting: Greeting) { console.log(greeting.times + 1); } }`,
  "faulty.ts": `import { Name } from "pixie-ts";
    export class Faulty { constructor(@Name readonly name: number) {} }`,
  "app.properties": "greeting = new://Greeting\ngreeting.times = 2\na = new://./greeter.ts",
  "compiled-name.properties": "times = 4\na = new://./greeter.js",
});
symlinkSync(join(root, "node_modules/typescript"), join(project, "node_modules/typescript"), "junction");

test("TypeScript modules load without a build", () => {
  const result = pixie(["run", join(project, "app.properties"), "--classes", join(project, "classes.ts")]);
  assert.equal(result, { status: 0, stdout: "3\n", stderr: "" });
});

test("a TypeScript module may be named by the file that it compiles to", () => {
  assert.equal(pixie(["run", join(project, "compiled-name.properties")]), { status: 0, stdout: "5\n", stderr: "" });
});

test("a diagnostic of the transformer is a problem like any other", () => {
  const { status, stdout } = pixie(["check", "a.env", "--classes", join(project, "faulty.ts")], { "a.env": "" });
  assert.is(status, 1);
  assert.match(stdout, /^--classes: error MODULE_FAILED: .*faulty.ts.*@Name/);
});

(process.platform === "win32" ? test.skip : test)(
  "a Ctrl-C that ends TypeScript 7's process too does not cut a slow close short",
  async () => {
    const native = deployment({
      "tsconfig.json": { compilerOptions: { module: "nodenext", target: "es2022", lib: ["esnext"], types: ["node"] } },
      "node_modules/.keep": "",
      "a.properties": "a = new://./slow.ts",
      // The close outlasts the five seconds after which an idle compiler is shut down.
      "slow.ts": `export default class Slow {
      constructor() { setInterval(() => {}, 1000); console.log("open"); }
      async [Symbol.asyncDispose]() { await new Promise((done) => setTimeout(done, 5500)); console.log("closed"); }
    }`,
    });
    symlinkSync(join(root, "node_modules/typescript-7"), join(native, "node_modules/typescript"));
    const { child, printed, ended } = start("run a.properties", {}, { cwd: native, detached: true });
    await printed("open");
    process.kill(-child.pid, "SIGINT");
    const { status, stdout, stderr } = await ended;
    assert.equal([status, stdout], [0, "open\nclosed\n"], stderr);
  },
);

test.run();
