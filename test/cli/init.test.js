import { spawnSync } from "node:child_process";
import { readFileSync, readdirSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { root, scratch } from "../support/scratch.js";

const test = suite("pixie init");
const FLAG = '"experimentalDecorators": true';
const SOURCE = { "package.json": { type: "module" }, "src/a.ts": "export class A {}\n" };
const READY = { ...SOURCE, "tsconfig.json": `{ "compilerOptions": { ${FLAG} }, "include": ["src"] }` };

/** The test runner forces colour, of which Node warns under NO_COLOR. */
const env = { ...process.env, FORCE_COLOR: undefined };

function project(files, typescript = "typescript-7") {
  const folder = scratch(files);
  symlinkSync(join(root, "node_modules", typescript), join(folder, "node_modules/typescript"), "junction");
  const run = (command, args, cwd = folder) => {
    const { status, stdout, stderr } = spawnSync(command, args, { cwd, env, encoding: "utf8" });
    return { status, output: stdout + stderr };
  };
  const filesIn = (path) =>
    readdirSync(join(folder, path))
      .filter((name) => name !== "node_modules")
      .map((name) => join(path, name))
      .flatMap((name) => (statSync(join(folder, name)).isDirectory() ? filesIn(name) : name));
  return {
    run,
    pixie: (command, below = "") => run(process.execPath, [join(root, "dist/cli.js"), command], join(folder, below)),
    read: (name, encoding = "utf8") => readFileSync(join(folder, name), encoding),
    contents: () => Object.fromEntries(filesIn("").map((name) => [name, readFileSync(join(folder, name), "latin1")])),
  };
}

/** Runs the command, and checks that a second run changes nothing. */
function initialised(files, typescript) {
  const made = project(files, typescript);
  const { status, output } = made.pixie("init");
  assert.is(status, 0, output);
  const before = made.contents();
  assert.match(made.pixie("init").output, /^Nothing was changed\./);
  assert.equal(made.contents(), before);
  return { ...made, output };
}

for (const typescript of ["typescript", "typescript-7"]) {
  test(`an empty folder gets a sample that runs and builds, with ${typescript}`, () => {
    const { run, pixie, output } = initialised({}, typescript);
    assert.match(output, "npm start");
    assert.is(run("npm", ["start", "--silent"]).output, "Hello, world!\n");
    assert.equal(pixie("build"), { status: 0, output: "" });
    assert.is(run(process.execPath, ["out/main.js"]).output, "Hello, world!\n");
  });

  test(`standard decorators keep the flag out, and ours do not, with ${typescript}`, () => {
    const withSource = (text) => initialised({ ...SOURCE, "tsconfig.json": "{}", "src/b.ts": text }, typescript);
    const standard = withSource("declare const logged: any;\nexport class B { @logged run() {} }");
    assert.is(standard.read("tsconfig.json"), "{}");
    assert.match(standard.output, /standard decorators in src\/b\.ts.*pixie-ts\/markers/);
    const ours = withSource(`import { Factory as Makes, Param } from "pixie-ts"; // @see
      export class B { @Makes static make(@Param size: number) { return new B(); } }`);
    assert.match(ours.read("tsconfig.json"), FLAG);
  });

  test(`a plugin goes into a configuration file in that file's style, with ${typescript}`, () => {
    const cases = {
      "vite.config.ts": [
        "// é💶\r\nimport { defineConfig } from 'vite'\r\nexport default defineConfig(() => ({ plugins: [a()] }))\r\n",
        "// é💶\r\nimport pixie from 'pixie-ts/vite'\r\nimport { defineConfig } from 'vite'\r\nexport default defineConfig(() => ({ plugins: [pixie(), a()] }))\r\n",
      ],
      "webpack.config.cjs": [
        '"use strict";\n/** @type {A} */\nconst config = {\n\tmode: "none",\n};\nmodule.exports = config;\n',
        '"use strict";\nconst pixie = require("pixie-ts/webpack");\n/** @type {A} */\nconst config = {\n\tplugins: [pixie()],\n\tmode: "none",\n};\nmodule.exports = config;\n',
      ],
      "tsup.config.ts": [
        "export default { esbuildPlugins: [] } satisfies A;\n",
        'import pixie from "pixie-ts/esbuild";\nexport default { esbuildPlugins: [pixie()] } satisfies A;\n',
      ],
    };
    const files = Object.fromEntries(Object.entries(cases).map(([name, [before]]) => [name, before]));
    const { read } = initialised({ ...READY, ...files }, typescript);
    for (const [name, [, after]] of Object.entries(cases)) assert.is(read(name), after);
  });
}

test("the flag is all that changes in a tsconfig, whatever its layout and encoding", () => {
  const utf16 = (text) => Buffer.from(`\uFEFF${text}`, "utf16le");
  const commented = (flag) =>
    `// é\r\n{\r\n\t"compilerOptions": { // why\r\n${flag}\t\t/* a */ "strict": true,\r\n\t},\r\n}`;
  const encodings = [(text) => Buffer.from(`\uFEFF${text}`), (text) => Buffer.from(text, "latin1"), utf16];
  const cases = [
    ...[...encodings, (text) => utf16(text).swap16()].map((encode) => [
      encode(commented("")),
      encode(commented(`\t\t${FLAG},\r\n`)),
    ]),
    ['{ "include": ["src"] }', `{ "compilerOptions": { ${FLAG} }, "include": ["src"] }`],
    ["// nothing", `// nothing\n{ "compilerOptions": { ${FLAG} } }\n`],
  ];
  for (const [before, after] of cases) {
    const { read } = initialised({ ...SOURCE, "tsconfig.json": before });
    assert.is(read("tsconfig.json", "latin1"), Buffer.from(after).toString("latin1"));
  }
});

test("the flag goes into the referenced tsconfig that holds the sources, unless a base has it", () => {
  const files = {
    ...SOURCE,
    "tsconfig.json": { files: [], references: ["app", "tools", "lib"].map((name) => ({ path: `${name}.json` })) },
    "app.json": { include: ["src"] },
    "tools.json": { include: ["tool.config.ts"] },
    "lib.json": { extends: "./base.json", include: ["lib"] },
    "base.json": { compilerOptions: { experimentalDecorators: true } },
    "tool.config.ts": "export default {};",
    "lib/b.ts": "export {};",
  };
  assert.is(initialised(files).output, 'Added "experimentalDecorators" to app.json.\n');
});

test("a flag that is off, and code meant for type stripping, get the markers named", () => {
  for (const compilerOptions of [{ experimentalDecorators: false }, { erasableSyntaxOnly: true }]) {
    const { output } = initialised({ ...SOURCE, "tsconfig.json": { compilerOptions } });
    assert.match(output, /^Nothing was changed[^]*pixie-ts\/markers/);
  }
});

test("where the flag stays out, the sample is written with markers", () => {
  const compilerOptions = { module: "nodenext", erasableSyntaxOnly: true, verbatimModuleSyntax: true, strict: true };
  const { read, run, pixie } = initialised({ "tsconfig.json": { compilerOptions, include: ["app/**/*"] } });
  assert.match(read("app/main.ts"), "word: Param<string>");
  assert.is(run("npm", ["start", "--silent"]).output, "Hello, world!\n");
  assert.equal(pixie("build"), { status: 0, output: "" });
});

test("an edit whose effect is not certain is printed, not made", () => {
  const files = {
    "vite.config.ts": "export default { ...shared };",
    "rollup.config.js": "const config = {};\nconfig.plugins = [];\nexport default config;",
    "rspack.config.js": "export default { plugins };",
    "next.config.ts": "export default { turbopack: {} };",
    "bunfig.toml": 'preload = ["./mine.ts"]\n',
    "jest.config.js": "export default {};",
    "eslint.config.js": "export default [];",
  };
  const { output } = initialised({ ...READY, ...files });
  assert.match(output, /^Nothing was changed/);
  for (const entry of ["vite", "rollup", "rspack", "loader", "bun", "jest", "eslint"])
    assert.match(output, `"pixie-ts/${entry}"`);
});

test("scripts that would skip the transformer are named", () => {
  const scripts = { build: "rm -r out && tsc -p .", types: "tsc --noEmit", dev: "tsx watch a.ts", go: "node src/a.ts" };
  const { output } = initialised({ ...READY, "package.json": { scripts } });
  assert.equal(output.match(/(?<=script ")\w+/g), ["build", "dev", "go"]);
});

test("the sample leaves a CommonJS package and its scripts as they are", () => {
  const manifest = '{ "scripts": { "start": "node old.js" } }';
  const { read, run } = initialised({ "package.json": manifest, "old.js": "" });
  assert.is(read("package.json"), manifest);
  assert.is(run(process.execPath, ["--import", "pixie-ts/register", "src/main.mts"]).output, "Hello, world!\n");
});

test("a broken file, or the wrong folder, stops it before any change", () => {
  for (const [files, below, message] of [
    [{ "tsconfig.json": '{ "compilerOptions": {' }, "", /tsconfig\.json/],
    [{ "package.json": "{\n oops }" }, "", /package\.json/],
    [{}, "src", /has no package\.json\. Run "pixie init" in/],
  ]) {
    const { pixie, contents } = project({ ...SOURCE, "vite.config.js": "export default {};", ...files });
    const before = contents();
    const { status, output } = pixie("init", below);
    assert.is(status, 1);
    assert.match(output, message);
    assert.not.match(output, /^\s+at /m);
    assert.equal(contents(), before);
  }
});

test.run();
