import { test } from "uvu";
import * as assert from "uvu/assert";
import { classes as app, dbClasses as classes, loaded, refused, warned } from "./app.js";

const { raw } = String;
const options = { classes };
const withDb = (name, text) => ({ "db.properties": "db = new://Db", [name]: text });
const dbOf = async (name, text) => (await loaded(withDb(name, text), options)).get(classes.Db);

test("a value that follows its format's rules, and is not what was meant, gets one warning", async () => {
  for (const [name, text, pattern] of [
    ["a.properties", raw`db.pattern = ^\d+$`, /is not kept/],
    ["a.properties", raw`db.user = CORP\service`, /is not kept/],
    ["a.properties", raw`db.user = CORP\nancy`, /control character/],
    ["a.properties", raw`db.dataDir = \\server\share\new`, /is not kept/],
    ["a.properties", raw`db.dataDir = \\server\new`, /control character/],
    ["a.properties", raw`db.hosts = a\,b`, /is not kept/],
    ["a.properties", raw`db.limits.a = .\temp`, /control character/],
    ["a.properties", raw`db.endpoint = file:///C:\data`, /is not kept/],
    ["a.properties", "db.dataDir = C:\\\\data\\\ndb.user = me", /next line/],
    ["a.properties", 'db.hosts = ["a", "b"]', /brackets/],
    ["a.properties", "db.hosts = [a, b]", /brackets/],
    ["a.properties", 'db.hosts = "a","b"', /quotes/],
    ["a.properties", "db.endpoint = http://h/x # prod", /after "#"/],
    ["a.properties", 'db.endpoint = http://h/x"', /part of the URL/],
    ["a.properties", 'db.pattern = "^a$"', /quotes/],
    ["a.properties", 'db.limits.a = "x"', /quotes/],
    ["a.properties", 'db.limits = a="x"', /quotes/],
    ["a.properties", "db.limits.a = x # note", /after "#"/],
    ["a.properties", "db.pin = abc ", /ends with a space/],
    ["a.json", raw`{"db.note": "C:\temp\new"}`, /control character/],
    ["a.json", raw`{"db.hosts": ["CORP\nancy"]}`, /control character/],
    ["a.json", raw`{"db.pattern": "\bword\b"}`, /control character/],
    ["a.json", '{"db.hosts": "[\\"a\\"]"}', /brackets/],
    ["a.json", '{"db.limits.a": ["x"]}', /not a string/],
    ["a.yaml", raw`db.note: "CORP\admin"`, /single quotes/],
    ["a.env", raw`DB_NOTE=".\reports"`, /single quotes/],
    ["a.env", raw`DB_URL="{\"a\": 1}"`, /Docker Compose/],
    ["a.env", 'DB_HOSTS="a","b"', /quotes/],
  ]) {
    await warned(withDb(name, text), [pattern], options).catch((error) =>
      assert.unreachable(`${text}: ${error.message}`),
    );
  }
  await warned(withDb("a.env", ""), [/^APP_DB_HOSTS: .*brackets/], {
    classes,
    envPrefix: "APP_",
    env: { APP_DB_HOSTS: '["a"]' },
  });
});

test("what is plainly meant stays silent", async () => {
  for (const [name, text] of [
    ["a.properties", raw`db.url = http\://h/?a\=b\#c\!\u00e9`],
    ["a.properties", "db.note = -----BEGIN KEY-----\\n\\\n  abc\\ndef\\n-----END KEY-----"],
    ["a.properties", raw`db.pattern = ^\\d+\tx$`],
    ["a.properties", raw`db.limits = a=1\nb=2`],
    ["a.properties", raw`db.note = Dear user,\nThanks`],
    ["a.properties", raw`db.note = \t`],
    ["a.properties", "db.note = a\\u000ab"],
    ["a.properties", "db.hosts = [::1]:80, [::2]"],
    ["a.properties", "db.endpoint = http://h/x#top"],
    ["a.json", raw`{"db.note": "one\ntwo", "db.dataDir": "C:\\temp", "db.hosts": ["\"a\",\"b\""]}`],
    ["a.yaml", raw`db: { note: 'C:\temp', dataDir: C:\new, pattern: ^\d+$ }`],
    ["a.env", raw`DB_DATA_DIR='.\reports'`],
    ["a.env", raw`DB_NOTE="-----BEGIN KEY-----\nabc\n-----END KEY-----"`],
  ]) {
    await dbOf(name, text);
  }
});

test("1500.0 in JSON and YAML is a whole number, and a string keeps its digits", async () => {
  const text = '{"db": {"size": 1500.0, "sizes": [1.5e3, -2.00], "quotas": {"gold": 1E2}, "note": 1500.0}}';
  for (const name of ["a.json", "a.yaml"]) {
    const { size, sizes, quotas, note } = await dbOf(name, text);
    assert.equal([size, sizes, quotas.get("gold"), note], [1500, [1500, -2], 100, "1500.0"]);
  }
  await refused(
    withDb("a.json", '{"db.size": 1.00000000000000000001}'),
    [["a.json:1", "INVALID_PARAM_VALUE", /Int/]],
    options,
  );
});

test("an index on a list gets advice", async () => {
  for (const [name, text] of [
    ["a.properties", "db.hosts[0] = a"],
    ["a.properties", "db.hosts.0 = a"],
    ["a.env", "DB_HOSTS_0=a"],
  ]) {
    await refused(withDb(name, text), [[`${name}:1`, "UNKNOWN_PROPERTY", /with commas between/]], options);
  }
});

test("JSON in Shift JIS is not blamed on a Windows path", async () => {
  const bytes = Buffer.from('{"db.note": "\x95\x5c\x8e\xa6"}', "latin1");
  await refused(withDb("a.json", bytes), [["a.json:1", "INVALID_PROPERTIES", /Save it as UTF-8/]], options);
});

test("a large number that cannot keep its digits is rounded, with a warning", async () => {
  const withValues = (line) => ({ "a.properties": `values = new://Values\nvalues.${line}` });
  for (const text of ["9007199254740993e0", "-9.007199254740993E15", "9007199254740993.5", "123456789012345678901e3"]) {
    for (const line of [`count = ${text}`, `limits = a=${text}`, `limits.a = ${text}`])
      await warned(withValues(line), [/cannot hold all its digits/]);
    await loaded(withValues(`tags = a, ${text}`));
  }
  for (const text of ["6.02214076000000000e23", "9007199254740992e0", "3.14159265358979323846", "18446744073709551616"])
    assert.is((await loaded(withValues(`count = ${text}`))).get(app.Values).count, Number(text));
});

test("classes that may have lost their markers get a warning if none has a descriptor, even under strict", async () => {
  class Audit {
    on(event) {
      return event;
    }
  }
  class Clock {}
  const plain = { classes: { Audit, Clock, Db: classes.Db }, strict: true };
  await warned({ "a.properties": "clock = new://Clock\naudit = new://Audit" }, [/audit: no declared class has/], plain);
  await loaded({ "a.properties": "clock = new://Clock" }, plain);
  await loaded({ "a.properties": "audit = new://Audit\ndb = new://Db" }, plain);
});

test.run();
