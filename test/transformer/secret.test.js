import { readFileSync } from "node:fs";
import { join } from "node:path";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { compile } from "../support/compile.js";
import { withImports } from "../support/programs.js";

const test = suite("descriptors of Secret");

const cases = {
  secret: "class Subject { constructor(@Param @Default('none') key: Secret, @Param keys: Secret[]) {} }",
  plain: "class Subject { constructor(@Param('Secret') @Default('pixie-ts#Secret') key: string) {} }",
  converter: "converter<Secret>((text) => text);",
};

let folder;
test.before(() => {
  const sources = Object.entries(cases).map(([name, source]) => [`src/${name}.ts`, withImports(source)]);
  const compiled = compile(Object.fromEntries(sources));
  assert.equal(compiled.diagnostics, []);
  folder = compiled.folder;
});

/** The last descriptor or token of a file, and the ids that the file links. */
function written(name) {
  const code = readFileSync(join(folder, "out", `${name}.js`), "utf8");
  const start = code.search(/\{\s*"pixie":(?![^]*"pixie":)/);
  let end = start;
  for (let depth = 0; (depth += "} {".indexOf(/[{}]/.test(code[end]) ? code[end] : " ") - 1);) end++;
  const data = JSON.parse(code.slice(start, end + 1).replace(/,\s*"?link"?:[^]*/, "}"));
  const links = [...code.matchAll(/case "(.+?)":/g)].map(([, id]) => id.replace(/.*#/, ""));
  return { ...data, links: [...new Set(links)].sort() };
}

test("what uses no Secret stays in version 1", () => {
  assert.is(written("plain").pixie, 1);
});

test("a Secret is a string of version 2", () => {
  const { pixie, params, facts, links } = written("secret");
  assert.equal([params[0].type, params[1].type], ["pixie-ts#Secret", ["Array", "pixie-ts#Secret"]]);
  assert.equal([pixie, facts, links], [2, { "pixie-ts#Secret": { supers: ["string"] } }, []]);
  assert.is(written("converter").pixie, 2);
});

test.run();
