import Ajv from "ajv";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { parse } from "yaml";
import { pixie } from "./command.js";

const DB = "--classes ../out/db.js";

test("describe hides credentials, Secret parameters and what is made of them, and names placeholders", () => {
  const properties = `db = new://Db
db.url = https://SEKRET1@git.example.com/x.git
db.dataDir = app:SEKRET2@tcp(db.example.com:3306)/shop
db.user = jdbc:oracle:thin:app/SEKRET3@db.example.com:1521/shop
db.limits.Authorization = Bearer SEKRET4
db.hosts = {"password":"SEKRET5"}
db.endpoint = https://files.example.com/x?sig=SEKRET6
db.pin = "SEKRET7"
db.note = x\${db.pin}
db.size = \${T_SIZE}\${T_UNSET:-0}
cache = new://Cache
plain = new://Db`;
  const files = { "a.properties": properties, "b.yaml": "cache: off://" };
  const { status, stdout, stderr } = pixie(`describe a.properties b.yaml --placeholders ${DB}`, files, {
    env: { T_SIZE: "4" },
  });
  assert.is(status, 0, stderr);
  assert.not.match(stdout + stderr, /SEKRET|pin-default/);
  assert.match(stderr, "db.pin = (hidden)");
  assert.match(stdout, /db.size +Int +40 +a.properties:10, \$\{T_SIZE\}, \$\{T_UNSET\} \(default\)/);
  assert.match(stdout, /^cache .* off +b.yaml:1$/m);
});

test("run hides a secret that is echoed in a URL, or in part by JSON.parse", () => {
  for (const how of ["encode", "parse"]) {
    const files = { "a.json": { e: { $new: "Echo", pin: "SEKRET p@ss/word and more of it", how } } };
    const { status, stderr } = pixie(`run a.json ${DB}`, files);
    assert.equal([status, /SEKRET|word/.test(stderr), stderr.includes("(hidden)")], [1, false, true], stderr);
  }
});

test("--json escapes what a terminal would obey", () => {
  const { stdout } = pixie(`describe a.json --json ${DB}`, { "a.json": { db: { $new: "Db", note: "a\u009b\u202e" } } });
  assert.not.match(stdout, /[\u009b\u202e]/);
  assert.is(JSON.parse(stdout).components[0].properties.find(({ key }) => key === "db.note").value, "a\u009b\u202e");
});

test("--options gives the application's own options, and only check --strict fails on a foreign variable", () => {
  const files = {
    "options.mjs": `import * as classes from "../out/db.js";
      export default { classes, placeholders: true, strict: true, envPrefix: "APP_" };`,
    "a.yaml": "db: { $new: Db, size: '${T_UNSET:-1}' }",
    "b.properties": 'db.user = "me"',
  };
  const statusOf = (line) => pixie(`${line} --options options.mjs`, files, { env: { APP_NONE: "1" } }).status;
  const lines = ["check a.yaml", "check a.yaml --strict", "run a.yaml --strict", "run a.yaml b.properties"];
  assert.equal(lines.map(statusOf), [0, 1, 0, 1]);
  assert.match(pixie("check a.yaml --options ../out/db.js", files).stdout, /^--options: .*default export/);
});

test("the schema passes what loads, and refuses misspelled keys and wrong values", () => {
  const app = "host: h\ndb: { $new: Db, url: '${host}' }\ncache: { $new: Cache }\napi: new://Api";
  const { status, stdout, stderr } = pixie(`schema a.yaml --placeholders ${DB}`, { "a.yaml": app });
  assert.equal([status, stderr], [0, ""]);
  const schema = JSON.parse(stdout);
  const isValid = new Ajv({ strict: true, strictRequired: false }).compile(schema);
  for (const good of [
    app,
    "$schema: s.json\ndb.size: 3\npool: '7'\ncache: off://",
    "db: { size: '${N}', tls: yes, tier: GOLD, hosts: [a, 1], sizes: '1, 2', note: null, quotas: { gold: 1 } }",
    "db.quotas.gold: 1\ndb: { '': new://Db, quotas.free: 2 }\napi.db: '@db'",
    "cache: { $new: Other, anything: 1 }\nmore: { $new: Cache, ttl: 1 }",
  ]) {
    assert.ok(isValid(parse(good)), `${good}: ${JSON.stringify(isValid.errors)}`);
  }
  for (const bad of [
    "db: { $new: Db, sise: 1 }",
    "db.sise: 1",
    "bd: { size: 1 }",
    "db: { size: 1.5 }",
    "db: { tier: tin }",
    "db: { tls: maybe }",
    "db: { sizes: [a] }",
    "db: { user: [a] }",
    "db.quotas.gold: many",
    "api: { db: db }",
  ]) {
    assert.not.ok(isValid(parse(bad)), bad);
  }
  const definitionOf = (key) => schema.definitions[schema.properties[key].$ref.split("/").at(-1)];
  assert.equal([definitionOf("db.pool").default, definitionOf("api.db").anyOf[0].enum], [5, ["@db"]]);
  assert.not.match(stdout, "pin-default");
});

test.run();
