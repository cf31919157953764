import assert from "node:assert/strict";
import { cpSync, existsSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { inspect } from "node:util";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { ConstructionFailedError, Duration, MissingRequiredParamError, PixieError } from "pixie-ts";
import { test } from "uvu";
import { compile } from "../support/compile.js";
import { root, scratch, writeFiles } from "../support/scratch.js";
import { compilePlain, load, runWire } from "./project.js";

const IMPORTS = `
  import type { Builder, Component, Default, Event, Factory, Name, Observes, Param, Scoped } from "pixie-ts/markers";
  import type { ComponentAdded, Int, Lazy, Maker, PixieClose, PixieLoad, Scope, Secret } from "pixie-ts";
  import { Duration, System, converter } from "pixie-ts";`;

const AWKWARD = `"q" 'a' \`b\` \${c} */ </script> \\ \u2028 \u202e \n end`;
const NAMES = ["class", "__proto__", "constructor", "wire", "app", "a b", "1st", "*/`'\"", "été", "Map"];

/** Each is a folder of `src/` with an `app.ts`. Unless it is `refused`, it is wired before the tests. */
const APPS = {
  text: {
    source: `
      export class Text { constructor(readonly name: Name, readonly text: Param<string>) {} }
      export class Map { constructor(readonly all: Component<ReadonlyMap<string, Text>>, readonly record: Param<Record<string, number>>) {} }`,
    config: {
      ...Object.fromEntries(NAMES.map((name) => [name, { $new: "Text", text: AWKWARD }])),
      holder: { $new: "Map", record: "__proto__=1\nconstructor=2" },
    },
  },
  values: {
    source: `
      export enum Mode { Fast = "fast", Slow = "slow" }
      export class Code { constructor(readonly text: string) {} }
      export interface Point { readonly x: number }
      export const converters = [converter<Point>((text) => ({ x: Number(text) }))];
      export class All {
        constructor(
          readonly count: Param<Int> & Default<"3">, readonly big: Param<bigint>, readonly mode: Param<Mode>,
          readonly url: Param<URL>, readonly pattern: Param<RegExp>, readonly day: Param<Date>, readonly waits: Param<Duration[]>,
          readonly code: Param<Code>, readonly point: Param<Point>, readonly mixed: Param<Map<string, number | boolean>>,
          readonly tags: Param<Set<"a" | "b">>, readonly note: Param<string | null>, readonly level: Param<number> = 7,
        ) {}
      }`,
    config: {
      all: {
        $new: "All",
        big: "9007199254740993",
        mode: "SLOW",
        url: "https://example.com/a",
        pattern: "a/\\d",
        day: "2030-01-31",
        waits: "1s, 2m",
        code: "x",
        point: "5",
        mixed: { a: "2", b: "yes" },
        tags: "a,b",
        note: "hello",
      },
    },
  },
  secrets: {
    source: `
      export let built = 0;
      export class Service {
        constructor(
          readonly pin: Param<Secret>, readonly apiKey: Param<string>, readonly url: Param<string>, readonly port: Param<number>,
          readonly mounted: Param<string>, readonly region: Param<string>, readonly local: Param<string>, readonly missing: Param<string>,
          readonly headers: Param<Map<string, string>>, readonly password: Param<string> & Default<"HUSH-default">, readonly title: Param<string>,
        ) { built++; }
      }`,
    config: {
      service: {
        $new: "Service",
        pin: "HUSH-pin",
        apiKey: "HUSH-key",
        url: "pg://me:HUSH-url@db/x",
        port: "${WIRE_TEST_PORT}",
        headers: { authorization: "HUSH-header" },
        title: "Shop",
      },
    },
    files: { "mounted/service.mounted": "HUSH-mounted", "local.env": "APP_SERVICE_LOCAL=HUSH-local" },
    args: ["mounted", "local.env", "--placeholders", "--env-prefix", "APP_"],
    env: { APP_SERVICE_REGION: "HUSH-region", WIRE_TEST_PORT: "54321" },
  },
  late: {
    source: `
      export const heard: unknown[] = [];
      export class Sale { readonly sale = 1; }
      export class Refund { readonly refund = 1; }
      export interface Tagged { readonly tag: string }
      class Private extends Sale implements Tagged { readonly tag = "t"; }
      export const privateSale = (): Sale => new Private();
      export class Till { constructor(readonly fire: Event<Sale>, readonly open: Component<Maker<() => Scope<Visit>>>, readonly later: Component<Lazy<Job>>) {} }
      export class Ledger {
        onTagged(event: Observes<Tagged>) { heard.push(event); }
        onLoad(event: Observes<PixieLoad>) { heard.push(event.properties); }
      }
      export class Visit implements Scoped {}
      export interface Job { run(): void }
      class Spy implements Job { run() {} onRefund(event: Observes<Refund>) { heard.push(event); } }
      export class Jobs { static create(spy: Param<boolean>): Factory<Job> { return spy ? new Spy() : { run() {} }; } }`,
    config: { till: "new://Till", ledger: "new://Ledger", job: { $new: "Jobs", spy: "false" } },
  },
  makers: {
    source: `
      export class Line { constructor(readonly text: Param<string>, readonly tags: Param<string[]>) {} }
      export class Page { constructor(readonly title: Param<string>, readonly line: Component<Maker<(text?: string) => Line>>) {} }
      export class Pen implements Scoped { [Symbol.dispose]?: () => void; constructor(leaks: Param<boolean>) { if (leaks) this[Symbol.dispose] = () => disposed.push("pen"); } }
      export class Note { constructor(readonly pen: Component<Pen>) {} }
      export const disposed: string[] = [];
      export class Book { constructor(readonly page: Component<Maker<(title: string) => Page>>, readonly note: Component<Maker<() => Note>>) {} }`,
    config: {
      book: "new://Book",
      line: { $new: "Line", text: "blank", tags: "a" },
      pen: { $new: "Pen", leaks: "false" },
    },
  },
  modules: {
    source: `
      import { Store } from "./store.js";
      import { AsyncLocalStorage } from "node:async_hooks";
      import Clock from "./clock.js";
      import { inner } from "./nested.js";
      import type { Order } from "./order.js";
      export class Shop { constructor(readonly store: Component<Store<Order>>, readonly clock: Component<Clock>, readonly other: Component<inner.Shop>, readonly context: Component<AsyncLocalStorage<Order>>) {} }`,
    files: {
      "src/modules/store.ts": "export class Store<T> { items: T[] = []; }",
      "src/modules/order.ts": "export interface Order { readonly total: number }",
      "src/modules/clock.ts": "export default class Clock { now = 1; }",
      "src/modules/nested.ts": "export namespace inner { export class Shop { readonly inner = true; } }",
      "src/modules/use.ts": `
        import { wire } from "./wiring.js";
        export const total: number | undefined = wire().shop.store.items[0]?.total;
        // @ts-expect-error
        export const wrong: string = wire().shop.store.items[0]!.total;`,
      "node_modules/plain/package.json": { name: "plain", main: "lib/index.js", types: "index.d.ts" },
      "node_modules/plain/lib/index.js": 'exports.Pool = require("./pool.js");',
      "node_modules/plain/lib/pool.js": "module.exports = class Pool {};",
      "node_modules/plain/index.d.ts": "export class Pool {}",
    },
    config: { shop: "new://Shop", pool: "new://plain#Pool" },
  },
  strict: {
    source: `
      export const disposed: string[] = [];
      export class Starter {
        constructor(readonly how: Param<string> = "well") {}
        on(_event: Observes<PixieLoad>) {
          if (this.how === "badly") throw new Error("no start");
          return this.how === "later" ? Promise.resolve() : undefined;
        }
        [Symbol.dispose]() { disposed.push(this.how); }
      }`,
    config: { starter: "new://Starter" },
    args: ["--strict"],
  },
  small: {
    source: `
      export class Tick {}
      export class Clock { constructor(readonly fire: Event<Tick>) {} [Symbol.dispose]() {} }
      export class Log { on(_event: Observes<Tick>) {} }`,
    config: { clock: "new://Clock", log: "new://Log" },
  },
  closing: {
    source: `
      export const state = { close: async () => {}, log: [] as string[] };
      export class Server {
        async [Symbol.asyncDispose]() { await new Promise(setImmediate); await state.close(); state.log.push("server"); }
      }`,
    config: { server: "new://Server" },
  },
  leftover: {
    source: `
      export const state = { close: async () => {}, log: [] as string[], later: Promise.resolve(0) };
      const pause = () => new Promise(setImmediate);
      export class Tx implements Scoped {
        async [Symbol.asyncDispose]() { await pause(); await state.close(); state.log.push("tx"); }
      }
      export class Job implements Scoped { constructor(readonly tx: Component<Tx>) { throw new Error("no"); } }
      export class Server {
        constructor(readonly open: Component<Maker<() => Promise<Scope<Job>>>>) {}
        on(_event: Observes<PixieClose>) { state.later = pause().then(state.close).then(() => state.log.push("exit")); }
        [Symbol.dispose]() { state.log.push("server"); }
      }
      export class Drain { async on(_event: Observes<PixieClose>) { await pause(); await pause(); } }`,
    config: { server: "new://Server", drain: "new://Drain" },
  },
  unused: {
    source: `
      export interface User { readonly id: string }
      export class App {}
      export class Cart implements Scoped {}
      export class Server { constructor(readonly open: Component<Maker<(user: User) => Scope>>) {} }`,
    config: { app: "lazy://App", cart: "new://Cart", server: "new://Server" },
  },
  unseen: {
    source: `
      export class Ping {}
      export interface Plugin {}
      export class Plugins { static async load(): Factory<Promise<Plugin>> { return new (await import("./plugin.js")).Listener(); } }
      export class Pinger { constructor(readonly fire: Event<Ping>) {} }`,
    files: {
      "src/unseen/plugin.ts": `${IMPORTS} import type { Ping, Plugin } from "./app.js";
        export class Listener implements Plugin { count = 0; on(_event: Observes<Ping>) { this.count++; } }`,
    },
    config: { plugin: "new://Plugins", pinger: "new://Pinger" },
    args: ["--classes", "out/unseen/plugin.js"],
  },
  elsewhere: {
    source: `
      export class Loader {
        static async load(name: Param<string> = "a"): Factory<Promise<Loader>> {
          // Not import(this).
          await Promise.all([import("node:os"), import("ears"), import("plain"), import(\`./\${name}.json\`)]);
          return new Loader();
        }
        import(name: string) { return name; }
      }`,
    files: {
      "src/elsewhere/computed.ts": "export const load = (name: string) => import(`./plugins/${name}.js`);",
      "src/elsewhere/required.ts": `declare const require: (path: string) => object, module: { require: typeof require };
        export const load = (other: typeof module) => [{ ...require("./a.js") }, module.require("./b.js"), other.require("x")];`,
      "node_modules/ears/package.json": { name: "ears", main: "index.js", peerDependencies: { "pixie-ts": "*" } },
      "node_modules/ears/index.js": "exports.Ear = class Ear {};",
      "node_modules/ears/index.d.ts": "export class Ear {}",
    },
    config: { loader: "new://Loader" },
  },
  copied: {
    source: `
      export class Ping {}
      export class Ear { on(_event: Observes<Ping>) {} }
      export class Plugins {
        static make(isCopy: Param<boolean> = false): Factory<object> {
          class Mixed { on() {} }
          if (isCopy) Object.assign(Mixed.prototype, { on: Ear.prototype.on });
          return new Mixed();
        }
      }`,
    config: { plugin: "new://Plugins" },
  },
  wrapped: {
    source: `
      export class Clock {}
      export class Alarm { constructor(readonly clock: Component<Clock>) {} }
      export const Old = function () {} as unknown as new () => object;
      export const Hiding = function (...args: [Clock]) { return new Alarm(...args); } as unknown as new () => Alarm;`,
    config: { old: "new://Old", instance: "new://Old", wired: "new://Old", alarm: "lazy://Hiding" },
  },
  refused: {
    refused: true,
    source: `
      class Hidden {}
      export class Money { constructor(readonly cents: number, readonly currency: string) {} }
      export const converters = [converter<Money>((text) => new Money(Number(text), "EUR"))];
      export class Plugin { static create(): Factory<Plugin> { return new Plugin(); } }
      export class Special extends Plugin { readonly special = true; }
      export class Smtp {}
      export class Needy {
        constructor(system: Component<System>, hidden: Component<Hidden>, price: Param<Money>) {}
        on(event: Observes<ComponentAdded<Special>>) {}
      }`,
    config: { needy: { $new: "Needy", price: "5" }, plugin: "new://Plugin", mailer: "new://${WIRE_TEST_MAILER:-Smtp}" },
    args: ["--placeholders"],
  },
};

let folder;
const read = (path) => readFileSync(join(folder, path), "utf8");

function wireApp(name, more = [], { env = APPS[name].env, output = `src/${name}/wiring.ts` } = {}) {
  const args = [`${name}.json`, ...(APPS[name].args ?? []), "--classes", `out/${name}/app.js`, "-o", output, ...more];
  return runWire(folder, args, env);
}

const wiringOf = async (name) => ({
  ...(await load(folder, `plain/${name}/app.js`)),
  ...(await load(folder, `plain/${name}/wiring.js`)),
});

let typeErrors;

test.before(async () => {
  const files = {};
  for (const [name, app] of Object.entries(APPS))
    Object.assign(files, { [`src/${name}/app.ts`]: IMPORTS + app.source, [`${name}.json`]: app.config }, app.files);
  const compiled = compile(files);
  folder = compiled.folder;
  assert.deepEqual(
    compiled.diagnostics.filter(({ file }) => !file?.endsWith("use.ts")),
    [],
  );
  for (const name of Object.keys(APPS).filter((each) => !APPS[each].refused)) {
    const { status, stderr } = await wireApp(name);
    assert.equal(status, 0, stderr);
  }
  writeFiles(folder, {
    "src/secrets/use.ts": `import { wire } from "./wiring.js";
      const all = { "service.apiKey": "", "service.url": "", "service.port": 1, "service.mounted": "", "service.region": "",
        "service.local": "", "service.missing": "", "service.headers": new Map(), "service.password": "" };
      wire({ ...all, "service.pin": "" });
      wire(all);`,
    // A converter takes the transformer, which the wired app does without.
    "src/values/app.ts": read("src/values/app.ts").replace(/export const converters.*/, ""),
  });
  typeErrors = compilePlain(folder, /(wiring|use)\.ts$/);
});

test("the wirings pass the strictest check, and leaving out a secret is the one type error", () => {
  assert.equal(typeErrors.length, 1, typeErrors.join("\n"));
  assert.match(typeErrors[0], /^src\/secrets\/use\.ts:5 TS2345 [^]*"service\.pin"/);
});

test("names and values stay text, whatever they hold", async () => {
  const app = (await wiringOf("text")).wire();
  assert.deepEqual(Object.keys(app), [...NAMES, "holder"]);
  for (const name of NAMES) assert.deepEqual({ ...app[name] }, { name, text: AWKWARD });
  assert.deepEqual([...app.holder.all.keys()], NAMES);
  assert.deepEqual(Object.entries(app.holder.record), [
    ["__proto__", 1],
    ["constructor", 2],
  ]);
  assert.doesNotMatch(read("src/text/wiring.ts"), /[\u2028\u202e]|<\/script/);
});

test("values are converted, and each can be given ready", async () => {
  const { wire, Code } = await wiringOf("values");
  const expected = {
    count: 3,
    big: 9007199254740993n,
    mode: "slow",
    url: new URL("https://example.com/a"),
    pattern: /a\/\d/,
    day: new Date("2030-01-31"),
    waits: [new Duration(1000), new Duration(120_000)],
    code: new Code("x"),
    point: { x: 5 },
    mixed: new Map([
      ["a", 2],
      ["b", true],
    ]),
    tags: new Set(["a", "b"]),
    note: "hello",
    level: 7,
  };
  assert.deepEqual({ ...wire().all }, expected);
  assert.notEqual(wire().all.point, wire().all.point);
  const given = wire({ "all.count": 0, "all.note": null, "all.level": 1, "all.mode": undefined }).all;
  assert.deepEqual({ ...given }, { ...expected, count: 0, note: null, level: 1 });
  assert.throws(() => wire({ "all.cuont": 1 }), { code: "UNKNOWN_PROPERTY", property: "all.cuont" });
  assert.throws(() => wire({ "all.count": 1.5 }), { code: "INVALID_PARAM_VALUE", property: "all.count" });
});

test("no secret, and nothing of the deployment, is in the file, and each has to be given", async () => {
  assert.doesNotMatch(read("src/secrets/wiring.ts"), /HUSH|54321/);
  const module = await wiringOf("secrets");
  const given = {
    pin: "HUSH-1",
    apiKey: "2",
    url: "3",
    port: 4,
    mounted: "5",
    region: "6",
    local: "7",
    missing: "8",
    headers: new Map(),
    password: "9",
  };
  const values = Object.fromEntries(Object.entries(given).map(([key, value]) => [`service.${key}`, value]));
  for (const key of Object.keys(values)) {
    assert.throws(
      () => module.wire({ ...values, [key]: undefined }),
      (error) => error instanceof MissingRequiredParamError && error.message.startsWith(`${key}: a value is required`),
    );
  }
  assert.throws(
    () => module.wire({ ...values, "service.port": "HUSH" }),
    (error) => !inspect(error).includes("HUSH"),
  );
  assert.equal((await load(folder, "plain/secrets/app.js")).built, 0);
  assert.deepEqual({ ...module.wire(values).service }, { ...given, title: "Shop" });
});

test("the file is the same where a placeholder or a variable is not set", async () => {
  const { status, stdout } = await wireApp("secrets", ["--check"], { env: {} });
  assert.deepEqual([status, stdout], [0, "src/secrets/wiring.ts is up to date.\n"]);
});

test("what only a call can show is an error at that call", async () => {
  const { wire, Sale, Ledger, Visit, heard, privateSale } = await wiringOf("late");
  const logged = [];
  const options = { logger: { warn: assert.fail, error: (_message, error) => logged.push(error) } };
  const { till } = wire({}, options);
  assert.match(logged[0].message, /no PixieLoad\.properties/);
  till.fire(new Sale());
  assert.throws(() => till.fire(privateSale()), { code: "NOT_WIRED", message: /event class Private is not wired/ });
  assert.deepEqual(heard, []);
  const scope = till.open();
  assert.equal(scope.get(Visit), scope.value);
  assert.throws(() => scope.get(Ledger), { code: "NOT_WIRED", message: /does not reach Ledger/ });
  assert.throws(() => scope.get(), { code: "NOT_WIRED" });
  assert.throws(
    () => wire({ "job.spy": true }, options),
    (error) =>
      error instanceof ConstructionFailedError &&
      error.cause instanceof PixieError &&
      /job: .* a Spy, which observes/.test(error.message),
  );
});

test("a module that a factory loads later gets a warning, until it is named", async () => {
  const { stderr } = await runWire(folder, [
    "unseen.json",
    "--classes",
    "out/unseen/app.js",
    "-o",
    "src/unseen/other.ts",
  ]);
  assert.match(stderr, /warning NOT_WIRED: out\/unseen\/plugin\.js is loaded only later/);
  const { wire, Ping } = await wiringOf("unseen");
  const { pinger, plugin } = await wire();
  pinger.fire(new Ping());
  assert.equal(plugin.count, 1);
});

test("so does a package that may have observers, and a path that is computed", async () => {
  const warningsWith = async (...modules) => {
    const more = modules.flatMap((module) => ["--classes", module]);
    const { stderr } = await wireApp("elsewhere", more, { output: "src/elsewhere/other.ts" });
    return stderr.match(/(?<=warning NOT_WIRED: )[^,]*/g) ?? [];
  };
  assert.deepEqual(await warningsWith(), ["node_modules/ears/index.js is loaded only later"]);
  assert.deepEqual(await warningsWith("ears"), []);
  assert.deepEqual(await warningsWith("ears", "out/elsewhere/required.js"), [
    "out/elsewhere/a.js is loaded only later",
    "out/elsewhere/b.js is loaded only later",
  ]);
  assert.deepEqual(await warningsWith("ears", "out/elsewhere/computed.js"), [
    "out/elsewhere/computed.js loads a module that cannot be told ahead of time",
  ]);
});

test("a product with a copy of an observer is refused, and so is a function that hides a class", async () => {
  const { wire } = await wiringOf("copied");
  assert.equal(wire().plugin.constructor.name, "Mixed");
  assert.throws(() => wire({ "plugin.isCopy": true }), /plugin: .* a Mixed, which observes/);
  const wrapped = await wiringOf("wrapped");
  const app = wrapped.wire();
  for (const name of ["old", "instance", "wired"]) assert.ok(app[name] instanceof wrapped.Old, name);
  assert.throws(() => app.alarm, /alarm: its function made an object of another class/);
});

test("a strict wiring that is synchronous closes if an observer of PixieLoad fails, or would have to be awaited", async () => {
  const { wire, disposed } = await wiringOf("strict");
  const start = (how) => wire({ "starter.how": how }, { logger: { warn: assert.fail, error() {} } });
  assert.equal(start("well").starter.how, "well");
  assert.throws(() => start("badly"), /no start/);
  assert.throws(
    () => start("later"),
    (error) => error.cause.code === "ASYNC_REQUIRED",
  );
  assert.deepEqual(disposed, ["badly", "later"]);
});

test("its errors are instances of their own class and of PixieError, and of no other", async () => {
  const { wire } = await wiringOf("secrets");
  class Own extends PixieError {}
  const classes = [MissingRequiredParamError, PixieError, Error, ConstructionFailedError, Own];
  assert.throws(
    () => wire({}),
    (error) => {
      assert.deepEqual(
        classes.map((each) => error instanceof each),
        [true, true, true, false, false],
      );
      return true;
    },
  );
});

test("makers take arguments, fall back on properties, nest, and refuse what they would leak", async () => {
  const { wire, disposed } = await wiringOf("makers");
  const { book } = wire();
  const page = book.page("One");
  assert.deepEqual([page.title, page.line("Hi").text, page.line().text], ["One", "Hi", "blank"]);
  assert.notEqual(page.line().tags, page.line().tags);
  assert.equal(wire({ "line.text": "given" }).book.page("Two").line().text, "given");
  assert.throws(() => book.page(), { code: "INVALID_ARGUMENT", message: /title/ });
  assert.notEqual(book.note().pen, book.note().pen);
  assert.throws(wire({ "pen.leaks": true }).book.note, { code: "INVALID_MAKER", component: "pen" });
  assert.deepEqual(disposed, ["pen"]);
});

test("a disposer that awaits the close of its app goes on, and anyone else waits for the end", async () => {
  const { wire, state } = await wiringOf("closing");
  const app = wire();
  state.close = () => app[Symbol.asyncDispose]();
  const first = state.close();
  await state.close();
  assert.deepEqual(state.log, ["server"]);
  await first;
});

test("so does a disposer of a failed call, while what an observer of the close leaves behind waits", async () => {
  const { wire, state } = await wiringOf("leftover");
  const app = wire();
  state.close = () => app[Symbol.asyncDispose]();
  await assert.rejects(app.server.open(), /no/);
  await state.later;
  assert.deepEqual(state.log, ["tx", "server", "exit"]);
});

test("a maker is a function with named arguments, and one constant and one new for each object", () => {
  const lines = read("src/makers/wiring.ts").split("\n");
  const start = lines.findIndex((line) => line.includes("make(call, title"));
  assert.deepEqual(
    lines.slice(start, start + 4).map((line) => line.trim()),
    [
      "make(call, title: string) {",
      'wired.required(title, "title");',
      'const page = call.keep("Page", new Page(title, call.maker(lineRecipe)));',
      "return page;",
    ],
  );
});

test("each class is imported from its source or its package", async () => {
  const imports = read("src/modules/wiring.ts").match(/^import .*/gm);
  assert.deepEqual(imports, [
    'import * as wired from "pixie-ts/wired";',
    'import { AsyncLocalStorage } from "node:async_hooks";',
    'import { Pool } from "plain";',
    'import { Shop } from "./app.js";',
    'import { default as Clock } from "./clock.js";',
    'import { inner } from "./nested.js";',
    'import type { Order } from "./order.js";',
    'import { Store } from "./store.js";',
  ]);
  const { shop, pool } = (await wiringOf("modules")).wire();
  assert.deepEqual([shop.clock.now, shop.other.inner, pool.constructor.name], [1, true, "Pool"]);
});

test("all that cannot be wired is refused by name, and the old file stays", async () => {
  const old = read("src/small/wiring.ts");
  const { status, stderr } = await wireApp("refused", [], { output: "src/small/wiring.ts" });
  assert.equal(status, 1);
  for (const expected of [
    /NOT_WIRED: needy\.system: it is given the System/,
    /NOT_WIRED: Hidden: the class Hidden cannot be imported/,
    /NOT_WIRED: needy\.price: the converter of Money/,
    /NOT_WIRED: plugin: who hears its ComponentAdded/,
    /NOT_WIRED: mailer: it chooses a class/,
    /5 errors\. Nothing was written/,
  ])
    assert.match(stderr, expected);
  assert.equal(read("src/small/wiring.ts"), old);
});

test("--check writes nothing, and a file of the user's is never replaced", async () => {
  const missing = await wireApp("small", ["--check"], { output: "src/small/other.ts" });
  assert.match(missing.stderr, /STALE_WIRING: src\/small\/other\.ts is missing/);
  assert.ok(missing.status === 1 && !existsSync(join(folder, "src/small/other.ts")));
  const [old, source] = [read("src/small/wiring.ts"), read("src/text/app.ts")];
  const stale = await wireApp("small", ["--check", "--async"]);
  assert.deepEqual([stale.status, /is out of date/.test(stale.stderr), read("src/small/wiring.ts")], [1, true, old]);
  const foreign = await wireApp("small", [], { output: "src/text/app.ts" });
  assert.deepEqual(
    [foreign.status, /was not written by pixie wire/.test(foreign.stderr), read("src/text/app.ts")],
    [1, true, source],
  );
});

test("a bundle keeps only the helpers that are used", () => {
  writeFiles(folder, { "plain/small/app.js": read("plain/small/app.js").replace(/^import .*/gm, "") });
  const [{ contents, text }] = buildSync({
    entryPoints: [join(folder, "plain/small/wiring.js")],
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
  }).outputFiles;
  assert.doesNotMatch(text, /SCOPE_CLOSED|CIRCULAR|ObserverFailed|UNKNOWN_PROPERTY/);
  const { length } = gzipSync(contents, { level: 9 });
  assert.ok(length < 2_700, `it is ${length} bytes`);
});

test("the example's wiring is what the command writes from its TypeScript sources", async () => {
  const copy = scratch();
  cpSync(join(root, "examples/greeter"), copy, { recursive: true });
  symlinkSync(join(root, "node_modules/typescript"), join(copy, "node_modules/typescript"), "junction");
  const { status, stderr } = await runWire(copy, [
    "greeter.properties",
    "--classes",
    "src/classes.ts",
    "-o",
    "src/wiring.ts",
    "--check",
  ]);
  assert.equal(status, 0, stderr);
});

test.run();
