// Runs random programs under a System and under their wirings, and compares what they do.
// WIRE_SEED and WIRE_PROGRAMS search further.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { System, typeOf } from "pixie-ts";
import * as assert from "uvu/assert";
import { compile } from "../support/compile.js";
import { load, runWire } from "./project.js";

/** The token of `unknown`. */
const anything = typeOf({ pixie: 1, type: "unknown" });

/** `write` gives the `source` of a program, its `properties`, and the `names` of the components to use. */
export function sample(programs, write, defaults) {
  const seed = Number(process.env.WIRE_SEED ?? defaults.seed);
  const numRuns = Number(process.env.WIRE_PROGRAMS ?? defaults.count);
  return fc.sample(programs, { seed, numRuns, unbiased: true }).map((program, at) => ({
    ...program,
    ...write(program),
    place: `p${at}`,
    title: `program p${at} of seed ${seed}`,
  }));
}

/** Compiles the programs and the `modules` that they import, and gives each what `pixie wire` said as `wired`. */
export async function wireAll(cases, modules) {
  const files = {};
  for (const name of modules) files[`src/${name}`] = readFileSync(new URL(name, import.meta.url), "utf8");
  for (const { place, source, properties } of cases)
    Object.assign(files, { [`src/${place}/app.ts`]: source, [`${place}.properties`]: properties });
  const { folder, diagnostics } = compile(files);
  assert.equal(diagnostics, []);
  const queue = [...cases];
  const work = async () => {
    for (let each; (each = queue.shift());) {
      const { place, isStrict } = each;
      const args = [`${place}.properties`, "--classes", `out/${place}/app.js`, "-o", `src/${place}/wiring.ts`];
      each.wired = await runWire(folder, isStrict === "yes" ? [...args, "--strict"] : args);
    }
  };
  await Promise.all([work(), work()]);
  return folder;
}

/** The warnings that `pixie wire` printed, in the words of a System. */
export function printedWarnings({ stderr }) {
  const problems = stderr.matchAll(/: warning \w+: (.*)\n(?: {2}[\d ]+ \| .*\n)? {2}(.*)\n/g);
  return [...problems].map(([, statement, remedy]) => `${statement}. ${remedy}`);
}

/** Waits for what nobody awaits, such as the rollback of a synchronous load. No program pauses for this long. */
async function untilQuiet({ trace, pause }) {
  for (let length; length !== trace.length;) {
    length = trace.length;
    await pause(6);
  }
}

/**
 * Starts an app, uses each named component, and closes it. The step at `position` throws.
 * A warning that was `printed` at wiring time goes to `warnings`, and any other into the trace.
 */
async function run({ names, closesAsync }, { tracing, restart, start, get, printed }, position) {
  const { attemptAsync, note, pause } = tracing;
  tracing.reset(position);
  restart?.();
  const warnings = [];
  const logger = {
    warn(message) {
      const same = printed.find((warning) => message.endsWith(warning));
      if (same) warnings.push(same);
      else note("warned");
    },
    error: (_message, error) => note("logged", error),
  };
  let app;
  try {
    app = start(logger);
    if (app instanceof Promise) app = await app;
  } catch (error) {
    app = undefined;
    note("start threw", error);
  }
  await untilQuiet(tracing);
  if (app) {
    note("started");
    const components = [];
    for (const name of names) {
      await attemptAsync(name, async () => components[components.push(await get(app, name)) - 1]);
      await pause(3);
    }
    for (const component of components) await component.use();
    await untilQuiet(tracing);
    note("stopping");
    if (closesAsync === "no") tracing.attempt("close", () => app[Symbol.dispose]());
    await attemptAsync("closeAsync", () => app[Symbol.asyncDispose]());
    await untilQuiet(tracing);
    note("stopped");
    for (const component of components) await component.use();
  }
  await untilQuiet(tracing);
  return { position, warnings, trace: [...tracing.trace], notes: [...tracing.notes] };
}

/** The System refuses what `pixie wire` did, for the same reason and before it builds anything. */
async function checkRefused({ properties, wired }, options, tracing) {
  tracing.reset(-1);
  const start = async () =>
    wired.stderr.includes("--async") ? new System(properties, options) : System.create(properties, options);
  const error = await start().catch((thrown) => thrown);
  assert.ok(
    error.issues?.some(({ code }) => wired.stderr.includes(code)),
    wired.stderr,
  );
  assert.equal(tracing.trace, []);
}

function checkSame(folder, { place, properties }, actual, expected) {
  if (expected.trace.join("\n") === actual.trace.join("\n")) return;
  const at = expected.trace.findIndex((line, index) => line !== actual.trace[index]);
  const around = ({ trace }) => trace.slice(Math.max(0, at - 4), at < 0 ? undefined : at + 5).join("\n");
  const sources = ["app.ts", "wiring.ts"].map((file) => readFileSync(join(folder, "src", place, file), "utf8"));
  assert.fixture(
    around(actual),
    around(expected),
    `Step ${expected.position} fails.\n${process.env.WIRE_SEED ? "" : [properties, ...sources].join("\n")}`,
  );
}

/** No step, and then each in turn. Unless this is a search, `limit` of them at most, evenly spread. */
function positionsAmong(steps, limit = Infinity) {
  const length = process.env.WIRE_SEED ? steps : Math.min(steps, limit);
  return [-1, ...Array.from({ length }, (_, at) => Math.floor((at * steps) / length))];
}

/** Runs a program both ways, with no failure and with each step failing in turn. `inspect` gets each run of the System. */
export async function compare(folder, each, { inspect, maxFailures } = {}) {
  const { place, properties, isStrict, wired } = each;
  const classes = await load(folder, `out/${place}/app.js`);
  const options = { classes, strict: isStrict === "yes" };
  const tracing = await load(folder, "out/tracing.js");
  if (wired.status !== 0) return checkRefused(each, options, tracing);
  const { wire } = await load(folder, `plain/${place}/wiring.js`);
  const isAsync = wire[Symbol.toStringTag] === "AsyncFunction";
  const system = {
    tracing,
    restart: classes.restart,
    start: (logger) =>
      isAsync ? System.create(properties, { ...options, logger }) : new System(properties, { ...options, logger }),
    get: (app, name) => app.getAsync(anything, name),
    printed: printedWarnings(wired),
  };
  const plain = {
    tracing: await load(folder, "plain/tracing.js"),
    restart: (await load(folder, `plain/${place}/app.js`)).restart,
    start: (logger) => wire({}, { logger }),
    get: (app, name) => app[name],
    printed: [],
  };
  const { trace, warnings } = await run(each, system, -1);
  // A value that the sources lack is one that has to be given.
  if (trace[0].includes("MISSING_REQUIRED_PARAM"))
    return assert.match((await run(each, plain, -1)).trace[0], "MISSING_REQUIRED_PARAM");
  // The command also prints guesses, which no System makes.
  const escapes = (all) => all.filter((warning) => warning.includes("even when a call of the maker uses")).sort();
  assert.equal(escapes(system.printed), escapes(warnings));
  for (const position of positionsAmong(tracing.stepCount(), maxFailures)) {
    const expected = await run(each, system, position);
    checkSame(folder, each, await run(each, plain, position), expected);
    inspect?.(expected);
  }
}
