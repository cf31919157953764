import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { compile } from "../support/compile.js";
import { withImports } from "../support/programs.js";
import { outputOf } from "../support/run.js";
import { writeFiles } from "../support/scratch.js";

const test = suite("a library with markers");

const manifest = { name: "parts", type: "module", exports: "./out/index.js", peerDependencies: { "pixie-ts": "*" } };
const library = {
  "package.json": manifest,
  "src/index.ts": `
    import type { Component, Default, Factory, Observes, Param, Scoped } from "pixie-ts/markers";
    export type { Param as Setting } from "pixie-ts/markers";
    export type Inject<T> = Component<T>;
    export type Port = Param<number, "port"> & Default<"80">;
    export interface PerRequest extends Scoped { id: number }
    export class Ordered {}
    export class Pool { constructor(readonly size: Param<number>) {} }
    export class Cache { constructor(readonly size?: Param<number> & Default<"2">) {} }
    export class Retry { constructor(readonly times: Param<number> = 1, readonly cache: Component<Cache>) {} }
    export class Store {
      isOpen = false;
      static open(): Factory<Store> { return Object.assign(new Store(), { isOpen: true }); }
    }
    export class Audit { seen = 0; on(event: Observes<Ordered>) { this.seen++; } }
    export class Feed<T> { seen = 0; last?: T; on(event: Observes<Ordered>) { this.seen++; } }`,
};

/** A package of plain JavaScript, whose decorator puts a subclass in the place of a class. */
const tracing = {
  "node_modules/tracing/package.json": { name: "tracing", type: "module", exports: "./index.js" },
  "node_modules/tracing/index.js": "export const traced = (target) => class extends target { isTraced = true; };",
  "node_modules/tracing/index.d.ts": "export declare function traced<T>(target: T, context?: unknown): T;",
};
const decorated = {
  ...library,
  ...tracing,
  "src/index.ts": `import { traced } from "tracing"; ${library["src/index.ts"].replaceAll("export class", "@traced export class")}`,
};

const app = {
  "src/aliases.ts": `
    import { Store, type Inject, type PerRequest, type Port, type Setting } from "parts";
    class Server { constructor(readonly listen: Port, readonly store: Inject<Store>, readonly host: Setting<string> = "any") {} }
    class Visit implements PerRequest { id = 1; }
    const { listen, store, host } = new System().get(Server);
    console.log(listen, store.isOpen, host);
    assert.throws(() => new System().get(Visit), ScopeMismatchError);`,
  "src/by-class.ts": `
    import { Store } from "parts";
    try {
      console.log(new System().get(Store).isOpen);
    } catch (error) {
      console.log((error as PixieError).message);
    }`,
  "src/uses.ts": `
    import { Audit, Cache, Feed, Ordered, Pool, Retry, Store } from "parts";
    class NeedsRetry { constructor(@Component readonly retry: Retry) {} }
    class NeedsStore { constructor(@Component readonly store: Store) {} }
    class Audits { constructor(@Component readonly all: Audit[]) {} }
    class OwnAudit extends Audit {}
    class Auditors { @Factory static create(): Audit { return new Audit(); } }
    class MayFeed { constructor(@Component readonly feed?: Feed<string>) {} }
    interface Tagged { tag?: string }
    class NeedsBoth { constructor(@Component readonly audit?: Audit & Tagged) {} }
    const seenBy = (system: System, audit: { seen: number }) => (system.fireEvent(new Ordered()), audit.seen);
    const uses: Record<string, (system: System) => unknown> = {
      required: () => new System("pool = new://Pool \\n pool.size = 3", { classes: { Pool } }).get(Pool).size,
      optional: () => new System("cache = new://Cache", { classes: { Cache } }).get(Cache).size,
      initializer: (system) => system.get(NeedsRetry).retry.cache.size,
      factory: (system) => system.get(NeedsStore).store.isOpen,
      byType: (system) => system.get<Store>().isOpen,
      collection: () => new System("audit = new://Audit", { classes: { Audit } }).get(Audits).all.length,
      added: (system) => { const audit = new Audit(); system.add(audit); return seenBy(system, audit); },
      observer: (system) => { const audit = new Audit(); system.addObserver(audit); return seenBy(system, audit); },
      extended: (system) => seenBy(system, system.get(OwnAudit)),
      product: () => { const system = System.builder().definition(Auditors).build(); return seenBy(system, system.get<Audit>()); },
      generic: (system) => { system.get<Feed<string>>(); return seenBy(system, system.get(MayFeed).feed!); },
      optionalGeneric: (system) => system.get(MayFeed).feed,
      intersection: (system) => system.get(NeedsBoth).audit,
      found: (system) => system.find<Feed<string>>(),
    };
    for (const [name, use] of Object.entries(uses)) {
      try {
        console.log(name, use(new System()));
      } catch (error) {
        if (/compiled without the pixie-ts transformer/.test(String(error))) console.log(name, "refused");
        else console.log(name, /Rebuild its library/.test(String(error)) ? "outdated" : error);
      }
    }`,
};

/** The folder of the app, compiled against the library as it is published. */
function appWith({ transform, files = library, experimentalDecorators = false }) {
  const built = compile(files, { transform, compilerOptions: { declaration: true, experimentalDecorators } });
  assert.equal(built.diagnostics, []);
  const { folder } = compile({ "node_modules/parts/package.json": manifest, ...tracing });
  cpSync(join(built.folder, "out"), join(folder, "node_modules/parts/out"), { recursive: true });
  writeFiles(folder, Object.fromEntries(Object.entries(app).map(([name, text]) => [name, withImports(text)])));
  assert.equal(compile({}, { folder }).diagnostics, []);
  return folder;
}

const results = {
  required: 3,
  optional: 2,
  initializer: 2,
  factory: true,
  byType: true,
  collection: 1,
  added: 1,
  observer: 1,
  extended: 1,
  product: 1,
  generic: 1,
  optionalGeneric: undefined,
  intersection: undefined,
  found: undefined,
};
const linesOf = (outcomes) => Object.entries(outcomes).map(([name, outcome]) => `${name} ${outcome}`);

test("its classes work, and its aliases mark an app's parameters and classes", () => {
  const folder = appWith({ transform: true });
  assert.is(outputOf(folder, "aliases.js"), "80 true any");
  assert.is(outputOf(folder, "by-class.js"), "true");
  assert.equal(outputOf(folder, "uses.js").split("\n"), linesOf(results));
});

for (const experimentalDecorators of [false, true]) {
  const kind = experimentalDecorators ? "legacy" : "standard";
  test(`they work when a ${kind} decorator that was not transformed replaces each with a subclass`, () => {
    const folder = appWith({ transform: true, files: decorated, experimentalDecorators });
    assert.is(outputOf(folder, "by-class.js"), "true");
    assert.equal(outputOf(folder, "uses.js").split("\n"), linesOf(results));
  });
}

test("so they do in a library of format 2, which does not record that, but for a class that would lose its factory", () => {
  const folder = appWith({ transform: true, files: decorated, experimentalDecorators: true });
  const index = join(folder, "node_modules/parts/out/index.js");
  const unrecorded = readFileSync(index, "utf8").replace(/^ *__pixieLayer\(.*\),?\n/gm, "");
  assert.not.match(unrecorded, /__pixieLayer\(__/);
  writeFileSync(index, unrecorded);
  assert.equal(
    outputOf(folder, "uses.js").split("\n"),
    linesOf({ ...results, factory: "outdated", byType: "outdated" }),
  );
});

test("a class that was not transformed is refused, though it extends one that was", () => {
  const { folder } = compile({
    "node_modules/parts/package.json": manifest,
    "node_modules/parts/out/index.js": `import { System } from "pixie-ts"; export class Own extends System { on() {} }`,
    "node_modules/parts/out/index.d.ts": `
      import { System } from "pixie-ts";
      import type { Observes } from "pixie-ts/markers";
      export declare class Own extends System { on(event: Observes<Date>): void; }`,
    "src/main.ts": withImports(`import { Own } from "parts"; new System().addObserver(new Own());`),
  });
  assert.match(outputOf(folder, "main.js"), "Class Own was compiled without the pixie-ts transformer");
});

test("built without the transformer, each use of its classes is an error", () => {
  const folder = appWith({ transform: false });
  assert.match(outputOf(folder, "by-class.js"), "compiled without the pixie-ts transformer");
  const lines = outputOf(folder, "uses.js").split("\n");
  assert.match(lines.pop(), "audit: no declared class has a descriptor");
  assert.equal(
    lines,
    Object.keys(results).map((name) => `${name} refused`),
  );
});

test.run();
