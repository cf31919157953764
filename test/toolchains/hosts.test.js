import { suite } from "uvu";
import * as assert from "uvu/assert";
import { NODES, tool } from "./support/installs.js";
import { Project, tsconfig } from "./support/projects.js";
import { BUNDLERS, bundled, recipe } from "./support/recipes.js";
import { APP, MISTAKEN, MISTAKES, THROWING, THROWN_AT, UNUSED, checkApp, checkRefusal } from "./support/samples.js";

const test = suite("every host");
const PLUGIN = { "tsconfig.json": tsconfig({ plugins: [{ transform: "pixie-ts/transformer" }] }) };

/** It bundles the compiler's output with no plugin of ours. Only webpack needs its minifier to drop anything. */
const REBUNDLE = `
  import { build } from "esbuild";
  import { nodeResolve } from "@rollup/plugin-node-resolve";
  import { rolldown } from "rolldown";
  import { rollup } from "rollup";
  import webpack from "webpack";
  const input = "./out/main.js";
  await build({ entryPoints: [input], bundle: true, outfile: "bundles/esbuild.js" });
  await (await rollup({ input, plugins: [nodeResolve()] })).write({ file: "bundles/rollup.js" });
  await (await rolldown({ input })).write({ file: "bundles/rolldown.js" });
  const output = { path: process.cwd() + "/bundles", filename: "webpack.js", module: true };
  const externals = { "pixie-ts": "module pixie-ts" };
  webpack({ mode: "production", entry: input, output, externals, experiments: { outputModule: true } }, () => {});`;

function checkRebundled(project) {
  assert.match(project.read("out/stock.js"), UNUSED);
  for (const name of ["esbuild", "@rollup/plugin-node-resolve", "rolldown", "rollup", "webpack"])
    project.link(`node_modules/${name}`, tool(name));
  project.write({ "rebundle.js": REBUNDLE });
  project.run(["rebundle.js"]);
  for (const name of ["esbuild", "rollup", "rolldown", "webpack"]) {
    checkApp(project.run([`bundles/${name}.js`]));
    assert.not.match(project.read(`bundles/${name}.js`), UNUSED, name);
  }
}

for (const node of NODES) {
  for (const typescript of [5, 6, 7]) {
    const on = `TypeScript ${typescript} and Node ${node}`;

    if (typescript < 7)
      test(`tspc compiles the shared program on ${on}`, () => {
        const project = new Project({ ...APP, ...PLUGIN }, { typescript, node });
        project.run(project.bin("ts-patch/bin/tspc.js"));
        checkApp(project.run(["out/main.js"]));
      });

    test(`pixie build compiles it on ${on}`, () => {
      const project = new Project({ ...APP, ...PLUGIN }, { typescript, node });
      assert.is(project.run(project.pixie("build")), "");
      checkApp(project.run(["out/main.js"]));
    });

    test(`the register hook runs it on ${on}`, () => {
      checkApp(new Project(APP, { typescript, node }).run(["--import", "pixie-ts/register", "src/main.ts"]));
    });
  }
}

// One edits nodes and the other text. Each must keep the comment that marks a call as pure.
for (const [typescript, command] of [
  [6, ["ts-patch/bin/tspc.js"]],
  [7, ["pixie-ts/dist/cli.js", "build"]],
]) {
  test(`each bundler drops the unused producers from what was compiled on TypeScript ${typescript}`, () => {
    const project = new Project({ ...APP, ...PLUGIN }, { typescript });
    project.run(project.bin(...command));
    checkRebundled(project);
  });
}

for (const [name, needs] of Object.entries(BUNDLERS)) {
  const pairs = [
    [5, NODES[0]],
    [6, NODES[1]],
    [7, NODES[0]],
  ];
  for (const [typescript, node] of needs.typescript ? NODES.map((each) => [needs.typescript, each]) : pairs) {
    test(`${name} bundles it on TypeScript ${typescript} and Node ${needs.node ?? node}, without its unused producers`, () => {
      const { project, args } = bundled(name, APP, { typescript, node });
      project.run(args);
      checkApp(project.run(["out/main.js"]));
      assert.not.match(project.read("out/main.js"), UNUSED);
    });
  }

  test(`${name}'s source map leads to the line and column of the source`, () => {
    const config = tsconfig({ sourceMap: true });
    const { project, args } = bundled(name, { ...THROWING, "tsconfig.json": config });
    if (name === "esbuild") project.write({ "build.js": project.read("build.js").replace("minify", "sourcemap") });
    project.run([...args, ...(/pack/.test(name) ? ["--devtool", "source-map"] : ["--sourcemap"])]);
    assert.match(project.attempt(["--enable-source-maps", "out/main.js"]).output, THROWN_AT);
  });

  test(`${name} fails with the diagnostics of every file`, () => {
    const { project, args } = bundled(name, MISTAKEN);
    checkRefusal(project.attempt(args));
  });
}

test("webpack bundles it with ts-loader", () => {
  const config = recipe("webpack")["webpack.config.js"].replace(
    /"esbuild-loader", options: \{.*?\}/,
    '"ts-loader", options: { transpileOnly: true }',
  );
  assert.match(config, "ts-loader");
  const { project, args } = bundled("webpack", { ...APP, "webpack.config.js": config }, { typescript: 6 });
  project.run(args);
  checkApp(project.run(["out/main.js"]));
});

for (const typescript of [5, 6]) {
  test(`tspc fails with the diagnostics of every file on TypeScript ${typescript}`, () => {
    const project = new Project({ ...MISTAKEN, ...PLUGIN }, { typescript });
    checkRefusal(project.attempt(project.bin("ts-patch/bin/tspc.js")));
  });
}

test("tspc fails every run of an incremental build, and of --build", () => {
  const config = tsconfig({ ...PLUGIN["tsconfig.json"].compilerOptions, incremental: true });
  const project = new Project({ ...MISTAKEN, "tsconfig.json": config }, { typescript: 6 });
  for (const args of [[], [], ["--build"], ["--build"]])
    checkRefusal(project.attempt(project.bin("ts-patch/bin/tspc.js", ...args)));
});

test("the register hook refuses a file with a diagnostic", () => {
  checkRefusal(new Project(MISTAKEN).attempt(["--import", "pixie-ts/register", "src/main.ts"]), MISTAKES.slice(1));
});

test.run();
