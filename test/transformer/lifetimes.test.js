import { readFileSync } from "node:fs";
import { join } from "node:path";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { compile } from "../support/compile.js";
import { withImports } from "../support/programs.js";

const test = suite("descriptors of lifetimes");
const LIFETIMES = "__pixieLifetimes";

const parts = `
export interface Person { name: string }
export class User implements Person { name = "a"; }
export class Report {}
export class Index {}
export class Cached<T> { constructor(@Component source: Lazy<T>, @Component make?: Maker<(seed: T) => Report>) {} }
export type Open = Maker<(user: User, note?: string | null) => Promise<Scope<Report>>>;
`;

const cases = {
  scoped: "@Scoped export class Subject {}",
  subclass: "import { Subject as Base } from './scoped.js'; export class Subject extends Base {}",
  alias: "class Subject { constructor(@Component open?: parts.Open) {} }",
  bare: "class Subject { constructor(@Component open: Maker<(options: { deep: true }) => Scope>) {} }",
  lazy: "class Subject { constructor(@Component a: Lazy<Promise<parts.Index>>, @Component b: Lazy<parts.Report | undefined>) {} }",
  generic: "class Subject { constructor(@Component cached: parts.Cached<parts.Index>) {} }",
  argument: "class Box<T> { constructor(@Component it: T) {} } class Subject extends Box<Lazy<parts.Index>> {}",
  secret: "class Subject { constructor(@Param @Default('none') key: Secret, @Param keys: Secret[]) {} }",
  secretLast: "class Subject { constructor(@Component index: Lazy<parts.Index>, @Param key: Secret) {} }",
  secretFirst: "@Scoped class Subject { constructor(@Param key: Secret) {} }",
  lookalike: "class Subject { constructor(@Param('#Maker') @Default('#Lazy') key: '#Lazy') {} }",
  get: "export const f = (system: System) => system.get<Maker<() => parts.Report>>();",
  typeOf: "typeOf<Lazy<parts.Index>>();",
  scope: "export async function f(scope: Scope) { const index: parts.Index = await scope.getAsync(); }",
  converter: "converter<Secret>((text) => text);",
};

let folder;
test.before(() => {
  const sources = Object.entries(cases).map(([name, source]) => [
    `src/${name}.ts`,
    withImports(`import type * as parts from "./parts.js"; ${source}`),
  ]);
  const compiled = compile({ "src/parts.ts": withImports(parts), ...Object.fromEntries(sources) });
  assert.equal(compiled.diagnostics, []);
  folder = compiled.folder;
});

/** The last descriptor or token of a file, and the ids that the file links. */
function written(name, from = folder) {
  const code = readFileSync(join(from, "out", `${name}.js`), "utf8");
  const start = code.search(/\{\s*"pixie":(?![^]*"pixie":)/);
  let end = start;
  for (let depth = 0; (depth += "} {".indexOf(/[{}]/.test(code[end]) ? code[end] : " ") - 1);) end++;
  const data = JSON.parse(code.slice(start, end + 1).replace(/,\s*"?link"?:[^]*/, "}"));
  const links = [...code.matchAll(/case "(.+?)":/g)].map(([, id]) => id.replace(/.*#/, ""));
  return { ...data, code, links: [...new Set(links)].sort() };
}

const id = (name) => `app:src/parts#${name}`;

test("a scoped class says so, loses its decorator and links the code for lifetimes", () => {
  const { pixie, scoped, links, code } = written("scoped");
  assert.equal([pixie, scoped, links], [3, true, [LIFETIMES]]);
  assert.not.match(code, /@Scoped|__decorate/);
});

test("so it does with standard decorators", () => {
  const options = { compilerOptions: { experimentalDecorators: false } };
  const compiled = compile({ "src/scoped.ts": withImports(cases.scoped) }, options);
  const { scoped, code } = written("scoped", compiled.folder);
  assert.equal([compiled.diagnostics, scoped], [[], true]);
  assert.not.match(code, /@Scoped|__esDecorate/);
});

test("what uses nothing new stays in version 1", () => {
  for (const name of ["subclass", "lookalike", "generic", "scope"]) {
    assert.is(written(name).pixie, 1, name);
    assert.not(written(name).links.includes(LIFETIMES), name);
  }
});

test("a maker is read through an alias, with its root linked and its arguments described", () => {
  const { pixie, params, facts, links } = written("alias");
  assert.equal(params[0].type, [
    "#Maker",
    ["Promise", ["pixie-ts#Scope", id("Report")]],
    ["#Argument", '"user"', id("User")],
    ["#Argument", '"note"', "string"],
  ]);
  assert.equal([pixie, facts, links], [3, { [id("User")]: { supers: [id("Person")] } }, ["Report", LIFETIMES]]);
});

test("a scope needs no root, and an argument no named type", () => {
  assert.equal(written("bare").params[0].type, [
    "#Maker",
    ["pixie-ts#Scope", "unknown"],
    ["#Argument", '"options"', "?"],
  ]);
});

test("the target of a Lazy is linked unless it may be empty", () => {
  const { params, links } = written("lazy");
  assert.equal(params[0].type, ["#Lazy", ["Promise", id("Index")]]);
  assert.equal(params[1].type, ["#Lazy", ["|", id("Report"), "undefined"]]);
  assert.equal(links, ["Index", LIFETIMES]);
});

test("a generic class keeps its type parameters inside both, and its user links the arguments", () => {
  assert.equal(
    written("parts").params.map(({ type }) => type),
    [
      ["#Lazy", 0],
      ["#Maker", id("Report"), ["#Argument", '"seed"', 0]],
    ],
  );
  assert.equal(written("generic").links, ["Cached", "Index"]);
  const { pixie, base, links } = written("argument");
  assert.equal([pixie, base, links], [3, [["#Lazy", id("Index")]], ["Index", LIFETIMES]]);
});

test("a Secret is a string of version 2 that needs no code for lifetimes", () => {
  const { pixie, params, facts, links } = written("secret");
  assert.equal([params[0].type, params[1].type], ["pixie-ts#Secret", ["Array", "pixie-ts#Secret"]]);
  assert.equal([pixie, facts, links], [2, { "pixie-ts#Secret": { supers: ["string"] } }, []]);
  assert.is(written("converter").pixie, 2);
});

test("a Secret beside a lifetime takes version 3, whichever comes first", () => {
  assert.equal([written("secretFirst").pixie, written("secretLast").pixie], [3, 3]);
});

test("calls are given tokens of the same forms", () => {
  const summaryOf = ({ pixie, type, links }) => [pixie, type, links];
  assert.equal(summaryOf(written("get")), [3, ["#Maker", id("Report")], ["Report", LIFETIMES]]);
  assert.equal(summaryOf(written("typeOf")), [3, ["#Lazy", id("Index")], ["Index", LIFETIMES]]);
  assert.equal(summaryOf(written("scope")), [1, id("Index"), ["Index"]]);
});

test.run();
