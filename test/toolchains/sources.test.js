import { suite } from "uvu";
import * as assert from "uvu/assert";
import { Project } from "./support/projects.js";
import { bundled } from "./support/recipes.js";

const test = suite("sources in other forms");

const source = (name) => `
import { Param, System } from "pixie-ts";
class Box { constructor(/* 😀 */ @Param readonly size: number) {} }
console.log("${name}", new System("box = new://Box\\nbox.size = 4", { classes: [Box] }).get<Box>().size);\n`;
const bytes = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const utf16 = (text) => Buffer.from(`\uFEFF${text}`, "utf16le");

const ENCODED = {
  windows1252: bytes("// Quantit", [0xe9], ": 4 ", [0x80, 0xe0, 0xa0], source("windows1252")),
  shiftJis: bytes("// ", [0x93, 0xfa, 0x96, 0x7b, 0x8c, 0xea, 0x82, 0xcc, 0xf0, 0x9f], source("shiftJis")),
  surrogate: bytes("// ", [0xed, 0xa0, 0x80], source("surrogate")),
  mark: `\uFEFF${source("mark")}`,
  twoMarks: `\uFEFF\uFEFF${source("twoMarks")}`,
  littleEndian: utf16(source("littleEndian")),
  bigEndian: utf16(source("bigEndian")).swap16(),
};
const NAMES = Object.keys(ENCODED);
const FILES = {
  ...Object.fromEntries(NAMES.map((name) => [`src/${name}.ts`, ENCODED[name]])),
  "src/main.ts": NAMES.map((name) => `import "./${name}.js";`).join("\n"),
};
const PRINTED = NAMES.map((name) => `${name} 4`).join("\n");

for (const typescript of [6, 7]) {
  test(`edits land in their places in every encoding on TypeScript ${typescript}`, () => {
    const { project, args } = bundled("esbuild", FILES, { typescript });
    for (const build of [project.pixie("build"), args]) {
      project.run(build);
      assert.is(project.run(["out/main.js"]), PRINTED);
    }
    assert.is(project.run(["--import", "pixie-ts/register", "src/main.ts"]), PRINTED);
  });
}

test("a diagnostic after a comment in Windows-1252 has its own column", () => {
  const line = "*/ class Port { constructor(@Name readonly id: number) {} }";
  const [legacy, plain] = [[0xe9], "e"].map((letter) => {
    const project = new Project({ "src/a.ts": bytes('import { Name } from "pixie-ts";\n/* ', letter, line) });
    return project.attempt(project.pixie("build")).output;
  });
  assert.match(plain, "TS71007");
  assert.is(legacy, plain);
});

test("a call that a syntax error leaves open is reported as that error", () => {
  const main = 'import { System } from "pixie-ts";\nclass A {}\nnew System().get<A>(;\nconsole.log();';
  const { project, args } = bundled("esbuild", { "src/main.ts": main });
  for (const build of [project.pixie("build"), args])
    assert.match(project.attempt(build).output, /main\.ts\(3,\d+\): error TS1\d{3}:/);
});

/** It has a mistake of ours, which is none in a text. */
const SAMPLE = 'import { Name } from "pixie-ts";\nexport class Port { constructor(@Name readonly id: number) {} }\n';

const RAW_PLUGIN = `{ name: "raw", setup: (build) => build.onLoad({ filter: /./ }, async ({ path, suffix }) =>
  suffix === "?raw" ? { contents: (await import("node:fs")).readFileSync(path), loader: "text" } : undefined) }`;
const TEXT_PLUGIN = `{ name: "text", transform(code, id) {
  const isText = id.endsWith("?raw") || this.getModuleInfo(id).attributes.type === "text";
  return isText ? "export default " + JSON.stringify(code) : null; },
  resolveId: (id) => (id.endsWith("?raw") ? process.cwd() + "/src/" + id.slice(2) : null),
  load: async (id) => (id.endsWith("?raw") ? (await import("node:fs")).readFileSync(id.slice(0, -4), "utf8") : null) }`;
const WEBPACK_RULES = [
  /rules: \[\{ test: (\S+),/,
  'rules: [{ test: /sample\\.ts$/, type: "asset/source" }, { test: $1, exclude: /sample/,',
];
const IMPORTS = { raw: '"./sample.ts?raw"', attribute: '"./sample.ts" with { type: "text" }' };

/** The file that configures each bundler, what to replace in it, and the imports that then give a text. */
const TEXT_IMPORTS = {
  esbuild: [
    "build.js",
    ["[pixie()]", `[pixie(), ${RAW_PLUGIN}], loader: { ".sample.ts": "text" }`],
    [IMPORTS.raw, IMPORTS.attribute, '"./other.sample.ts"'],
  ],
  Vite: ["vite.config.js", ["", ""], [IMPORTS.raw]],
  "Rollup 4": [
    "rollup.config.js",
    ["pixie(), esbuild({", `pixie(), ${TEXT_PLUGIN}, esbuild({ target: "esnext",`],
    [IMPORTS.raw, IMPORTS.attribute],
  ],
  Rolldown: [
    "rolldown.config.js",
    ["plugins:", 'moduleTypes: { ".sample.ts": "text" }, plugins:'],
    ['"./other.sample.ts"'],
  ],
  webpack: ["webpack.config.js", WEBPACK_RULES, [IMPORTS.raw, '"./sample.ts"']],
  Rspack: ["rspack.config.js", WEBPACK_RULES, [IMPORTS.raw, '"./sample.ts"']],
};

for (const [name, [config, [from, to], imports]] of Object.entries(TEXT_IMPORTS)) {
  test(`${name} gives a file that is imported as text just as it was written`, () => {
    const main = imports.map((from, index) => `import text${index} from ${from};\nconsole.log(text${index});`);
    const files = { "src/sample.ts": SAMPLE, "src/other.sample.ts": SAMPLE, "src/main.ts": main.join("\n") };
    const { project, args } = bundled(name, files);
    project.write({ [config]: project.read(config).replace(from, to) });
    project.run(args);
    assert.is(project.run(["out/main.js"]), `${SAMPLE}\n`.repeat(imports.length).trim());
  });
}

test.run();
