import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { compile } from "../support/compile.js";
import { withImports } from "../support/programs.js";
import { root, writeFiles } from "../support/scratch.js";

const source = withImports(`
  export class User {}
  export class Pool {}
  export class Index { constructor(@Param readonly folder: string) {} }
  @Scoped export class Orders { constructor(@Component pool: Pool, @Component user: User, @Param limit: number) {} }
  export class Page { constructor(@Component orders: Orders, @Param title: string) {} }
  export class Server {
    constructor(@Component open: Maker<(user: User, title: string) => Scope<Page>>, @Component search: Lazy<Index>) {}
  }

  export class Placed {}
  export interface Connection<A, B> { a?: A; b?: B }
  type Long = Connection<Map<string, ReadonlySet<Placed>>, Record<string, User>>;
  @Scoped export class TenantDb { @Factory static of(@Param tenant: string): Borrowed<Long> { return {}; } }
  @Scoped export class Outbox { constructor(@Component db: Long) {} store(@Observes event: Placed) {} }
  @Scoped export class Checkout { constructor(@Component db: Long, @Event placed: AsyncConsumer<Placed>) {} }
  export class Shop { constructor(@Component open: Maker<(tenant: string) => Scope<Checkout>>) {} }

  export class Forgetful { constructor(@Event placed: AsyncConsumer<Placed>) {} }
  @Scoped export class Basket { constructor(@Component sender: Forgetful) {} }
  export class Till { constructor(@Component open: Maker<(tenant: string) => Scope>) {} }
  export class Ledger { book(@Observes event: Placed) {} }

  export interface Store {}
  export class Postgres implements Store {}
  export class Cached implements Store { constructor(@Component inner: Store) {} }
  @Scoped export class Session implements Store {}
  export class Users { constructor(@Component store: Store) {} }
  export class Unscoped { constructor(@Component store: Store) {} keep(@Observes event: Placed) {} }
  export class Health { constructor(@Component stores: Store[]) {} }
`);
const good = `server = new://Server
orders = new://Orders
orders.limit = 5
index = lazy://Index
index.folder = data
`;

let folder;
test.before(() => {
  const compiled = compile({ "src/app.ts": source });
  assert.equal(compiled.diagnostics, []);
  folder = compiled.folder;
});

function pixie(line, text = good) {
  writeFiles(folder, { "app.properties": text });
  const args = [join(root, "dist/cli.js"), ...line.split(" "), "app.properties", "--classes", "./out/app.js"];
  return spawnSync(process.execPath, args, {
    cwd: folder,
    encoding: "utf8",
    env: { ...process.env, NO_COLOR: "1", FORCE_COLOR: undefined },
  });
}

test("check finds the faults behind a maker and a Lazy", () => {
  assert.is(pixie("check").status, 0);
  const { status, stdout } = pixie("check --json", "server = new://Server");
  assert.equal(
    [
      status,
      JSON.parse(stdout)
        .problems.map(({ property }) => property)
        .sort(),
    ],
    [1, ["Index.folder", "Orders.limit"]],
  );
});

test("graph shows makers, roots, scoped and lazy components", () => {
  const tree = `\
server (Server)
├─ open (maker): Page [made]
│  ├─ orders: orders (Orders) [scoped]
│  │  ├─ pool: Pool
│  │  └─ user: user (User) [argument]
│  └─ title: title (string) [argument]
└─ search (Lazy): index (Index) [lazy]
`;
  assert.is(pixie("graph").stdout, tree);
  assert.match(pixie("graph --format dot").stdout, 'c1 -> c5 [label="open (maker)"]');
  assert.match(pixie("graph --format mermaid").stdout, 'c2["orders<br>Orders<br>scoped"]');
});

test("describe shows each lifetime, and what a maker's arguments give", () => {
  const rows = pixie("describe")
    .stdout.trimEnd()
    .split("\n")
    .slice(1)
    .map((row) => row.trim().split(/ {2,}/).join(" | "));
  assert.equal(rows, [
    "server | Server | app.properties:1",
    "server.open | Maker<(user: User, title: string) => Scope<Page>> | Page | by type",
    "server.search | Lazy<Index> | @index | by type",
    "orders | Orders | scoped | app.properties:2",
    "orders.pool | Pool | Pool | by type",
    "orders.user | User | user | argument",
    "orders.limit | number | 5 | app.properties:3",
    "index | Index | lazy | app.properties:4",
    "index.folder | string | data | app.properties:5",
    "Pool | Pool | auto-created",
    "Page | Page | made | auto-created",
    "Page.orders | Orders | @orders | by type",
    "Page.title | string | title | argument",
  ]);
  const [{ lifetime, properties }] = JSON.parse(
    pixie("describe --json", "o = new://Orders\no.limit = 1").stdout,
  ).components;
  assert.equal([lifetime, properties.map(({ from }) => from)], ["scoped", ["scope", "scope", "source"]]);
});

const declare = (words) => words.replace(/(\w+) ?/g, (_, name) => `${name.toLowerCase()} = new://${name}\n`);
const shop = declare("Shop TenantDb Outbox");

test("graph shows what is borrowed and awaited, the observers that a call makes, and a long type once", () => {
  const tree = `\
shop (Shop)
├─ open (maker): Checkout [scoped]
│  ├─ db: tenantdb (Connection<Map<string, ReadonlySet<Placed>>, Record<string, User>>) [scoped, borrowed]
│  │  └─ tenant: tenant (string) [argument]
│  └─ awaits Placed
└─ open (maker): outbox (Outbox) [scoped]
   ├─ db: tenantdb (Connection<…>) [scoped, borrowed], see above
   └─ observes Placed (store)
`;
  assert.is(pixie("graph", shop).stdout, tree);
  assert.match(pixie("graph --format dot", shop).stdout, 'c4 -> e1 [style=dashed, label="awaits"]');
  const { nodes } = JSON.parse(pixie("graph --format json", shop).stdout);
  assert.equal(nodes.at(-2), { id: "a1", kind: "argument", name: "tenant", type: "string" });
});

test("describe shows what is borrowed, and an argument below the root", () => {
  assert.match(pixie("describe", shop).stdout, /scoped, borrowed .*\n {2}tenantdb.tenant +string +tenant +argument\n/);
  assert.is(JSON.parse(pixie("describe --json", shop).stdout).components[1].borrowed, true);
});

/** What `check --strict` warns of, and lets pass. */
function guessesIn(text) {
  const { status, stdout } = pixie("check --strict --json", text);
  assert.is(status, 0, stdout);
  return JSON.parse(stdout).problems.map(({ code, property, component }) => `${code} ${property ?? component}`);
}

test("check warns of a wrapper that nothing receives, until one of its remedies is followed", () => {
  const bypassed = declare("Postgres Cached Users");
  assert.equal([bypassed, bypassed + declare("Health")].map(guessesIn), [
    ["UNUSED_WRAPPER cached"],
    ["UNUSED_WRAPPER cached"],
  ]);
  assert.match(pixie("check", bypassed).stdout, /Declare it before "postgres"\. .* "users.store = @postgres"/);
  const mended = [declare("Cached Postgres Users"), `${bypassed}users.store = @postgres`, declare("Postgres Cached")];
  assert.equal(mended.flatMap(guessesIn), []);
});

test("check warns of an AsyncConsumer that nothing can hear, or that a scoped observer was meant to", () => {
  assert.equal(guessesIn(declare("Shop TenantDb")), ["UNHEARD_EVENT Checkout.placed"]);
  assert.equal([shop, declare("Shop TenantDb Ledger"), declare("Forgetful Ledger")].flatMap(guessesIn), []);
  const forgotten = declare("Till Basket TenantDb Outbox Ledger");
  assert.equal(guessesIn(forgotten), ["UNHEARD_EVENT Forgetful.placed"]);
  assert.match(pixie("check", forgotten).stdout, /"outbox" does not hear it[^]*Mark the class of "Forgetful" @Scoped/);
});

test("check warns of a singleton that a scope waits for, and that goes past what the scope has", () => {
  const forgotten = declare("Shop TenantDb Postgres Session Unscoped");
  assert.equal(guessesIn(forgotten), ["SCOPE_MISMATCH unscoped.store"]);
  assert.equal(guessesIn(`${forgotten}unscoped.store = @postgres`), []);
});

test("check warns of a scoped component that no maker makes, if it lacks a value or a collection leaves it out", () => {
  assert.equal(guessesIn(declare("TenantDb")), ["UNREACHED_COMPONENT tenantdb.tenant"]);
  assert.equal(guessesIn(declare("Postgres Session Health")), ["UNREACHED_COMPONENT health.stores"]);
  assert.equal([declare("Session"), declare("Postgres Session Health Till")].flatMap(guessesIn), []);
});

test.run();
