import { suite } from "uvu";
import * as assert from "uvu/assert";
import { Project, tsconfig } from "./support/projects.js";

const test = suite("an incremental program");

const FILES = {
  "package.json": { name: "app", type: "module", exports: "./src/api.ts" },
  "tsconfig.json": tsconfig({ lib: ["es2022"] }),
  "src/api.ts": "export {};",
  "src/kinds.ts":
    "export interface A { a: 1 }\nexport interface B { b: 1 }\nexport interface Top {}\nexport interface Mid {}",
  "src/middle.ts": 'export * from "./parts.js";',
  "src/parts.ts": `
    import type { A, B, Mid } from "./kinds.js";
    declare const a: A, b: B;
    export function make() { return a; }
    export class Holder { held; constructor() { this.held = a; } }
    export class Maker { make() { const made = a; return made; } }
    export interface Child extends Mid {}
    export const KEY = "one";
    export type Lazy = import("./lazy.js").Lazy;
    export function decoy(): void { }
    export function local() { class Local {} return new Local(); }`,
  "src/lazy.ts": 'import type { A, B } from "./kinds.js";\nexport type Lazy = A;',
  "src/globals.ts":
    'import type { A, B } from "./kinds.js";\nimport type { Far } from "./far.js";\ndeclare global { type Global = A; type Distant = Far }',
  "src/far.ts": 'import type { A, B } from "./kinds.js";\nexport type Far = A;',
  "src/cradle.ts": `
    import type { first, second } from "./producers.js";
    declare global { interface Cradle { size: string; made: ReturnType<typeof first> } }`,
  "src/producers.ts": `
    import type { Param } from "pixie-ts/markers";
    export const first = (size: Param<number>) => ({ size });
    export const second = (size: Param<number>) => ({ size });`,
  "src/results.ts": `
    import type { Factory, Param } from "pixie-ts/markers";
    import type { A, B } from "./kinds.js";
    declare const a: A & B, b: B, mid: import("./kinds.js").Mid;
    export function written(): Factory<A> { return a; }
    export const inferred = (size: Param<number>) => { return b; };
    export const unmarked = (size: number) => ({ size });`,
  "src/main.ts": `
    import { Param, System, typeOf } from "pixie-ts";
    import type { Options } from "pixie-ts/markers";
    import type { inferred, unmarked, written } from "./results.js";
    import { Holder, KEY, Maker, local, make, type Child, type Lazy } from "./middle.js";
    const system = new System();
    system.add(make());
    system.add(new Holder().held);
    system.add(new Maker().make());
    system.add(local());
    typeOf<Lazy>(), typeOf<Global>(), typeOf<Distant>();
    typeOf<ReturnType<typeof written>>(), typeOf<ReturnType<typeof inferred>>(), system.get<ReturnType<typeof unmarked>>();
    export const counter = ({ size, made }: Options<Cradle>) => ({ size, made });
    export class User implements Child { constructor(@Param(KEY) readonly value: string) {} }`,
};

/** Each is in a file other than `main.ts`, whose output it must change. */
const EDITS = [
  ["parts.ts", "return a;", "return b;"],
  ["parts.ts", "this.held = a", "this.held = b"],
  ["parts.ts", "made = a", "made = b"],
  ["parts.ts", '"one"', '"two"'],
  ["parts.ts", "void { }", "void { class Local {} }"],
  ["kinds.ts", "Mid {}", "Mid extends Top {}"],
  ["lazy.ts", "= A", "= B"],
  ["globals.ts", "= A", "= B"],
  ["far.ts", "= A", "= B"],
  ["cradle.ts", "size: string", "size: number"],
  ["cradle.ts", "typeof first", "typeof second"],
  ["producers.ts", "second = (size: Param<number>) => ({ size })", "second = (size: Param<number>) => new Date(size)"],
  ["results.ts", "Factory<A>", "Factory<B>"],
  ["results.ts", "return b;", "return mid;"],
  ["results.ts", "size: number", "size: Param<number>"],
  ["api.ts", "export {};", 'export type { B } from "./kinds.js";'],
  ["api.ts", "{ B }", "{ B as Public }"],
  ["extra.ts", "", 'import type { A } from "./kinds.js";\ndeclare module "./kinds.js" { interface Top extends A {} }'],
  ["extra.ts", "extends A", ""],
  ["../package.json", '"app"', '"renamed"'],
];

/** It prints the edits after which the kept program gave the output of before, or not that of a new program. */
const SCRIPT = `
  import { existsSync, readFileSync, writeFileSync } from "node:fs";
  import { build, context } from "esbuild";
  import pixie from "pixie-ts/esbuild";
  const options = () => ({ entryPoints: ["src/main.ts"], write: false, plugins: [pixie()] });
  const textOf = async (result) => (await result).outputFiles[0].text;
  const kept = await context(options());
  const wrong = [];
  let last = await textOf(kept.rebuild());
  for (const [name, from, to] of ${JSON.stringify(EDITS)}) {
    const path = "src/" + name;
    writeFileSync(path, existsSync(path) ? readFileSync(path, "utf8").replace(from, to) : to);
    const text = await textOf(kept.rebuild());
    if (text === last || text !== (await textOf(build(options())))) wrong.push([name, to]);
    last = text;
  }
  await kept.dispose();
  console.log(JSON.stringify(wrong));`;

for (const typescript of [6, 7]) {
  test(`it gives what a new one gives, after each kind of edit in another file, on TypeScript ${typescript}`, () => {
    const project = new Project({ ...FILES, "edit.js": SCRIPT }, { typescript, tools: ["esbuild"] });
    assert.equal(JSON.parse(project.run(["edit.js"])), []);
  });
}

test.run();
