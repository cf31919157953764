import { statSync } from "node:fs";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { bundled } from "./support/recipes.js";
import { Project, eventually, settled, tsconfig } from "./support/projects.js";

const test = suite("tspc");

const withPlugin = (options, rest) =>
  tsconfig({ lib: ["es2022"], plugins: [{ transform: "pixie-ts/transformer" }], ...options }, rest);
const tspc = (project, ...args) => project.bin("ts-patch/bin/tspc.js", ...args);
const CONSOLE = { "src/console.d.ts": "declare const console: { log(value: unknown): void };" };

/** It prints the types of two values. Each is named behind a barrel: one in sources, and one in declaration files. */
const serverFiles = (folder, declarations) => ({
  [`${folder}src/console.d.ts`]: CONSOLE["src/console.d.ts"],
  [`${folder}src/barrel.ts`]: 'export type { Port } from "./port.js";',
  [`${folder}src/port.ts`]: "export type Port = string;",
  [`${folder}src/bystander.ts`]: "export class Bystander { constructor(readonly isLargerThanTheSmallest: boolean) {} }",
  [`${folder}src/main.ts`]: `
    import { Param, System } from "pixie-ts";
    import type { Port } from "./barrel.js";
    import type { Size } from "${declarations}";
    class Server { constructor(@Param readonly port: Port, @Param readonly size: Size) {} }
    const { port, size } = new System("s = new://Server\\ns.port = 80\\ns.size = 1", { classes: [Server] }).get(Server);
    console.log(typeof port + " " + typeof size);`,
});

const SERVER = {
  ...serverFiles("", "../types/index.js"),
  "types/index.d.ts": 'export type { Size } from "./size.js";',
  "types/size.d.ts": "export type Size = string;",
};

const SOLUTION = {
  ...serverFiles("app/", "../../core/out/index.js"),
  "tsconfig.json": { files: [], references: [{ path: "app" }] },
  "app/tsconfig.json": withPlugin({ composite: true }, { references: [{ path: "../core" }] }),
  "core/tsconfig.json": withPlugin({ composite: true }),
  "core/src/index.ts": 'export type { Size } from "./size.js";',
  "core/src/size.ts": "export type Size = string;",
};

const port = (type) => `export type Port = ${type};`;
const size = (type) => `export type Size = ${type};`;

for (const typescript of [5, 6]) {
  test(`an incremental build follows types behind barrels, and leaves other outputs alone, on ${typescript}`, () => {
    const config = withPlugin({ incremental: true, isolatedModules: typescript === 6 });
    const project = new Project({ ...SERVER, "tsconfig.json": config }, { typescript });
    const after = (files) => {
      project.write(files);
      project.run(tspc(project));
      return project.run(["out/main.js"]);
    };
    assert.is(after({}), "string string");
    const written = statSync(project.path("out/bystander.js")).mtimeMs;
    assert.is(after({ "src/port.ts": port("number") }), "number string");
    assert.is(after({ "types/size.d.ts": size("number") }), "number number");
    assert.is(statSync(project.path("out/bystander.js")).mtimeMs, written);
    after({ "package.json": { name: "renamed", type: "module" } });
    assert.match(project.read("out/bystander.js"), "renamed:");
  });
}

test("--build follows a type behind another project's barrel, and still knows when it is up to date", () => {
  const project = new Project(SOLUTION, { typescript: 6 });
  project.run(tspc(project, "--build"));
  project.write({ "core/src/size.ts": size("number") });
  project.run(tspc(project, "--build"));
  assert.is(project.run(["app/out/main.js"]), "string number");
  assert.not.match(project.run(tspc(project, "--build", "--verbose")), "Building project");
});

/** Writes files once the compiler has finished so many passes, and waits for the next. */
async function afterPass(count, output, child, project, files) {
  const passes = () => output().split("Watching for file changes").length - 1;
  await eventually(() => passes() >= count, true, output);
  await settled(child);
  project.write(files);
  await eventually(() => passes() > count, true, output);
}

test("--watch follows types behind barrels, and repeats our diagnostics until they are mended", async () => {
  const project = new Project({ ...SERVER, "tsconfig.json": withPlugin() }, { typescript: 5 });
  const printed = () => project.attempt(["out/main.js"]).stdout.trim();
  await project.during(tspc(project, "--watch", "--preserveWatchOutput"), async (output, child) => {
    await afterPass(1, output, child, project, { "types/size.d.ts": size("number") });
    await eventually(printed, "string number", output);
    await afterPass(2, output, child, project, { "src/port.ts": port("any") });
    await afterPass(3, output, child, project, { "src/bystander.ts": "export {};" });
    await eventually(output, /TS71019[^]*Watching[^]*TS71019/);
    await afterPass(4, output, child, project, { "src/port.ts": port("number") });
    await eventually(printed, "number number", output);
  });
});

test("--build --watch follows a type behind another project's barrel", async () => {
  const project = new Project(SOLUTION, { typescript: 6 });
  const printed = () => project.attempt(["app/out/main.js"]).stdout.trim();
  await project.during(tspc(project, "--build", "--watch", "--preserveWatchOutput"), async (output, child) => {
    await afterPass(1, output, child, project, { "core/src/size.ts": size("number") });
    await eventually(printed, "string number", output);
    await afterPass(2, output, child, project, { "core/src/size.ts": size("string") });
    await eventually(printed, "string string", output);
  });
});

const ES5 = {
  ...CONSOLE,
  "package.json": { name: "app" },
  "src/unnamed.ts": "export default class { static A = 1; }",
  "src/functions.ts": `
    import type { Component, Options, Param } from "pixie-ts/markers";
    export default function (size: Param<number> = 1) { return { size }; }
    export function declared({ size = 2 }: Options<{ size: number }>) { return { size }; }
    export const held = (inner: Component<ReturnType<typeof declared>>) => ({ size: inner.size + 1 });`,
  "src/main.ts": `
    import { Param, System } from "pixie-ts";
    import unnamed, { declared, held } from "./functions.js";
    import Unnamed from "./unnamed.js";
    const decorate = <T>(target: T): T => target;
    class Roles { static A = 1; static EARLY = Object.keys(Roles).join("+"); }
    class Derived extends Roles {}
    @decorate class Decorated { static A = 1; static self = () => Decorated; constructor(@Param readonly size: number) {} }
    const Expression = class Inner { static A = 1; };
    function inBlock() { { class Roles { static A = 1; } return Roles; } }
    const keysOf = (type: object) => { const keys = []; for (const key in type) keys.push(key); return keys.join(); };
    const { size } = new System("d = new://D\\nd.size = 4", { classes: { D: Decorated } }).get(Decorated);
    const made = [unnamed, declared, held].map((make: (...args: never[]) => { size: number }) => keysOf(make) + new System().get(make).size);
    console.log([Roles, Derived, Decorated, Expression, Unnamed, inBlock()].map(keysOf).concat(Roles.EARLY, "" + size, made).join(" "));`,
};
const ES5_KEYS = "A,EARLY A,EARLY A,self A A A A 4 1 2 3";
const es5 = (options) => ({ "tsconfig.json": withPlugin({ target: "es5", module: "commonjs", ...options }) });

test("at target ES5, stated or by default, the keys of a class or a function are its own", () => {
  const project = new Project({ ...ES5, ...es5() }, { typescript: 5 });
  project.write({ "src/unnamed.ts": `@((target: any) => target) ${ES5["src/unnamed.ts"]}` });
  project.run(tspc(project));
  assert.is(project.run(["out/main.js"]), ES5_KEYS);
  project.write(es5({ target: undefined }));
  assert.is(project.run(["--import", "pixie-ts/register", "src/main.ts"]), ES5_KEYS);
});

test("so they are when ts-loader compiles to ES5", () => {
  const files = { ...ES5, ...es5({ module: "esnext", moduleResolution: "bundler", ignoreDeprecations: "6.0" }) };
  const { project, args } = bundled("webpack", { ...files, "package.json": { type: "module" } }, { typescript: 6 });
  const loader = '"ts-loader", options: { transpileOnly: true }';
  project.write({ "webpack.config.js": project.read("webpack.config.js").replace(/"esbuild-loader".*?\}/, loader) });
  project.run(args);
  assert.is(project.run(["out/main.js"]), ES5_KEYS);
});

test.run();
