import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { compile } from "../support/compile.js";
import { withImports } from "../support/programs.js";

const test = suite("links");

const files = {
  "node_modules/only-types/package.json": { name: "only-types", types: "index.d.ts" },
  "node_modules/only-types/index.d.ts": "export declare class Typed {}",
  "node_modules/modern/package.json": {
    name: "modern",
    type: "module",
    exports: {
      ".": { types: "./types/index.d.ts", import: "./index.js" },
      "./shapes": { types: "./types/shapes.d.ts" },
    },
  },
  "node_modules/modern/index.js": "export class Modern {}",
  "node_modules/modern/types/index.d.ts":
    "export declare class Modern {} export declare class Pool { constructor(url: string); }",
  "node_modules/modern/types/shapes.d.ts": "export declare class Shape {}",
  "src/ambient.d.ts": 'declare module "not-installed" { export class Missing {} }',
  "src/ghost.d.ts": "export declare class Ghost {}",
  "src/clock.ts": "export class Clock { now = 1; }",
  "src/barrel.ts": 'export type { Hidden } from "./parts.js";',
  "src/parts.ts": `
    export class Hidden {}
    export abstract class Vehicle {}
    export class Single { private constructor() {} }
    export class Handmade { constructor(size: number) {} }`,
  "src/deep/aliased.ts": `
    import type { Clock } from "@app/clock.js";
    import { Hidden } from "parts";
    class Handler { constructor(@Component readonly clock: Clock, @Component readonly hidden: Hidden) {} }
    console.log(new System().get(Handler).clock.now);`,
  "src/loaded.ts": `
    import { Clock } from "@app/clock.js";
    export class Handler { constructor(@Component readonly clock: Clock, @Param fallback = new Clock().now) {} }`,
  "src/declared.ts": `
    import type { Modern } from "modern";
    import type { Shape } from "modern/shapes";
    import type { Missing } from "not-installed";
    import type { Typed } from "only-types";
    import type { Ghost } from "./ghost.js";
    export class App {
      constructor(@Component a: Shape, @Component b: Missing, @Component c: Typed, @Component d: Ghost, @Component e: Modern) {}
    }
    console.log(new System().get<Modern>().constructor.name);`,
  "src/obstacles.ts": `
    import type { Pool } from "modern";
    import type { Hidden } from "./barrel.js";
    import type { Handmade, Single, Vehicle } from "./others.js";
    interface Port {}
    class Shadowed {}
    type Outer = Shadowed;
    export class App {
      constructor(
        @Component a: Vehicle, @Component b: Single, @Component c: Handmade, @Component d: Pool, @Component e: Hidden,
        @Component f: Date, @Component g: Port,
      ) {}
    }
    export const look = (system: System, Shadowed: number) => system.get<Outer>();`,
  "src/others.ts": 'export { Handmade, Single, Vehicle } from "./parts.js";',
};

let out;
test.before(() => {
  const sources = Object.entries(files).map(([name, text]) => [
    name,
    /@Component/.test(text) ? withImports(text) : text,
  ]);
  const paths = { "@app/*": ["./src/*"], parts: ["./src/parts.ts"] };
  const { folder, diagnostics } = compile(Object.fromEntries(sources), { compilerOptions: { paths } });
  assert.equal(diagnostics, []);
  out = join(folder, "out");
});

const codeOf = (name) => readFileSync(join(out, name), "utf8");
const addedImports = (name) => [...codeOf(name).matchAll(/__pixieModule\d+ from "(.*?)"/g)].map(([, from]) => from);
const unlinkedIn = (name) =>
  Object.fromEntries(
    [...codeOf(name).matchAll(/(\w+)":\s*\{\s*"unlinked":\s*"(.*?)"/g)].map((match) => match.slice(1)),
  );

function run(name) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [join(out, name)], { encoding: "utf8" });
  assert.is(status, 0, stderr);
  return stdout.trim();
}

test("a paths alias that only types use is replaced by a relative path", () => {
  assert.equal(addedImports("deep/aliased.js"), ["../clock.js", "../parts.js"]);
  assert.match(run("deep/aliased.js"), "1");
});

test("a paths alias that the program loads anyway is kept, since a bundler may give it another meaning", () => {
  assert.equal(addedImports("loaded.js"), ["@app/clock.js"]);
});

test("a module that has declarations alone is not imported", () => {
  assert.equal(addedImports("declared.js"), ["modern"]);
  assert.equal(Object.keys(unlinkedIn("declared.js")).sort(), ["Ghost", "Missing", "Shape", "Typed"]);
  assert.is(run("declared.js"), "Modern");
});

test("a required class that gets no link says why", () => {
  assert.equal(unlinkedIn("obstacles.js"), {
    Date: "not-a-class",
    Handmade: "undecorated",
    Hidden: "unreachable",
    Single: "private",
    Vehicle: "abstract",
    Pool: "unknown",
    Shadowed: "unreachable",
  });
});

test.run();
