import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { root, writeFiles } from "../support/scratch.js";
import { home, install, npm, tarball, tool } from "./support/installs.js";
import { Project, tsconfig } from "./support/projects.js";
import { bundled } from "./support/recipes.js";
import { ALIASED, APP, checkApp, checkRefusal } from "./support/samples.js";

const test = suite("the package");
const PLUGINS = ["rollup", "vite", "esbuild", "webpack", "rspack", "rolldown"];
const HOSTS = ["loader", "bun", "jest", "eslint"];

test("publint and arethetypeswrong find nothing", () => {
  const project = new Project({}, { node: 24 });
  assert.match(project.run([tool("publint/src/cli.js"), "--strict", tarball()]), "All good!");
  assert.match(project.run([tool("@arethetypeswrong/cli/dist/index.js"), tarball()]), "No problems found");
});

test("it installs no compiler of its own", () => {
  const paths = readdirSync(join(install(7), "node_modules"), { recursive: true });
  assert.equal(
    paths.filter((path) => /(^|\/)typescript(-\d)?\/package\.json$/.test(path)),
    ["typescript/package.json"],
  );
});

test("pixie-ts and pixie-ts/node load none of the transformer", () => {
  const script = `
    require("pixie-ts");
    require("pixie-ts/node");
    console.log(JSON.stringify(Object.keys(require.cache).filter((path) => path !== __filename)));`;
  const loaded = JSON.parse(new Project({ "load.cjs": script }).run(["load.cjs"]));
  assert.ok(loaded.length > 1);
  for (const path of loaded) {
    assert.not.match(path, /node_modules\/(typescript|magic-string|unplugin)\//);
    assert.not.match(readFileSync(path, "utf8"), "class Analyzer");
  }
});

test("each plugin is callable from import and from require, and its type fits its bundler", () => {
  const uses = `
    const fits: [
      import("rollup", ESM).Plugin, import("vite", ESM).PluginOption, import("esbuild").Plugin,
      import("webpack").WebpackPluginInstance, import("@rspack/core", ESM).RspackPluginInstance, import("rolldown", ESM).Plugin,
    ] = [${PLUGINS.map((name) => `${name}({ tsconfig: "." })`)}];
    console.log(typeof transformer, fits.length);`.replaceAll("ESM", '{ with: { "resolution-mode": "import" } }');
  const names = [...PLUGINS, "transformer"];
  const files = {
    "src/a.mts": names.map((name) => `import ${name} from "pixie-ts/${name}";`).join("\n") + uses,
    "src/b.cts": names.map((name) => `import ${name} = require("pixie-ts/${name}");`).join("\n") + uses,
  };
  const project = new Project(files, { typescript: 6 });
  project.run(project.pixie("build"));
  for (const file of ["out/a.mjs", "out/b.cjs"]) assert.is(project.run([file]), "function 6");
});

test("its declarations pass a full check on TypeScript 5 and 7, with no bundler installed", () => {
  const entries = ["", ...["node", "register", ...PLUGINS, ...HOSTS].map((name) => `/${name}`)];
  const source = entries.map((entry) => `import "pixie-ts${entry}";`).join("\n");
  const config = tsconfig({ skipLibCheck: false, noUncheckedSideEffectImports: true, noEmit: true });
  for (const typescript of [5, 7]) {
    const project = new Project({ "src/a.mts": source, "src/b.cts": source, "tsconfig.json": config }, { typescript });
    project.run(project.bin("typescript/bin/tsc"));
  }
});

test("the types of the plugins for Bun and ESLint fit those tools", () => {
  const source = `
    import { defineConfig } from "eslint/config";
    import bun from "pixie-ts/bun";
    import eslint from "pixie-ts/eslint";
    Bun.plugin(bun());
    defineConfig(eslint.configs.recommended, { plugins: { pixie: eslint } });`;
  const config = tsconfig({ types: ["bun"], noEmit: true });
  const project = new Project({ "src/a.ts": source, "tsconfig.json": config }, { typescript: "others" });
  project.link("node_modules/eslint", join(root, "node_modules/eslint"));
  project.shell("tsc");
});

test("TypeScript 5.2 is the oldest that checks our declarations, and an older one is told so", () => {
  const config = tsconfig({ lib: ["es2022", "webworker"], skipLibCheck: false });
  const project = new Project({ ...APP, "tsconfig.json": config }, { typescript: 5.2 });
  assert.is(project.attempt(project.pixie("build")).output, "");
  checkApp(project.run(["out/main.js"]));

  npm(project.folder, "install", "--prefer-offline", "typescript@5.1.6");
  const messages = [/needs TypeScript 5\.2 or later .* is 5\.1\.6\. Run/, /esnext\.disposable/];
  checkRefusal(project.attempt(project.pixie("build")), messages);
});

test("a Node that cannot require an ES module is told which one can", () => {
  const project = new Project(APP);
  for (const args of [project.pixie("build"), ["-e", 'require("pixie-ts/webpack")']])
    checkRefusal(project.attempt(["--no-experimental-require-module", ...args]), [
      /^(Error: )?pixie-ts needs .* 22\.12/m,
    ]);
});

test("a plugin takes its tsconfig from the option, and refuses a wrong option", () => {
  const { project, args } = bundled("esbuild", {
    ...ALIASED,
    "tsconfig.json": { compilerOptions: { lib: 1 } },
    "good.json": tsconfig(),
  });
  const script = project.read("build.js");
  const attempt = (options) => {
    project.write({
      "build.js": script.replace("pixie()", `pixie(${options})`).replace("minify:", 'tsconfig: "good.json", minify:'),
    });
    return project.attempt(args);
  };
  assert.match(attempt("").output, /cannot use .*tsconfig\.json/);
  assert.match(attempt('{ project: "good.json" }').output, 'no option "project"');
  assert.match(attempt('{ tsconfig: "gone.json" }').output, /gone\.json, which is missing/);
  assert.is(attempt('{ tsconfig: "good.json" }').status, 0);
});

test("installed from a git URL, it runs the README's example", () => {
  const [, example] = /^```ts.*\n([^]*?)^```/m.exec(readFileSync(join(root, "README.md"), "utf8"));
  const folder = mkdtempSync(join(home, "git-"));
  const devDependencies = { typescript: "7.1.2", "@types/node": "20.19.43" };
  writeFiles(folder, {
    "package.json": { type: "module", devDependencies },
    "tsconfig.json": tsconfig({ types: ["node"] }),
    "src/main.ts": example,
  });
  npm(folder, "install", "--prefer-offline", `git+${pathToFileURL(root).href}`);
  npm(folder, "exec", "--offline", "-c", "pixie build");
  const printed = execFileSync(process.execPath, ["out/main.js"], { cwd: folder, encoding: "utf8" }).trim();
  const packed = new Project({ "src/main.ts": example });
  assert.match(printed, /\S/);
  assert.is(printed, packed.run(["--import", "pixie-ts/register", "src/main.ts"]));
});

test.run();
