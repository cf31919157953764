import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { dbClasses as classes, deployment, loaded, refused, warned } from "./app.js";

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

test("the keys of a map keep their case, and a variable overrides the one that it spells", async () => {
  const files = { "a.properties": "db = new://Db\ndb.limits.Gold = 1\nDB.limits.gold = 2\ndb.limits.Tin = 3" };
  const variable = (name) => ({ classes, envPrefix: "APP_", env: { [name]: "9" } });
  assert.equal((await loaded(files, variable("APP_DB_LIMITS_TIN"))).get(Db).limits, { Gold: "1", gold: "2", Tin: "9" });
  await refused(files, [["APP_DB_LIMITS_GOLD", "AMBIGUOUS_VARIABLE", /Gold/]], variable("APP_DB_LIMITS_GOLD"));
  await warned({ ...files, "b.yaml": "db.limits.tin: 4" }, [/does not override db.limits.Tin/], { classes });
  const tiers = {
    ...base,
    "b.yaml": "db.quotas.GOLD: 1",
    "c.yaml": "db.quotas.gold: 2",
    "d.yaml": "db.quotas.GOLD: 3",
  };
  assert.equal([...(await loaded(tiers, { classes })).get(Db).quotas], [["gold", 3]]);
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
