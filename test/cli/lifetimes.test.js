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

test.run();
