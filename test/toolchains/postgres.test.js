// Runs the text of the manual's recipes on the real libraries, against a PostgreSQL cluster of its own.

import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync, readdirSync, rmSync } from "node:fs";
import { Agent, request } from "node:http";
import { createRequire } from "node:module";
import { connect } from "node:net";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { DATABASE_PAGES, blocksOf } from "../support/pages.js";
import { root, writeFiles } from "../support/scratch.js";
import { environment, home, npm, tarball } from "./support/installs.js";
import { freePort, startCluster } from "./support/postgres.js";
import { tsconfig } from "./support/projects.js";

const test = suite("the recipes, on PostgreSQL");

const DEPENDENCIES = {
  "@hono/node-server": "2.1.13",
  "@types/express": "5.0.6",
  "@types/node": "20.19.43",
  "@types/pg": "8.23.1",
  "drizzle-orm": "0.45.4",
  express: "5.3.0",
  fastify: "5.12.10",
  hono: "4.13.27",
  kysely: "0.28.21",
  pg: "8.23.1",
  pino: "10.4.0",
  typescript: "7.1.2",
};

const PATIENCE_MS = 45_000;
const POOL_SIZE = 10;

const folder = join(home, "postgres");
const pixie = join(folder, "node_modules/pixie-ts/dist/cli.js");
const fixtures = join(root, "test/toolchains/postgres");
const blocks = DATABASE_PAGES.flatMap(blocksOf);
const range = (length) => Array.from({ length }, (_, n) => n);

/** Without the variables by which `pg` could be sent elsewhere. Express prints no errors under this NODE_ENV. */
const env = {
  ...Object.fromEntries(Object.entries(environment).filter(([name]) => !name.startsWith("PG"))),
  NODE_ENV: "test",
};

/** Runs Node, which must succeed with no warning, and gives its standard output. */
function run(args, variables) {
  const options = { cwd: folder, env: { ...env, ...variables }, encoding: "utf8", timeout: PATIENCE_MS };
  const { status, stdout, stderr } = spawnSync(process.execPath, args, options);
  assert.is(status, 0, stdout + stderr);
  assert.is(stderr, "");
  return stdout;
}

const parseLog = (output) => output.split("\n").flatMap((line) => (line.startsWith("{") ? JSON.parse(line) : []));

async function until(what, isSo) {
  for (const deadline = Date.now() + PATIENCE_MS; !(await isSo()); await setTimeout(5))
    if (Date.now() > deadline) throw new Error(`Gave up waiting until ${what}.`);
}

function buildRecipes() {
  for (const stale of ["node_modules/pixie-ts", "src", "out"])
    rmSync(join(folder, stale), { recursive: true, force: true });
  const files = [
    ...blocks.filter(({ title }) => title).map(({ title, text }) => [title, text]),
    ...readdirSync(fixtures).map((name) => [name, readFileSync(join(fixtures, name))]),
  ];
  writeFiles(folder, {
    ...Object.fromEntries(files.map(([name, text]) => [name.endsWith(".ts") ? `src/${name}` : name, text])),
    "package.json": { name: "app", type: "module", dependencies: DEPENDENCIES },
    "tsconfig.json": tsconfig({ lib: ["es2023", "esnext.disposable"], types: ["node"] }),
    "trouble.properties": "trouble = new://Trouble\nwitness = new://Witness",
    "office.properties": "office = new://Office",
    "desk.properties": "desk = new://Desk",
  });
  npm(folder, "install", "--prefer-offline", "--legacy-peer-deps", tarball());
  run([pixie, "build"]);
}

let cluster;
let databases = 0;
/** What the current test has opened. */
const cleanUps = [];

let prepared;
/** This is no `before` hook, since uvu does not show what one of those throws. */
function prepare() {
  return (prepared ??= startCluster().then((started) => {
    cluster = started;
    buildRecipes();
  }));
}

test.after.each(async () => {
  while (cleanUps.length) await cleanUps.pop()();
});
test.after(() => cluster?.stop());

async function connectTo(name) {
  const { Client } = createRequire(join(folder, "package.json"))("pg");
  const client = new Client({ connectionString: cluster.urlOf(name), ssl: false });
  await client.connect();
  cleanUps.push(() => client.end());
  return client;
}

/** A new database with the recipes' schema. */
async function createDatabase() {
  await prepare();
  const name = `recipe_${++databases}`;
  await (await connectTo("postgres")).query(`create database ${name}`);
  const client = await connectTo(name);
  for (const file of ["schema.sql", "faults.sql"]) await client.query(readFileSync(join(folder, file), "utf8"));

  const column = async (text, values) => (await client.query({ text, values, rowMode: "array" })).rows.flat().sort();
  const sessions = "select pid from pg_stat_activity where datname = $1 and backend_type = 'client backend'";
  const connections = () => column(`${sessions} and pid <> pg_backend_pid()`, [name]);
  return {
    url: cluster.urlOf(name),
    connections,
    notes: () => column("select author || ' ' || text from notes"),
    outbox: () => column("select (payload ->> 'author') || ' ' || (payload ->> 'text') from outbox"),
    async cut(pid) {
      await client.query("select pg_terminate_backend($1)", [pid]);
      await until("the connection is cut", async () => !(await connections()).includes(pid));
    },
  };
}

/** A server of the recipes, started by the page's own command, with the classes of `postgres/trouble.ts` added. */
class Server {
  agent = new Agent({ keepAlive: true });
  arrivals = 0;
  /** The requests that wait to be let on, in the order that they were held. */
  held = [];
  stdout = "";
  stderr = "";

  static async start(framework, database) {
    const server = new Server(framework, database, await freePort());
    await server.until("it has loaded", () => server.isLoaded);
    return server;
  }

  constructor(framework, database, port) {
    const command = blocks.find(({ language }) => language === "sh").text;
    const [, , ...args] = command.trim().replace("express.js", `${framework}.js`).split(" ");
    this.port = port;
    this.child = spawn(process.execPath, [pixie, ...args, "trouble.properties", "--classes", "out/trouble.js"], {
      cwd: folder,
      env: { ...env, DATABASE_URL: database.url, HOST: "127.0.0.1", PORT: port },
      stdio: ["ignore", "pipe", "pipe", "ipc"],
    });
    for (const stream of ["stdout", "stderr"]) this.child[stream].on("data", (chunk) => (this[stream] += chunk));
    this.child.on("message", (message) => {
      if (message.kind === "loaded") this.isLoaded = true;
      if (message.kind === "arrived") this.arrivals++;
      if (message.kind === "held") this.held.push(message);
    });
    const closed = once(this.child, "close").then(([status, signal]) => (this.exit = signal ?? status));
    cleanUps.push(async () => {
      this.agent.destroy();
      this.child.kill("SIGKILL");
      await closed;
    });
  }

  until(what, isSo) {
    return until(what, async () => {
      if (await isSo()) return true;
      if (this.exit !== undefined) throw new Error(`It ended with ${this.exit} before ${what}:\n${this.stderr}`);
    });
  }

  /** `answer` is a status, or "none" if the connection closes without one. */
  post(text, token) {
    const headers = token ? { authorization: token } : {};
    const options = { method: "POST", agent: this.agent, headers, signal: AbortSignal.timeout(PATIENCE_MS) };
    const sent = request(`http://127.0.0.1:${this.port}/notes/${text}`, options).end();
    const answer = new Promise((resolve) => {
      sent.on("response", (response) => resolve(response.resume().statusCode));
      sent.on("error", () => resolve("none"));
    });
    // The server closes its half when it sees ours closed, so once this resolves it knows of the hang-up.
    const hangUp = () => (sent.socket.end(), answer);
    return { answer, hangUp };
  }

  async nextHeld() {
    await this.until("a request is held", () => this.held.length);
    return this.held.shift();
  }

  letOn(text) {
    this.child.send(text, () => {});
  }

  /** Sends SIGTERM, and waits until the port refuses connections. */
  async terminate() {
    this.child.kill("SIGTERM");
    await until("it stops listening", async () => {
      const probe = connect(this.port, "127.0.0.1");
      const isRefused = await once(probe, "connect").then(
        () => false,
        () => true,
      );
      probe.destroy();
      return isRefused;
    });
  }

  async assertCleanExit(database) {
    await until("it exits", () => this.exit !== undefined);
    assert.equal({ exit: this.exit, stderr: this.stderr }, { exit: 0, stderr: "" });
    assert.equal(parseLog(this.stdout).find(({ pool }) => pool).pool, { ended: true, clients: 0 });
    await until("no connection is left", async () => (await database.connections()).length === 0);
  }
}

test("each block of TypeScript on the pages is a file of its own, so all are compiled", () => {
  const titles = blocks.filter(({ language }) => language === "ts").map(({ title }) => title);
  const names = ["app", "database", "draining", "drizzle", "express", "fastify", "hono", "kysely", "outbox"];
  assert.equal(
    titles.sort(),
    [...names, "tenants", "worker"].map((name) => `${name}.ts`),
  );
});

/** What the client gets, by the first word of its note. `Trouble` causes some of these, and the test the others. */
const ANSWERS = {
  saved: 201,
  throws: 500,
  swallows: 500,
  unauthorized: 401,
  hangsUp: "none",
  cutBetweenStatements: 500,
  cutInStatement: 500,
  cutInCommit: 500,
};
const FATES = [...Object.keys(ANSWERS), "saved", "saved"];
const REQUESTS = 300;

for (const framework of ["express", "fastify", "hono"]) {
  test(`${framework}: of ${REQUESTS} requests at once, with faults and a SIGTERM, just those with a 201 are saved`, async () => {
    const database = await createDatabase();
    const server = await Server.start(framework, database);
    const requests = range(REQUESTS).map((n) => {
      const fate = FATES[n % FATES.length];
      const text = `${fate}-${n}`;
      return { fate, text, author: `user-${n}`, ...server.post(text, fate === "unauthorized" ? "x" : `token-${n}`) };
    });
    await server.until("all have arrived", () => server.arrivals === REQUESTS);

    const admitted = requests.filter(({ fate }) => fate !== "unauthorized");
    for (const turn of range(admitted.length)) {
      if (turn === Math.floor(admitted.length / 2)) await server.terminate();
      const { text, pid } = await server.nextHeld();
      const { fate, hangUp } = requests.find((request) => request.text === text);
      if (fate === "hangsUp") await hangUp();
      if (fate === "cutBetweenStatements") await database.cut(pid);
      server.letOn(text);
    }

    assert.equal(
      await Promise.all(requests.map(async ({ text, answer }) => `${text} ${await answer}`)),
      requests.map(({ text, fate }) => `${text} ${ANSWERS[fate]}`),
    );
    await server.assertCleanExit(database);
    const saved = requests.filter(({ fate }) => fate === "saved").map(({ author, text }) => `${author} ${text}`);
    assert.equal(await database.notes(), saved.sort());
    assert.equal(await database.outbox(), saved);

    const lines = parseLog(server.stdout).filter(({ msg }) => msg === "Adding a note");
    assert.equal(lines.map(({ author }) => author).sort(), admitted.map(({ author }) => author).sort());
    assert.is(new Set(lines.map(({ requestId }) => requestId)).size, admitted.length);
  });

  test(`${framework}: it outlives the loss of an idle connection, and a request with no token gets a 401`, async () => {
    const database = await createDatabase();
    const server = await Server.start(framework, database);
    assert.is(await server.post("anonymous").answer, 401);
    const [idle] = await database.connections();
    await database.cut(idle);
    await server.until("it logs the loss", () => server.stdout.includes("Lost a connection"));

    const { answer } = server.post("saved", "token-1");
    server.letOn((await server.nextHeld()).text);
    assert.is(await answer, 201);
    await server.terminate();
    await server.assertCleanExit(database);
    assert.equal(await database.notes(), ["user-1 saved"]);
  });

  test(`${framework}: the close rolls back a request whose client has gone and whose handler is stuck`, async () => {
    const database = await createDatabase();
    const server = await Server.start(framework, database);
    const { hangUp } = server.post("saved", "token-1");
    await server.nextHeld();
    await hangUp();
    await server.terminate();
    await server.assertCleanExit(database);
    assert.equal([await database.notes(), await database.outbox()], [[], []]);
  });

  test(`${framework}: nothing is saved if all clients have gone at the close, and some wait for the pool`, async () => {
    const database = await createDatabase();
    const server = await Server.start(framework, database);
    const requests = range(POOL_SIZE + 5).map((n) => server.post(`saved-${n}`, `token-${n}`));
    await server.until("all have arrived", () => server.arrivals === requests.length);
    await server.until("the pool is used up", () => server.held.length === POOL_SIZE);
    await Promise.all(requests.map(({ hangUp }) => hangUp()));
    await server.terminate();
    await server.assertCleanExit(database);
    assert.equal([await database.notes(), await database.outbox()], [[], []]);
  });
}

test("the worker finishes its jobs at the close, and a note that the outbox refuses is not saved", async () => {
  const database = await createDatabase();
  const log = parseLog(run(["out/jobs.js"], { DATABASE_URL: database.url }));
  assert.equal(await database.notes(), ["ann first", "ann last"]);
  assert.equal(await database.outbox(), ["ann first", "ann last"]);
  assert.equal(
    log.map(({ requestId, msg, err }) => `${requestId}: ${err?.constraint ?? msg}`),
    [
      "job-first: Adding a note",
      "job-unpublishable: Adding a note",
      "job-unpublishable: outbox_payload_check",
      "job-last: Adding a note",
    ],
  );
});

test("each tenant's notes go to its own database, and its pool lasts until the System closes", async () => {
  const tenants = { north: await createDatabase(), south: await createDatabase() };
  run(["out/tenancy.js"], { NORTH_URL: tenants.north.url, SOUTH_URL: tenants.south.url });
  for (const [tenant, database] of Object.entries(tenants)) {
    const saved = range(25).map((n) => `ann ${tenant}-${n}`);
    assert.equal(await database.notes(), saved.sort());
    assert.equal(await database.outbox(), saved);
  }
});

for (const library of ["kysely", "drizzle"]) {
  test(`${library}: the scope writes in the callback's transaction, and only an edit that resolves is saved`, async () => {
    const database = await createDatabase();
    run(["out/edits.js", library], { DATABASE_URL: database.url });
    const saved = range(20).map((n) => `ann saved-${n}`);
    assert.equal(await database.notes(), saved.sort());
  });
}

test("a strict check refuses a singleton that would write outside the callback's transaction", async () => {
  await prepare();
  const classes = ["app", "kysely", "escape"].flatMap((name) => ["--classes", `out/${name}.js`]);
  const args = [pixie, "check", "builder.properties", "office.properties", ...classes, "--placeholders", "--strict"];
  const options = { cwd: folder, env: { ...env, DATABASE_URL: cluster.urlOf("postgres") }, encoding: "utf8" };
  const { status, stdout, stderr } = spawnSync(process.execPath, args, options);
  assert.is(status, 1);
  assert.match(stdout + stderr, /SCOPE_MISMATCH.*Audit/);
});

test.run();
