import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { context } from "esbuild";
import { median } from "../harness/median.js";
import { now } from "./timing.js";

const [role, services] = process.argv.slice(2);
const EDITED = "src/service250.ts";
const BUNDLE = "out/main.js";

function setWeight(weight) {
  writeFileSync(EDITED, readFileSync(EDITED, "utf8").replace(/@Default\("\d+"\)/, `@Default("${weight}")`));
}

/** Without the plugin the bundle cannot run, but it still holds the decorator. */
function checkBundle(weight) {
  if (role !== "ours") return assert.ok(readFileSync(BUNDLE, "utf8").includes(`Default("${weight}")`));
  assert.equal(Number(execFileSync(process.execPath, [BUNDLE], { encoding: "utf8" })), Number(services) - 1 + weight);
}

setWeight(1);
const start = now();
const bundler = await context({
  entryPoints: ["src/main.ts"],
  outfile: BUNDLE,
  bundle: true,
  format: "esm",
  platform: "node",
  plugins: role === "ours" ? [createRequire(resolve("package.json"))("pixie-ts/esbuild").default()] : [],
});
await bundler.rebuild();
const cold = now() - start;
checkBundle(1);

// This is the call that esbuild's watcher makes, without the wait for its next poll of the files.
const edits = [];
for (const weight of [2, 3, 4]) {
  setWeight(weight);
  const start = now();
  await bundler.rebuild();
  edits.push(now() - start);
  checkBundle(weight);
}
await bundler.dispose();
console.log(JSON.stringify({ cold, edit: median(edits) }));
