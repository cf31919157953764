import { inspect } from "node:util";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { classes, load, loaded, refused, warned } from "./app.js";

const { Fake, Stripe, Values } = classes;
const on = (env = {}, rest = {}) => ({ placeholders: true, env, ...rest });
const app = (...lines) => ({ "a.properties": ["v = new://Values", ...lines].join("\n") });
const valuesOf = async (files, options = on()) => (await loaded(files, options)).get(Values);

test("each form gives its text", async () => {
  for (const [written, read] of [
    ["${T_SET}", "set"],
    ["a${T_SET}b${T_SET}", "asetbset"],
    ["${T_EMPTY}", ""],
    ["${T_SET:-${T_UNSET}}", "set"],
    ["${T_UNSET:-a:b}", "a:b"],
    ["${T_EMPTY:-d}", "d"],
    ["${T_UNSET:-}", ""],
    ["${T_UNSET:-${T_EMPTY:-${T_SET}}}!", "set!"],
    ['${T_UNSET:-{"a":{}}}', '{"a":{}}'],
    ["$${T_SET} ${T_UNSET:-$${x}} $5 $$ {a} }", "${T_SET} ${x} $5 $$ {a} }"],
    ["${T_RAW}", "${T_SET} $${"],
    ["${toString:-none}", "none"],
  ]) {
    const env = { T_SET: "set", T_EMPTY: "", T_RAW: "${T_SET} $${" };
    assert.is((await valuesOf(app(`v.text = ${written}`), on(env))).text, read);
  }
});

test("they work in every format, in lists and in maps", async () => {
  for (const files of [
    { "b.properties": "v.count = ${T_N}\nv.tags = x, ${T_N}\nv.limits.a = ${T_N}" },
    { "b.json": { v: { count: "${T_N}", tags: ["x", "${T_N}"], limits: { a: "${T_N}" } } } },
    { "b.yaml": "v:\n  count: ${T_N}\n  tags:\n    - x\n    - ${T_N}\n  limits: { a: '${T_N}' }" },
    { "b.env": 'V_COUNT=${T_N}\nV_TAGS="x,${T_N}"\nV_LIMITS_A=${T_N}' },
  ]) {
    const { count, tags, limits } = await valuesOf({ ...app(), ...files }, on({ T_N: "7" }));
    assert.equal([count, tags, [...limits]], [7, ["x", "7"], [["a", 7]]]);
  }
});

test("without the option a placeholder stays text, with a warning unless the option is false", async () => {
  const files = app("v.text = ${T_SET}");
  assert.is((await warned(files, [/^a.properties:2: .*"placeholders: true"/])).get(Values).text, "${T_SET}");
  assert.is((await valuesOf(files, { placeholders: false })).text, "${T_SET}");
  assert.is((await load(files, { placeholders: "false" })).error.code, "INVALID_ARGUMENT");
});

test("a name is looked up in the environment, then in .env sources, then among the properties", async () => {
  const files = app("v.text = ${T_A} ${T_B} ${T_C}", "T_A = file", "T_B = file", "T_C = file");
  const sources = { "a.env": "T_A=dotenv\nT_B=old", "b.env": "T_B=${T_B}er", ...files };
  assert.is((await valuesOf(sources, on({ T_A: "process" }))).text, "process older file");
  assert.is((await valuesOf(sources, on({}, { envPrefix: "APP_" }))).text, "dotenv older file");
});

test("a property gives the value that holds in the end, and need have no parameter", async () => {
  const files = { ...app("db.host = a", "port = 1", "v.text = ${DB.Host}:${port}"), "b.yaml": "port: 2" };
  assert.is((await valuesOf(files, on({ APP_DB_HOST: "c" }, { envPrefix: "APP_" }))).text, "c:2");
});

test("a name with no dot matches only in exact case, and never the property itself", async () => {
  assert.is((await valuesOf(app("count = ${COUNT:-3}"))).count, 3);
  assert.is((await valuesOf(app("count = ${count:-3}"))).count, 3);
  assert.is((await valuesOf(app("count = 1", "v.text = ${COUNT:-none} ${count}"))).text, "none 1");
});

test("a mistake is one error at its line", async () => {
  for (const [line, code, pattern] of [
    ["v.count = ${T_UNSET}", "UNRESOLVED_PLACEHOLDER", /\$\{T_UNSET\} is not set/],
    ["v.count = ${T_UNSET-3}", "UNRESOLVED_PLACEHOLDER", /\$\{T_UNSET:-default\}/],
    ["v.count = ${T_PORT:3000}", "INVALID_PLACEHOLDER", /Write \$\{T_PORT:-3000\}/],
    ["v.count = ${T_PORT:?no}", "INVALID_PLACEHOLDER", /no form with ":\?"/],
    ["v.count = ${T_PORT:-1", "INVALID_PLACEHOLDER", /lacks its "}"/],
    ["v.count = ${ T_PORT }", "INVALID_PLACEHOLDER", /not followed by a name/],
    [`v.count = ${"${a:-".repeat(100_000)}`, "INVALID_PLACEHOLDER", /limit of 100/],
    ["v.count = ${v.count}", "INVALID_PLACEHOLDER", /cycle: v.count, v.count/],
    [
      "v.count = ${v.big}\nv.big = ${v.count}\nv.on = ${v.big}",
      "INVALID_PLACEHOLDER",
      /cycle: v.count, v.big, v.count/,
    ],
    ["x = new://${T_UNSET}\nx.a = 1", "UNRESOLVED_PLACEHOLDER", /not set/],
  ]) {
    await refused(app(line), [["a.properties:2", code, pattern]], on());
  }
});

test("what is overridden, or left over from another class, needs no value", async () => {
  const files = { ...app("v.text = ${T_UNSET}", "pay = new://Stripe", "pay.apiKey = ${T_UNSET}") };
  const system = await warned({ ...files, "b.yaml": "v.text: b\npay: new://Fake" }, [/pay.apiKey/], on());
  assert.is(system.get(Values).text, "b");
});

test("the environment, a folder and single quotes in .env are never expanded", async () => {
  const env = { T_SET: "set", APP_V_TEXT: "${T_SET}" };
  assert.is((await valuesOf(app(), on(env, { envPrefix: "APP_" }))).text, "${T_SET}");
  assert.is((await valuesOf({ ...app(), "b.env": "V_TEXT='${T_SET}'" }, on(env))).text, "${T_SET}");
  const mounted = { ...app("v.text = <${db_pass}>"), "m/db_pass": "${T_SET}\n" };
  assert.is((await valuesOf(mounted, on(env, { sources: ["a.properties", "m"] }))).text, "<${T_SET}>");
});

test("a .env line that a placeholder names, or that fits no key, is just a variable", async () => {
  const files = { ...app("v.text = ${COUNT}"), ".env": "COUNT=5\nNODE_ENV=${T_UNSET}\nV_ON=${V_ON:-yes}" };
  const { text, count, on: flag } = await valuesOf(files);
  assert.equal([text, count, flag], ["5", undefined, true]);
  await warned({ ...app("v.text = ${V_COUNT}"), ".env": "V_COUNT=5" }, [/^.env:1: .*does not set v.count/], on());
});

test("habits of other programs get a warning", async () => {
  for (const [files, pattern] of [
    [{ ".env": "T_A=1\nV_TEXT=$T_A/x" }, /without braces/],
    [{ ".env": "T_A=1\nV_TEXT=\\${T_A}" }, /Write \$\$\{/],
    [{ "b.json": { "v.limits.${T_A}": 1 } }, /in a key/],
    [{ ".env": "T_A=a#b", "b.json": { "v.text": "${T_A}" } }, /^.env:1: .*cuts the value/],
  ]) {
    await warned({ ...app(), ...files }, [pattern], on());
  }
});

test("a placeholder chooses a listed class, and the properties of the other choices only warn", async () => {
  const files = { "a.properties": "pay = new://${T_PAY:-Stripe}\npay.apiKey = k" };
  assert.instance((await loaded(files, on())).get(Stripe, "pay"), Stripe);
  assert.instance((await warned(files, [/pay.apiKey/], on({ T_PAY: "Fake" }))).get(Fake, "pay"), Fake);
  await refused({ ...files, "b.json": { "pay.retrys": 1 } }, [["b.json:2", "UNKNOWN_PROPERTY", /retries/]], on());
  const byProperty = { "a.yaml": "pay.kind: Stripe\npay: { $new: '${pay.kind}' }" };
  (await loaded(byProperty, on({ APP_PAY_KIND: "Fake" }, { envPrefix: "APP_" }))).get(Fake, "pay");
});

test("a placeholder never names a module", async () => {
  const marks = { "marks.mjs": "globalThis.wasImported = true; export default class {}" };
  for (const [value, T_X] of [
    ["new://${T_X}", "./marks.mjs"],
    ["${T_X}", "new://./marks.mjs"],
    ["new://./${T_X}.mjs", "marks"],
  ]) {
    const expected = [["a.json:2", "MISSING_COMPONENT_CLASS", /never a module/]];
    await refused({ ...marks, "a.json": { x: value } }, expected, on({ T_X }, { sources: ["a.json"] }));
  }
  assert.is(globalThis.wasImported, undefined);
});

test("a value is secret if a part is, or if the name of one looks so", async () => {
  for (const files of [
    app("v.count = ${T_TOKEN}"),
    app("v.count = ${T_UNSET_TOKEN:-s3cr3t}"),
    app("v.count = ${T_UNSET_TOKEN:s3cr3t}"),
    app("v.count = ${between}", "between = x${my.password}", "my.password = s3cr3t"),
    app("v.count = ${plain}"),
  ]) {
    const sources = files["a.properties"].includes("plain") ? ["a.properties", "m"] : ["a.properties"];
    const result = await load({ ...files, "m/plain": "s3cr3t" }, on({ T_TOKEN: "s3cr3t" }, { sources }));
    assert.is(result.error.issues.length, 1);
    assert.not.match(inspect(result, { depth: null, showHidden: true }), "s3cr3t");
  }
});

test("a long chain is followed, and one that doubles is refused", async () => {
  const chain = (length, link) => Array.from({ length }, (_, index) => `p${index + 1} = ${link(`\${p${index}}`)}`);
  const files = (length, link) => app(`v.text = \${p${length}}`, "p0 = ab", chain(length, link).join("\n"));
  assert.is((await valuesOf(files(30_000, (last) => last))).text, "ab");
  const { error } = await load(
    files(200, (last) => last + last),
    on(),
  );
  assert.equal(
    error.issues.map(({ code }) => code),
    ["SOURCE_TOO_LARGE"],
  );
});

test("more than a million placeholders are refused", async () => {
  await refused(
    app(`v.text = ${"${a:-}".repeat(1_000_001)}`),
    [["a.properties:2", "SOURCE_TOO_LARGE", /1,000,000/]],
    on(),
  );
});

test.run();
