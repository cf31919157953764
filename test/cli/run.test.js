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
  child.kill("SIGTERM");
  const { status, signal, stdout } = await ended;
  assert.not.match(stdout, "close db");
  return signal ?? status;
}

test("a second signal ends the process at once, even if closing blocks the thread", async () => {
  for (const does of ["hang", "spin"]) assert.is(await signalTwice(RUN, steps(does, "serve")), "SIGTERM");
});

test("a second signal ends the process even if the application listens for it", async () => {
  const files = { ...steps("hang", "serve"), "listens.js": 'process.on("SIGTERM", () => {});' };
  assert.is(await signalTwice(`${RUN} --classes listens.js`, files), 143);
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
