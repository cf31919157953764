import { test } from "uvu";
import * as assert from "uvu/assert";
import { manifest, pixie, start } from "./command.js";

test("--help lists the commands, and --version is the package's", () => {
  const help = pixie("--help");
  assert.is(help.status, 0);
  for (const command of ["run", "check", "describe", "graph"]) assert.match(help.stdout, `\n  ${command} `);
  assert.equal(pixie("--version"), { status: 0, stdout: `${manifest.version}\n`, stderr: "" });
});

test("bad usage exits with 2, and says why on stderr", () => {
  for (const [line, pattern] of [
    ["", /Usage/],
    ["chekc", /Did you mean check/],
    ["check", /name a source/],
    ["run a.env --json", /unknown option/],
    ["graph a.env --format png", /tree, mermaid, dot, json/],
    [["check", "a.env", "--env-prefix", ""], /empty/],
  ]) {
    const { status, stdout, stderr } = pixie(line);
    assert.equal([status, stdout], [2, ""]);
    assert.match(stderr, pattern);
  }
});

test("a user's mistake exits with 1, and has no stack trace", () => {
  const files = {
    "a.env": "A=new://./broken.js",
    "broken.js": "export class {",
    "odd.js": "export const converters = 1",
  };
  for (const [line, pattern] of [
    ["run missing.properties", /^missing.properties: error SOURCE_UNREADABLE/],
    ["describe a.env", /^a.env:1: error MODULE_FAILED/],
    ["graph a.env --classes ./gone.js", /^--classes: error MISSING_COMPONENT_CLASS/],
    ["run a.env --classes odd.js", /not a list of converters/],
  ]) {
    const { status, stderr } = pixie(line, files);
    assert.is(status, 1);
    assert.match(stderr, pattern);
    assert.not.match(stderr, /^\s+at /m);
  }
});

test("there is colour only on a terminal, and not under NO_COLOR", () => {
  const files = { "terminal.cjs": "process.stdout.isTTY = true;" };
  const terminal = ["--require", "./terminal.cjs"];
  const env = { NO_COLOR: "", TERM: "xterm", CI: "true" };
  const isColoured = (options) => pixie("check missing.env", files, options).stdout.includes("\x1b[");
  assert.ok(isColoured({ env, nodeArgs: terminal }));
  assert.not.ok(isColoured({ env }));
  assert.not.ok(isColoured({ env: { ...env, NO_COLOR: "1" }, nodeArgs: terminal }));
});

test("--classes may be repeated, and supplies converters", () => {
  const files = { "a.properties": "fake = new://Fake\ntill = new://Till\ntill.float = $12" };
  const result = pixie("run a.properties --classes ../out/app.js --classes ../out/money.js", files);
  assert.equal(result, { status: 0, stdout: "1200\n", stderr: "" });
});

test("--env-prefix needs no other source", () => {
  const env = { APP_OLD: "new://Old", APP_OLD_PORT: "80" };
  const { stdout } = pixie("check --env-prefix APP_ --classes ../out/legacy.cjs", {}, { env });
  assert.is(stdout, "No errors in 1 component.\n");
});

test("a reader that leaves early causes no error", async () => {
  const { child, ended } = start("graph a.properties", { "a.properties": "a = new://../out/app.js" });
  child.stdout.destroy();
  const { status, stderr } = await ended;
  assert.equal([status, stderr], [0, ""]);
});

test.run();
