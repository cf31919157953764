import { rmSync } from "node:fs";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { Project, eventually, tsconfig } from "./support/projects.js";
import { ALIASED, APP, MISTAKEN, MISTAKES, THROWING, THROWN_AT, retarget } from "./support/samples.js";

const test = suite("pixie build");

const SOUND = { "src/a.ts": "export const a: number = 1;\n" };
const ILL_TYPED = { "src/a.ts": 'export const a: number = "1";\n', "src/b.ts": "export const b: string = 2;\n" };
const HIDDEN = { "src/a.ts": "export const A = class { private hidden = 1; };\n" };

/** Projects with nothing for the transformer to do, on which `tsc` says what is right. */
const LIKE_TSC = {
  "type errors": [ILL_TYPED, {}],
  "type errors and noEmitOnError": [ILL_TYPED, { noEmitOnError: true }],
  "type errors and noEmit": [ILL_TYPED, { noEmit: true }],
  "a syntax error before type errors": [{ ...ILL_TYPED, "src/c.ts": "export const = 1;\n" }, {}],
  "an unknown option": [SOUND, { strictest: true }],
  "an option that has been withdrawn": [SOUND, { baseUrl: "." }],
  "no inputs": [{}, {}],
  "an error in the declarations": [HIDDEN, { declaration: true, emitDeclarationOnly: true }],
  "JSON, JavaScript, maps and a byte-order mark": [
    { "src/a.cts": 'import b = require("./b.json");\nexport = b;\n', "src/b.json": [1], "src/c.js": "export let c;\n" },
    { resolveJsonModule: true, allowJs: true, sourceMap: true, declaration: true, declarationMap: true, emitBOM: true },
  ],
};

for (const typescript of [6, 7]) {
  for (const [title, [files, options]] of Object.entries(LIKE_TSC)) {
    test(`it prints, writes and exits as tsc ${typescript} does, given ${title}`, () => {
      const project = new Project(
        { ...files, "tsconfig.json": tsconfig({ lib: ["es5"], ...options }) },
        { typescript },
      );
      const outcome = (args) => {
        rmSync(project.path("out"), { recursive: true, force: true });
        return { ...project.attempt(args), files: project.readAll("out") };
      };
      assert.equal(outcome(project.pixie("build")), outcome(project.bin("typescript/bin/tsc")));
    });
  }
}

for (const typescript of [5, 6, 7]) {
  const on = `on TypeScript ${typescript}`;

  test(`declarations are those of tsc ${on}`, () => {
    const project = new Project({ ...APP, "tsconfig.json": tsconfig({ declaration: true }) }, { typescript });
    project.run(project.pixie("build"));
    project.run(project.bin("typescript/bin/tsc", "--emitDeclarationOnly", "--outDir", "plain"));
    const declarations = Object.entries(project.readAll("out")).filter(([name]) => name.endsWith(".d.ts"));
    assert.equal(Object.fromEntries(declarations), project.readAll("plain"));
  });

  test(`our diagnostics fail every run of an incremental project, and a run with noEmit, ${on}`, () => {
    const project = new Project(MISTAKEN, { typescript });
    for (const options of [{ incremental: true }, { incremental: true }, { noEmit: true }]) {
      project.write({ "tsconfig.json": tsconfig(options) });
      const { status, stdout } = project.attempt(project.pixie("build"));
      assert.is.not(status, 0);
      for (const mistake of MISTAKES) assert.match(stdout, mistake);
    }
  });
}

for (const typescript of [6, 7]) {
  const on = `on TypeScript ${typescript}`;

  test(`noEmitOnError heeds our diagnostics, and pretty shows their source, ${on}`, () => {
    const config = tsconfig({ noEmitOnError: true, pretty: true });
    const project = new Project({ ...MISTAKEN, "tsconfig.json": config }, { typescript });
    const { status, stdout } = project.attempt(project.pixie("build"));
    assert.is(status, 1);
    assert.match(stdout, /TS71007[^]*export class Port/);
    assert.not(project.exists("out"));
  });

  for (const option of ["sourceMap", "inlineSourceMap"]) {
    test(`${option} leads to the line, column and text of the source ${on}`, () => {
      const config = tsconfig({ [option]: true, inlineSources: true });
      const project = new Project({ ...THROWING, "tsconfig.json": config }, { typescript });
      project.run(project.pixie("build"));
      const { output } = project.attempt(["--enable-source-maps", "out/main.js"]);
      assert.match(output, THROWN_AT);
      assert.match(output, "constructor(@Param");
    });
  }

  test(`referenced projects are built first, and their types are the same from both sides, ${on}`, () => {
    const project = new Project(
      {
        "tsconfig.json": { files: [], references: [{ path: "app" }] },
        "core/tsconfig.json": tsconfig({ composite: true }),
        "core/src/clock.ts": "export interface Clock { now: number }\nexport class Fixed implements Clock { now = 7; }",
        "app/tsconfig.json": tsconfig({}, { references: [{ path: "../core" }] }),
        "app/src/main.ts": `
          import { System } from "pixie-ts";
          import { Fixed, type Clock } from "../../core/out/clock.js";
          console.log(new System("clock = new://Fixed", { classes: [Fixed] }).get<Clock>().now);`,
      },
      { typescript },
    );
    project.run(project.pixie("build"));
    assert.is(project.run(["app/out/main.js"]), "7");
  });

  test(`--watch follows an alias, a mistake, its repair and a new file ${on}`, async () => {
    const project = new Project(ALIASED, { typescript });
    await project.during(project.pixie("build", "--watch"), async (output) => {
      const printed = () => project.attempt(["out/main.js"]).stdout.trim();
      await eventually(printed, "disk", output);
      project.write({ "src/new/port.ts": MISTAKEN["src/port.ts"] });
      await eventually(output, /TS71007[^]*Found 1 error/);
      rmSync(project.path("src/new"), { recursive: true });
      project.write(retarget("Cloud"));
      await eventually(printed, "cloud", output);
      await eventually(output, /Found 0 errors[^\n]*\n$/);
    });
  });
}

test("a bad set-up gets one line that says what to do", () => {
  const project = new Project({ "a/tsconfig.json": { references: [{ path: "." }] } });
  const refusal = (...args) => {
    const { status, output } = project.attempt(project.pixie("build", ...args));
    assert.is(status, 1);
    return output;
  };
  assert.match(refusal("-p", "absent"), /^There is no .*absent\/tsconfig.json\. Give -p .*\n$/);
  assert.match(refusal("-p", "a"), /^These projects reference each other: .*\n$/);
});

test("TypeScript 7.0 gets a message that says what to install", () => {
  const project = new Project(SOUND, { typescript: "7.0" });
  for (const args of [project.pixie("build"), ["--import", "pixie-ts/register", "src/a.ts"]]) {
    const { status, output } = project.attempt(args);
    assert.is(status, 1);
    assert.match(output, /is 7\.0\.2\. Run "npm install --save-dev typescript@latest"/);
  }
});

test.run();
