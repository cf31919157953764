import { readdirSync, readFileSync } from "node:fs";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { extra } from "./support/extra-installs.js";
import { Project, tsconfig } from "./support/projects.js";
import { bundled } from "./support/recipes.js";

const test = suite("include and exclude in each host");

const entry = (settings) => ({ plugins: [{ transform: "pixie-ts/transformer", ...settings }] });

/** The entry is inherited, and its pattern starts at the file in which it is written. */
const FILES = {
  "config/base.json": { compilerOptions: entry({ exclude: ["../src/vendor"] }) },
  "tsconfig.json": tsconfig({}, { extends: "./config/base.json" }),
  "src/vendor/plain.ts": "export class Plain {}",
  "src/main.ts": `
    import { Plain } from "./vendor/plain.js";
    class Own {}
    console.log([Own, Plain].map((type) => "__pixie" in type).join());`,
};
const DECORATED =
  'import { Param } from "pixie-ts";\nexport class Plain { constructor(@Param readonly size?: number) {} }';

const built = (options, argsOf) => () => {
  const project = new Project(FILES, options);
  return { project, args: argsOf(project) };
};
const HOSTS = {
  "pixie build on 6": built({ typescript: 6 }, (project) => project.pixie("build")),
  "pixie build on 7": built({}, (project) => project.pixie("build")),
  tspc: built({ typescript: 6 }, (project) => project.bin("ts-patch/bin/tspc.js")),
  register: built({}, () => ["--import", "pixie-ts/register", "src/main.ts"]),
  ...Object.fromEntries(["esbuild", "Vite", "Rspack"].map((name) => [name, () => bundled(name, FILES)])),
};

for (const [name, create] of Object.entries(HOSTS)) {
  test(`${name} leaves an excluded file alone, and refuses a decorator in it`, () => {
    const { project, args } = create();
    const printed = project.run(args);
    assert.is(name === "register" ? printed : project.run(["out/main.js"]), "true,false");
    project.write({ "src/vendor/plain.ts": DECORATED });
    const { status, output } = project.attempt(args);
    assert.is.not(status, 0);
    assert.match(
      output,
      /plain\.ts\(2,34\): error TS71090: .*"\.\.\/src\/vendor" in the "exclude" of .* in base\.json/,
    );
  });
}

test("a kept program follows an edit of the patterns", () => {
  const script = `
    import { writeFileSync } from "node:fs";
    import { context } from "esbuild";
    import pixie from "pixie-ts/esbuild";
    const kept = await context({ entryPoints: ["src/vendor/plain.ts"], write: false, plugins: [pixie()] });
    const isEdited = async () => (await kept.rebuild()).outputFiles[0].text.includes("__pixie");
    const before = await isEdited();
    writeFileSync("config/base.json", ${JSON.stringify(JSON.stringify({ compilerOptions: entry({ exclude: [] }) }))});
    console.log(before, await isEdited());
    await kept.dispose();`;
  assert.is(new Project({ ...FILES, "edit.js": script }, { tools: ["esbuild"] }).run(["edit.js"]), "false true");
});

test("a bad pattern gets one line from pixie build", () => {
  const project = new Project({ ...FILES, "tsconfig.json": tsconfig(entry({ exclude: ["!src/main.ts"] })) });
  const { status, output } = project.attempt(project.pixie("build"));
  assert.is(status, 1);
  assert.match(output, /^"!src\/main\.ts", in the "exclude" of .*tsconfig\.json, is negated\. .*\n$/);
});

test("a copy of kysely that is excluded comes out as tsc writes it, and can still be injected", () => {
  const project = new Project({
    "tsconfig.json": tsconfig({ allowJs: true, ...entry({ exclude: ["src/kysely"] }) }),
    "src/main.ts": `
      import { Component, System } from "pixie-ts";
      import { DummyDriver } from "./kysely/index.js";
      class Store { constructor(@Component readonly driver: DummyDriver) {} }
      const driver = new DummyDriver();
      console.log(System.builder().add(driver).build().get(Store).driver === driver);`,
  });
  const scripts = readdirSync(extra("kysely/dist"), { recursive: true }).filter((name) => name.endsWith(".js"));
  for (const name of scripts) {
    const text = readFileSync(extra(`kysely/dist/${name}`), "utf8");
    project.write({ [`src/kysely/${name}`]: text.replace(/^\/\/\/ <reference .*/, "") });
  }
  project.run(project.pixie("build"));
  project.run(project.bin("typescript/bin/tsc", "--outDir", "plain"));
  assert.ok(scripts.length > 200);
  for (const name of scripts) assert.is(project.read(`out/kysely/${name}`), project.read(`plain/kysely/${name}`));
  assert.is(project.run(["out/main.js"]), "true");
});

test.run();
