import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { System } from "pixie-ts";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { compile } from "../support/compile.js";
import { withImports } from "../support/programs.js";
import { root, writeFiles } from "../support/scratch.js";
import { load } from "../wire/project.js";

const properties = "box = new://Box\nshelf = new://Shelf\nother = new://Other\ndesk = new://Desk";

test("check warns of a plain class that a parameter cannot recognise, even under strict, and a System does not", async () => {
  const { folder, diagnostics } = compile({
    "app.properties": properties,
    "src/box.d.ts": "export declare class Box<T> { item?: T }",
    "src/classes.ts": withImports(`
      import { Box } from "./box.js";
      export { Box };
      export class Shelf { constructor(@Component readonly boxes: Box<number>[]) {} }
      export { Other } from "./other.js";
      interface Note { text: string }
      export class Desk { constructor(@Component all: Note[], @Event fire: Consumer<Note>, @Component one?: Note) {} }`),
    // Two types of an app that share a name are no cause for a warning.
    "src/other.ts": withImports(`
      export interface Note { other: true }
      export class Other implements Note { other = true as const; on(@Observes note: Note) {} }`),
  });
  assert.equal(diagnostics, []);
  writeFiles(folder, { "out/box.js": "export class Box {}" });
  const args = [join(root, "dist/cli.js"), "check", "app.properties", "--classes", "out/classes.js", "--strict"];
  const { status, stdout } = spawnSync(process.execPath, args, { cwd: folder, encoding: "utf8" });
  assert.is(status, 0, stdout);
  assert.equal(stdout.match(/(?<=warning )[A-Z].*/g), [
    'UNTYPED_VALUE: shelf.boxes: "box" is a Box with no descriptor, which is not recognised here',
  ]);
  const warnings = [];
  new System(properties, {
    classes: await load(folder, "out/classes.js"),
    logger: { warn: (text) => warnings.push(text) },
  });
  assert.equal(warnings, []);
});

test.run();
