import { cpSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { compile } from "../support/compile.js";
import { writeFiles } from "../support/scratch.js";
import { compilePlain, load, runWire } from "../wire/project.js";

// `wiring-v1/src/` has three files that `pixie wire` wrote at commit 18f68ea, and `traces.json` is what they did on the
// helpers of that commit. `wiring-v2/` has the same for what format 2 adds, and `wiring-v2-functions/` one wiring of
// functions. Nothing in these folders is ever changed.
const test = suite("the wirings that users have stored");

const stored = (format) => join(import.meta.dirname, `wiring-v${format}`);
const read = (...path) => readFileSync(join(...path), "utf8");

const EXPORTS_OF_FORMAT_1 = `
  AfterEvent BeforeEvent Consumer Options Route announceAdded announceClose announceFailures announceLoad announceObservers
  announceRemoved announceUnheard build buildSlots byClass consumer instance ofProducts product readValues report watch
  withSetters`;

function project(format, type) {
  const { folder } = compile({}, { type });
  cpSync(stored(format), folder, { recursive: true });
  return folder;
}

test("the fixture uses every export of format 1", () => {
  const imported = ["sync", "async", "direct", "use"].flatMap((name) =>
    /\{([^}]*)\} from "pixie-ts\/wired"/.exec(read(stored(1), "src", `${name}.ts`))[1].match(/\b(?!type\b)\w+/g),
  );
  assert.equal([...new Set(imported)].sort(), EXPORTS_OF_FORMAT_1.trim().split(/\s+/));
});

for (const type of ["module", "commonjs"]) {
  for (const format of [1, 2]) {
    test(`those of format ${format} pass the type checker, and do what they did (${type})`, async () => {
      const folder = project(format, type);
      assert.equal(compilePlain(folder, /./), []);
      const { traces } = await load(folder, "plain/use.js");
      assert.equal(await traces(), JSON.parse(read(stored(format), "traces.json")));
    });
  }

  test(`so does that of functions (${type})`, async () => {
    const folder = project("2-functions", type);
    assert.equal(compilePlain(folder, /./), []);
    const { wire } = await load(folder, "plain/wiring.js");
    assert.is(wire().desk.greet("Ada"), "Hello, Ada");
  });

  test(`one that is written anew over them refuses helpers that are too old (${type})`, async () => {
    const folder = project(1, type);
    assert.equal(compile({}, { folder }).diagnostics, []);
    const { status, stderr } = await runWire(folder, [
      "ping.properties",
      "--classes",
      "out/ping.js",
      "-o",
      "src/direct.ts",
    ]);
    assert.is(status, 0, stderr);
    assert.equal(compilePlain(folder, /./), []);

    // Those of format 1 have no number, and lack whatever came later.
    rmSync(join(folder, "node_modules/pixie-ts"));
    writeFiles(folder, {
      "node_modules/pixie-ts/package.json": { name: "pixie-ts", type, exports: { "./wired": "./wired.js" } },
      "node_modules/pixie-ts/wired.js": "",
    });
    const error = await load(folder, "plain/direct.js").catch((thrown) => thrown);
    assert.is(error.code, "UNSUPPORTED_FORMAT");
    assert.match(error.message, /has format \d+, which the installed pixie-ts is too old for\. Upgrade it/);
  });
}

test.run();
