import { test } from "uvu";
import * as assert from "uvu/assert";
import { pixie } from "./command.js";

const APP = "--classes ../out/app.js";
const faulty = {
  "a.properties": "stripe = new://Stripe\n[cart]\nstripe.retries = 1,5\ncart = new://Cart\nstripe.retrys = 2",
  "b.json": '{"v": {"": "new://Values", "text": "a", "count": "many"}}',
};
const checkFaulty = (flags = "") =>
  pixie(`check a.properties b.json ${APP} --env-prefix APP_ ${flags}`, faulty, {
    env: { APP_V_ON: "perhaps", APP_X: "" },
  });

test("check reports every problem in the order of the sources, with its line and a remedy", () => {
  const { status, stdout, stderr } = checkFaulty();
  assert.equal([status, stderr], [1, ""]);
  const blocks = stdout.split("\n\n").map((block) => block.split("\n"));
  assert.is(blocks.pop()[0], "6 errors, 1 warning.");
  assert.equal(
    blocks.map(([head, excerpt]) => [/^.*?[A-Z]{2}(?=: [a-z])(?<=(error|warning) \w+)/.exec(head)[0], excerpt]),
    [
      ["a.properties:1: error MISSING_REQUIRED_PARAM", "  1 | stripe = new://Stripe"],
      ["a.properties:2: error INVALID_PROPERTIES", "  2 | [cart]"],
      ["a.properties:3: error INVALID_PARAM_VALUE", "  3 | stripe.retries = 1,5"],
      ["a.properties:5: error UNKNOWN_PROPERTY", "  5 | stripe.retrys = (hidden)"],
      ["b.json:1: error INVALID_PARAM_VALUE", '  1 | "count": "many"'],
      ["APP_V_ON: error INVALID_PARAM_VALUE", "    | APP_V_ON=perhaps"],
      ["APP_X: warning UNKNOWN_PROPERTY", "    | APP_X="],
    ],
  );
  assert.ok(blocks.every((block) => block.length === 3));
  assert.match(blocks[3][2], /^ {2}Did you mean "retries"\?/);
});

test("check --json gives the same problems as data", () => {
  const { status, stdout } = checkFaulty("--json");
  const { ok, problems } = JSON.parse(stdout);
  assert.equal([status, ok, problems.length], [1, false, 7]);
  const { message, remedy, ...rest } = problems[2];
  assert.equal(rest, {
    severity: "error",
    code: "INVALID_PARAM_VALUE",
    origin: "a.properties:3",
    file: "a.properties",
    line: 3,
    excerpt: "stripe.retries = 1,5",
    component: "stripe",
    property: "stripe.retries",
  });
  assert.is(message, 'stripe.retries: "1,5" cannot be converted to Int');
  assert.match(remedy, /^Use a point/);
});

test("warnings alone exit with 0", () => {
  const { status, stdout } = pixie(`check a.env ${APP}`, { "a.env": "F=new://Fake\nF=new://Fake" });
  assert.is(status, 0);
  assert.match(stdout, /^a.env:2: warning DUPLICATE_PROPERTY[^]*\nNo errors in 1 component, 1 warning.\n$/);
});

test("check, describe and graph run no constructor or factory", () => {
  const files = { "a.properties": "step = new://Step\nslow = new://Slow" };
  const run = (command) => pixie(`${command} a.properties --classes ../out/lifecycle.js`, files);
  assert.match(run("run").stdout, "open step\nopening\n");
  for (const command of ["check", "describe", "graph"]) {
    const { status, stdout, stderr } = run(command);
    assert.equal([status, stderr], [0, ""]);
    assert.not.match(stdout, "open");
  }
});

test("a module that prints and sets a timer neither spoils the JSON nor keeps the command up", () => {
  const { status, stdout, stderr } = pixie("check a.env --json", {
    "a.env": "A=new://./noisy.js",
    "noisy.js": 'console.log("hello"); setInterval(() => {}, 1000); export default class {}',
  });
  assert.equal([status, JSON.parse(stdout), stderr], [0, { ok: true, problems: [] }, "hello\n"]);
});

test("a secret's value appears in no output", () => {
  const files = {
    "a.properties": [
      "v = new://Vault",
      "v.password = s3cr3t",
      "v.password = \\\n  s3cr3t",
      "v.pasword = s3cr3t",
      "v.url = db://me:s3cr3t@host",
      "x = new://ftp://me:s3cr3t@host/x.js",
      "w = new://Values",
      "w.limits = a=1\\ntoken=s3cr3t",
    ].join("\n"),
    "b.json": '{"w.count": "many", "v.token": "s3cr3t", "u": "new://Vault"}',
    "mount/v.dsn": "s3cr3t",
    "mount/w.text": "s3cr3t",
    "mount/w.processors": "@s3cr3t",
  };
  const env = { APP_U_PASSWORD: "s3cr3t", APP_UNKNOWN: "s3cr3t" };
  for (const command of ["check", "check --json", "describe", "describe --json", "graph --format json", "run"]) {
    const line = `${command} a.properties b.json mount ${APP} --env-prefix APP_`;
    const { status, stdout, stderr } = pixie(line, files, { env });
    assert.is(status, 1);
    assert.match(stdout + stderr, "v.password = (hidden)");
    assert.not.match(stdout + stderr, /s3cr3t|fallback-secret/);
  }
});

test("control characters of a file do not reach the terminal", () => {
  const { stdout } = pixie("check a.properties", { "a.properties": "a\x1b[2J\\nb = 1" });
  assert.match(stdout.split("\n")[0], "a\\u001b[2J\\nb");
  assert.not.match(stdout, "\x1b");
});

test.run();
