import { spawnSync } from "node:child_process";
import { cpSync, readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { rollup } from "rollup";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { compile } from "../support/compile.js";
import { programs } from "../support/programs.js";
import { root, scratch, writeFiles } from "../support/scratch.js";

const sources = {
  "src/parts.ts": `
export interface Clock { now(): number }
export class Engine {}
export class Money { constructor(readonly text: string) {} }
export class Handmade { constructor(size: number) {} }
export abstract class Vehicle {}
export class Holder<T> { items: T[] = []; }
export type Level = "low" | "high";
`,
  "src/car.ts": `import { Component, Default, Param } from "pixie-ts";
import type { Clock, Engine } from "./parts.js";

export class Car {
  constructor(@Component engine: Engine, @Component clock: Clock, @Param @Default("4") seats: number) {}
}
`,
  "src/lookup.ts": `import type { System } from "pixie-ts";
import type { Clock } from "./parts.js";

export const clockOf = (system: System) => system.get<Clock>();
`,
  "src/matching-only.ts": `
import { Component, Default, Event, Factory, Observes, Param, type Consumer, type System } from "pixie-ts";
import type { Clock, Engine, Handmade, Holder, Level, Money, Vehicle } from "./parts.js";
class Garage<T> { constructor(@Component all: T[], @Component one?: T) {} }
export class App {
  constructor(
    @Component a: Clock, @Component b: Engine[], @Component c: Engine | undefined, @Component @Default("main") d: Engine,
    @Component e: Handmade, @Component f: Vehicle, @Component g: Garage<Engine>, @Param h: Level, @Event i: Consumer<Engine>,
    @Component j: Garage<Money>, @Param k: Handmade,
  ) {}
  @Factory static make(): Holder<Engine> { return null!; }
  on(@Observes event: Engine) {}
}
export const look = (system: System) => [system.find<Engine>(), system.getAll<Engine>(), system.get<Engine>("main")];
`,
  "src/ordered.ts": `
import "./first.js";
import type { Money } from "./parts.js";
import "./last.js";
import { Param } from "pixie-ts";
export class Price { constructor(@Param a: Money, @Param b: Map<string, Money>) {} }
`,
  "src/first.ts": "export {};",
  "src/last.ts": "export {};",
  "src/client.ts": `#!/usr/bin/env node
/*! The licence. */

"use client";
// Before the class.
export class Panel {
  /** Opens one. */
  @Factory
  static open(/* the engine */ @Component engine: import("./parts.js").Engine) {
    return new Panel(); // After the statement.
  }
}
import { Component, Factory } from "pixie-ts";
`,
  "src/plain.ts": `
// No class, and no call of ours.
import { System } from "pixie-ts";
declare class Elsewhere {}
const sizes = new Map<string, number>();
export const size   =   sizes.get("a") ?? new Set<number>().add(1).size;
export const start = () => new System("").close();
`,
  "src/trace.ts": `import { Component, Param, System } from "pixie-ts";
import type { Engine } from "./parts.js";
class Faulty {
  constructor(
    @Param("size")
    size: number | undefined,
    @Component engine: Engine,
  ) {
    console.log(new Error().stack);
  }
}
new System().get<Faulty>();
`,
};

function build(options) {
  const compilerOptions = { declaration: true, sourceMap: true, newLine: "lf" };
  const { folder, diagnostics } = compile(sources, { compilerOptions, ...options });
  assert.equal(diagnostics, []);
  const out = join(folder, "out");
  return { out, ...Object.fromEntries(readdirSync(out).map((name) => [name, readFileSync(join(out, name), "utf8")])) };
}

const test = suite("output");
let built;
let plain;

test.before(() => {
  built = build();
  plain = build({ transform: false });
});

const specifiersIn = (code) => [...code.matchAll(/^import .*?"(.*)";$/gm)].map(([, specifier]) => specifier);

test("sample: a class loses our decorators and gains a descriptor", () => {
  assert.fixture(
    built["car.js"],
    `import { Component, Default, Param } from "pixie-ts";
import * as __pixieModule0 from "./parts.js";
export class Car {
    static __pixie(__id) {
        switch (__id) {
            case "app:src/parts#Engine": return __pixieModule0.Engine;
        }
        if (!__id)
            return { "pixie": 1, "name": "Car", "type": "app:src/car#Car", "params": [\
{ "role": "component", "key": "engine", "type": "app:src/parts#Engine" }, \
{ "role": "component", "key": "clock", "type": "app:src/parts#Clock" }, \
{ "role": "param", "key": "seats", "type": "number", "default": "4" }] };
    }
    constructor(engine, clock, seats) { }
}
//# sourceMappingURL=car.js.map`,
  );
});

test("sample: a call gains a token, which is made once", () => {
  assert.fixture(
    built["lookup.js"],
    `export const clockOf = (system) => \
system.get(__pixieToken0 || (__pixieToken0 = { "pixie": 1, "type": "app:src/parts#Clock" }));
var __pixieToken0;
//# sourceMappingURL=lookup.js.map`,
  );
});

test("declaration files are untouched", () => {
  const names = Object.keys(plain).filter((name) => name.endsWith(".d.ts"));
  assert.is(names.length, Object.keys(sources).length);
  for (const name of names) assert.fixture(built[name], plain[name]);
});

test("a file with no class and no call of ours is unchanged", () => {
  assert.fixture(built["plain.js"], plain["plain.js"]);
  assert.fixture(built["plain.js.map"], plain["plain.js.map"]);
});

test("the hashbang, directives and comments stay where they were", () => {
  assert.match(built["client.js"], /^#!\/usr\/bin\/env node\n\/\*! The licence. \*\/\n"use client";\nimport /);
  assert.match(built["client.js"], /\/\/ Before the class.\nexport class Panel/);
  assert.match(built["client.js"], /\/\*\* Opens one. \*\/\s+static open\(\s*\/\* the engine \*\/\s*engine\)/);
  assert.match(built["client.js"], "return new Panel(); // After the statement.");
});

test("no import is added for a type that is only matched", () => {
  assert.equal(specifiersIn(built["matching-only.js"]), ["pixie-ts"]);
});

test("an import is added once, with the source's specifier and in its place", () => {
  assert.equal(specifiersIn(built["ordered.js"]), ["./first.js", "./parts.js", "./last.js", "pixie-ts"]);
});

test("the output is the same in another folder, and so holds no absolute path", () => {
  const again = build();
  assert.is.not(again.out, built.out);
  assert.equal({ ...again, out: "" }, { ...built, out: "" });
  assert.not.match(JSON.stringify({ ...built, out: "" }), root);
});

test("a stack trace has the source's lines and columns", () => {
  const { stdout } = spawnSync(process.execPath, ["--enable-source-maps", join(built.out, "trace.js")]);
  assert.equal(String(stdout).match(/trace\.ts:\d+:\d+/g), ["trace.ts:9:17", "trace.ts:12:14"]);
});

test("a class that nobody uses is shaken out, with what it links", async () => {
  const bundleOf = async (code) => {
    const entry = { resolveId: (id) => (id === "entry" ? id : null), load: (id) => (id === "entry" ? code : null) };
    const treeshake = { moduleSideEffects: "no-external" };
    const bundle = await rollup({ input: "entry", plugins: [entry], external: ["pixie-ts"], treeshake, onwarn() {} });
    return (await bundle.generate({})).output[0].code;
  };
  const car = JSON.stringify(join(built.out, "car.js"));
  assert.is((await bundleOf(`import ${car};`)).trim(), "");
  assert.equal((await bundleOf(`export { Car } from ${car};`)).match(/class \w+/g), ["class Engine", "class Car"]);
});

test("a script stays a script, and gains no global", () => {
  const script = `declare const system: import("pixie-ts").System; system.get<import("./parts.js").Engine>();`;
  const { folder, diagnostics } = compile(
    { "src/parts.ts": sources["src/parts.ts"], "src/script.ts": script },
    { compilerOptions: { module: "esnext", moduleResolution: "bundler", moduleDetection: "legacy" } },
  );
  assert.equal(diagnostics, []);
  assert.is(
    readFileSync(join(folder, "out/script.js"), "utf8").replace('"use strict";', "").trim(),
    'system.get({ "pixie": 1, "type": "app:src/parts#Engine", "facts": { "app:src/parts#Engine": { "unlinked": "unreachable" } } });',
  );
});

test("two installs of the runtime, as ESM and as CommonJS, understand each other's classes", () => {
  const folder = scratch();
  const second = join(folder, "src/library/node_modules/pixie-ts");
  for (const name of ["dist", "package.json"]) cpSync(join(root, name), join(second, name), { recursive: true });
  const manifest = JSON.parse(readFileSync(join(second, "package.json"), "utf8"));
  writeFiles(second, { "package.json": { ...manifest, version: "0.0.1" } });
  writeFiles(folder, {
    "package.json": { name: "app", type: "module" },
    "tsconfig.json": {
      compilerOptions: {
        module: "nodenext",
        target: "es2022",
        types: ["node"],
        experimentalDecorators: true,
        skipLibCheck: true,
      },
    },
    "src/library/parts.cts": `
      import { Component, Observes, Param, PixieLoad, System, typeOf, type Duration } from "pixie-ts";
      export { System as Other };
      export interface Timed { wait: Duration }
      export class Job implements Timed {
        loads = 0;
        constructor(@Param readonly wait: Duration, @Component readonly system: System) {}
        on(@Observes event: PixieLoad) { this.loads++; }
      }
      export const token = typeOf<Timed>();`,
    "src/main.ts": `
      import { System } from "pixie-ts";
      import { Job, Other, token, type Timed } from "./library/parts.cjs";
      const system = new System("job = new://Job\\njob.wait = 2 s", { classes: [Job] });
      const job = system.get(Job);
      const same = [System, system, job, job].map((value, at) => value === ([Other, job.system, system.get<Timed>(), system.get(token as never)] as unknown[])[at]);
      console.log(JSON.stringify([same, job.wait.milliseconds, job.loads]));`,
  });
  assert.equal(compile({}, { folder }).diagnostics, []);
  const { status, stdout, stderr } = spawnSync(process.execPath, [join(folder, "src/main.js")], { encoding: "utf8" });
  assert.is(status, 0, stderr);
  assert.equal(JSON.parse(stdout), [[false, true, true, true], 2000, 1]);
});

test.run();

const program = programs("a transformed class");

program(
  "works with new, and shows nothing new when enumerated",
  `
  class Cart { static made = 0; constructor(@Param("size") readonly size: number, @Name readonly name = "cart") {} }
  const keys = [];
  for (const key in Cart) keys.push(key);
  assert.deepEqual(keys, ["made"]);
  assert.deepEqual(Reflect.ownKeys(Cart.prototype), ["constructor"]);
  assert.deepEqual({ ...new Cart(2) }, { size: 2, name: "cart" });
`,
);

program(
  "keeps keys and defaults as text, whatever they hold",
  String.raw`
  class Odd {
    constructor(
      @Param("__proto__") @Default("\"'\\\n\u2028</script> */ $& 😀 \ud800") readonly text: string,
      @Param @Default("é") readonly größe: "é" | "\"#",
    ) {}
  }
  assert.deepEqual({ ...new System().get(Odd) }, { text: "\"'\\\n\u2028</script> */ $& 😀 \ud800", größe: "é" });
`,
);

program.run();
