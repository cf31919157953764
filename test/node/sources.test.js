import { symlinkSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { inspect } from "node:util";
import { loadSystem } from "pixie-ts/node";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { classes, deployment, load, loaded, refused, warned } from "./app.js";

const { Cart, Stripe, Values } = classes;
const base = { "app.properties": "v = new://Values" };

test("later sources win, and the environment last", async () => {
  const system = await loaded(
    {
      "a.properties": "v = new://Values\nv.text = a\nv.count = 1\nv.big = 1\nv.on = no\nv.tags = a",
      "b.json": { v: { count: 2, big: 2, on: false, tags: ["b"] } },
      ".env.production": "APP_V_BIG=3\nAPP_V_ON=no\nAPP_V_TAGS=c",
      "mount/v.on": "yes",
      "mount/v.tags": "d",
    },
    { sources: ["a.properties", "b.json", ".env.production", "mount"], envPrefix: "APP_", env: { APP_V_TAGS: "e" } },
  );
  const { text, count, big, on, tags } = system.get(Values);
  assert.equal([text, count, big, on, tags], ["a", 2, 3n, true, ["e"]]);
});

test("an overridden declaration keeps its place and its spelling", async () => {
  const system = await loaded({
    "a.properties": "first = new://Stripe\nsecond = new://Fake\nmyCart = new://Cart",
    "b.properties": "MYCART = new://Cart\nFIRST = new://../out/app.js#Fake",
  });
  assert.is(system.get(Cart).processor, system.get(classes.Fake, "first"));
  assert.is(system.get(Cart).name, "myCart");
});

test("what was set for a class that a later source swaps out only warns", async () => {
  const first = { "a.properties": "pay = new://Stripe\npay.apiKey = k" };
  await warned({ ...first, "b.properties": "pay = new://Fake" }, [/^a.properties:2: pay.apiKey/]);
  await refused({ ...first, "b.properties": "pay = new://Fake\npay.retries = 1" }, [
    ["b.properties:2", "UNKNOWN_PROPERTY", /pay.retries/],
  ]);
});

test("JSON objects become dotted keys, arrays lists, and numbers keep their digits", async () => {
  const system = await loaded({
    "app.json": `{
      // The empty key is the object's own.
      "a": "new://Fake", "b": "new://Fake",
      "v": { "": "new://Values", "text": 1.10, "big": 12345678901234567891, "count": null,
             "tags": ["x, y", " z", 3], "limits": { "Gold": 5, "__proto__": 1 }, "processors": ["@b"], },
    }`,
  });
  const { text, big, count, tags, limits, processors } = system.get(Values);
  assert.equal([text, big, count, tags], ["1.10", 12345678901234567891n, undefined, ["x, y", " z", "3"]]);
  assert.equal([...limits].flat(), ["Gold", 5, "__proto__", 1]);
  assert.is(processors[0], system.get(classes.Fake, "b"));
});

test("JSON that has no meaning as properties is refused at its line", async () => {
  for (const [json, line, pattern] of [
    ['["a"]', 1, /does not hold an object/],
    ['{"v.tags": [\n{}]}', 2, /a list cannot hold/],
    ['{"v.tags": [null]}', 1, /a list cannot hold/],
    ['{\n"v.count": 1,5}', 2, /point for decimals/],
    ['{"v.count": NaN}', 1, /no NaN/],
    ['{"v.text": "C:\\users"}', 1, /Windows path/],
    ['{"v.text": "a"', 1, /close brace expected/],
  ]) {
    await refused({ ...base, "a.json": json }, [[`a.json:${line}`, "INVALID_PROPERTIES", pattern]]);
  }
  await refused({ ...base, "a.json": '{"v.text": ["a"]}' }, [
    ["a.json:1", "INVALID_PARAM_VALUE", /list is not a string/],
  ]);
});

test("a .env file has quotes, comments, export and values of several lines", async () => {
  const env = "# note\nexport V_TEXT=\"one\nV_COUNT=2\n\n# three\"\nV_ON=yes # why\nV_TAGS='a#b'\n";
  const { text, count, on, tags } = (await loaded({ ...base, ".env": env })).get(Values);
  assert.equal([text, count, on, tags], ["one\nV_COUNT=2\n\n# three", undefined, true, ["a#b"]]);
  await refused({ ...base, ".env": `${env}V_BIG=x` }, [[".env:8", "INVALID_PARAM_VALUE", /v.big/]]);
});

test("a folder is read through Kubernetes' links, without one trailing newline", async () => {
  const at = deployment({
    "app.properties": "stripe = new://Stripe",
    "mount/..2030_01_01/stripe.apiKey": " one\ntwo\n",
    "mount/..2030_01_01/STRIPE_RETRIES": "7\r\n",
    "mount/kubernetes.io/token": "not ours",
  });
  symlinkSync("..2030_01_01", join(at, "mount/..data"));
  for (const key of ["stripe.apiKey", "STRIPE_RETRIES", "removed"])
    symlinkSync(`..data/${key}`, join(at, "mount", key));
  const { apiKey, retries } = (await loaded({}, { at, sources: ["app.properties", "mount"] })).get(Stripe);
  assert.equal([apiKey, retries], [" one\ntwo", 7]);
});

test("a mounted value keeps a second newline, with a warning", async () => {
  const sources = ["app.properties", "m"];
  const system = await warned({ ...base, "m/v.text": "a\n\n" }, [/^m.v.text: .*blank line/], { sources });
  assert.is(system.get(Values).text, "a\n");
});

test("every source that cannot be read is reported, and no plan is made of the rest", async () => {
  const at = deployment({ "a.toml": "", "a.properties": "s = new://Stripe", "m/.keep": "" });
  symlinkSync("gone", join(at, "m/key"));
  await refused(
    {},
    [
      ["missing.json", "SOURCE_UNREADABLE", /no such file/],
      ["a.toml", "SOURCE_UNREADABLE", /does not tell its format/],
      [join("m", "key"), "SOURCE_UNREADABLE", /no such file/],
    ],
    { at, sources: ["a.properties", "missing.json", "a.toml", "m"] },
  );
});

test("a source may be a file: URL, from CommonJS too", async () => {
  const url = pathToFileURL(join(deployment({ "a.properties": "f = new://../out/app.js" }), "a.properties"));
  for (const loader of [loadSystem, createRequire(import.meta.url)("pixie-ts/node").loadSystem]) {
    assert.is((await loader(url)).get(classes.Fake, "f").id, "fake");
  }
  for (const sources of [[undefined], [""], [new URL("about:blank")]]) {
    assert.is((await load({}, { sources })).error.code, "INVALID_ARGUMENT");
  }
});

test("no error, cause or warning holds a secret", async () => {
  const vault = { "app.properties": "v = new://Vault" };
  for (const files of [
    { "a.properties": "v.password = s3cr3t\nv.token = s3cr3t\nv.token = s3cr3t\nv.pasword = s3cr3t" },
    { "a.properties": "v.dsn = db://me:s3cr3t@host\nv.secret = C:\\us3cr3t\nx = new://ftp://me:s3cr3t@host/x.js" },
    { "a.properties": "v.secret = -----BEGIN KEY-----\ns3cr3t==\n-----END KEY-----" },
    { "a.env": 'V_SECRET="one\ns3cr3t==' },
    { "a.env": "V_SECRET=one\ns3cr3t two" },
    { "a.json": '{"v.token": s3cr3t}' },
    { "m/v.dsn": "s3cr3t" },
  ]) {
    const sources = ["app.properties", Object.keys(files)[0].split("/")[0]];
    const result = await load({ ...vault, ...files }, { sources });
    assert.ok(result.error.issues.length);
    assert.not.match(inspect(result, { depth: null, showHidden: true }), "s3cr3t");
  }
});

test.run();
