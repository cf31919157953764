import { suite } from "uvu";
import * as assert from "uvu/assert";
import { compile } from "../support/compile.js";
import { scratch, writeFiles } from "../support/scratch.js";
import { install, load } from "./stored.js";

// `v2/lib/` is what the transformer made of `v2/src/`, and `v2/config/` is what the runtime read. Neither is ever changed.
const test = suite("what users have stored in format 2");

const application = `
  import { loadSystem } from "pixie-ts/node";
  import * as stored from "stored";
  import { Desk, Journal, Login, Metrics, Search } from "stored";

  const inConfig = (name: string) => import.meta.dirname + "/../node_modules/stored/config/" + name;
  const files = [...["app.properties", "app.yaml", "app.json", "app.env"].map(inConfig), "optional:" + inConfig("absent.yaml")];
  const system = await loadSystem(files, { classes: stored, placeholders: true, strict: true });
  const { title, code } = system.get(Desk).report;
  const result = {
    lines: system.get(Journal).lines,
    phrase: system.get(Login).phrase,
    folder: system.get(Search).index.folder,
    metrics: system.find(Metrics),
    report: [title, code],
  };
  await system.closeAsync();
  export default result;`;

test("the library and the configuration files work with an application built today", async () => {
  const { folder } = compile({});
  install(2, folder);
  writeFiles(folder, { "src/main.ts": application });
  assert.equal(compile({}, { folder }).diagnostics, []);
  assert.equal((await load(folder, "out/main.js")).default, {
    lines: ["index"],
    phrase: "open ${sesame} for ${name}",
    folder: "data/00420",
    metrics: undefined,
    report: ["Standing", "00420"],
  });
});

test("a runtime that knows only format 1 refuses what is new in the library, and reads the rest", async () => {
  const folder = scratch();
  install(2, folder);
  const { System } = await import("./runtime-v1.min.js");
  const stored = await load(folder, "node_modules/stored/lib/index.js");
  const isRefusal = (error) => (error.issues?.[0] ?? error).code === "UNSUPPORTED_FORMAT";

  class Subclass extends stored.Login {}
  const { Login, Index } = stored;
  for (const Class of [Login, Subclass]) {
    const { name } = Class;
    assert.throws(() => new System().get(Class), isRefusal, `${name} is not auto-created`);
    assert.throws(() => new System(`it = new://${name}`, { classes: [Class] }), isRefusal, `${name} is not declared`);
  }
  assert.is(new System("folder = data", { classes: [Index] }).get(Index).folder, "data");
});

test.run();
