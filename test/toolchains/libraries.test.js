import { cpSync, rmSync } from "node:fs";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { FUNCTIONS, FUNCTION_EXPORTS, FUNCTION_USERS, TRAILS } from "./support/function-library.js";
import { npm } from "./support/installs.js";
import { Project, tsconfig } from "./support/projects.js";
import { bundled } from "./support/recipes.js";

const test = suite("libraries");

const below = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]));

const SOURCES = {
  ...FUNCTIONS,
  "src/index.ts": `
    export type { Logger } from "./console/logger.js";
    export type { Logger as AuditLogger } from "./audit/logger.js";
    export * from "./services.js";
    export * as jobs from "./jobs.js";
    export type { default as Clock } from "./clock.js";
    ${FUNCTION_EXPORTS}`,
  "src/console/logger.ts": "export interface Logger { name: string }",
  "src/audit/logger.ts": "export interface Logger { name: string }",
  "src/clock.ts": "export default interface Clock { name: string }",
  "src/base.ts": "export interface Handler<out T> { name: string; last?: T }",
  "src/jobs.ts": "export interface Job { name: string }\nexport class Sweep implements Job { name = 'sweep'; }",
  "src/services.ts": `
    import { Component, Observes } from "pixie-ts";
    import type { Logger as Audit } from "./audit/logger.js";
    import type { Handler } from "./base.js";
    import type Clock from "./clock.js";
    import type { Logger } from "./console/logger.js";
    export namespace Mail { export interface Sender { name: string } }
    export type Notice = { text: string };
    export enum Level { Low, High }
    export interface Pager extends Handler<Level> {}
    export class Console implements Logger { name = "console"; }
    export class Journal implements Audit { name = "journal"; }
    export class Service {
      heard = "";
      constructor(
        @Component readonly logger: Logger,
        @Component readonly audit: Audit,
        @Component readonly clock: Clock,
        @Component readonly sender: Mail.Sender,
        @Component readonly handler: Handler<Level>,
      ) {}
      hear(@Observes notice: Notice) { this.heard = notice.text; }
    }`,
};

/** The library's interfaces find the app's classes, and the app's parameters find the library's classes. */
const APP = {
  ...FUNCTION_USERS,
  "package.json": { name: "app", type: "module", dependencies: { lib: "*" } },
  "src/main.ts": `
    import { Component, System } from "pixie-ts";
    import { Console, Journal, Service, jobs } from "lib";
    import type { AuditLogger, Clock, Logger, Mail, Notice, Pager } from "lib";
    import { trails } from "./trails.js";
    class MyAudit implements AuditLogger { name = "audit"; }
    class MyLogger implements Logger { name = "logger"; }
    class MyClock implements Clock { name = "clock"; }
    class MySender implements Mail.Sender { name = "sender"; }
    class MyPager implements Pager { name = "pager"; }
    class Shop {
      constructor(@Component readonly logger: Logger, @Component readonly audit: AuditLogger, @Component readonly job: jobs.Job) {}
    }
    const systemOf = (classes: Record<string, new () => object>) =>
      new System(Object.keys(classes).map((name) => name + " = new://" + name).join("\\n"), { classes });
    const mine = systemOf({ MyAudit, MyLogger, MyClock, MySender, MyPager });
    const service = mine.get(Service);
    mine.fireEvent<Notice>({ text: "heard" });
    const shop = systemOf({ Journal, Console, Sweep: jobs.Sweep }).get(Shop);
    const parts = [service.logger, service.audit, service.clock, service.sender, service.handler, ...Object.values(shop)];
    const names = [...parts.map((part) => part.name), service.heard].join();
    void trails().then((trails) => console.log(JSON.stringify({ names, trails })));`,
};
const WIRED = { names: "logger,audit,clock,sender,pager,console,journal,sweep,heard", trails: TRAILS };
const checkWired = (printed) => assert.equal(JSON.parse(printed), WIRED);

const manifest = (fields) => ({
  name: "lib",
  version: "1.0.0",
  type: "module",
  peerDependencies: { "pixie-ts": "*" },
  ...fields,
});

const LIBRARY_CONFIG = tsconfig({ declaration: true, outDir: "dist" });

/** An app, with the library built in `lib/dist` by another version of TypeScript. */
function withBuiltLibrary(fields, typescript = 7, builtOn = typescript === 7 ? 6 : 7) {
  const files = {
    ...SOURCES,
    "package.json": manifest(fields),
    "tsconfig.json": LIBRARY_CONFIG,
  };
  const library = new Project(files, { typescript: builtOn });
  library.run(library.pixie("build"));
  const app = new Project(APP, { typescript });
  cpSync(library.folder, app.path("lib"), { recursive: true });
  return app;
}

function publish(app) {
  for (const name of ["package.json", "dist"])
    cpSync(app.path(`lib/${name}`), app.path(`node_modules/lib/${name}`), { recursive: true });
  rmSync(app.path("lib"), { recursive: true });
}

function check(app) {
  app.run(app.pixie("build"));
  checkWired(app.run(["out/main.js"]));
}

const BUILT = { exports: "./dist/index.js" };

for (const [typescript, builtOn] of [
  [5, 7],
  [7, 5.2],
  [6, 5],
]) {
  test(`a library matches through its emitted declarations, from TypeScript ${builtOn} to ${typescript}`, () => {
    const app = withBuiltLibrary(BUILT, typescript, builtOn);
    publish(app);
    check(app);
  });
}

test("a library matches when npm links it", () => {
  const app = withBuiltLibrary({ ...BUILT, peerDependencies: undefined });
  npm(app.folder, "install", "./lib", "--offline");
  check(app);
});

test("a CommonJS library matches in an ES module, though each loads its own runtime", () => {
  const app = withBuiltLibrary({ type: "commonjs", main: "dist/index.js" });
  // To an ES module, the default export is the whole of the library.
  app.write({ "src/trails.ts": app.read("src/trails.ts").replace("lib.default", "lib.default.default") });
  publish(app);
  check(app);
});

test("a product of a library that was built without the transformer is refused, however its function is written", () => {
  const names = ["declared", "makeUsers", "expression", "written", "makeOrders", "named", "unnamed", "arrow", "held"];
  const asks = names.map((name) => `(system: System) => system.get<ReturnType<typeof lib.${name}>>()`);
  const app = new Project({
    ...below("lib", { ...SOURCES, "package.json": manifest(BUILT), "tsconfig.json": LIBRARY_CONFIG }),
    "src/main.ts": `
      import { System } from "pixie-ts";
      import type { Options } from "pixie-ts/markers";
      import * as lib from "lib";
      const asker = ({ users }: Options<{ users: lib.Users }>) => users.trail;
      const asks = [
        ${asks},
        (system: System) => system.get(asker),
      ];
      for (const ask of asks) {
        try { console.log(ask(new System())); } catch (error) { console.log((error as { code: string }).code); }
      }`,
  });
  app.run(app.bin("typescript/bin/tsc", "-p", "lib"));
  publish(app);
  app.run(app.pixie("build"));
  assert.equal(app.run(["out/main.js"]).split("\n"), Array(names.length + 1).fill("TRANSFORMER_MISSING"));
});

for (const typescript of [6, 7]) {
  test(`a library matches as a referenced project on TypeScript ${typescript}`, () => {
    const config = tsconfig({ composite: true, outDir: "dist" });
    const library = below("lib", { ...SOURCES, "package.json": manifest(BUILT), "tsconfig.json": config });
    const files = { ...APP, ...library, "tsconfig.json": tsconfig({}, { references: [{ path: "lib" }] }) };
    const app = new Project(files, { typescript });
    app.link("node_modules/lib", app.path("lib"));
    check(app);
  });
}

const DECLARATION_BUNDLERS = {
  "rollup-plugin-dts": ["rollup/dist/bin/rollup", "lib/dist/index.d.ts", "-p", "dts", "-o", "bundle.d.ts"],
  "dts-bundle-generator": [
    "dts-bundle-generator/dist/bin/dts-bundle-generator.js",
    ...["lib/src/index.ts", "--project", "lib/tsconfig.json", "--export-referenced-types=false", "-o", "bundle.d.ts"],
  ],
};

for (const [name, command] of Object.entries(DECLARATION_BUNDLERS)) {
  test(`a library matches through one declaration file from ${name}`, () => {
    const app = withBuiltLibrary({ exports: { types: "./dist/lib.d.ts", default: "./dist/index.js" } }, 6);
    app.run(app.bin(...command));
    for (const file of Object.keys(app.readAll("lib/dist")))
      if (file.endsWith(".d.ts")) rmSync(app.path(`lib/dist/${file}`));
    app.write({ "lib/dist/lib.d.ts": app.read("bundle.d.ts") });
    publish(app);
    check(app);
  });
}

const MISBUNDLED = {
  "lib/src/index.ts": `
    import { Component, Event, Observes, type Consumer } from "pixie-ts";
    import type { Sender } from "mailer";
    import type { Sent } from "./sent.js";
    export class Outbox {
      constructor(@Component readonly all: Sender[], @Event readonly fire: Consumer<Sent>, @Component readonly one?: Sender) {}
    }
    export class Smtp implements Sender { host = ""; on(@Observes sent: Sent) {} }`,
  "lib/src/sent.ts": "export interface Sent { to: string }",
  "lib/tsconfig.json": tsconfig({ outDir: "dist" }),
  "lib/package.json": manifest({ exports: "./dist/index.js" }),
  "node_modules/mailer/package.json": { name: "mailer", types: "index.d.ts" },
  "node_modules/mailer/index.d.ts": "export interface Sender { host: string }",
  "src/classes.ts": `
    import { Component, Event, Observes, type Consumer } from "pixie-ts";
    import type { Sender, Sent } from "lib";
    export { Outbox, Smtp } from "lib";
    export class Mine implements Sender { host = ""; on(@Observes sent: Sent) {} }
    export class Desk { constructor(@Component all: Sender[], @Event fire: Consumer<Sent>) {} }`,
  "inward.properties": "mine = new://Mine\nout = new://Outbox",
  "outward.properties": "smtp = new://Smtp\ndesk = new://Desk",
};

test("declarations that copy in a package, or export more than the source, get a warning from check where a match is missed", () => {
  const app = new Project(MISBUNDLED, { typescript: 6 });
  app.run(app.pixie("build", "-p", "lib"));
  const bundler = "dts-bundle-generator/dist/bin/dts-bundle-generator.js";
  const options = ["--project", "lib/tsconfig.json", "--external-inlines=mailer", "-o", "lib/dist/index.d.ts"];
  app.run(app.bin(bundler, "lib/src/index.ts", ...options));
  publish(app);
  app.run(app.pixie("build"));
  const warningsOf = (file) =>
    app.run(app.pixie("check", file, "--classes", "out/classes.js")).match(/(?<=CONFLICTING_IDS: ).*/g);
  assert.equal(warningsOf("inward.properties").sort(), [
    'out.all: "mine" is not matched, since its Sender is lib#Sender and not mailer#Sender',
    'out.fire: "mine.on" is not matched, since its Sent is lib#Sent and not lib:sent#Sent',
    'out.one: "mine" is not matched, since its Sender is lib#Sender and not mailer#Sender',
  ]);
  assert.equal(warningsOf("outward.properties").sort(), [
    'desk.all: "smtp" is not matched, since its Sender is mailer#Sender and not lib#Sender',
    'desk.fire: "smtp.on" is not matched, since its Sent is lib:sent#Sent and not lib#Sent',
  ]);
});

for (const typescript of [6, 7]) {
  test(`a library matches as workspace source, bundled and under the register hook, on TypeScript ${typescript}`, () => {
    const library = below("lib", { ...SOURCES, "package.json": manifest({ exports: "./src/index.ts" }) });
    const { project, args } = bundled("esbuild", { ...APP, ...library }, { typescript });
    project.link("node_modules/lib", project.path("lib"));
    const checkBoth = () => {
      project.run(args);
      checkWired(project.run(["out/main.js"]));
      checkWired(project.run(["--import", "pixie-ts/register", "src/main.ts"]));
    };
    checkBoth();
    project.write({ "lib/tsconfig.json": tsconfig() });
    checkBoth();
  });
}

test.run();
