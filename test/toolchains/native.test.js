import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { root } from "../support/scratch.js";
import { environment, tarball } from "./support/installs.js";

const test = suite("TypeScript 7");
const hooks = new URL("support/native-hooks.js", import.meta.url).href;
const registration = `import { register } from "node:module"; register(${JSON.stringify(hooks)});`;

function runOnNative(folder, pattern) {
  const uvu = [join(root, "node_modules/uvu/bin.js"), folder, pattern];
  const args = ["--import", `data:text/javascript,${encodeURIComponent(registration)}`, ...uvu];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    cwd: root,
    env: environment,
    maxBuffer: 2 ** 28,
  });
  // Marked, so that its totals are not counted as those of this suite.
  assert.is(status, 0, `${stdout}${stderr}`.replace(/^/gm, "| "));
  assert.match(String(stdout), /Passed: +[1-9]/);
}

// These tests use the checkout's own build, which npm 10 makes anew while it packs, so that has to be over.
test.before(() => tarball());

test("the programs of the main suite get the descriptors that they get on 6, and pass", () => {
  runOnNative("test/programs", "\\.test\\.js$");
});

test("its mistakes get the diagnostics that they get on 6", () => {
  runOnNative("test/transformer", "^diagnostics\\.test\\.js$");
});

test.run();
