import assert from "node:assert/strict";
import { suite } from "uvu";
import { compile } from "../support/compile.js";
import { writeFiles } from "../support/scratch.js";
import { runWire } from "./project.js";

const test = suite("the modules that a wired app loads later");

let folder;

test.before(() => {
  // Only an app with a factory gets these warnings.
  const compiled = compile({
    "src/app.ts": `import type { Factory } from "pixie-ts/markers";
      export class Plugin { static load(): Factory<Plugin> { return new Plugin(); } }`,
    "app.json": { plugin: "new://Plugin" },
  });
  assert.deepEqual(compiled.diagnostics, []);
  folder = compiled.folder;
});

/** Wires the app with these modules loaded too. It returns the cause that each warning gives. */
async function warningsWith(modules) {
  writeFiles(folder, modules);
  const classes = ["out/app.js", ...Object.keys(modules)].flatMap((module) => ["--classes", `./${module}`]);
  const { status, stderr } = await runWire(folder, ["app.json", ...classes, "-o", "src/wiring.ts"]);
  assert.equal(status, 0, stderr);
  return stderr.match(/(?<=warning NOT_WIRED: )[^,]*/g) ?? [];
}

const later = (...files) => files.map((file) => `${file} is loaded only later`);

test("a call in a string, a template, a comment or a regular expression is no call", async () => {
  const code = `
    export const texts = ['import("./a.js")', "require(name)", \`import("./b.js")\`, /require(name)/]; // import("./c.js")
    /*
      require("./d.js")
    */`;
  assert.deepEqual(await warningsWith({ "text.mjs": code }), []);
});

test("a call is read across lines and comments, in a substitution, and with a plain template or escapes", async () => {
  const code = `
    export const load = () => [
      import (
        /* webpackChunkName: "a" */
        "./a.js",
      ),
      import(\`./b.js\`),
      \`\${import("./c.js")}\`,
      import("./\\u0064.js"),
      import("./e$(1).js"),
      2
      * import("./f.js"),
    ];`;
  assert.deepEqual(
    await warningsWith({ "forms.mjs": code }),
    later("a.js", "b.js", "c.js", "d.js", "e$(1).js", "f.js"),
  );
});

test("a method named require is no call, unless it is the module's", async () => {
  const code = `
    class Rules { require(name) { return this.require(name); } }
    exports.load = (rules) => [
      rules.
        require("./no.js"),
      rules.module.require("./no.js"),
      require.resolve("./no.js"),
      module.require("./a.js"),
      module["require"]("./b.js"),
      module?.require?.("./c.js"),
    ];`;
  assert.deepEqual(await warningsWith({ "methods.cjs": code }), later("a.js", "b.js", "c.js"));
});

test("an ES module may have a hashbang, a top-level await and import attributes", async () => {
  const code = `#!/usr/bin/env node
    import app from "./app.json" with { type: "json" };
    await app;
    export const load = () => import("./a.js", { with: {} });`;
  assert.deepEqual(await warningsWith({ "modern.mjs": code }), later("a.js"));
});

test("CommonJS may have a hashbang, a top-level return and what strict mode forbids", async () => {
  const code = `#!/usr/bin/env node
    var await = 010, package = new.target;
    if (await) return;
    with (exports) require("./a.js");`;
  assert.deepEqual(await warningsWith({ "sloppy.cjs": code }), later("a.js"));
});

// Node 24 is the first to run it.
const testWithUsing = parseInt(process.versions.node) >= 24 ? test : test.skip;

testWithUsing("either format may have `using`", async () => {
  const modules = {
    "using.mjs": 'await using nothing = null; export async function load() { using a = await import("./a.js"); }',
    "using.cjs": 'using nothing = null; exports.load = () => { using b = require("./b.js"); };',
  };
  assert.deepEqual(await warningsWith(modules), later("a.js", "b.js"));
});

test("a computed path gets a warning, unless it can only end as a data file's does", async () => {
  const modules = {
    "data.cjs": `exports.load = (name, join) => [
      require(name + ".json"),
      require(join(__dirname, name, "addon.node")),
      require(name ? "./a.json" : \`./\${name}.json\`),
      import(new URL("./a.wasm", name).href),
    ];`,
    "either.cjs": 'exports.load = (name) => require(name ? "./a.json" : "./a.js");',
    "joined.cjs": 'exports.load = (name) => require("./a.json" + name);',
  };
  assert.deepEqual(await warningsWith(modules), [
    "either.cjs loads a module that cannot be told ahead of time",
    "joined.cjs loads a module that cannot be told ahead of time",
  ]);
});

test("code that only Node can read gets a warning, and the other modules are still read", async () => {
  const modules = {
    // V8 lets an assignment to a call pass until it runs.
    "odd.cjs": 'exports.load = () => { load() = require("./a.js"); };',
    "deep.cjs": `exports.sum = (x) => ${"x + ".repeat(100_000)}x;`,
    "plain.cjs": 'exports.other = () => require("./b.js");',
  };
  assert.deepEqual(await warningsWith(modules), [
    ...later("b.js"),
    "deep.cjs has syntax that pixie wire cannot read and may load a module later",
    "odd.cjs has syntax that pixie wire cannot read and may load a module later",
  ]);
});

test.run();
