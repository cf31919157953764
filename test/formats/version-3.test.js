import { suite } from "uvu";
import * as assert from "uvu/assert";
import { compile } from "../support/compile.js";
import { scratch, writeFiles } from "../support/scratch.js";
import { install, load } from "./stored.js";

// `v3/lib/` is what the transformer made of `v3/src/`, and `v3/config/` is what the runtime read. Neither is ever changed.
const test = suite("what users have stored in format 3");

const application = `
  import { Component } from "pixie-ts";
  import { loadSystem } from "pixie-ts/node";
  import * as stored from "stored";
  import { Basket, Desk, Journal, Login, Metrics, Search, Server, Transaction, type User } from "stored";
  class GiftBasket extends Basket {}
  class Page { constructor(@Component readonly user: User, @Component readonly tx: Transaction, @Component readonly gifts: GiftBasket) {} }
  class Web extends Server<Page> {}

  const inConfig = (name: string) => import.meta.dirname + "/../node_modules/stored/config/" + name;
  const files = [...["app.properties", "app.yaml", "app.json", "app.env"].map(inConfig), "optional:" + inConfig("absent.yaml")];
  const { openBare, basketOf, ...classes } = stored;
  const system = await loadSystem(files, { classes, placeholders: true, strict: true });
  const { lines } = system.get(Journal);
  lines.push("loaded");
  const { index, indexes } = system.get(Search);
  const { title, code } = system.get(Desk).newReport("New");
  const [a, b] = await Promise.all(["a", "b"].map((id) => system.get(Web).open({ id })));
  const bare = openBare(system);
  const result = {
    lines,
    phrase: system.get(Login).phrase,
    folder: index().folder,
    oneIndex: (await indexes())[0] === index(),
    metrics: system.find(Metrics),
    report: [title, code],
    users: [a.value.user.id, b.value.user.id],
    shared: [a.value.tx === b.value.tx, a.value.gifts === b.value.gifts],
    oneBasket: (await basketOf(bare)) === bare.get(Basket),
    refusal: await loadSystem([], { classes }).then((other) => other.get(Basket)).catch((error) => error.code),
  };
  await system.closeAsync();
  export default result;`;

test("the library and the configuration files work with an application built today", async () => {
  const { folder } = compile({});
  install(3, folder);
  writeFiles(folder, { "src/main.ts": application });
  assert.equal(compile({}, { folder }).diagnostics, []);
  assert.equal((await load(folder, "out/main.js")).default, {
    lines: ["loaded", "index", "transaction ended", "transaction ended"],
    phrase: "open ${sesame} for ${name}",
    folder: "data/00420",
    oneIndex: true,
    metrics: undefined,
    report: ["New", "00420"],
    users: ["a", "b"],
    shared: [false, false],
    oneBasket: true,
    refusal: "SCOPE_MISMATCH",
  });
});

test("so do its borrowed product, its AsyncConsumer and its scoped observer", async () => {
  const source = `
    import { System, type Maker, type Scope } from "pixie-ts";
    import { Lender, Orders, Outboxes, Placed, seen } from "../node_modules/stored/lib/lending.js";
    using system = System.builder().definition(Lender).definition(Outboxes).build();
    await system.get<Maker<() => Scope<Orders>>>()().value.placed(new Placed());
    export default seen;`;
  const { folder } = compile({});
  install(3, folder);
  writeFiles(folder, { "src/main.ts": source });
  assert.equal(compile({}, { folder }).diagnostics, []);
  assert.equal((await load(folder, "out/main.js")).default, ["Placed"]);
});

test("so do its functions and options objects, by their types and by an alias of the application's", async () => {
  const source = `
    import { System, type Maker } from "pixie-ts";
    import type { Factory } from "pixie-ts/markers";
    import * as stored from "../node_modules/stored/lib/functions.js";
    type People = ReturnType<typeof stored.makeUsers>;
    const loud = (): Factory<People> => ({ label: "loud" });
    const system = new System("db = new://openDb\\nreplica = new://openReplica\\nclient = new://makeClient\\nmakeUsers.pageSize = 5", { classes: stored });
    const users = system.get<People>();
    export default [
      users.label,
      system.get(stored.Mailer).users === users && system.get<ReturnType<typeof stored.default>>().users === users,
      system.get(stored.Report).db.url,
      system.get<stored.Client>(),
      system.get<Maker<(requestId: string) => ReturnType<typeof stored.begin>>>()("a").id,
      System.builder().definition(loud).build().get<ReturnType<typeof stored.makeUsers>>().label,
    ];`;
  const { folder } = compile({});
  install(3, folder);
  writeFiles(folder, { "src/main.ts": source });
  assert.equal(compile({}, { folder }).diagnostics, []);
  assert.equal((await load(folder, "out/main.js")).default, ["replica 5", true, "replica", {}, "a", "loud"]);
});

for (const version of [1, 2]) {
  test(`a runtime of format ${version} refuses what uses lifetimes or functions, and reads the rest`, async () => {
    const folder = scratch();
    install(3, folder);
    // The library imports `Scoped` from today's package: as a module it would not even link to an older one.
    const { System } = await import(`./runtime-v${version}.min.js`);
    const stored = await load(folder, "node_modules/stored/lib/index.js");
    const isRefusal = (error) =>
      (error.issues?.[0] ?? error).code === "UNSUPPORTED_FORMAT" && /format 3\. Upgrade pixie-ts/.test(error.message);

    class Subclass extends stored.Basket {}
    const { Basket, Transaction, Search, Desk, Server, Index } = stored;
    const { Lender, Orders } = await load(folder, "node_modules/stored/lib/lending.js");
    const { openDb, Mailer, Report } = await load(folder, "node_modules/stored/lib/functions.js");
    for (const Class of [Basket, Transaction, Search, Desk, Server, Subclass, Lender, Orders, openDb, Mailer, Report]) {
      const { name } = Class;
      assert.throws(() => new System().get(Class), isRefusal, `${name} is not auto-created`);
      assert.throws(() => new System(`it = new://${name}`, { classes: [Class] }), isRefusal, `${name} is not declared`);
    }
    assert.throws(() => stored.openBare(new System()), isRefusal);
    assert.is(new System("folder = data", { classes: [Index] }).get(Index).folder, "data");
  });
}

test("a runtime of format 2 still reads a Secret", async () => {
  const folder = scratch();
  install(3, folder);
  const { System } = await import("./runtime-v2.min.js");
  const { Login } = await load(folder, "node_modules/stored/lib/index.js");
  assert.is(new System("phrase = open", { classes: [Login] }).get(Login).phrase, "open");
});

test.run();
