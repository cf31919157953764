import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { System } from "pixie-ts";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { compile } from "../support/compile.js";
import { withImports } from "../support/programs.js";

async function run(source) {
  const { folder, diagnostics } = compile({
    "src/box.d.ts": "export declare class Box<T> { item?: T }",
    "src/main.ts": withImports(`import { Box } from "./box.js"; ${source}`),
  });
  assert.equal(diagnostics, []);
  writeFileSync(join(folder, "out/box.js"), "export class Box {}");
  await import(pathToFileURL(join(folder, "out/main.js")).href);
}

test("an object of a generic class of plain JavaScript is not given for other type arguments", () =>
  run(`
    class Holder { constructor(@Component readonly box: Box<boolean>) {} }
    class Named { constructor(@Component @Default("text") box: Box<boolean>) {} }
    const [system, text] = [new System(), new Box<string>()];
    system.add("text", text);
    assert.deepEqual([system.find<Box<number>>(), system.getAll<Box<number>>(), system.find<Box<number>>("text")], [undefined, [], undefined]);
    assert.throws(() => system.get(Named), /does not have the type/);
    assert.equal(new Set([text, system.get<Box<number>>(), system.get<Box<number>>(), system.get(Holder).box, system.get<Box<string>>()]).size, 3);
    const declared = new System("box = new://Box", { classes: [Box] });
    assert.equal(declared.get<Box<number>>(), declared.get(Box));
  `));

test("a first load with no descriptor at all warns if a method could have had a marker", () => {
  const warnings = [];
  const load = (target) =>
    new System("it = new://It", { classes: { It: target }, logger: { warn: (text) => warnings.push(text) } });
  load(class {});
  assert.equal(warnings, []);
  load(
    class {
      on(event) {
        return event;
      }
    },
  );
  assert.match(warnings.join(), /^line 1: it: no declared class has a descriptor/);
});

test.run();
