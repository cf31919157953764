import { suite } from "uvu";
import * as assert from "uvu/assert";
import { Project, eventually, settled, tsconfig } from "./support/projects.js";
import { bundled } from "./support/recipes.js";

const test = suite("markers in each kind of host");

function config(compilerOptions = {}, entry = {}) {
  const plugins = [{ transform: "pixie-ts/transformer", ...entry }];
  return tsconfig({ experimentalDecorators: undefined, erasableSyntaxOnly: true, plugins, ...compilerOptions });
}

const roles = (text) => `
  import type { Default, Param } from "pixie-ts/markers";
  export type Size = Param<number> & Default<"${text}">;`;

// `cart.ts` has no word of pixie-ts, and its marker is two files away.
const APP = {
  "tsconfig.json": config(),
  "src/roles.ts": roles("3"),
  "src/barrel.ts": 'export type * from "./roles.js";',
  "src/cart.ts": `
    import type { Size } from "./barrel.js";
    export class Cart { size: number; constructor(size: Size) { this.size = size; } }`,
  "src/main.ts": `
    import { System } from "pixie-ts";
    import { type Component } from "pixie-ts/markers";
    import { Cart } from "./cart.js";
    const doubled = (method: () => number, _: ClassMethodDecoratorContext) => function (this: Till) { return 2 * method.call(this); };
    class Till {
      cart: Cart;
      constructor(cart: Component<Cart>) { this.cart = cart; }
      @doubled total(): number { return this.cart.size; }
    }
    console.log(String(new System().get(Till).total()));`,
};

for (const typescript of [5, 6, 7]) {
  test(`pixie build, register and Rollup serve them beside standard decorators on TypeScript ${typescript}`, () => {
    const { project, args } = bundled("Rollup 4", APP, { typescript });
    project.run(args);
    assert.is(project.run(["out/main.js"]), "6");
    project.write({ "src/roles.ts": roles("4") });
    assert.is(project.run(project.pixie("build")), "");
    assert.is(project.run(["out/main.js"]), "8");
    assert.is(project.run(["--import", "pixie-ts/register", "src/main.ts"]), "8");
  });
}

test("an incremental tspc follows an alias that becomes a marker, and its default", () => {
  const files = {
    ...APP,
    "tsconfig.json": config({ incremental: true }),
    "src/roles.ts": "export type Size = number;",
  };
  const project = new Project(files, { typescript: 6 });
  project.run(project.bin("ts-patch/bin/tspc.js"));
  assert.match(project.attempt(["out/main.js"]).output, "no component has the type Cart");
  for (const text of ["3", "4"]) {
    project.write({ "src/roles.ts": roles(text) });
    project.run(project.bin("ts-patch/bin/tspc.js"));
    assert.is(project.run(["out/main.js"]), String(2 * text));
  }
});

for (const typescript of [6, 7]) {
  test(`a watching build and a watching bundler do so on TypeScript ${typescript}`, async () => {
    const plain = {
      ...APP,
      "src/roles.ts": "export type Size = number;",
      "src/main.ts": `
        import { System } from "pixie-ts";
        import { Cart } from "./cart.js";
        try { console.log(String(new System().get(Cart).size)); } catch { console.log("unmarked"); }`,
    };
    const built = new Project(plain, { typescript });
    const { project, args } = bundled("Rollup 4", plain, { typescript });
    for (const [each, command] of [
      [built, built.pixie("build", "--watch")],
      [project, [...args, "--watch"]],
    ]) {
      await each.during(command, async (output, child) => {
        const result = () => each.attempt(["out/main.js"]).output.trim();
        await eventually(result, "unmarked", output);
        for (const text of ["3", "4"]) {
          await settled(child);
          each.write({ "src/roles.ts": roles(text) });
          await eventually(result, text, output);
        }
      });
    }
  });
}

test("one in a file that is left out is refused", () => {
  const project = new Project({ ...APP, "tsconfig.json": config({}, { exclude: ["src/cart.ts"] }) });
  assert.match(project.attempt(project.pixie("build")).output, /cart\.ts\(3,\d+\): error TS71090: This marker needs/);
});

test.run();
