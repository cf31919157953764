import { truncateSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { classes, deployment, loaded, refused } from "./app.js";

const base = { "app.properties": "v = new://Values" };
const MIB = 1024 * 1024;
const tooLarge = (origin, pattern) => [[origin, "SOURCE_TOO_LARGE", pattern]];
const textOf = async (files) => (await loaded({ ...base, ...files })).get(classes.Values).text;

test("a file or a folder past 64 MiB is refused", async () => {
  const at = deployment({ "a.json": "", "m/a": "a", "m/b": "" });
  truncateSync(join(at, "a.json"), 64 * MIB + 1);
  truncateSync(join(at, "m/b"), 64 * MIB);
  await refused({}, [...tooLarge("a.json", /64 MiB/), ...tooLarge("m", /64 MiB/)], { at, sources: ["a.json", "m"] });
});

test("JSON may be 100 deep, and no deeper", async () => {
  const nested = (depth) => `${'{"":'.repeat(depth - 1)}{"v.text":"deep"}${"}".repeat(depth - 1)}`;
  assert.is(await textOf({ "a.json": nested(100) }), "deep");
  for (const depth of [101, 100_000]) await refused({ "a.json": nested(depth) }, tooLarge("a.json:1", /limit of 100/));
  await refused({ "a.json": `{"a":${"[".repeat(100_000)}` }, [["a.json:1", "INVALID_PROPERTIES", /list cannot hold/]]);
});

test("too many lines or properties, and too long a key, are refused", async () => {
  await refused({ "a.env": "\n".repeat(2_000_001) }, tooLarge("a.env", /2,000,000 lines/));
  await refused({ "a.properties": "a\n".repeat(250_001) }, tooLarge("a.properties", /250,000 properties/));
  await refused({ "a.env": `${"A".repeat(1001)}=1` }, tooLarge("a.env:1", /1,000 characters/));
});

test("a small JSON file cannot grow into huge keys", async () => {
  const json = `{"${"k".repeat(MIB)}": {${'"a":1,'.repeat(100)}}}`;
  await refused({ "a.json": json }, tooLarge("a.json", /keys, written in full/));
});

test("a very long line and a million continuations are read whole", async () => {
  const long = "a b".repeat(3 * MIB);
  assert.ok((await textOf({ "a.properties": `v.text=${long}` })) === long);
  assert.ok((await textOf({ "a.env": `V_TEXT="${long}"` })) === long);
  assert.ok((await textOf({ "a.properties": `v.text=${"a\\\n".repeat(1e6)}` })) === "a".repeat(1e6));
});

test.run();
