import { spawnSync } from "node:child_process";
import { readFileSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { root, writeFiles } from "../support/scratch.js";
import { environment, home, npm, tarball } from "./support/installs.js";

const test = suite("one app, on awilix and on pixie-ts");

const DEPENDENCIES = { "@types/node": "20.19.43", awilix: "14.0.2", typescript: "7.1.2", vite: "8.4.4" };

const installed = join(home, "awilix");
const tool = (path) => join(installed, "node_modules", path);
const read = (path) => readFileSync(join(root, "test/toolchains/awilix", path), "utf8");
const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value)]));
const sources = (...paths) => Object.fromEntries(paths.map((path) => [`src/${path}`, read(path)]));

/** A service as its author wrote it for awilix. */
function withoutMarkers(text) {
  const unwrapped = text.replace(/\b(?:Options|Scoped|Borrowed)<([^<>]*)>/g, "$1");
  if (unwrapped !== text) return withoutMarkers(unwrapped);
  return text.replace(/^import type .* "pixie-ts\/markers";\n/m, "").replace(" implements Scoped", "");
}

const marked = sources(
  ...readdirSync(join(root, "test/toolchains/awilix/services"), { recursive: true })
    .filter((path) => path.endsWith(".ts"))
    .map((path) => `services/${path}`),
);
const unmarked = mapValues(marked, withoutMarkers);

const ON_AWILIX = { ...unmarked, ...sources("scenario.ts", "on-awilix.ts") };
const ON_PIXIE = { ...marked, ...sources("scenario.ts", "system.ts"), "app.properties": read("app.properties") };

const compilerOptions = {
  target: "es2022",
  lib: ["es2023", "esnext.disposable"],
  module: "nodenext",
  types: ["node"],
  strict: true,
  skipLibCheck: true,
  rootDir: "src",
  outDir: "out",
};

const VITE_CONFIG = `
  import pixie from "pixie-ts/vite";
  export default { plugins: [pixie()], build: { ssr: "src/on-vite.ts", outDir: "out", target: "es2022", minify: true } };`;

/** Builds a project and runs it. Gives the steps that it reported, and what it failed with. */
function play(name, files, build, entry) {
  const cwd = join(installed, "projects", name);
  const node = (...args) => spawnSync(process.execPath, args, { cwd, env: environment, encoding: "utf8" });
  writeFiles(cwd, {
    "package.json": { name: "shop", type: "module" },
    "tsconfig.json": { compilerOptions, include: ["src"] },
    ...files,
  });
  const built = node(...build);
  assert.is(built.status, 0, built.stdout + built.stderr);
  const { status, stdout, stderr } = node(`out/${entry}.js`);
  const lines = stdout.split("\n").filter(Boolean);
  return { status, stderr, steps: lines.map((line) => JSON.parse(line)) };
}

const onAwilix = (name, edits) => play(name, { ...ON_AWILIX, ...edits }, [tool("typescript/bin/tsc")], "on-awilix");

function onPixie(name, edits) {
  const files = { ...ON_PIXIE, ...sources("on-pixie.ts"), ...edits };
  return play(name, files, [tool("pixie-ts/dist/cli.js"), "build"], "on-pixie");
}

function onVite(name) {
  const files = { ...ON_PIXIE, ...sources("on-vite.ts"), "vite.config.js": VITE_CONFIG };
  return play(name, files, [tool("vite/bin/vite.js"), "build"], "on-vite");
}

const STEPS = [
  { step: "start", trace: [] },
  {
    step: "order",
    result: 600,
    trace: [
      "replica: select tea",
      "primary: audit order by ann@shop.test, insert 2 tea",
      "[shop] mail to ann@shop.test: 600 cents",
      "[shop] r1: done",
      "[shop] r1: release",
    ],
  },
  { step: "refusal", result: "RangeError: at most 5", trace: ["[shop] r2: done", "[shop] r2: rollback"] },
  {
    step: "sharing",
    result: ["catalog", "mailer", "maxQuantity"],
    trace: ["[shop] r4: done", "[shop] r4: release", "[shop] r3: done", "[shop] r3: release"],
  },
  { step: "close", trace: ["replica: unlisten prices", "replica: end", "primary: end"] },
];

/** No singleton needs the primary, so the two need not agree on when it ends. It is put last. */
function settled({ status, stderr, steps }) {
  assert.equal([status, stderr], [0, ""]);
  const rank = (line) => Number(line === "primary: end");
  return steps.map((step) => ({ ...step, trace: step.trace.toSorted((a, b) => rank(a) - rank(b)) }));
}

test.before(() => {
  for (const stale of ["node_modules/pixie-ts", "projects"])
    rmSync(join(installed, stale), { recursive: true, force: true });
  writeFiles(installed, { "package.json": { private: true, dependencies: DEPENDENCIES } });
  npm(installed, "install", "--prefer-offline", tarball());
});

test("the two sets of services differ only in their types", () => {
  const options = { compilerOptions: { target: "esnext", module: "esnext" } };
  const stripped = (files) => mapValues(files, (text) => ts.transpileModule(text, options).outputText);
  const countNamingPixie = (files) => Object.values(files).filter((text) => text.includes("pixie")).length;
  assert.equal([countNamingPixie(marked), countNamingPixie(ON_AWILIX)], [7, 0]);
  assert.equal(stripped(marked), stripped(unmarked));
});

test("both give the same results, share the same instances and dispose dependents first", () => {
  const [awilix, pixie] = [settled(onAwilix("awilix")), settled(onPixie("pixie"))];
  assert.equal(pixie, awilix);
  assert.equal(pixie, STEPS);
});

test("so does a minified bundle that finds the services with import.meta.glob", () => {
  assert.equal(settled(onVite("vite")), STEPS);
});

test("a transaction that is not registered fails awilix at the first request, and pixie-ts at the load", () => {
  const forgetful = (path) => read(path).replace(/^ *transaction[: ].*\n/m, "");

  const awilix = onAwilix("forgetful-awilix", { "src/on-awilix.ts": forgetful("on-awilix.ts") });
  assert.equal([awilix.status, awilix.steps], [1, [STEPS[0]]]);
  assert.match(awilix.stderr, "AwilixResolutionError: Could not resolve 'transaction'");

  const pixie = onPixie("forgetful-pixie", { "app.properties": forgetful("app.properties") });
  assert.equal([pixie.status, pixie.steps], [1, []]);
  assert.match(pixie.stderr, /orders\.transaction: no component has the type Transaction.*new:\/\/begin/);
});

test.run();
