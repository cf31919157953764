import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, readFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import Ajv from "ajv";
import { parseProperties } from "pixie-ts";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { parse as parseYaml } from "yaml";
import { root, scratch } from "./support/scratch.js";

const test = suite("the shop example");
const shop = join(root, "examples/shop");
const environment = { ...process.env, PORT: "" };

/** Runs a script of the shop, and reads the `label: text` lines that it prints. */
function run(args, variables) {
  const env = { ...environment, ...variables };
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { env, encoding: "utf8", timeout: 120_000 });
  assert.is(status, 0, stdout + stderr);
  const lines = stdout.trim().split("\n");
  const after = (label) => lines.find((line) => line.startsWith(`${label}: `))?.slice(label.length + 2);
  const reply = (route) => ({ status: Number(after(route).slice(0, 3)), body: JSON.parse(after(route).slice(4)) });
  return {
    lines,
    receipt: after("receipt"),
    placed: reply("POST /orders"),
    listed: reply("GET /orders"),
    outbox: JSON.parse(after("outbox")),
    logged: lines.filter((line) => line.startsWith("{")).map((line) => JSON.parse(line)),
  };
}

let started;
const start = () => (started ??= run([join(shop, "start.js")]));

/** Runs what `start` has compiled, with another source over its properties. */
function runWith(source, variables) {
  start();
  return run([join(shop, "out/main.js"), source], variables);
}

function pixie(cwd, ...args) {
  start();
  const command = [join(root, "dist/cli.js"), ...args, "--classes", join(shop, "out/classes.js"), "--placeholders"];
  const { stdout, stderr } = spawnSync(process.execPath, command, { cwd, env: environment, encoding: "utf8" });
  return stdout + stderr;
}

test("npm start compiles it with tspc and places an order over HTTP", () => {
  const { lines, placed, listed } = start();
  const order = { id: 1, customer: "customer@example.com", items: ["tea", "teapot"], cents: 3350 };
  assert.match(lines[0], /^server: listening on http:\/\/127\.0\.0\.1:\d+$/);
  assert.equal(placed, { status: 201, body: { order, terms: "paid by card" } });
  assert.equal(listed, { status: 200, body: [order] });
});

test("an observer sends the receipt", () => {
  assert.is(start().receipt, "from shop@example.com to customer@example.com, $33.50, paid by card");
});

test("a scoped observer puts the order in the outbox", () => {
  assert.equal(start().outbox, [{ topic: "pack", order_id: 1 }]);
});

test("each request logs with its own id", () => {
  const logged = start().logged.map(({ requestId, msg }) => `${requestId} ${msg}`);
  assert.equal(logged, ["req-1 order placed", "req-2 listing orders"]);
});

test("closing stops the server before the store", () => {
  assert.equal(start().lines.slice(-2), ["server: stopped", "store: closed"]);
});

test("the YAML overlay swaps the payment processor, and PORT is the port", async () => {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  const { lines, placed } = runWith(join(shop, "wholesale.yaml"), { PORT: String(port) });
  assert.is(lines[0], `server: listening on http://127.0.0.1:${port}`);
  assert.equal([placed.body.terms, placed.body.order.cents], ["invoice due in 60 days", 2850]);
});

test("a declined order is rolled back with its outbox row, and gets no receipt", () => {
  const { placed, receipt, listed, outbox } = runWith(
    join(scratch({ "my.yaml": "card: { limitCents: 100 }" }), "my.yaml"),
  );
  assert.equal(placed, { status: 422, body: { error: "over the card's limit" } });
  assert.equal([receipt, listed.body, outbox], [undefined, [], []]);
});

test("a validator accepts the shop's files by the output of pixie schema, and refuses slips", () => {
  const isValid = new Ajv().compile(JSON.parse(pixie(shop, "schema", "shop.properties")));
  const read = (name) => readFileSync(join(shop, name), "utf8");
  const files = [parseYaml(read("wholesale.yaml")), Object.fromEntries(parseProperties(read("shop.properties")))];
  for (const file of files) assert.ok(isValid(file), JSON.stringify(isValid.errors));
  const slips = ["card: { limitCent: 1 }", "server: { port: eighty }", "checkout: { prices: { tea: 4.5 } }"];
  for (const slip of slips) assert.not.ok(isValid(parseYaml(slip)), slip);
});

test("the README shows the real check report and graph", () => {
  const cwd = scratch({ "prod.properties": "checkout.processor = @invocie\ncard.apiKy = sk_live_123\n" });
  copyFileSync(join(shop, "shop.properties"), join(cwd, "shop.properties"));
  const readme = readFileSync(join(root, "README.md"), "utf8");
  const report = pixie(cwd, "check", "shop.properties", "prod.properties");
  assert.is(/^\$ pixie check .*\n([^]*?)^```/m.exec(readme)[1], report);
  assert.is(/^```mermaid\n([^]*?)^```/m.exec(readme)[1], pixie(cwd, "graph", "shop.properties", "--format", "mermaid"));
});

test.run();
