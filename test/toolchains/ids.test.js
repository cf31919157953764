import { suite } from "uvu";
import * as assert from "uvu/assert";
import { Project, tsconfig } from "./support/projects.js";

// Ids are stored in published libraries. A change to one of these breaks every library that is already built.

const test = suite("ids");

/** The id that a file of the project gets for each type. */
function idsIn(project, file, types, config = "tsconfig.json") {
  project.write({
    [file]: `import { typeOf } from "pixie-ts";\n${types.map((type) => `typeOf<${type}>();`).join("\n")}`,
  });
  project.run(project.pixie("build", "-p", config));
  const script = project.read(file.replace(/src\/(.*)\.ts/, "out/$1.js"));
  return [...script.matchAll(/"pixie": 1, "type": ("[^"]*")/g)].map(([, id]) => JSON.parse(id));
}

/**
 * Each case has a library's manifest and sources, and the id of each type, which is `path#name` below `src`.
 * It must be the same inside the library as in an app that sees only the declarations.
 */
const CASES = {
  "exported types have their public names, and the others their paths": [
    { exports: { ".": "./out/index.js", "./*": "./out/*.js" } },
    {
      index: 'export type { A, B as Renamed, default } from "./deep/a.js";\nexport * as ns from "./n.js";',
      "deep/a": `interface Parent {}\nexport interface A extends Parent {}\nexport interface B {}
        export default interface D {}\nexport interface Hidden {}\nexport type { Parent };`,
      n: "export interface N {}\nexport namespace Inner { export enum E { X, Y } }",
    },
    {
      "deep/a#A": "lib#A",
      "deep/a#B": "lib#Renamed",
      "deep/a#default": "lib/default#D",
      "deep/a#Parent": "lib/A#Parent",
      "deep/a#Hidden": "lib:deep/a#Hidden",
      "n#N": "lib#ns.N",
      "n#Inner.E.X": "lib#ns.Inner.E.X",
    },
  ],
  "the root entry point names a type before a subpath does": [
    { exports: { "./testing": { types: "./out/testing/index.d.ts" }, ".": "./out/index.js", "./*": "./out/*.js" } },
    {
      index: 'export * from "./a.js";',
      a: "export interface A {}",
      "testing/index": 'export * from "../a.js";\nexport interface Fake {}',
    },
    { "a#A": "lib#A", "testing/index#Fake": "lib/testing#Fake" },
  ],
  "barrels may be circular": [
    { main: "out/index.js" },
    {
      index: 'export * from "./a.js";\nexport interface I {}',
      a: 'export * from "./index.js";\nexport interface A {}',
    },
    { "index#I": "lib#I", "index#A": "lib#A" },
  ],
  "a package with only patterns names everything by path": [
    { exports: { "./*": "./out/*.js" } },
    { "deep/a": "export interface A {}" },
    { "deep/a#A": "lib:deep/a#A" },
  ],
};

const typeAt = (prefix, suffix) => (key) => key.replace(/(.*)#(.*)/, `import("${prefix}$1${suffix}").$2`);
const library = (manifest, sources) => ({
  "lib/package.json": { name: "lib", type: "module", ...manifest },
  "lib/tsconfig.json": tsconfig({ declaration: true }),
  ...Object.fromEntries(Object.entries(sources).map(([name, text]) => [`lib/src/${name}.ts`, text])),
});

for (const [title, [manifest, sources, ids]] of Object.entries(CASES)) {
  test(title, () => {
    const project = new Project(library(manifest, sources));
    const keys = Object.keys(ids);
    assert.equal(idsIn(project, "lib/src/probe.ts", keys.map(typeAt("./", ".js")), "lib"), Object.values(ids));
    assert.equal(idsIn(project, "src/probe.ts", keys.map(typeAt("../lib/out/", ".js"))), Object.values(ids));
  });
}

test("the result of a function is named after that", () => {
  const producer = "(size: import('pixie-ts/markers').Param<number>)";
  const [arrow, body] = [`${producer} => ({ size })`, `${producer} { return { size }; }`];
  const sources = {
    index: `export { declared, held as renamed } from "./a.js";
      export { default as unnamed } from "./unnamed.js";\nexport { default } from "./arrow.js";`,
    a: `export function declared${body}\nexport const held = ${arrow}, hidden = ${arrow};
      export default function named${body}`,
    unnamed: `export default function ${body}`,
    arrow: `export default ${arrow};`,
    "deep/unnamed": `export default function ${body}`,
    "deep/arrow": `export default ${arrow};`,
  };
  const ids = {
    "a#declared": "lib#ReturnType<typeof declared>",
    "a#held": "lib#ReturnType<typeof renamed>",
    "a#hidden": "lib:a#ReturnType<typeof hidden>",
    "a#default": "lib:a#ReturnType<typeof named>",
    "unnamed#default": "lib#ReturnType<typeof unnamed>",
    "arrow#default": "lib#ReturnType<typeof default>",
    "deep/unnamed#default": "lib:deep/unnamed#ReturnType<typeof default>",
    "deep/arrow#default": "lib:deep/arrow#ReturnType<typeof default>",
  };
  const project = new Project(library({ exports: { ".": "./out/index.js", "./*": "./out/*.js" } }, sources));
  const types = (prefix) => Object.keys(ids).map((key) => `ReturnType<typeof ${typeAt(prefix, ".js")(key)}>`);
  const sought = Object.values(ids).map((id) => `~${id}`);
  assert.equal(idsIn(project, "lib/src/probe.ts", types("./"), "lib"), sought);
  assert.equal(idsIn(project, "src/probe.ts", types("../lib/out/")), sought);
});

test("the source of an entry point is found by its subpath, or by a source field or condition", () => {
  const exports = {
    ".": "./dist/bundle.js",
    "./testing": "./dist/testing/index.js",
    "./web": { default: "./dist/index.js", source: "./src/platforms/browser.ts" },
  };
  const sources = {
    index: "export interface Decoy {}",
    api: "export interface A {}",
    testing: "export interface T {}",
    "platforms/browser": "export interface W {}",
  };
  const project = new Project(library({ exports, source: "src/api.ts" }, sources));
  const types = ["api#A", "testing#T", "platforms/browser#W", "index#Decoy"].map(typeAt("./", ".js"));
  assert.equal(idsIn(project, "lib/src/probe.ts", types, "lib"), [
    "lib#A",
    "lib/testing#T",
    "lib/web#W",
    "lib:index#Decoy",
  ]);
});

test("a declaration file among the sources is named as they are, before and after a build", () => {
  const sources = {
    index: 'export type { A } from "./types.js";',
    "types.d": "export interface A {}\nexport interface B {}",
  };
  const project = new Project(library({ main: "out/index.js" }, sources));
  const ids = () => idsIn(project, "lib/src/probe.ts", ["types#A", "types#B"].map(typeAt("./", ".js")), "lib");
  for (const found of [ids(), ids()]) assert.equal(found, ["lib#A", "lib:types#B"]);
});

test("ordinary packages have one id for both formats, with or without @types or a manifest in their output", () => {
  const dual = { name: "dual", exports: { import: "./esm/index.mjs", require: "./cjs/index.cjs" } };
  const copied = { name: "copied", types: "dist/index.d.ts" };
  const project = new Project({
    "node_modules/dual/package.json": dual,
    "node_modules/dual/esm/index.d.mts": "export interface A {}",
    "node_modules/dual/cjs/index.d.cts": "export interface A {}",
    "node_modules/@types/org__old/package.json": { name: "@types/org__old" },
    "node_modules/@types/org__old/index.d.ts": "export interface B {}",
    "node_modules/copied/package.json": copied,
    "node_modules/copied/dist/package.json": copied,
    "node_modules/copied/dist/index.d.ts": "export interface C {}",
  });
  const required = 'import("dual", { with: { "resolution-mode": "require" } }).A';
  const types = ['import("dual").A', required, 'import("@org/old").B', 'import("copied").C', "Date"];
  assert.equal(idsIn(project, "src/probe.ts", types), ["dual#A", "dual#A", "@org/old#B", "copied#C", "Date"]);
});

test.run();
