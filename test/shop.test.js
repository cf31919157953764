import { spawnSync } from "node:child_process";
import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { root, scratch } from "./support/scratch.js";

const test = suite("the shop example");
const shop = join(root, "examples/shop");

/** Runs a script of the shop, and reads the `label: text` lines that it prints. */
function run(...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: "utf8", timeout: 120_000 });
  assert.is(status, 0, stdout + stderr);
  const lines = stdout.trim().split("\n");
  const after = (label) => lines.find((line) => line.startsWith(`${label}: `))?.slice(label.length + 2);
  const reply = (route) => ({ status: Number(after(route).slice(0, 3)), body: JSON.parse(after(route).slice(4)) });
  return { lines, receipt: after("receipt"), order: reply("POST /orders"), audit: reply("GET /audit") };
}

let started;
const start = () => (started ??= run(join(shop, "start.js")));

/** Runs what `start` has compiled, with a line of the properties overridden. */
function runWith(line) {
  start();
  return run(join(shop, "out/main.js"), join(scratch({ "my.properties": line }), "my.properties"));
}

test("npm start compiles it with tspc and places an order over HTTP", () => {
  const { lines, order } = start();
  assert.match(lines[0], /^server: listening on http:\/\/127\.0\.0\.1:\d+$/);
  assert.is(order.status, 201);
  assert.equal([order.body.items, order.body.cents, order.body.terms], [["tea", "teapot"], 3350, "paid by card"]);
});

test("observers send the receipt and keep the audit trail", () => {
  const { receipt, audit } = start();
  assert.is(receipt, "from shop@example.com to customer@example.com, $33.50, paid by card");
  assert.equal(
    audit.body.map(({ text }) => text),
    ["customer@example.com ordered tea, teapot"],
  );
});

test("closing stops the server before the store", () => {
  assert.equal(start().lines.slice(-2), ["server: stopped", "store: closed"]);
});

test("one line of the properties swaps the payment processor", () => {
  const { order } = runWith("checkout.processor = @invoice");
  assert.is(order.body.terms, "invoice due in 30 days");
});

test("a declined order is audited, and gets no receipt", () => {
  const { order, receipt, audit } = runWith("card.limitCents = 100");
  assert.equal(order, { status: 422, body: { error: "over the card's limit" } });
  assert.is(receipt, undefined);
  assert.equal(
    audit.body.map(({ text }) => text),
    ["customer@example.com was declined: over the card's limit"],
  );
});

test("the README shows the real check report and graph", () => {
  start();
  const cwd = scratch({ "prod.properties": "checkout.processor = @invocie\ncard.apiKy = sk_live_123\n" });
  copyFileSync(join(shop, "shop.properties"), join(cwd, "shop.properties"));
  const pixie = (...args) => {
    const command = [join(root, "dist/cli.js"), ...args, "--classes", join(shop, "out/classes.js")];
    const { stdout, stderr } = spawnSync(process.execPath, command, { cwd, encoding: "utf8" });
    return stdout + stderr;
  };
  const readme = readFileSync(join(root, "README.md"), "utf8");
  assert.is(/^\$ pixie check .*\n([^]*?)^```/m.exec(readme)[1], pixie("check", "shop.properties", "prod.properties"));
  assert.is(/^```mermaid\n([^]*?)^```/m.exec(readme)[1], pixie("graph", "shop.properties", "--format", "mermaid"));
});

test.run();
