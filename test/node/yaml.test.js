import { inspect } from "node:util";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { classes, load, loaded, refused, warned } from "./app.js";

const { Fake, Stripe, Values } = classes;
const base = { "app.properties": "v = new://Values" };
const valuesOf = async (yaml) => (await loaded({ ...base, "a.yml": yaml })).get(Values);

test("objects become dotted keys, sequences lists, and $new declares", async () => {
  const system = await loaded({
    "a.yaml": `---
$schema: ./schema.json
a: new://Fake
b: { $new: ../out/app.js#Fake }
v:
  $new: Values
  text: |
    one
    two
  tags: ["x, y", 3]
  limits: { Gold: 5, __proto__: 1 }
  processors:
    - "@b"
---
`,
    "b.json": { $schema: "x", s: { $new: "Stripe", $schema: "x", apiKey: "k" } },
  });
  const { text, tags, limits, processors } = system.get(Values);
  assert.equal([text, tags, [...limits].flat()], ["one\ntwo\n", ["x, y", "3"], ["Gold", 5, "__proto__", 1]]);
  assert.is(processors[0], system.get(Fake, "b"));
  assert.is(system.get(Stripe, "s").apiKey, "k");
});

test("a map in a JSON file keeps its entries named $new and $schema", async () => {
  const system = await loaded({ ...base, "a.json": { v: { limits: { $new: 1, $schema: 2 } } } });
  assert.equal([...system.get(Values).limits].flat(), ["$new", 1, "$schema", 2]);
  await refused({ ...base, "a.json": '{"v.limits.$new": "off://"}' }, [["a.json:1", "INVALID_PARAM_VALUE", /number/]]);
});

test("every scalar stays the text that was written, and a null sets nothing", async () => {
  for (const text of ["no", "00420", "1.10", "0x1F", "1e3", "2030-01-31", "12:30", ".inf", "True"]) {
    assert.is((await valuesOf(`v.text: ${text}`)).text, text);
  }
  for (const text of ['"null"', "!!str null"]) assert.is((await valuesOf(`v.text: ${text}`)).text, "null");
  for (const text of ["", "~", "null", "{}", "# to do"]) assert.is((await valuesOf(`v.text: ${text}`)).text, undefined);
  for (const file of ["", "# nothing\n", "---\n"]) assert.is((await valuesOf(file)).text, undefined);
});

test("aliases and merges copy, and an anchor that is copied needs no parameter", async () => {
  const system = await loaded({
    "a.yaml": `
x-base: &base { $new: Stripe, apiKey: &key k, retries: 1 }
x-more: &more { retries: 2 }
a: { retries: 9, <<: *base }
b: { <<: [*more, *base] }
x-text: &text words
v: { $new: Values, text: *key, tags: [*text] }`,
  });
  assert.equal(
    ["a", "b"].map((name) => system.get(Stripe, name).retries),
    [9, 2],
  );
  assert.equal([system.get(Values).text, system.get(Values).tags], ["k", ["words"]]);
  await refused({ ...base, "a.yaml": "x: &x\n  txet: a\nv: *x" }, [["a.yaml:2", "UNKNOWN_PROPERTY", /v.txet/]]);
});

test("a mistake is refused at its line, with its cause and none of its text", async () => {
  for (const [yaml, line, pattern] of [
    ["v:\n  processors: @s3cr3t", 2, /in quotes, as "@name"/],
    ["v:\n  processors: [@s3cr3t]", 2, /in quotes, as "@name"/],
    ["v:\n  tags: [${s3cr3t}]", 2, /placeholder in quotes/],
    ["v.text: a\n---\nv.text: s3cr3t", 2, /second document/],
    ["v:\n  text: !s3cr3t a", 2, /custom tags/],
    ["v:\n  text: !!binary s3cr3t", 2, /custom tags/],
    ["v:\n  text: *s3cr3t", 2, /no anchor/],
    ["v: &v\n  text: *v", 2, /its own anchor/],
    ["v:\n\ttext: s3cr3t", 2, /Indent with spaces/],
    ["v:\n\xa0\xa0text: s3cr3t", 2, /no-break space/],
    ["v:\n  text: s3cr3t: b", 2, /holds ": "/],
    ['v:\n  text: "C:\\s3cr3t"', 2, /single quotes/],
    ["v:\n  text: {{ s3cr3t }}", 2, /a key is an object/],
    ["v:\n  <<: s3cr3t", 2, /merges only objects/],
    ["v:\n  tags:\n    - a: s3cr3t", 3, /a list cannot hold/],
    ["v:\n  tags:\n    -\n    - a", 3, /a list cannot hold/],
    ["v.text=s3cr3t", 1, /does not hold an object/],
    ["v.on: yes\nv.text = s3cr3t", 2, /not "key = value"/],
  ]) {
    const error = await refused({ ...base, "a.yaml": yaml }, [[`a.yaml:${line}`, "INVALID_PROPERTIES", pattern]]);
    assert.not.match(inspect(error, { depth: null, showHidden: true }), "s3cr3t");
  }
  await refused({ ...base, "a.yaml": "v:\n\n  count: x" }, [["a.yaml:3", "INVALID_PARAM_VALUE", /v.count/]]);
});

test("a value that YAML takes for something else gets a warning", async () => {
  for (const [value, pattern] of [
    ["#fff", /comment/],
    ["&word", /anchor/],
    ["{name}", /object/],
  ]) {
    await warned({ ...base, "a.yaml": `v:\n  text: ${value}` }, [pattern]);
  }
  await warned({ ...base, "a.yaml": "v:\n  text: a\n  text: b" }, [/line 2 and again on line 3/]);
});

test("depth and aliases are bounded", async () => {
  const nested = (depth) => `${'{"": '.repeat(depth - 1)}{v.text: deep}${"}".repeat(depth - 1)}`;
  assert.is((await valuesOf(nested(100))).text, "deep");
  const levels = (level) => ["l0: &l0 {}", ...Array.from({ length: 40 }, (_, at) => level(`l${at + 1}`, `*l${at}`))];
  for (const [yaml, pattern] of [
    [`a: "${"x".repeat(17 << 20)}"`, /16 MiB in double quotes/],
    [nested(101), /limit of 100/],
    [`a: ${"[".repeat(100_000)}`, /limit of 100/],
    [`a:\n${"- ".repeat(100_000)}`, /limit of 100/],
    [levels((name, last) => `${name}: &${name} { a: ${last}, b: ${last} }`).join("\n"), /aliases copy/],
    [levels((name, last) => `${name}: &${name} { <<: [${last}, ${last}] }`).join("\n"), /aliases copy/],
    [`a: &a ${"x".repeat(1 << 20)}\nb: [${"*a, ".repeat(100)}]`, /64 MiB/],
  ]) {
    const { issues } = (await load({ "a.yaml": yaml })).error;
    assert.equal(
      issues.map(({ code }) => code),
      ["SOURCE_TOO_LARGE"],
    );
    assert.match(issues[0].message, pattern);
  }
});

test.run();
