import { readFileSync, readdirSync } from "node:fs";
import { Agent, request } from "node:http";
import { join } from "node:path";
import { json } from "node:stream/consumers";
import { setImmediate } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { pino } from "pino";
import { System } from "pixie-ts";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { compileWith } from "./support/packages.js";
import { root } from "./support/scratch.js";

const test = suite("the shop's requests, over HTTP and PGlite");
const shop = join(root, "examples/shop");
const REQUESTS = 1000;
const TIME_LIMIT = 120_000;

let classes;
const { log } = console;
test.before(async () => {
  const sources = readdirSync(join(shop, "src")).map((name) => [`src/${name}`, readFileSync(join(shop, "src", name))]);
  const { folder, diagnostics } = compileWith(["fastify", "pino", "@electric-sql"], Object.fromEntries(sources));
  assert.equal(diagnostics, []);
  classes = await import(pathToFileURL(join(folder, "out/classes.js")).href);
  console.log = () => {};
});
test.after(() => (console.log = log));

/** The shop with `charge` as its payment processor. Each of `transactions` is the statements from one `begin` on. */
async function openShop(charge) {
  const logged = [];
  const system = await System.builder({ classes, strict: true })
    .add("card", { charge })
    .properties(readFileSync(join(shop, "shop.properties"), "utf8"))
    .properties("server.port = 0")
    .replace("log", pino({}, { write: (line) => logged.push(JSON.parse(line)) }))
    .buildAsync();
  const store = system.get(classes.Store);
  const transactions = [];
  const query = store.database.query.bind(store.database);
  store.database.query = (sql, values) => {
    if (sql === "begin") transactions.push([]);
    transactions.at(-1).push([sql.split(" ")[0], ...(values ?? [])].slice(0, 2).join(" "));
    return query(sql, values);
  };
  const saved = async () => (await query("select customer, cents from orders order by cents")).rows;
  const published = async () =>
    (await query("select customer, cents from outbox left join orders on id = order_id order by cents")).rows;
  return { system, store, transactions, saved, published, logged, url: system.get(classes.WebServer).url };
}

/** `answer` is `undefined` if the request is aborted. */
function order(url, agent, customer, items) {
  const headers = { customer, "content-type": "application/json" };
  const sent = request(`${url}/orders`, { method: "POST", agent, headers, signal: AbortSignal.timeout(TIME_LIMIT) });
  const aborted = new Error("aborted");
  const answer = new Promise((resolve, reject) => {
    sent.on("response", (response) => {
      const { statusCode: status, headers } = response;
      resolve(json(response).then((body) => ({ status, connection: headers.connection, body })));
    });
    sent.on("error", (error) => (error === aborted ? resolve(undefined) : reject(error)));
  });
  sent.end(JSON.stringify(items));
  return { answer, abort: () => sent.destroy(aborted) };
}

test("1,000 overlapping requests, some failing and some aborted, each have their own customer and transaction", async () => {
  // Customer n orders n + 1 teas, which tells the payment processor whose request it serves.
  const centsOf = (n) => (n + 1) * 450;
  const fails = (n) => n % 5 === 0;
  const isAborted = (n) => n % 7 === 0;
  const { system, store, transactions, saved, published, logged, url } = await openShop(async (cents) => {
    const n = cents / 450 - 1;
    if (isAborted(n)) orders[n].abort();
    await setImmediate();
    if (fails(n)) throw new Error(`failure ${n}`);
    return `terms ${n}`;
  });
  let waiting = 0;
  let mostWaiting = 0;
  const acquire = store.acquire.bind(store);
  store.acquire = () => {
    mostWaiting = Math.max(mostWaiting, ++waiting);
    return acquire().finally(() => waiting--);
  };

  const agent = new Agent({ keepAlive: true, maxSockets: 100 });
  const numbers = Array.from({ length: REQUESTS }, (_, n) => n);
  const orders = numbers.map((n) => order(url, agent, `c${n}`, Array(n + 1).fill("tea")));
  try {
    for (const [n, answer] of (await Promise.all(orders.map(({ answer }) => answer))).entries()) {
      if (isAborted(n)) assert.is(answer, undefined);
      else if (fails(n)) assert.equal([answer.status, answer.body.message], [500, `failure ${n}`]);
      else assert.equal([answer.status, answer.body.order.customer, answer.body.terms], [201, `c${n}`, `terms ${n}`]);
    }
    // The last to be aborted may still hold the connection.
    (await acquire())();
    const kept = numbers.filter((n) => !fails(n)).map((n) => ({ customer: `c${n}`, cents: centsOf(n) }));
    assert.equal(await saved(), kept);
    assert.equal(await published(), kept);
    assert.equal([logged.length, new Set(logged.map(({ requestId }) => requestId)).size], [kept.length, kept.length]);
  } finally {
    agent.destroy();
    await system.closeAsync();
  }
  assert.equal(
    transactions.map(String).sort(),
    numbers.map((n) => `begin,insert c${n},insert pack,${fails(n) ? "rollback" : "commit"}`).sort(),
  );
  assert.ok(mostWaiting > 1, "the scopes overlap");
});

test("requests in flight when the System starts to close still finish and commit", async () => {
  let proceed;
  const mayCharge = new Promise((resolve) => (proceed = resolve));
  const { system, store, transactions, url } = await openShop(() => mayCharge);
  // One request is in its transaction, and the other is still opening its scope.
  const acquire = store.acquire.bind(store);
  let arrivals = 0;
  const bothArrived = new Promise((resolve) => {
    store.acquire = () => {
      if (++arrivals === 2) resolve();
      return acquire();
    };
  });
  const { server } = system.get(classes.WebServer).app;
  const agent = new Agent({ keepAlive: true });
  const answers = Promise.all(["a", "b"].map((customer) => order(url, agent, customer, ["tea"]).answer));
  await Promise.race([bothArrived, answers]);

  const closed = system.closeAsync();
  for (let turn = 0; server.listening && turn < 10_000; turn++) await setImmediate();
  const wasListening = server.listening;
  proceed("paid");
  const statuses = (await answers).map(({ status, connection }) => `${status} ${connection}`);
  await closed;
  assert.equal([wasListening, statuses, store.database.closed], [false, ["201 close", "201 close"], true]);
  assert.equal(transactions.map(String).sort(), [
    "begin,insert a,insert pack,commit",
    "begin,insert b,insert pack,commit",
  ]);
});

test("an order whose transaction has had a statement fail is not confirmed, even if that error was swallowed", async () => {
  const { system, store, saved, published, logged, url } = await openShop(async () => {
    await store.database.query("select 1 / 0").catch(() => {});
    return "paid";
  });
  try {
    const { status, body } = await order(url, undefined, "a", ["tea"]).answer;
    assert.equal([status, body.message], [500, "The transaction was rolled back, since a statement had failed"]);
    assert.equal([await saved(), await published(), logged], [[], [], []]);
  } finally {
    await system.closeAsync();
  }
});

test.run();
