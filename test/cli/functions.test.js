import { spawnSync } from "node:child_process";
import { cpSync, readFileSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import Ajv from "ajv";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { compile } from "../support/compile.js";
import { withImports } from "../support/programs.js";
import { root, scratch, writeFiles } from "../support/scratch.js";
import { compilePlain, load } from "../wire/project.js";

const test = suite("the commands, on functions");

function node(cwd, ...args) {
  const env = { ...process.env, FORCE_COLOR: undefined };
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd, env, encoding: "utf8" });
  return { status, stdout, stderr };
}

const pixie = (cwd, line) => node(cwd, join(root, "dist/cli.js"), ...line.split(" "));

function succeeds({ status, stdout, stderr }) {
  assert.is(status, 0, stdout + stderr);
  return stdout;
}

function project(files) {
  const marked = Object.entries(files).map(([name, text]) => [
    name,
    name.endsWith(".ts") ? withImports(text, true) : text,
  ]);
  const { folder, diagnostics } = compile(Object.fromEntries(marked));
  assert.equal(diagnostics, []);
  return folder;
}

test("the bank, which has no class, is checked, wired and run both ways", () => {
  const folder = scratch();
  cpSync(join(root, "examples/bank"), folder, { recursive: true });
  symlinkSync(join(root, "node_modules/typescript"), join(folder, "node_modules/typescript"), "junction");
  for (const name of readdirSync(join(folder, "src")))
    assert.not.match(readFileSync(join(folder, "src", name), "utf8"), /\bclass\b/);
  const { scripts } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  assert.is(succeeds(pixie(folder, scripts.check.replace("pixie ", ""))), "No errors in 5 components.\n");
  succeeds(pixie(folder, `${scripts.wire.replace("pixie ", "")} --check`));

  const day = [
    "bank: first moved 30 from ada to bo",
    "bank: second failed: bo has too little",
    "bank: second rolled back",
    "bank: closed with ada 70, bo 50",
  ];
  assert.equal(
    succeeds(node(folder, ...scripts.start.split(" ").slice(1)))
      .trim()
      .split("\n"),
    day,
  );
  const plain = ["--noEmit", "false", "--rewriteRelativeImportExtensions", "--rootDir", "src", "--outDir", "plain"];
  succeeds(node(folder, "node_modules/typescript/bin/tsc", ...plain));
  assert.equal(succeeds(node(folder, "plain/main-wired.js")).trim().split("\n"), day);
});

let shop;
const SHOP = "shop.properties --classes out/classes.js";
test.before(() => {
  shop = project({
    "shop.properties": [
      "readDb = new://openDb",
      "readDb.url = pg://replica",
      "writeDb = new://openDb",
      "writeDb.url = pg://primary",
      "mailer = new://Mailer",
      "mailer.from = https://shop.test",
      "report = lazy://report",
      "desk = new://makeDesk",
      "ledger = new://makeLedger",
    ].join("\n"),
    "src/report.ts": `export default ({ title = "Sales" }: Options<{ title: string }>) => ({ title });`,
    "src/classes.ts": `
      import type report from "./report.js";
      export * as reports from "./report.js";
      export interface Db { url: string }
      export class Paid { cents = 1; }
      export class Ledger { total = 0; on(paid: Observes<Paid>) { this.total += paid.cents; } }
      type Users = ReturnType<typeof makeUsers>;
      interface Dependencies {
        readDb: Db; writeDb: Db; users: Users; pageSize: Int; "odd-name"?: string; from: Param<URL>; ledger: Ledger;
        paid: Event<Paid>; report: Lazy<ReturnType<typeof report>>; all: Map<string, ReturnType<typeof makeUsers>>;
        visit: Maker<(users: Users) => Scope<Visit>>;
      }
      export const makeLedger = (): Factory<Ledger> => new Ledger();
      export function openDb(url: Param<string>): Factory<Db> { return { url }; }
      export const makeUsers = ({ readDb, writeDb, pageSize = 20, "odd-name": odd }: Options<Dependencies>) =>
        ({ urls: [readDb.url, writeDb.url], pageSize, odd });
      export class Mailer { host: string; constructor(readonly name: Name, { from }: Options<Dependencies> = { from: new URL("a:b") } as Dependencies) { this.host = from.host; } }
      export class Visit implements Scoped { size: number; constructor({ users }: Options<Dependencies>) { this.size = users.pageSize; } }
      export const makeDesk = ({ users, ledger, paid, report, all, visit }: Options<Dependencies>) => ({
        work() {
          paid(new Paid());
          using scope = visit({ ...users, pageSize: 3 });
          return [users, ledger.total, report().title, [...all.keys()], scope.value.size];
        },
      });`,
  });
});

test("describe, graph and schema show each member as a parameter", () => {
  const { components } = JSON.parse(succeeds(pixie(shop, `describe ${SHOP} --json`)));
  const users = components.find(({ name }) => name === "makeUsers");
  assert.equal(
    [users.type, ...users.properties.map(({ key, type, value, from }) => `${key} ${type} ${value} ${from}`)],
    [
      "Users",
      "makeUsers.readDb Db @readDb type",
      "makeUsers.writeDb Db @writeDb type",
      "makeUsers.pageSize Int null initializer",
      "makeUsers.odd-name string null absent",
    ],
  );
  assert.match(
    succeeds(pixie(shop, `graph ${SHOP}`)),
    /users: makeUsers \(Users\)\n.*readDb: readDb \(Db\)\n.*writeDb: writeDb/,
  );

  const schema = JSON.parse(succeeds(pixie(shop, `schema ${SHOP}`)));
  const fits = new Ajv({ strict: false, validateFormats: false }).compile(schema);
  assert.equal([fits({ makeUsers: { pageSize: 5 } }), fits({ makeUsers: { pageSize: "many" } })], [true, false]);
  assert.match(JSON.stringify(schema), '"new://makeDesk"');
  assert.match(JSON.stringify(schema), '"new://report"');
});

test("a wiring passes the strictest type check, and does what the System does", async () => {
  succeeds(pixie(shop, `wire ${SHOP} -o src/wiring.ts`));
  assert.equal(compilePlain(shop), []);
  const { wire } = await load(shop, "plain/wiring.js");
  const users = { urls: ["pg://replica", "pg://primary"], pageSize: 20, odd: undefined };
  const expected = [users, 1, "Sales", ["makeUsers"], 3];
  using(wire(), (app) => assert.equal([app.desk.work(), app.mailer.host], [expected, "shop.test"]));
  using(wire({ "makeUsers.pageSize": 7 }), (app) => assert.is(app.desk.work()[0].pageSize, 7));

  const { loadSystem } = await import("pixie-ts/node");
  const classes = await load(shop, "out/classes.js");
  const system = await loadSystem([join(shop, "shop.properties")], { classes, strict: true });
  assert.equal(system.get(classes.makeDesk).work(), expected);

  // A member of the wrong type is still the compiler's to find.
  const text = readFileSync(join(shop, "src/wiring.ts"), "utf8");
  writeFiles(shop, { "src/wiring.ts": text.replace("readDb: readDb.value", "readDb: 1") });
  assert.match(compilePlain(shop).join(), /TS2322 Type 'number' is not assignable to type 'Db'/);
});

function using(app, action) {
  action(app);
  app[Symbol.dispose]();
}

test("a module names a function, and one with no marker is told of it", () => {
  const folder = project({
    "good.properties": "users = new://./out/users.js#makeUsers\nclock = new://./out/users.js",
    "bad.properties": "helper = new://./out/users.js#helper",
    "src/users.ts": `
      export const makeUsers = (size: Param<number> = 1) => ({ size });
      export default (): Factory<Date> => new Date();
      export const helper = () => ({});`,
  });
  assert.is(succeeds(pixie(folder, "check good.properties")), "No errors in 2 components.\n");
  assert.match(
    pixie(folder, "check bad.properties").stdout,
    /"helper" of ".\/out\/users.js" is a function with no marker\n[^]*Options</,
  );
});

test("check warns where a member does not get what its name suggests, and is silent where it does", () => {
  const folder = project({
    "src/classes.ts": `
      interface Db { url: string }
      interface Dependencies { readDb: Db; writeDb: Db; mailer: ReturnType<typeof makeMailer>; open: Maker<() => Work> }
      interface Work { db: Db }
      export const openDb = (): Factory<Db> => ({ url: "" });
      export const makeMailer = (host: Param<string> = "smtp") => ({ host });
      export const fakeMailer = (host: Param<string> = "none") => ({ host });
      export const typedFake = (): Factory<ReturnType<typeof makeMailer>> => ({ host: "none" });
      export const makeUsers = ({ readDb, writeDb, mailer }: Options<Dependencies>) => ({ readDb, writeDb, mailer });
      export const begin = ({ writeDb }: Options<Dependencies>): Scoped<Db> => ({ ...writeDb });
      export const reading = ({ readDb }: Options<Dependencies>): Scoped<Work> => ({ db: readDb });
      export const writing = ({ writeDb }: Options<Dependencies>): Scoped<Work> => ({ db: writeDb });
      export const openOther = (): Factory<Db> => ({ url: "other" });
      export const report = (db: Component<ReturnType<typeof openOther>>) => ({ db });
      export const serve = ({ open }: Options<Dependencies>) => ({ open });`,
  });
  const warnings = (...lines) => {
    writeFiles(folder, {
      "app.properties": lines
        .map((line) => line.replace("=", " = new://"))
        .join("\n")
        .replaceAll("new://@", "@"),
    });
    const output = succeeds(pixie(folder, "check app.properties --classes out/classes.js --strict"));
    return output.match(/(?<=warning )[A-Z].*/g) ?? [];
  };
  const both = ["readDb=openDb", "writeDb=openDb"];
  assert.equal(warnings(...both, "users=makeUsers", "mailer=fakeMailer"), [
    'DOUBTFUL_MATCH: users.mailer: it gets the auto-created makeMailer, since "mailer" does not have the type ReturnType<typeof makeMailer>',
  ]);
  assert.equal(warnings("writeDb=openDb", "replica=openDb", "users=makeUsers"), [
    'DOUBTFUL_MATCH: users.readDb: it gets "writeDb", as "writeDb" does, since no component is named "readDb"',
  ]);
  assert.equal(warnings("readDb=openDb", "users=makeUsers"), [
    'DOUBTFUL_MATCH: users.writeDb: it gets "readDb", as "readDb" does, since no component is named "writeDb"',
  ]);
  assert.equal(warnings(...both, "tx=begin", "work=reading", "server=serve"), [
    'DOUBTFUL_MATCH: work.readDb: it gets "tx", which is made from "writeDb" and not from "readDb" (path: server -> work)',
  ]);
  assert.equal(warnings("main=openDb", "r=report"), [
    `DOUBTFUL_MATCH: r.db: it asks for ReturnType<typeof openOther>, and gets "main", which is another function's Db`,
  ]);
  assert.equal(warnings("main=openDb", "other=openOther", "r=report"), []);
  assert.equal(warnings(...both, "users=makeUsers", "mailer=typedFake"), []);
  assert.equal(warnings("db=openDb", "users=makeUsers"), []);
  assert.equal(warnings("writeDb=openDb", "replica=openDb", "users=makeUsers", "users.readDb=@replica"), []);
  assert.equal(warnings(...both, "tx=begin", "work=writing", "server=serve"), []);
});

test.run();
