import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { compile } from "../support/compile.js";
import { withImports } from "../support/programs.js";

const test = suite("generic classes of a built library");

test("their type parameters are filled in, though their declaration file shows no decorators", async () => {
  const library = compile(
    {
      "package.json": { name: "kit", type: "module", exports: "./out/index.js", peerDependencies: { "pixie-ts": "*" } },
      "src/index.ts": withImports(`
        export class Service<T, V> { constructor(@Component readonly source: T, @Param readonly limit: V) {} }
        export abstract class Setting<V> { value!: V; set(@Param limit: V): void { this.value = limit; } }`),
    },
    { compilerOptions: { declaration: true } },
  );
  const kit = JSON.stringify(join(library.folder, "out/index.js"));
  const app = compile({
    "src/parts.ts": `export class Users { users = 1; } export class Money { constructor(readonly text: string) {} }`,
    "src/asking.ts": withImports(`
      import type { Service } from ${kit};
      import type { Money, Users } from "./parts.js";
      export class App { constructor(@Component readonly service: Service<Users, Money>) {} }`),
    "src/main.ts": withImports(`
      import { Service, Setting } from ${kit};
      import { App } from "./asking.js";
      import type { Money, Users } from "./parts.js";
      class Derived extends Service<Users, Money[]> {}
      class Prices extends Setting<Money> { build() { return this.value; } }
      class Price { @Builder static builder() { return new Prices(); } }
      const system = new System("app = new://App\\nderived = new://Derived\\nprice = new://Price\\nlimit = 5", { classes: [App, Derived, Price] });
      export default JSON.stringify([system.get(App).service, system.get(Derived), system.get<Money>("price")]);`),
  });
  assert.equal([...library.diagnostics, ...app.diagnostics], []);
  const { default: built } = await import(pathToFileURL(join(app.folder, "out/main.js")).href);
  assert.equal(JSON.parse(built), [
    { source: { users: 1 }, limit: { text: "5" } },
    { source: { users: 1 }, limit: [{ text: "5" }] },
    { text: "5" },
  ]);
});

test.run();
