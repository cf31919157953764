import { test } from "uvu";
import * as assert from "uvu/assert";
import { classes, loaded, refused } from "./app.js";

const { Cart, Fake } = classes;
const nameOf = (system, name) => system.get({ pixie: 1, type: "unknown" }, name).constructor.name;

test("a path starts at the file that names it, and no # means the default export", async () => {
  const system = await loaded(
    {
      "deep/er/a.properties": "pay = new://../../../out/app.js\ncart = new://../../../out/app.js#Cart",
      "b.json": { odd: "new://./100% odd?.js#Odd" },
      "100% odd?.js": "export class Odd {}",
    },
    { classes: undefined, sources: ["deep/er/a.properties", "b.json"] },
  );
  assert.instance(system.get(Cart).processor, Fake);
  assert.is(nameOf(system, "odd"), "Odd");
});

test("a package is found from the file that names it, by its exports and imports", async () => {
  const system = await loaded(
    {
      "sub/a.properties": "a = new://@acme/pay#Card\nb = new://@acme/pay/extra\nc = new://plain\nd = new://#own#Own",
      "sub/package.json": { type: "module", imports: { "#own": "./own.js" } },
      "sub/own.js": "export class Own {}",
      "sub/node_modules/@acme/pay/package.json": { exports: { ".": { import: "./a.mjs" }, "./extra": "./b.mjs" } },
      "sub/node_modules/@acme/pay/a.mjs": "export class Card {}",
      "sub/node_modules/@acme/pay/b.mjs": "export default class Extra {}",
      "sub/node_modules/plain/package.json": { main: "index.js" },
      "sub/node_modules/plain/index.js": "module.exports = class Plain {};",
    },
    { sources: ["sub/a.properties"] },
  );
  assert.equal(
    [..."abcd"].map((name) => nameOf(system, name)),
    ["Card", "Extra", "Plain", "Own"],
  );
});

test("a listed class goes before a package of its name", async () => {
  const files = { "a.properties": "f = new://fake", "node_modules/fake/index.js": "throw new Error();" };
  assert.is(nameOf(await loaded(files, { sources: ["a.properties"] }), "f"), "Fake");
});

test("CommonJS classes load, with their own copy of the runtime", async () => {
  const system = await loaded({
    "a.properties": "a = new://../out/legacy.cjs#Old\na.port = 1\nb = new://../out/legacy.cjs",
  });
  assert.equal([nameOf(system, "a"), nameOf(system, "b")], ["Old", "Older"]);
});

test("URLs and Node's own modules are refused", async () => {
  for (const name of [
    "data:text/javascript,export default class{}",
    "file:///a.js",
    "node:events",
    "events#EventEmitter",
  ]) {
    await refused({ "a.properties": `a = new://${name}` }, [["a.properties:1", "MISSING_COMPONENT_CLASS", /a URL or/]]);
  }
});

test("each faulty module is reported once, together with the problems of the plan", async () => {
  const lines = [
    "a = new://./gone.js#A",
    "b = new://../out/app.js#Strip",
    "c = new://not-installed",
    "d = new://./throws.js",
    "e = new://../out/money.js",
    "f = new://Fake # for now",
    "cart = new://Cart",
    "cart.processor = @a",
    "a.anything = 1",
    "cart.typo = 1",
  ];
  await refused(
    { "a.properties": lines.join("\n"), "throws.js": 'throw new Error("boom");', ".env": "A_OTHER=1" },
    [
      ["a.properties:1", "MISSING_COMPONENT_CLASS", /no module ".\/gone.js"/],
      ["a.properties:2", "MISSING_COMPONENT_CLASS", /Did you mean "Stripe"/],
      ["a.properties:3", "MISSING_COMPONENT_CLASS", /package "not-installed"/],
      ["a.properties:4", "MODULE_FAILED", /boom/],
      ["a.properties:5", "MISSING_COMPONENT_CLASS", /default export.*Till/],
      ["a.properties:6", "MISSING_COMPONENT_CLASS", /comment/],
      ["a.properties:10", "UNKNOWN_PROPERTY", /cart.typo/],
    ],
    { sources: ["a.properties", ".env"] },
  );
});

test("a module that lacks an import, or needs the TypeScript hook, is told from a missing one", async () => {
  await refused(
    { "a.env": "A=new://./a.js\nB=new://./b.tsx\nC=new://../out", "a.js": 'import "./inner.js";', "b.tsx": "" },
    [
      ["a.env:1", "MODULE_FAILED", /inner.js/],
      ["a.env:2", "MODULE_FAILED", /--import pixie-ts\/register/],
      ["a.env:3", "MISSING_COMPONENT_CLASS", /no module/],
    ],
    { sources: ["a.env"] },
  );
});

test("the module of an overridden declaration is not imported", async () => {
  const system = await loaded({ "a.properties": "a = new://./gone.js", "b.properties": "a = new://Fake" });
  assert.is(nameOf(system, "a"), "Fake");
});

test.run();
