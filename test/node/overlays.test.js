import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { loadSystem } from "pixie-ts/node";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { dbClasses as classes, deployment, load, loaded, refused, starting, warned } from "./app.js";

const { Api, Cache, Db } = classes;
const base = { "a.properties": "db = new://Db" };
const mounted = { classes, sources: ["a.properties", "m"] };
const KEYSTORE = Buffer.from("308209a10201033082", "hex");

test("off:// takes back a declaration, with its properties, placeholders and variables", async () => {
  const files = { "a.properties": "api = new://Api\nmyCache = new://Cache\nmyCache.ttl = ${T_UNSET}" };
  const options = { classes, placeholders: true, strict: true, envPrefix: "APP_" };
  for (const [overlay, env] of [
    [{ "b.yaml": "myCache: off://" }, { APP_MY_CACHE_TTL: "x" }],
    [{ "b.env": "APP_MY_CACHE=off://\nAPP_MY_CACHE_TTL=x" }, {}],
    [{ "b.yaml": "myCache: ${T_CACHE:-new://Cache}" }, { T_CACHE: "off://" }],
    [{}, { APP_MY_CACHE: "off://" }],
  ]) {
    assert.is((await loaded({ ...files, ...overlay }, { ...options, env })).get(Api).cache, undefined);
  }
  const again = { ...files, "b.yaml": "myCache: off://", "c.yaml": "myCache: { $new: Cache, ttl: 1 }" };
  assert.is((await loaded(again, options)).get(Api).cache.ttl, 1);
});

test("a class from a module that is switched off is not auto-created in its place", async () => {
  const files = { "a.properties": "api = new://Api\ndb = new://../out/db.js#Db", "b.yaml": "\ndb: off://" };
  await refused(files, [["a.properties:1", "COMPONENT_NOT_FOUND", /b.yaml:2/]], { classes: { Api } });
});

test("what is switched off is absent where that is allowed, and otherwise an error that says where", async () => {
  const files = {
    "a.properties": "db = new://Db\ncache = new://Cache\ncache.ttl = 1\napi = new://Api\napi.cache = @cache",
  };
  const system = await loaded({ ...files, "b.yaml": "cache: off://" }, { classes });
  assert.equal([system.get(Api).cache, system.find(Cache), system.getAll(Cache)], [undefined, undefined, []]);
  assert.throws(() => system.get(Cache), /"cache" is switched off by .*b.yaml:1/);
  assert.throws(() => system.get(Cache, "cache"), /"cache" is switched off by .*b.yaml:1/);
  const named = { ...files, "b.yaml": "db: off://\napi.db: '@db'" };
  await refused(named, [["b.yaml:2", "NAMED_COMPONENT_NOT_FOUND", /switched off by .*b.yaml:1/]], { classes });
  await warned({ "a.properties": "x = new://Gone", "b.yaml": "x: off://" }, [/names no known class/], { classes });
});

test("PixieLoad has no property of what is switched off", async () => {
  const files = { "a.properties": "w = new://Warmer\nc = new://Client\nc.host = h", "b.yaml": "C: off://" };
  const system = await loaded(files, { classes: starting });
  assert.equal(system.get(starting.Warmer).loads, [["w"]]);
});

test("lazy:// is text for a parameter of a class that is not listed", async () => {
  const files = { "a.properties": "db = new://../out/db.js#Db\ndb.url = lazy://h/p" };
  const system = await loaded(files, { classes: {}, envPrefix: "APP_", env: { APP_DB_NOTE: "lazy://x" } });
  assert.equal([system.get(Db).url, system.get(Db).note], ["lazy://h/p", "lazy://x"]);
});

test("a message shows line breaks and control characters of a key as escapes", async () => {
  const key = "a\nb\u001b[2J\u009b\u202e";
  const shown = String.raw`a\nb\u001b[2J\u009b\u202e: `;
  const sources = [join(deployment({ "a.json": JSON.stringify({ [key]: "1" }) }), "a.json")];
  const error = await loadSystem(sources).catch((thrown) => thrown);
  const warnings = [];
  await loadSystem(sources, { warnOnUnusedProperties: true, logger: { warn: (text) => warnings.push(text) } });
  for (const text of [error.message, error.stack, error.issues[0].message, error.issues[0].stack, warnings[0]])
    assert.ok(text.includes(shown) && !text.includes("\u001b"), text);
  assert.is(error.issues[0].property, key);
  class Broken {
    constructor() {
      throw new Error("two\nlines");
    }
  }
  const failed = await load({ "a.json": JSON.stringify({ [key]: "new://Broken" }) }, { classes: { Broken } });
  assert.ok(failed.error.message.endsWith(`${shown}two\nlines`), failed.error.message);
});

test("invisible characters and lone surrogates are escaped too, and so is what looks like a list of errors", async () => {
  const files = { "a.json": JSON.stringify({ "a\u200b\ufeff\ud800": "1" }) };
  assert.match((await load(files)).error.message, String.raw`a\u200b\ufeff\ud800: `);
  const listed = {
    "a.json": JSON.stringify({
      "db\n  - x": "new://Db",
      "db\n  - x.ur": "1",
      api: "new://Api",
      "api.db": "@db\n  - y",
    }),
  };
  const { issues } = (await load(listed, { classes })).error;
  assert.ok(issues.some(({ remedy }) => remedy.includes("Did you mean") && remedy.includes("- x")));
  for (const { message } of issues) assert.not.match(message, "\n");
});

test("off:// and lazy:// are text for a parameter, and lazy:// declares elsewhere", async () => {
  const env = { APP_DB_NOTE: "lazy://x-y", APP_DB_USER: "off://", APP_LATE: "lazy://Cache", APP_LATE_TTL: "2" };
  const files = { "a.yaml": "db: { $new: 'lazy://../out/db.js#Db', url: lazy://h/p }" };
  const system = await loaded(files, { classes, envPrefix: "APP_", env });
  const { url, note, user } = system.get(Db, "db");
  assert.equal([url, note, user, system.get(Cache, "late").ttl], ["lazy://h/p", "lazy://x-y", "off://", 2]);
});

test("an optional source may be missing, but not faulty", async () => {
  const sources = ["a.properties", "optional:none.env", "optional:none/at/all", "optional:b.yaml"];
  assert.is((await loaded({ ...base, "b.yaml": "db.user: b" }, { classes, sources })).get(Db).user, "b");
  await refused({ ...base, "b.yaml": "- a" }, [["b.yaml:1", "INVALID_PROPERTIES", /object/]], { classes, sources });
});

test("two spellings of a map's key get a warning, and a variable overrides the one that it spells", async () => {
  const files = { "a.properties": "db = new://Db\ndb.limits.Gold = 1\ndb.limits.Tin = 3" };
  const variable = { classes, envPrefix: "APP_", env: { APP_DB_LIMITS_TIN: "9" } };
  assert.equal((await loaded(files, variable)).get(Db).limits, { Gold: "1", Tin: "9" });
  const system = await warned({ ...files, "b.yaml": "db.limits.tin: 4" }, [/overrides db.limits.Tin/], { classes });
  assert.equal(system.get(Db).limits, { Gold: "1", Tin: "4" });
  const tiers = {
    ...base,
    "b.yaml": "db.quotas.GOLD: 1",
    "c.yaml": "db.quotas.gold: 2",
    "d.yaml": "db.quotas.GOLD: 3",
  };
  assert.equal([...(await loaded(tiers, { classes })).get(Db).quotas], [["gold", 3]]);
});

test("keys of a map that one source spells in two ways are two entries, and each can be overridden", async () => {
  const files = { "a.properties": "db = new://Db\ndb.limits.Gold = 1\nDB.limits.gold = 2" };
  const limitsOf = (system) => system.get(Db).limits;
  assert.equal(limitsOf(await loaded(files, { classes, strict: true })), { Gold: "1", gold: "2" });
  const exact = { ...files, "b.yaml": "db.limits.gold: 3" };
  assert.equal(limitsOf(await loaded(exact, { classes })), { Gold: "1", gold: "3" });
  const neither = { ...files, "b.yaml": "db.limits.GOLD: 3" };
  assert.equal(limitsOf(await warned(neither, [/overrides db.limits.Gold/], { classes })), { Gold: "3", gold: "2" });
  const variable = { classes, envPrefix: "APP_", env: { APP_DB_LIMITS_GOLD: "9" } };
  assert.equal(limitsOf(await warned(files, [/sets db.limits.Gold, and not/], variable)), { Gold: "9", gold: "2" });
  const later = { "a.properties": "db = new://Db\ndb.limits.Gold = 1", "b.yaml": "db.limits: { gold: 2, Gold: 3 }" };
  assert.equal(limitsOf(await loaded(later, { classes })), { Gold: "3", gold: "2" });
});

test("strict fails on the warnings of the sources, but for three kinds", async () => {
  const strict = { classes, strict: true };
  await refused({ ...base, "b.yaml": "db.url: ${URL}" }, [["b.yaml:1", "DOUBTFUL_VALUE", /placeholders/]], strict);
  await refused({ ...base, "b.env": "DB_URL=a\nDB_URL=b" }, [["b.env:2", "DUPLICATE_PROPERTY", /again/]], strict);
  await warned({ "a.yaml": "x: { $new: Cache, ttl: 1 }", "b.yaml": "x: new://Db" }, [/x.ttl/], strict);
  await warned({ ...base, "b.env": "NONE=1", "c.yaml": "none: 1" }, [/NONE/, /none/], {
    ...strict,
    warnOnUnusedProperties: true,
  });
  await warned(base, [/APP_NONE/], { ...strict, envPrefix: "APP_", env: { APP_NONE: "1" } });
});

test("strict closes the System and fails if an observer of PixieLoad does", async () => {
  const files = { "a.properties": "starter = new://Starter" };
  const logged = [];
  const options = { classes: starting, logger: { error: (_message, error) => logged.push(error.message) } };
  assert.ok((await load(files, options)).system);
  assert.equal([logged, starting.disposed], [["no start"], []]);
  const { error } = await load(files, { ...options, strict: true });
  assert.equal([error.code, error.cause.message, starting.disposed], ["CONSTRUCTION_FAILED", "no start", ["starter"]]);
});

test("strict holds for the sources, and not for what the program loads later", async () => {
  const logged = [];
  const logger = { warn: (message) => logged.push(message), error: (_message, error) => logged.push(error.message) };
  const system = await loaded({ "a.properties": "w = new://Warmer" }, { classes: starting, strict: true, logger });
  system.add({ port: 1 });
  system.load("c = new://Client\nc.host = h");
  await system.loadAsync("s = new://Starter");
  assert.equal([system.get(starting.Client).host, system.get(starting.Warmer).loads.length], ["h", 3]);
  assert.equal([logged.length, logged[1]], [2, "no start"]);
});

test("strict does not fail on a guess that correct code can trip", async () => {
  class Tracer {}
  function Local() {
    return new starting.Client("localhost");
  }
  const files = { "a.properties": "tracer = new://Tracer\ntraced = new://Traced\nlocal = new://Local" };
  const options = { classes: { ...starting, Tracer, Local }, strict: true };
  const system = await warned(files, [/hides the decorators/], options);
  assert.equal([system.get(starting.Traced).tracer, system.get(Local).host], [undefined, "localhost"]);
});

test("strict must be a boolean", async () => {
  assert.match((await load(base, { classes, strict: "false" })).error.message, /"strict" is not a boolean/);
});

test("a nested file sets the key that a parameter takes, and any other gets a warning", async () => {
  const files = { ...base, "m/db/password": "p\n", "m/db/data_dir": "d", "m/db/limits/a": "1", "m/tls/crt": "x" };
  const { password, dataDir, limits } = (await warned(files, [/"tls.crt", so it is skipped/], mounted)).get(Db);
  assert.equal([password, dataDir, limits], ["p", "d", { a: "1" }]);
  const both = { ...base, "m/db/user": "nested", "m/db_user": "flat" };
  assert.is((await warned(both, [/sets it too/], mounted)).get(Db).user, "flat");
  const at = deployment({ ...base, "m/sub/.keep": "" });
  symlinkSync(".", join(at, "m/sub/loop"));
  await warned({}, [/depth of 8/], { ...mounted, at });
});

test("a key that the kubelet has not linked yet is read through ..data", async () => {
  const at = deployment({ ...base, "m/..v2/db.user": "u", "m/..v2/db/password": "p" });
  symlinkSync("..v2", join(at, "m/..data"));
  const { user, password } = (await loaded({}, { ...mounted, at })).get(Db);
  assert.equal([user, password], ["u", "p"]);
});

test("a binary file is a warning if nothing takes it, and an error if something does", async () => {
  await warned({ ...base, "m/keystore.p12": KEYSTORE, "m/jks": "\0" }, [/not text/, /not text/], mounted);
  for (const bytes of [KEYSTORE, Buffer.from("e7a941f3c862b5d1", "hex")]) {
    await refused({ ...base, "m/db.size": bytes }, [[join("m", "db.size"), "INVALID_ENCODING", /binary/]], mounted);
  }
  const named = { "a.properties": "db = new://Db\ndb.note = ${jks}", "m/jks": KEYSTORE };
  await refused(named, [[join("m", "jks"), "INVALID_ENCODING", /binary/]], { ...mounted, placeholders: true });
});

test.run();
