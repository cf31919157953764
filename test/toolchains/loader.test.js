import { suite } from "uvu";
import * as assert from "uvu/assert";
import { tool } from "./support/installs.js";
import { Project, tsconfig } from "./support/projects.js";
import { recipe } from "./support/recipes.js";
import {
  ALIASED,
  APP,
  MISTAKEN,
  MISTAKES,
  THROWING,
  THROWN_AT,
  checkApp,
  checkRefusal,
  retarget,
} from "./support/samples.js";

const test = suite("the loader under thread-loader");

function threaded(files, typescript = 7) {
  const tools = ["thread-loader", "esbuild-loader"];
  const project = new Project({ ...recipe("thread-loader"), ...files }, { typescript, tools });
  return { project, args: [tool("webpack/bin/webpack.js"), "--output-path", "out"] };
}

for (const typescript of [5, "7.0", 7]) {
  test(`it bundles the shared program on TypeScript ${typescript}`, () => {
    const { project, args } = threaded(APP, typescript);
    project.run(args);
    checkApp(project.run(["out/main.js"]));
  });
}

test("TypeScript 7.0, which cannot await a type or parse a lone file, gives the tokens and ids of 7.1", () => {
  const files = {
    "package.json": { name: "app", type: "module", exports: "./api/index.ts" },
    "api/index.ts": 'export type { Pool as Connections } from "../src/main.js";',
    "src/main.ts": `import { Component, Factory, System } from "pixie-ts";
      export interface Pool { size: number }
      class Pools {
        @Factory static async open(@Component pair?: [Pool, Pool?]): Promise<Pool> { return { size: 1 }; }
      }
      export async function pool(): Promise<Pool> { return new System().get(); }`,
    "show.cjs": `
      const resourcePath = __dirname + "/src/main.ts";
      const callback = (error, code) => console.log(error ?? code);
      const context = { resourcePath, getOptions: () => ({}), addDependency() {}, callback };
      require("pixie-ts/loader").call(context, require("fs").readFileSync(resourcePath, "utf8"));`,
  };
  const [edited, expected] = ["7.0", 7].map((typescript) => new Project(files, { typescript }).run(["show.cjs"]));
  assert.match(edited, /\.get\(.*app#Connections/);
  assert.is(edited, expected);
});

test("its source map leads to the line and column of the source", () => {
  const { project, args } = threaded({ ...THROWING, "tsconfig.json": tsconfig({ sourceMap: true }) });
  project.run([...args, "--devtool", "source-map"]);
  assert.match(project.attempt(["--enable-source-maps", "out/main.js"]).output, THROWN_AT);
});

test("it fails the build on a diagnostic", () => {
  const { project, args } = threaded(MISTAKEN);
  checkRefusal(project.attempt(args), MISTAKES.slice(1));
});

test("webpack's cache on disk follows a file that only has types", () => {
  const { project, args } = threaded(ALIASED);
  for (const name of ["Disk", "Cloud"]) {
    project.write(retarget(name));
    project.run([...args, "--cache-type", "filesystem"]);
    assert.is(project.run(["out/main.js"]), name.toLowerCase());
  }
});

test("a file depends on what it imports, on globals and on settings, and on all files once they may name its types", () => {
  const dependencies = (manifest) => {
    const project = new Project({
      ...ALIASED,
      "package.json": { name: "app", type: "module", ...manifest },
      "src/globals.d.ts": "interface Everywhere {}",
      "ask.cjs": `
        const found = [];
        const context = { resourcePath: __dirname + "/src/archive.ts", getOptions: () => ({}), callback() {} };
        context.addDependency = (path) => found.push(require("path").basename(path));
        require("pixie-ts/loader").call(context, require("fs").readFileSync(context.resourcePath, "utf8"));
        console.log([...new Set(found)].sort().join(" "));`,
    });
    return project.run(["ask.cjs"]);
  };
  const expected = "archive.ts choice.ts globals.d.ts package-lock.json package.json stores.ts tsconfig.json types.ts";
  assert.is(dependencies({}), expected);
  assert.is(dependencies({ main: "out/main.js" }), expected.replace("package-lock", "main.ts package-lock"));
});

test.run();
