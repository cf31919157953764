import { cpSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { compile } from "../support/compile.js";
import { scratch } from "../support/scratch.js";

const test = suite("what users have stored");

const application = `
  import { loadSystem } from "pixie-ts/node";
  import { Animal, Base, Client, Pool, useSystem, type Change, type Plugin, type Source } from "stored";
  class Cat extends Animal {}
  class Cats implements Source<Cat> { read() { return new Cat(); } }
  class Shelter extends Base<Cat> {}
  class Mine implements Plugin { id = "mine"; }

  const files = ["properties", "json", "env"].map((extension) => import.meta.dirname + "/../node_modules/stored/config/app." + extension);
  const system = await loadSystem(files, { classes: [Cats, Shelter, Pool, Client], envPrefix: "APP_" });
  system.add(new Mine());
  system.fireEvent<Change>({ kind: "add" });
  const used = useSystem(system);
  const { name, level, tags, note, own, animals, retries, changes, changed } = system.get(Shelter);
  changed({ kind: "add" });
  export default {
    used, name, level, note, retries, changes,
    tags: tags.map(({ text }) => text),
    own: own instanceof Cats,
    animals: [...animals.keys()],
    plugins: system.getAll<Plugin>().length,
    wait: system.get(Client).wait,
  };`;

// `lib/` is what the release made of `src/`, and `config/` is what it read. Neither is ever changed.
for (const version of ["v1"]) {
  test(`a library and configuration files of format ${version} work with an application built today`, async () => {
    const compilerOptions = {
      target: "es2022",
      module: "nodenext",
      types: ["node"],
      skipLibCheck: true,
      rootDir: "src",
      outDir: "out",
    };
    const folder = scratch({
      "package.json": { name: "app", type: "module" },
      "tsconfig.json": { compilerOptions },
      "src/main.ts": application,
    });
    cpSync(join(import.meta.dirname, version), join(folder, "node_modules/stored"), { recursive: true });
    assert.equal(compile({}, { folder }).diagnostics, []);
    assert.equal((await import(pathToFileURL(join(folder, "out/main.js")).href)).default, {
      used: ["main", "Clock", "main", "mine", "literal"],
      name: "Shelter",
      level: 1,
      note: null,
      retries: 3,
      changes: ["add", "remove", "add"],
      tags: ["a", "é"],
      own: true,
      animals: ["cats"],
      plugins: 3,
      wait: 65000,
    });
  });
}

test.run();
