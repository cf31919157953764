// Runs test files side by side: node test/run.js [--toolchains] [part of a path]...
// Each worker takes one file after another, so that it loads the compiler and parses the libraries once.

import { fork } from "node:child_process";
import { closeSync, openSync, readFileSync, readdirSync, truncateSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join, sep } from "node:path";
import { parseArgs, stripVTControlCharacters } from "node:util";
import { emptyFolder, root } from "./support/scratch.js";

/** These start first, in this order, so that no worker is left with a long file at the end. */
const SLOWEST = [
  ...["cli/init", "shop", "wire/equivalence", "cli/typescript", "shop-requests", "wire/command", "docs", "cli/run"],
  ...["native", "templates", "hosts", "postgres", "watch", "package", "register", "build"].map(
    (name) => `toolchains/${name}`,
  ),
];

const { values, positionals: parts } = parseArgs({
  options: { toolchains: { type: "boolean", default: false } },
  allowPositionals: true,
});

const rankOf = (file) => [...SLOWEST.map((name) => `test/${name}.test.js`), file].indexOf(file);
const queue = readdirSync(join(root, "test"), { recursive: true })
  .map((name) => `test/${name.replaceAll(sep, "/")}`)
  .filter((file) => file.endsWith(".test.js") && file.startsWith("test/toolchains/") === values.toolchains)
  .filter((file) => !parts.length || parts.some((part) => file.includes(part)))
  .sort((a, b) => rankOf(a) - rankOf(b) || a.localeCompare(b));

for (const part of parts) {
  if (queue.some((file) => file.includes(part))) continue;
  console.error(`No test file matches "${part}".`);
  process.exit(1);
}

// Node has a compile cache from version 22. The workers keep what they share in PIXIE_TEST_RUN.
const env = { NODE_COMPILE_CACHE: emptyFolder(), ...process.env, PIXIE_TEST_RUN: emptyFolder() };
// Reading certificates doubles the time that Node takes to start, and only the toolchains' installs use TLS.
if (!values.toolchains) delete env.NODE_EXTRA_CA_CERTS;

const totals = { passed: 0, failed: 0, skipped: 0 };
const failures = [];

/** What uvu prints at the end of a file. Only the sum of these is shown, and `.ci/run` reads that. */
const SUMMARY = /\n {2}Total: +(\d+)\n {2}Passed: +(\d+)\n {2}Skipped: +(\d+)\n {2}Duration: .*\n\n/g;

/** Prints all that a file wrote, and counts its tests. One that does not finish counts as a failure. */
function report(file, output, seconds, crash) {
  const [total = 0, passed = 0, skipped = 0] = [...output.matchAll(SUMMARY)].at(-1)?.slice(1).map(Number) ?? [];
  // uvu's own status is 0 after a `before` hook has thrown, so the counts decide.
  const problem = crash ?? (total + skipped ? total > passed && `${total - passed} failed` : "no test ran");
  totals.passed += passed;
  totals.skipped += skipped;
  totals.failed += total - passed || (problem ? 1 : 0);
  if (problem) failures.push(`${file}: ${problem}`);
  console.log(`${file} (${seconds.toFixed(1)} s)\n${output.replace(SUMMARY, "")}`);
}

/** Runs files until none is left, or until the worker dies. */
async function runWorker() {
  // One file for both streams keeps their order.
  const log = join(emptyFolder(), "log");
  const descriptor = openSync(log, "a");
  const worker = fork(join(root, "test/support/worker.js"), {
    // Two runs of tspc can read each other's half-written cache.
    env: { ...env, TSP_CACHE_DIR: emptyFolder() },
    stdio: ["ignore", descriptor, descriptor, "ipc"],
  });
  closeSync(descriptor);
  const ended = new Promise((resolve) => worker.on("exit", (status, signal) => resolve(signal ?? status)));
  const crashed = ended.then((how) => `its process ended early, with ${how}`);
  const takeOutput = () => {
    const output = stripVTControlCharacters(readFileSync(log, "utf8"));
    truncateSync(log);
    return output;
  };

  for (let file; (file = queue.shift());) {
    const started = performance.now();
    const finished = new Promise((resolve) => worker.once("message", () => resolve()));
    worker.send(join(root, file), () => {});
    const crash = await Promise.race([finished, crashed]);
    report(file, takeOutput(), (performance.now() - started) / 1000, crash);
    if (crash) return;
  }
  worker.send("", () => {});
  const how = await ended;
  if (how !== 0) report("after the last file", takeOutput(), 0, `a worker ended with ${how}`);
}

// The toolchains often wait, for an install or a watcher. Beyond a few workers, the slowest file sets the time.
const jobs = Number(process.env.PIXIE_TEST_JOBS) || Math.min(availableParallelism() + (values.toolchains ? 1 : 0), 6);
await Promise.all(
  Array.from({ length: jobs }, async () => {
    while (queue.length) await runWorker();
  }),
);

for (const failure of failures) console.log(`FAIL ${failure}`);
const { passed, failed, skipped } = totals;
console.log(`\n  Total:     ${passed + failed}\n  Passed:    ${passed}\n  Skipped:   ${skipped}\n`);
process.exitCode = failures.length ? 1 : 0;
