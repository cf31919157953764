import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { build } from "esbuild";
import pixie from "pixie-ts/esbuild";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { compile } from "../support/compile.js";

const test = suite("text edits");

/** Each prints one line, and is written so that an edit in the wrong place would change it or fail to parse. */
const sources = {
  "src/parts.ts": `export class Engine{size=2}export class Money{constructor(readonly text:string){}}`,
  "src/semicolons.ts": `import { Component, Factory, System } from "pixie-ts"
import type { Engine } from "./parts.js"
class Car {
  static wheels = 4
  @Factory
  static make(@Component
    engine: Engine) { return new Car(engine) }
  constructor(readonly engine: Engine) {}
}
console.log(["semicolons", new System().get<Car>().engine.size, Car.wheels].join(" "))
// The last line is a comment, with no line end.`,
  "src/astral.ts": `\uFEFF// 😀😀
import{Default,Param,System}from"pixie-ts";import type{Money}from"./parts.js"/* 😀 */
class 𝒜{constructor(@Param("😀")@Default(/* 😀 */"𝒳\\u2028")readonly price:Money,@Param@Default("😀")readonly face:string){}}
console.log("astral",JSON.stringify(new System().get<𝒜>(/* 😀 */)))`,
  "src/windows.ts": [
    `"use strict"`,
    `class Tank { // opens`,
    `  constructor(@Component readonly engine: import("./parts.js").Engine, @Param(`,
    `    "litres", // a comment`,
    `  ) readonly litres = 3,) {}`,
    `}`,
    `import { Component, Param, System } from "pixie-ts" // last`,
    `const system = new System()`,
    `system.add("tank", system.get<Tank>(), // trailing`,
    `)`,
    `console.log("windows", JSON.stringify(system.get<Tank>("tank",)))`,
  ].join("\r\n"),
  "src/view.tsx": `import { System } from "pixie-ts";
import type { Engine } from "./parts.js";
declare global { namespace JSX { interface IntrinsicElements { b: object } } }
const h = (tag: string, props: object, ...children: unknown[]) => JSON.stringify([props, ...children]);
const system = new System();
console.log("view", <b size={system.get<Engine>().size}>it's {new (class { x = "}" })().x} @Param // {system.getAll<Engine>().length}</b>);
`,
  "src/main.ts": ["semicolons", "astral", "windows", "view"].map((name) => `import "./${name}.js";`).join("\n"),
};

const expected = `semicolons 2 4
astral {"price":{"text":"𝒳"},"face":"😀"}
windows {"engine":{"size":2},"litres":3}
view [{"size":2},"it's ","}"," @Param // ",1]
`;

let project;
test.before(() => (project = compile(sources, { compilerOptions: { jsx: "react", jsxFactory: "h" } })));

function outputOf(file) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [join(project.folder, file)], { encoding: "utf8" });
  assert.is(status, 0, stderr);
  return stdout;
}

test("awkward sources work when their nodes are edited", () => {
  assert.equal(project.diagnostics, []);
  assert.is(outputOf("out/main.js"), expected);
});

test("they work in the same way when their text is edited", async () => {
  await build({
    absWorkingDir: project.folder,
    entryPoints: ["src/main.ts"],
    outfile: "bundle.js",
    bundle: true,
    format: "esm",
    packages: "external",
    plugins: [pixie({ tsconfig: join(project.folder, "tsconfig.json") })],
  });
  assert.is(outputOf("bundle.js"), expected);
});

test.run();
