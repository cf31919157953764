import { readFileSync } from "node:fs";
import { join } from "node:path";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { compile } from "../support/compile.js";
import { withImports } from "../support/programs.js";
import { outputOf } from "../support/run.js";
import { writeFiles } from "../support/scratch.js";

const test = suite("classes of plain JavaScript that are only looked for");

const code = "export class Plugin {} export class Shape {} export class Square extends Shape {}";
const declarations = `
  export declare class Plugin { private plugin; }
  export declare abstract class Shape { private shape; }
  export declare class Square extends Shape {}`;

const installed = (name) => ({
  [`node_modules/${name}/package.json`]: { name, type: "module", exports: "./index.js" },
  [`node_modules/${name}/index.js`]: code,
  [`node_modules/${name}/index.d.ts`]: declarations,
});

const host = `export class Host { constructor(@Component readonly all: Plugin[], @Component readonly one?: Plugin) {} }`;
const sources = {
  "host.ts": `import type { Plugin } from "./local.js"; ${host}`,
  "declared.ts": `
    import { Host } from "./host.js";
    import { Plugin } from "./local.js";
    class Others {
      constructor(
        @Component readonly byName: Map<string, Plugin>,
        @Component @Default("second") readonly fallback: Plugin,
        @Component readonly later: Lazy<Plugin | undefined>,
      ) {}
    }
    class Many<T> { constructor(@Component readonly all: T[]) {} }
    const text = "first = new://Plugin \\n second = new://Plugin \\n host = new://Host \\n host.one = @second";
    const system = new System(text, { classes: [Plugin, Host] });
    const [first, second] = system.getAll(Plugin);
    const is = (found: unknown[], expected: unknown[]) => assert.deepEqual(found.map((one) => [first, second].indexOf(one as Plugin)), expected);
    is([...system.get(Host).all, system.get(Host).one], [0, 1, 1]);
    is([...system.get(Others).byName.values(), system.get(Others).fallback, system.get(Others).later()], [0, 1, 1, 0]);
    is([...system.getAll<Plugin>(), system.find<Plugin>(), system.get<Plugin>("second")], [0, 1, 0, 1]);
    is(system.get<Many<Plugin>>().all, [0, 1]);
    console.log("found");`,
  "absent.ts": `
    import { Host } from "./host.js";
    import type { Plugin } from "./local.js";
    const system = new System();
    console.log(system.get(Host).all.length, system.get(Host).one, system.find<Plugin>());`,
  "abstract.ts": `
    import { Square, type Shape } from "./local.js";
    class Drawing { constructor(@Component readonly shape: Shape, @Component readonly all: Shape[]) {} }
    const drawing = new System("square = new://Square", { classes: [Square] }).get(Drawing);
    console.log(drawing.shape instanceof Square, drawing.all.length);
    assert.throws(() => new System().get(Drawing), /Shape is abstract/);
    assert.throws(() => new System().get<Shape>(), /Shape is abstract/);`,
  "value.ts": `import { Plugin } from "needed"; ${host}`,
  "loaded.ts": `import "tool"; import type { Plugin } from "tool"; ${host}`,
  "types.ts": `import type { Plugin } from "needed"; ${host}`,
  "tight.ts": `import type{Plugin}from"needed"; ${host}`,
  "inline.ts": `import { type Plugin } from "needed"; ${host}`,
  "development.ts": `import { Plugin } from "tool"; ${host}`,
  "optional.ts": `import { Plugin } from "extra"; ${host}`,
  "builtin.ts": `import { Server as Plugin } from "node:net"; ${host}`,
};

let folder;
test.before(() => {
  const compiled = compile({
    "package.json": {
      name: "app",
      type: "module",
      dependencies: { needed: "1" },
      devDependencies: { tool: "1" },
      optionalDependencies: { extra: "1" },
    },
    ...Object.assign(...["needed", "tool", "extra"].map(installed)),
    "src/local.js": code,
    "src/local.d.ts": declarations,
    ...Object.fromEntries(Object.entries(sources).map(([name, text]) => [`src/${name}`, withImports(text)])),
  });
  assert.equal(compiled.diagnostics, []);
  ({ folder } = compiled);
  writeFiles(folder, { "out/local.js": code });
});

test("a declared one reaches collections, optional parameters, defaults, names and queries", () => {
  assert.is(outputOf(folder, "declared.js"), "found");
});

test("none of those creates one", () => {
  assert.is(outputOf(folder, "absent.js"), "0 undefined undefined");
});

test("an abstract one finds its declared subclass, and is never created", () => {
  assert.is(outputOf(folder, "abstract.js"), "true 1");
});

test("a package is loaded for that only if it is imported without type and cannot be missing", () => {
  const names = ["value", "loaded", "types", "tight", "inline", "development", "optional", "builtin"];
  const isLinked = (name) => readFileSync(join(folder, `out/${name}.js`), "utf8").includes("__pixieModule");
  assert.equal(names.filter(isLinked), ["value", "loaded"]);
});

test.run();
