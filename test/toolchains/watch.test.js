import { suite } from "uvu";
import * as assert from "uvu/assert";
import { tool } from "./support/installs.js";
import { Project, compilersOf, eventually, settled, tsconfig } from "./support/projects.js";
import { BUNDLERS, bundled, recipe } from "./support/recipes.js";
import { ALIASED, MISTAKEN, MISTAKES, THROWING, THROWN_AT, retarget } from "./support/samples.js";

const test = suite("watch mode and caches");

const printedBy = (project) => () => project.attempt(["out/main.js"]).stdout.trim();

function edit(project, name, from, to) {
  const text = project.read(name);
  assert.match(text, from);
  project.write({ [name]: text.replace(from, to) });
}

for (const [index, name] of Object.keys(BUNDLERS).entries()) {
  const typescript = BUNDLERS[name].typescript ?? 7 - (index % 2);

  test(`${name} follows an alias in watch mode, through a mistake, on TypeScript ${typescript}`, async () => {
    const { project, args } = bundled(name, ALIASED, { typescript });
    if (name === "esbuild") {
      edit(project, "build.js", "{ build }", "{ context }");
      edit(project, "build.js", /await build(\(.*\));/, 'await (await context({ logLevel: "error", ...$1 })).watch();');
    }
    await project.during([...args, "--watch"], async (output, child) => {
      await eventually(printedBy(project), "disk", output);
      await settled(child);
      project.write(retarget("Cloud"));
      await eventually(printedBy(project), "cloud", output);
      await settled(child);
      project.write({ "src/choice.ts": "export type Choice = any;" });
      await eventually(output, /archive\.ts\(\d+,\d+\): error TS71019/);
      await settled(child);
      project.write(retarget("Disk"));
      await eventually(printedBy(project), "disk", output);
    });
  });
}

/** It prints where its store comes from. `main.ts` imports neither the interface nor the functions. */
const CRADLED = {
  "tsconfig.json": tsconfig({ plugins: [{ transform: "pixie-ts/transformer" }] }),
  "src/stores.ts": `
    import type { Factory } from "pixie-ts/markers";
    export interface Near { kind: string }
    export interface Far { kind: string }
    export const disk = (): Factory<Near> => ({ kind: "disk" });
    export const cloud = (): Factory<Near> => ({ kind: "cloud" });`,
  "src/cradle.ts": `
    import type * as stores from "./stores.js";
    declare global { interface Cradle { store: ReturnType<typeof stores.disk> } }`,
  "src/far.ts": `
    import { System } from "pixie-ts";
    import type { Far } from "./stores.js";
    export const system = System.builder().add<Far>({ kind: "added" }).build();`,
  "src/main.ts": `
    import type { Options } from "pixie-ts/markers";
    import { system } from "./far.js";
    const kind = ({ store }: Options<Cradle>) => store.kind;
    console.log(system.get(kind));`,
};

for (const [name, typescript] of [
  ["webpack", 7],
  ["tspc", 6],
]) {
  test(`${name} follows a member of a global interface, and a function's return type, in watch mode`, async () => {
    const { project, args } = bundled("webpack", CRADLED, { typescript });
    const command = name === "tspc" ? project.bin("ts-patch/bin/tspc.js") : args;
    await project.during([...command, "--watch"], async (output, child) => {
      await eventually(printedBy(project), "disk", output);
      await settled(child);
      edit(project, "src/cradle.ts", "stores.disk", "stores.cloud");
      await eventually(printedBy(project), "cloud", output);
      await settled(child);
      edit(project, "src/stores.ts", "cloud = (): Factory<Near>", "cloud = (): Factory<Far>");
      await eventually(printedBy(project), "added", output);
    });
  });
}

const CACHES = {
  webpack: ["webpack.config.js", 'cache: { type: "filesystem", cacheDirectory: process.cwd() + "/cache" },'],
  Rspack: ["rspack.config.js", 'cache: { type: "persistent", storage: { type: "filesystem", directory: "cache" } },'],
};

for (const [name, [config, setting]] of Object.entries(CACHES)) {
  test(`${name}'s cache on disk follows an alias, and keeps no mistake quiet`, () => {
    const { project, args } = bundled(name, ALIASED);
    edit(project, config, "mode:", `${setting} mode:`);
    project.run(args);
    assert.ok(project.exists("cache"));
    project.write(retarget("Cloud"));
    project.run(args);
    assert.is(printedBy(project)(), "cloud");
    project.write({ "src/choice.ts": "export type Choice = any;" });
    for (const { status, output } of [project.attempt(args), project.attempt(args)]) {
      assert.is.not(status, 0);
      assert.match(output, "TS71019");
    }
  });
}

test("Rollup transforms again only the cached modules whose wiring has changed", () => {
  const script = `
    import { writeFileSync } from "node:fs";
    import { rollup } from "rollup";
    import config from "./rollup.config.js";
    const seen = [];
    const plugins = [...config.plugins, { name: "spy", transform: (_, id) => void seen.push(id.split("/").pop()) }];
    const { cache } = await rollup({ ...config, plugins });
    seen.length = 0;
    writeFileSync("src/choice.ts", ${JSON.stringify(retarget("Cloud")["src/choice.ts"])});
    await (await rollup({ ...config, plugins, cache })).write(config.output);
    console.log(seen.join());`;
  const { project } = bundled("Rollup 4", { ...ALIASED, "twice.js": script });
  project.link("node_modules/rollup", tool("rollup"));
  assert.is(project.run(["twice.js"]), "archive.ts");
  assert.is(printedBy(project)(), "cloud");
});

const VITEST = {
  ...ALIASED,
  ...recipe("Vite"),
  "test/kind.test.ts": 'import { kind } from "../src/archive.js";\ntest("kind", () => console.log("got " + kind));',
};

test("Vitest runs a test again when an alias changes its wiring", async () => {
  const project = new Project(VITEST);
  await project.during([tool("vitest/vitest.mjs"), "--watch", "--globals"], async (output) => {
    await eventually(output, /got disk[^]*Waiting for file changes/);
    project.write(retarget("Cloud"));
    await eventually(output, /got cloud/);
  });
});

const GLOBBED = {
  "src/services/users.ts": `import type { Param } from "pixie-ts/markers";
    export const makeUsers = (size: Param<number> = 1) => ({ size });`,
  "src/services/order-lines.ts": `import type { Options } from "pixie-ts/markers";
    import type { makeUsers } from "./users.js";
    export default ({ users }: Options<{ users: ReturnType<typeof makeUsers> }>) => ({ lines: users.size });`,
  "test/glob.test.ts": `import { System } from "pixie-ts";
    const classes = import.meta.glob("../src/services/*.ts", { eager: true });
    const system = new System("a = new://makeUsers\\na.size = 7\\nb = new://orderLines", { classes, strict: true });
    test("glob", () => console.log("globbed " + JSON.stringify(system.get("b"))));`,
};

test("Vitest's cache on disk follows an alias, and import.meta.glob gives it functions", () => {
  const project = new Project({ ...VITEST, ...GLOBBED }, { typescript: 6 });
  const cache = '{ experimental: { fsModuleCache: true, fsModuleCachePath: "cache" } }';
  edit(project, "vite.config.js", "plugins:", `test: ${cache}, plugins:`);
  const args = [tool("vitest/vitest.mjs"), "run", "--globals"];
  const printed = project.run(args);
  for (const line of ["got disk", 'globbed {"lines":7}']) assert.match(printed, line);
  assert.ok(project.exists("cache"));
  project.write(retarget("Cloud"));
  assert.match(project.run(args), "got cloud");
});

test("Vitest fails a test whose module has a diagnostic, and shows the source's lines", () => {
  const files = { "a.test.ts": MISTAKEN["src/port.ts"], ...THROWING, "b.test.ts": 'import "./src/main.js";' };
  const { status, output } = new Project({ ...recipe("Vite"), ...files }).attempt([tool("vitest/vitest.mjs"), "run"]);
  assert.is(status, 1);
  assert.match(output.replaceAll("a.test", "port"), MISTAKES[0]);
  assert.match(output, THROWN_AT.slice(0, -1));
});

test("Vite's server follows an alias in a project whose tsconfig only has references", async () => {
  const project = new Project({ ...ALIASED, ...recipe("Vite") });
  project.write({
    "tsconfig.app.json": project.read("tsconfig.json"),
    "tsconfig.json": { files: [], references: [{ path: "./tsconfig.app.json" }] },
  });
  await project.during([tool("vite/bin/vite.js"), "--host", "127.0.0.1", "--port", "0"], async (output) => {
    await eventually(output, /http:\S+/);
    const served = async (path) => (await fetch(new URL(path, /http:\S+/.exec(output())[0]))).text();
    assert.match(await served("src/archive.ts"), "app:src/stores#Disk");
    assert.not.match(await served("src/archive.ts?raw"), "__pixie");
    project.write(retarget("Cloud"));
    await eventually(() => served("src/archive.ts"), /app:src\/stores#Cloud/, output);
  });
});

const BUILDS = {
  rollup: 'await tool.rollup({ input, plugins: [pixie(), (await import("rollup-plugin-esbuild")).default()] })',
  rolldown: "await tool.build({ input, plugins: [pixie()] })",
  vite: 'await tool.build({ logLevel: "error", plugins: [pixie()], build: { ssr: input } })',
  esbuild: 'await tool.build({ entryPoints: [input], outdir: "out", plugins: [pixie()] })',
  webpack: `await new Promise((done) => tool.default({ mode: "none", entry: input, plugins: [pixie()] }, done))`,
};

for (const [name, build] of Object.entries(BUILDS)) {
  test(`no compiler process outlives a build by ${name}, though its own process goes on`, async () => {
    const script = `
      import * as tool from "${name}";
      import pixie from "pixie-ts/${name}";
      const input = "./src/main.ts";
      ${build};
      console.log("built");
      setInterval(() => {}, 1000);`;
    const project = new Project({ ...THROWING, "build.js": script }, { tools: [name, "rollup-plugin-esbuild"] });
    await project.during(["build.js"], async (output, { pid }) => {
      await eventually(output, /built/);
      await eventually(() => compilersOf(pid), 0);
    });
  });
}

test.run();
