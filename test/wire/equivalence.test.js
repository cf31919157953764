// The wired app and the System must do the same things in the same order, wherever users' code fails.
// WIRE_SEED and WIRE_PROGRAMS search further.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { System, typeOf } from "pixie-ts";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { compile } from "../support/compile.js";
import { compilePlain, load, runWire } from "./project.js";
import { programs, write } from "./random-programs.js";

const seed = Number(process.env.WIRE_SEED ?? 13);
const count = Number(process.env.WIRE_PROGRAMS ?? 36);
const cases = fc
  .sample(programs, { seed, numRuns: count, unbiased: true })
  .map((program, at) => ({ ...program, ...write(program), place: `p${at}` }));

/** The token of `unknown`. */
const anything = typeOf({ pixie: 1, type: "unknown" });

/** Starts an app, uses each named component, and closes it. The step at `position` throws. */
async function traceOf({ names, closesAsync }, { tracing, restart, start, get }, position) {
  const { attemptAsync, note, pause } = tracing;
  tracing.reset(position);
  restart();
  const logger = { warn: () => note("warned"), error: (_message, error) => note("logged", error) };
  let app;
  try {
    app = start(logger);
    if (app instanceof Promise) app = await app;
  } catch (error) {
    app = undefined;
    note("start threw", error);
  }
  await pause(12);
  if (app) {
    const components = [];
    for (const name of names) {
      await attemptAsync(name, async () => components[components.push(await get(app, name)) - 1]);
      await pause(3);
    }
    for (const component of components) await component.use();
    await pause(12);
    if (closesAsync === "no") tracing.attempt("close", () => app[Symbol.dispose]());
    await attemptAsync("closeAsync", () => app[Symbol.asyncDispose]());
    await pause(12);
    for (const component of components) await component.use();
  }
  await pause(12);
  return [...tracing.trace];
}

let folder;

test.before(async () => {
  const files = { "src/tracing.ts": readFileSync(new URL("tracing.ts", import.meta.url), "utf8") };
  for (const { place, source, properties } of cases)
    Object.assign(files, { [`src/${place}/app.ts`]: source, [`${place}.properties`]: properties });
  const compiled = compile(files);
  folder = compiled.folder;
  assert.equal(compiled.diagnostics, []);
  const queue = [...cases];
  const work = async () => {
    for (let each; (each = queue.shift());) {
      const { place, isStrict } = each;
      const args = [`${place}.properties`, "--classes", `out/${place}/app.js`, "-o", `src/${place}/wiring.ts`];
      each.wired = await runWire(folder, isStrict === "yes" ? [...args, "--strict"] : args);
    }
  };
  await Promise.all([work(), work()]);
});

test("every wiring passes the strictest type check", () => {
  assert.equal(compilePlain(folder), []);
});

test("most of the random programs are valid", () => {
  assert.ok(cases.filter(({ wired }) => wired.status === 0).length >= count * 0.7);
});

for (const each of cases) {
  test(`program ${each.place} of seed ${seed} has the System's trace, whichever step fails`, async () => {
    const { place, properties, isStrict, wired } = each;
    const classes = await load(folder, `out/${place}/app.js`);
    const options = { classes, strict: isStrict === "yes" };
    const tracing = await load(folder, "out/tracing.js");
    if (wired.status !== 0) {
      // Then the System refuses it too, for the same reason and before it builds anything.
      tracing.reset(-1);
      const start = async () =>
        wired.stderr.includes("--async") ? new System(properties, options) : System.create(properties, options);
      const error = await start().catch((thrown) => thrown);
      assert.ok(
        error.issues?.some(({ code }) => wired.stderr.includes(code)),
        wired.stderr,
      );
      return assert.equal(tracing.trace, []);
    }
    const { wire } = await load(folder, `plain/${place}/wiring.js`);
    const isAsync = wire[Symbol.toStringTag] === "AsyncFunction";
    const system = {
      tracing,
      restart: classes.restart,
      start: (logger) =>
        isAsync ? System.create(properties, { ...options, logger }) : new System(properties, { ...options, logger }),
      get: (app, name) => app.getAsync(anything, name),
    };
    const plain = {
      tracing: await load(folder, "plain/tracing.js"),
      restart: (await load(folder, `plain/${place}/app.js`)).restart,
      start: (logger) => wire({}, { logger }),
      get: (app, name) => app[name],
    };
    const [first] = await traceOf(each, system, -1);
    // A value that the sources lack is one that has to be given.
    if (first.includes("MISSING_REQUIRED_PARAM"))
      return assert.match((await traceOf(each, plain, -1))[0], "MISSING_REQUIRED_PARAM");
    for (let position = -1, last = tracing.stepCount(); position < last; position++) {
      const expected = await traceOf(each, system, position);
      const actual = await traceOf(each, plain, position);
      if (expected.join("\n") === actual.join("\n")) continue;
      const at = expected.findIndex((line, index) => line !== actual[index]);
      const around = (trace) => trace.slice(Math.max(0, at - 4), at < 0 ? undefined : at + 5).join("\n");
      const sources = [`src/${place}/app.ts`, `src/${place}/wiring.ts`].map((file) =>
        readFileSync(join(folder, file), "utf8"),
      );
      assert.fixture(
        around(actual),
        around(expected),
        `Step ${position} fails.\n${process.env.WIRE_SEED ? "" : [properties, ...sources].join("\n")}`,
      );
    }
  });
}

test.run();
