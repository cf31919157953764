import { join } from "node:path";
import { System } from "pixie-ts";
import { loadBuilder } from "pixie-ts/node";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { deployment } from "./app.js";

const YAML = `
pay:
  $new: ../out/app.js#Stripe
  apiKey: \${PIXIE_TEST_UNSET_KEY}
cart:
  $new: ../out/app.js#Cart
`;

function builderOf(files, options) {
  const folder = deployment(files);
  const sources = Object.keys(files).map((name) => join(folder, name));
  return loadBuilder(sources, { placeholders: true, ...options });
}

const anything = { pixie: 1, type: "unknown" };

async function issuesOf(action) {
  const error = await action().then(
    () => assert.unreachable("nothing was thrown"),
    (thrown) => thrown,
  );
  return error.issues.map(({ code, origin }) => `${code} ${origin.replace(/.*[\\/]/, "")}`);
}

test("a double replaces a component of the real files, whose variables then need not be set", async () => {
  const double = { id: "double" };
  const builder = await builderOf({ "app.yaml": YAML, "more.properties": "Pool.maxSize = 9" });
  const system = await builder.replace("pay", double).buildAsync();
  const { processor, pool } = system.get(anything, "cart");
  assert.ok(system instanceof System && processor === double && pool.maxSize === 9);
  assert.is.not(builder.build().get(anything, "cart"), system.get(anything, "cart"));
});

test("a shared default needs its variable only if something that is built takes it", async () => {
  const files = { "app.properties": "pay = new://../out/app.js#Stripe\napiKey = ${PIXIE_TEST_UNSET_KEY}" };
  const builder = await builderOf(files);
  assert.equal(await issuesOf(() => builder.buildAsync()), ["UNRESOLVED_PLACEHOLDER app.properties:2"]);
  assert.equal(builder.replace("pay", { id: "double" }).build().get(anything, "pay"), { id: "double" });
});

test("a variable that is not set fails the build if it is needed, unless a later property stands in", async () => {
  const builder = await builderOf({ "app.yaml": YAML });
  assert.equal(await issuesOf(() => builder.buildAsync()), ["UNRESOLVED_PLACEHOLDER app.yaml:4"]);
  assert.is(builder.properties("pay.apiKey = given").build().get(anything, "pay").apiKey, "given");
});

test("any other fault of the sources is thrown at once, with those variables", async () => {
  assert.equal(await issuesOf(() => builderOf({ "app.yaml": `${YAML}gone: new://./gone.js\n` })), [
    "UNRESOLVED_PLACEHOLDER app.yaml:4",
    "MISSING_COMPONENT_CLASS app.yaml:7",
  ]);
});

test("strict holds for the builder's load, and not for the System's later ones", async () => {
  const warnings = [];
  const options = { strict: true, logger: { warn: (text) => warnings.push(text) } };
  const files = { "app.properties": "pay = new://../out/app.js#Fake" };
  const doubtful = (await builderOf(files, options)).replace("pay", "text");
  assert.equal(await doubtful.buildAsync().catch(({ issues }) => issues[0].code), "DOUBTFUL_VALUE");
  const system = (await builderOf(files, options)).build();
  system.add("later", "text");
  system.load("later = new://Unlisted");
  assert.is(warnings.length, 1);
});

test.run();
