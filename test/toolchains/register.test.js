import { suite } from "uvu";
import * as assert from "uvu/assert";
import { ALL_NODES, onNode } from "./support/extra-installs.js";
import { tool } from "./support/installs.js";
import { Project, compilersOf, eventually, tsconfig } from "./support/projects.js";
import { ALIASED, APP, THROWING, THROWN_AT, checkApp, retarget } from "./support/samples.js";

const test = suite("Node and test runners");
const REGISTER = ["--import", "pixie-ts/register"];
const COMMONJS = { "package.json": { name: "app" } };

/** CommonJS that needs an ES module, and whose names, with those of a package, come through two barrels in a cycle. */
const BARRELS = {
  ...COMMONJS,
  "node_modules/modern/package.json": { name: "modern", type: "module", exports: "./index.js" },
  "node_modules/modern/index.js": 'export { unit } from "./unit.js";',
  "node_modules/modern/unit.js": 'export const unit = "kg";',
  "node_modules/classic/index.js": "exports.factor = 2;",
  "src/box.ts": `#!/usr/bin/env node
    import { unit } from "modern";
    import { Param } from "pixie-ts";
    import "./index.js";
    console.log("loaded");
    export class Box { unit = unit; constructor(@Param readonly size: number) {} }
    export default 1;`,
  "src/inner.ts": 'export * from "./box.js";\nexport * from "classic";\nexport * from "./index.js";',
  "src/index.ts": 'export * from "./inner.js";',
  "src/main.ts": 'import { Box } from "./box.js";\nconsole.log(new Box(1).unit, require.main === module);',
  "src/first.ts": 'import { Box } from "./index.js";\nexport const Required = Box;',
  "src/main.mts": `
    import { Required } from "./first.js";
    import { Box, factor } from "./index.js";
    console.log(new Box(1).unit, factor, Box === Required);`,
  "app.properties": "a = new://./src/index.ts#Box\na.size = 1\nb = new://./src/box.ts#Box\nb.size = 2",
};

for (const node of ALL_NODES) {
  const on = `on Node ${node}`;
  const projectOf = (files, options) => onNode(node, new Project(files, options));
  const run = (files, ...args) => projectOf(files, { tools: ["uvu"] }).run([...REGISTER, ...args]);

  for (const typescript of [6, 7]) {
    test(`stack traces show the source's lines, as ESM and CommonJS, with TypeScript ${typescript} ${on}`, () => {
      for (const manifest of [{}, COMMONJS]) {
        const project = projectOf({ ...THROWING, ...manifest }, { typescript });
        assert.match(project.attempt([...REGISTER, "src/main.ts"]).output, THROWN_AT);
      }
    });
  }

  test(`a CommonJS project runs with --import and with --require ${on}`, () => {
    const project = projectOf({ ...APP, ...COMMONJS });
    for (const flag of ["--import", "--require"]) checkApp(project.run([flag, "pixie-ts/register", "src/main.ts"]));
  });

  test(`CommonJS may need an ES module, and is imported once, by names that come through export *, ${on}`, () => {
    const project = projectOf(BARRELS);
    assert.is(project.run([...REGISTER, "src/main.ts"]), "loaded\nkg true");
    assert.is(project.run([...REGISTER, "src/main.mts"]), "loaded\nkg 2 true");
    assert.is(project.run(project.pixie("check", "app.properties")), "No errors in 2 components.");
  });

  test(`node --watch follows a file that holds only types, also out of a mistake, ${on}`, async () => {
    const project = projectOf({ ...ALIASED, "src/choice.ts": "export type Choice = any;" });
    await project.during(["--watch", ...REGISTER, "src/main.ts"], async (output) => {
      await eventually(output, /TS71019[^]*Failed running/);
      project.write(retarget("Disk"));
      await eventually(output, /disk\n[^]*Completed running/);
      project.write(retarget("Cloud"));
      await eventually(output, /cloud\n/);
    });
  });

  test(`a project with no tsconfig runs ${on}`, () => {
    assert.is(run({ ...ALIASED, "tsconfig.json": undefined }, "src/main.ts"), "disk");
  });

  test(`imports may use any extension or none, paths, const enums and the other module format ${on}`, () => {
    const options = { module: "esnext", moduleResolution: "bundler", target: "esnext", noEmit: true };
    const files = {
      "tsconfig.json": tsconfig({ ...options, allowImportingTsExtensions: true, paths: { "@/*": ["./src/*"] } }),
      "src/a #1.ts": "export const enum A { One = 1 }\nexport interface Shape {}",
      "src/b/index.ts": 'export { A, Shape } from "../a #1";\nexport const b = 2;',
      "src/c.ts": "export const c = 3;",
      "src/d.cts": 'import { e } from "./e.cjs";\nexport const d: number = e - 1;',
      "src/e.cts": 'import { System } from "pixie-ts";\nclass E { e = 5; }\nexport const e = new System().get(E).e;',
      "src/main.ts": `
        import { A, b } from "./b";
        import { c } from "@/c";
        import { c as again } from "./c.ts";
        import { d } from "./d.cjs";
        using nothing = null;
        console.log([A.One, b, c, again, d].join());`,
    };
    assert.is(run(files, "src/main.ts"), "1,2,3,3,4");
  });

  test(`the compiler stops once a program has loaded, and starts again for a later import, ${on}`, async () => {
    const wait = 'console.log("loaded");\nprocess.stdin.on("data", () => import("./main.js"));';
    const project = projectOf({ ...ALIASED, "src/server.ts": wait });
    await project.during([...REGISTER, "src/server.ts"], async (output, { pid, stdin }) => {
      await eventually(() => compilersOf(pid), 1, output);
      await eventually(() => output() + compilersOf(pid), "loaded\n0");
      stdin.write("go\n");
      await eventually(output, "loaded\ndisk\n");
    });
  });

  test(`node --test and uvu run tests that the tsconfig does not list ${on}`, () => {
    const spec = (from, end) => ({
      ...ALIASED,
      "test/kind.test.ts": `
        import { test } from "${from}";
        import { kind } from "../src/archive.js";
        test("kind", () => console.log("got " + kind));
        ${end}`,
    });
    assert.match(run(spec("node:test", ""), "--test", "test/kind.test.ts"), /got disk[^]*pass 1/);
    for (const manifest of [{}, COMMONJS])
      assert.match(
        run({ ...spec("uvu", "test.run();"), ...manifest }, tool("uvu/bin.js"), "test"),
        /got disk[^]*Passed: +1/,
      );
  });
}

test("a syntax error, a broken tsconfig and a missing import are each named", () => {
  const failure = (files) => new Project(files).attempt([...REGISTER, "src/main.ts"]).output;
  assert.match(failure({ "src/main.ts": "const = 1;" }), /main\.ts\(1,7\): error TS1134/);
  assert.match(
    failure({ "src/main.ts": "", "tsconfig.json": { extends: "./gone" } }),
    /cannot use .*tsconfig.json:\n.*gone/,
  );
  assert.match(failure({ "src/main.ts": 'import "./gone.js";' }), /ERR_MODULE_NOT_FOUND[^]*gone\.js/);
});

const JEST = {
  ...ALIASED,
  ...COMMONJS,
  "src/jest.d.ts": "declare const test: any, expect: any;",
  "src/kind.test.ts": `
    import { System } from "pixie-ts";
    import { kind } from "./archive.js";
    class Local { kind = kind; }
    test("kind", () => expect(new System().get<Local>().kind).toBe("disk"));`,
};

test("Jest tests the output of pixie build on TypeScript 7", () => {
  const project = new Project(JEST);
  project.run(project.pixie("build"));
  assert.match(project.attempt([tool("jest/bin/jest.js"), "out"]).output, /Tests: +1 passed, 1 total/);
});

test.run();
