import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { pixie, start } from "./command.js";

const RUN = "run a.json --classes ../out/lifecycle.js";

/** `web` needs `db`, and is declared before it. */
const steps = (web, db = "") => ({
  "a.json": {
    web: { "": "new://Step", does: web, after: "@db", password: "s3cr3t" },
    db: { "": "new://Step", does: db, after: "" },
  },
});

test("run closes when there is no more work", () => {
  const stdout = "open db\nopen web\nworked\nclose web\nclose db\n";
  assert.equal(pixie(RUN, steps("work")), { status: 0, stdout, stderr: "" });
});

for (const signal of ["SIGTERM", "SIGINT"]) {
  test(`${signal} closes the components, dependents first`, async () => {
    const { child, printed, ended } = start(RUN, steps("serve"));
    await printed("open web");
    child.kill(signal);
    assert.equal(await ended, {
      status: 0,
      signal: null,
      stdout: "open db\nopen web\nclose web\nclose db\n",
      stderr: "",
    });
  });
}

async function signalTwice(line, files) {
  const { child, printed, ended } = start(line, files);
  await printed("open web");
  child.kill("SIGTERM");
  await printed("close web");
  // Those of the first half second are ignored.
  const again = setInterval(() => child.kill("SIGTERM"), 100);
  const { status, signal, stdout } = await ended.finally(() => clearInterval(again));
  assert.not.match(stdout, "close db");
  return signal ?? status;
}

test("a second signal ends the process at once, even if closing has by then blocked the thread", async () => {
  for (const does of ["hang", "spin"]) assert.is(await signalTwice(RUN, steps(does, "serve")), "SIGTERM");
});

test("a disposer that keeps the thread busy for longer than half a second is waited for", async () => {
  const { child, printed, ended } = start(RUN, steps("toil", "serve"));
  await printed("open web");
  child.kill("SIGTERM");
  assert.equal(await ended, {
    status: 0,
    signal: null,
    stdout: "open db\nopen web\nclose web\nclose db\n",
    stderr: "",
  });
});

test("a second signal ends the process even if the application listens for it", async () => {
  const files = { ...steps("hang", "serve"), "listens.js": 'process.on("SIGTERM", () => {});' };
  assert.is(await signalTwice(`${RUN} --classes listens.js`, files), 143);
});

test("a signal that comes twice at once closes the components all the same", async () => {
  // The copy is sent from within, so that a busy machine cannot make it late.
  const { child, printed, ended } = start(`${RUN} --classes repeats.js`, {
    ...steps("linger", "serve"),
    "repeats.js": `process.once("SIGINT", () => setImmediate(() => {
      process.kill(process.pid, "SIGINT");
      setTimeout(() => console.log("repeated"), 50);
    }));`,
  });
  await printed("open web");
  child.kill("SIGINT");
  await printed("repeated");
  child.stdin.end();
  const { status, stdout } = await ended;
  assert.equal([status, stdout.endsWith("close db\n")], [0, true]);
});

const hasGroups = process.platform !== "win32";

(hasGroups ? test : test.skip)(
  "a Ctrl-C to a group whose leader passes it on, as npm does, closes the components",
  async () => {
    const relay = `const child = require("node:child_process").spawn(process.argv[1], process.argv.slice(2), { stdio: "inherit" });
    process.on("SIGINT", () => child.kill("SIGINT"));
    child.on("exit", (status) => process.exit(status ?? 99));`;
    const options = { launcher: [process.execPath, "-e", relay], detached: true };
    const { child, printed, ended } = start(RUN, steps("linger", "serve"), options);
    await printed("open web");
    process.kill(-child.pid, "SIGINT");
    await printed("close web");
    setTimeout(() => child.stdin.end(), 100);
    const { status, stdout } = await ended;
    assert.equal([status, stdout.endsWith("close db\n")], [0, true]);
  },
);

const AS_INIT = ["unshare", "--map-root-user", "--pid", "--fork", "--kill-child"];
const canBeInit = spawnSync(AS_INIT[0], [...AS_INIT.slice(1), "true"]).status === 0;

(canBeInit ? test : test.skip)("as process 1, a SIGTERM during the imports ends it", async () => {
  const waits = 'console.log("importing as " + process.pid); setInterval(() => {}, 1000); await new Promise(() => {});';
  const { child, printed, ended } = start(
    `${RUN} --classes waits.mjs`,
    { ...steps(""), "waits.mjs": waits },
    { launcher: AS_INIT },
  );
  await printed("importing as 1\n");
  process.kill(Number(readFileSync(`/proc/${child.pid}/task/${child.pid}/children`, "utf8")), "SIGTERM");
  assert.is((await ended).status, 143);
});

test("an observer of PixieLoad that fails closes the System and exits with 1, unless that is observed", () => {
  const { status, stdout, stderr } = pixie(RUN, steps("fail", "serve"));
  assert.equal([status, stdout], [1, "open db\nopen web\nclose web\nclose db\n"]);
  assert.match(stderr, "cannot start");
  const observed = pixie(`${RUN} b.json`, { ...steps("fail"), "b.json": { r: "new://Rescuer" } });
  assert.equal([observed.status, observed.stderr, observed.stdout.includes("rescued")], [0, "", true]);
});

test("a signal during the load closes what the load opens", async () => {
  const { child, printed, ended } = start(`${RUN} --classes listens.js`, {
    "a.json": { slow: "new://Slow", step: { "": "new://Step", does: "serve" } },
    "listens.js": 'process.on("SIGTERM", () => console.log("signalled"));',
  });
  await printed("open step");
  child.kill("SIGTERM");
  await printed("signalled");
  child.stdin.end();
  const { status, stdout } = await ended;
  assert.is(status, 0);
  assert.match(stdout, /signalled\nloaded\nclose slow\nclose step\n$/);
});

test("a constructor that throws is reported at its declaration, without the secret that it quotes", () => {
  const { status, stdout, stderr } = pixie(RUN, steps("refuse", "serve"));
  assert.equal([status, stdout], [1, "open db\nopen web\nclose db\n"]);
  const [head, , where] = stderr.split("\n");
  assert.is(head, "a.json:3: error COMPONENT_FAILED: web: login with (hidden) refused; caused by: (hidden)");
  assert.match(where, /lifecycle.js:\d+/);
  assert.not.match(stderr, /s3cr3t|^\s+at /m);
});

test("an observer that throws is logged, without the secret that it quotes", () => {
  const { stderr } = pixie(RUN, steps("blab"));
  assert.match(stderr, "lost (hidden)");
  assert.not.match(stderr, "s3cr3t");
});

test("a failure to close exits with 1, after the rest is closed", () => {
  const { status, stdout, stderr } = pixie(RUN, steps("break"));
  assert.is(status, 1);
  assert.match(stdout, "close db");
  assert.match(stderr, "cannot close");
});

test("a load or a close that can never finish is an error", () => {
  for (const [files, what] of [
    [{ "a.json": { slow: "new://Slow", forever: true } }, "the load"],
    [steps("hang"), "closing"],
  ]) {
    const { status, stderr } = pixie(RUN, files);
    assert.is(status, 1);
    assert.match(stderr, `STALLED: ${what} waits`);
  }
});

test("a warning is printed once, and does not stop the run", () => {
  const { status, stderr } = pixie(`${RUN} b.env --classes ../out/app.js`, {
    ...steps("", ""),
    "b.env": "WEB=new://Fake",
  });
  assert.equal([status, stderr.match(/web\.does/g).length], [0, 1]);
});

test.run();
