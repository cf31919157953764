import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { compile } from "../support/compile.js";
import { root, scratch } from "../support/scratch.js";

const test = suite("include and exclude");

const entry = (settings) => ({ plugins: [{ transform: "pixie-ts/transformer", ...settings }] });
const NAMES = ["a", "b.test", "app/(shop)/[id]", "app/shop/i", "vendor/deep/c", "vendors/d"];
const CLASSES = Object.fromEntries(NAMES.map((name) => [`src/${name}.ts`, "export class Any {}"]));
const OPTIONS = { outDir: "out", rootDir: "src", target: "es2022", lib: ["es5"], types: [] };

/** The names of the files that are transformed. */
function transformed(config, files = {}) {
  const whole = { ...config, compilerOptions: { ...OPTIONS, ...config.compilerOptions }, include: ["src"] };
  // The folder's own name must not be read as a pattern.
  const project = { "package.json": { name: "app" }, "tsconfig.json": whole, ...CLASSES, ...files };
  const nested = Object.entries(project).map(([name, content]) => [`{a,b} [1]/${name}`, content]);
  const folder = join(scratch(Object.fromEntries(nested)), "{a,b} [1]");
  assert.equal(compile({}, { folder }).diagnostics, []);
  return NAMES.filter((name) => readFileSync(join(folder, `out/${name}.js`), "utf8").includes("__pixie"));
}

const allBut = (...names) => NAMES.filter((name) => !names.includes(name));

for (const [settings, expected] of [
  [{ exclude: ["src/vendor"] }, allBut("vendor/deep/c")],
  [{ exclude: ["./src/vendor/", "src/a.ts"] }, allBut("vendor/deep/c", "a")],
  [{ exclude: ["**/*.test.ts", "**/deep"] }, allBut("b.test", "vendor/deep/c")],
  [{ exclude: ["src/vendor?/**"] }, allBut("vendors/d")],
  [{ exclude: ["src/app/(shop)"] }, allBut("app/(shop)/[id]")],
  [{ exclude: ["**/(shop)/[id].ts"] }, allBut("app/(shop)/[id]")],
  [{ include: ["src/*.ts"] }, ["a", "b.test"]],
  [{ include: ["."] }, NAMES],
  [{ include: ["src/{vendor,vendors}"], exclude: ["**/d.ts"] }, ["vendor/deep/c"]],
]) {
  test(`${JSON.stringify(settings)} chooses its files`, () => {
    assert.equal(transformed({ compilerOptions: entry(settings) }), expected);
  });
}

test("the entry is inherited from the last base that has plugins, unless the tsconfig has its own", () => {
  const bases = {
    "first.json": { compilerOptions: entry({ include: ["src/a.ts"] }) },
    "config/second.json": `\uFEFF// A comment\n{ "compilerOptions": ${JSON.stringify(entry({ include: ["../src/vendors"] }))}, }`,
    "third.json": {},
  };
  const config = { extends: ["./first", "./config/second.json", "./third.json"] };
  assert.equal(transformed(config, bases), ["vendors/d"]);
  assert.equal(transformed({ ...config, compilerOptions: { plugins: [] } }, bases), NAMES);
});

test("a base in a package reaches the project through ${configDir}", () => {
  const base = { compilerOptions: entry({ include: ["${configDir}/src/a.ts"] }) };
  for (const [name, manifest, file] of [
    ["@team/base", {}, "tsconfig.json"],
    ["@team/base", { tsconfig: "main.json", main: "index.js" }, "main.json"],
    ["@team/base/node", {}, "node.json"],
    ["@team/base/node", { exports: { "./node": "./configs/one.json" } }, "configs/one.json"],
  ]) {
    const files = { "node_modules/@team/base/package.json": manifest, [`node_modules/@team/base/${file}`]: base };
    assert.equal(transformed({ extends: name }, files), ["a"]);
  }
});

test("a setting that would not do what it seems to is refused, with its file and the remedy", () => {
  for (const [settings, message] of [
    [{ exclude: "src/vendor" }, /"exclude" of pixie-ts\/transformer in .*tsconfig\.json must be an array/],
    [{ include: [] }, /is empty, so no file would be transformed/],
    [{ include: [7] }, /^7, in the "include" of .*tsconfig\.json, is not a pattern/],
    [{ exclude: [""] }, /is not a pattern/],
    [{ exclude: ["src "] }, /ends with a space/],
    [{ include: ["!src/a.ts"] }, /is negated/],
    [{ exclude: ["src\\vendor"] }, /has a backslash/],
    [{ exclude: ["src/@(a|b)"] }, /Write alternatives as/],
    [{ exclude: ["src/{a,b"] }, /brace with no partner/],
    [{ exclude: ["src/**.ts"] }, /inside a name/],
    [{ exclude: ["src/*/../a.ts"] }, /after a wildcard/],
  ])
    assert.throws(() => transformed({ compilerOptions: entry(settings) }), message);
});

const excluding = { compilerOptions: entry({ exclude: ["src/vendor"] }) };

test("each decorator of ours in an excluded file is an error, and so is each call that needs a token", () => {
  const source = `
    import { Name, Param, System, typeOf } from "pixie-ts";
    class Port { constructor(@Name readonly id: number, @Param("n") readonly size: number) {} }
    const system = new System();
    system.get(Port), new Map().get(Port);
    system.get<Port>(), typeOf<Port>();`;
  const { diagnostics } = compile({ "src/vendor/port.ts": source }, excluding);
  assert.equal(
    diagnostics.map(({ code, text }) => [code, text]),
    ["@Name", '@Param("n")', "get<Port>()", "typeOf<Port>()"].map((text) => [71090, text]),
  );
  const { message } = diagnostics[0];
  assert.ok(readFileSync(join(root, "docs/choosing-files.md"), "utf8").includes(message), message);
});

test("a class of an excluded file can be added, injected and extended, and is built only if it takes no arguments", () => {
  const library = `
    export interface Clock { now: number }
    export class Fixed implements Clock { now = 7; }
    export class Zone { constructor(readonly offset: number) {} }`;
  const main = `
    import { Component, System } from "pixie-ts";
    import { Fixed, Zone, type Clock } from "./vendor/clock.js";
    class Timer { constructor(@Component readonly clock: Clock) {} }
    class Alarm { constructor(@Component readonly clock: Fixed) {} }
    class Local { constructor(@Component readonly zone: Zone) {} }
    class Late extends Fixed {}
    const attempts = [
      () => System.builder().add(new Fixed()).build().get(Timer).clock.now,
      () => System.builder().add(new Zone(2)).build().get(Local).zone.offset,
      () => System.builder().add(new Zone(2)).build().get(Zone).offset,
      () => new System().get(Alarm).clock.now,
      () => new System().get(Fixed).now,
      () => new System().get(Local).zone.offset,
      () => new System().get(Zone).offset,
      () => new System("a = new://Late", { classes: [Late] }).get(Timer).clock.now,
      () => {
        const system = new System("a = new://Fixed", { classes: [Fixed] });
        return system.get(Alarm).clock === system.get("a") && system.get(Fixed) === system.get<Fixed>();
      },
      () => new System("a = new://Zone", { classes: [Zone] }).get(Zone).offset,
    ];
    for (const attempt of attempts) try { console.log(String(attempt())); } catch { console.log("refused"); }`;
  const { folder, diagnostics } = compile({ "src/vendor/clock.ts": library, "src/main.ts": main }, excluding);
  assert.equal(diagnostics, []);
  const { stdout } = spawnSync(process.execPath, [join(folder, "out/main.js")], { encoding: "utf8" });
  assert.is(stdout.trim().replaceAll("\n", " "), "7 2 2 7 7 refused refused 7 true refused");
});

test.run();
