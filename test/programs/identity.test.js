import { programs } from "../support/programs.js";

const test = programs("identity");

test("every way of importing a type gives the same type", {
  "clock.ts": `export interface Clock { now(): number } export default Clock;`,
  "barrel.ts": `export type { Clock as Timer } from "./clock.js"; export * as time from "./clock.js"; export * from "./clock.js";`,
  "main.ts": `
    import type Main from "./clock.js";
    import type { Clock } from "./clock.js";
    import type * as clocks from "./clock.js";
    import type { Clock as Starred, Timer, time } from "./barrel.js";
    type Alias = Timer;
    const clock: Clock = { now: () => 1 };
    const system = System.builder().add(clock).build();
    const found = [
      system.find<Main>(), system.find<clocks.Clock>(), system.find<Starred>(), system.find<Timer>(), system.find<time.Clock>(),
      system.find<Alias>(), system.find<import("./clock.js").Clock>(), system.find<typeof clock>(), system.find<NonNullable<Clock | null>>(),
    ];
    assert.deepEqual(found.map((each) => each === clock), Array(9).fill(true));
  `,
});

test(
  "namesakes in namespaces, functions and blocks are different types",
  `
  const system = new System();
  interface Id { by: string }
  namespace A { export interface Id { by: string } export namespace B { export interface Id { by: string } } }
  function first() { interface Id { by: string } system.add<Id>({ by: "first" }); return () => system.getAll<Id>(); }
  function second() { interface Id { by: string } system.add<Id>({ by: "second" }); return () => system.getAll<Id>(); }
  const local = [first(), second()];
  { interface Id { by: string } system.add<Id>({ by: "block" }); }
  system.add<Id>({ by: "top" });
  system.add<A.Id>({ by: "A" });
  system.add<A.B.Id>({ by: "A.B" });
  const found = [system.getAll<Id>(), system.getAll<A.Id>(), system.getAll<A.B.Id>(), ...local.map((find) => find())];
  assert.deepEqual(found.map((ids) => ids.map(({ by }) => by).join()), ["top", "A", "A.B", "first", "second"]);
`,
);

test(
  "a type that has a global's name is not that global",
  `
  class Date { own = 1; }
  interface Set<T> { item: T }
  class App { constructor(@Component readonly date: Date, @Component readonly set: Set<Date>) {} }
  const set: Set<Date> = { item: new Date() };
  const app = System.builder().add(new globalThis.Date()).add(set).definition(App).build().get(App);
  assert.deepEqual({ ...app }, { date: new Date(), set });
`,
);

test("merged declarations are one type, with the parents of all of them", {
  "plugin.ts": `export interface Plugin { name: string }`,
  "main.ts": `
    import type { Plugin } from "./plugin.js";
    interface Closeable { close?(): void }
    interface Startable { start?(): void }
    declare module "./plugin.js" { interface Plugin extends Closeable {} }
    interface Metrics extends Startable {}
    class Metrics implements Plugin { name = "metrics"; }
    const system = System.builder().definition(Metrics).build();
    assert.ok([system.find<Plugin>(), system.find<Closeable>(), system.find<Startable>()].every((found) => found instanceof Metrics));
  `,
});

test(
  "a class is what it implements: an alias, each part of an intersection, or another class",
  `
  interface Reader { read(): void }
  interface Writer { write(): void }
  type Both = Reader & Writer;
  type Seekable = Reader & { seek(): void };
  type Named = { name: string };
  class Real { constructor(readonly name: string) {} }
  class File implements Both, Seekable, Named, Real { name = ""; read() {} write() {} seek() {} }
  class ReadOnly implements Reader { read() {} }
  const system = System.builder().definition(ReadOnly).definition(File).build();
  const found = [system.get<Writer>(), system.get<Writer & Reader>(), system.get<Seekable>(), system.get<Named>(), system.get(Real)];
  assert.ok(found.every((each) => each instanceof File));
  assert.equal(system.getAll<Reader>().length, 2);
`,
);

test(
  "an alias of a computed type is a named type",
  `
  const schema = { port: 80 };
  type Infer<S> = { [K in keyof S]: S[K] };
  type Config = Infer<typeof schema>;
  type Same = typeof schema;
  interface User { id: number; name: string }
  type Draft = Omit<User, "id">;
  function connect() { return { open: true }; }
  type Db = ReturnType<typeof connect>;
  class App { constructor(@Component readonly config: Config, @Component readonly db: Db, @Component readonly draft: Draft, @Component readonly same?: Same) {} }
  const db: Db = connect();
  const draft: Draft = { name: "n" };
  const app = System.builder().add<Config>(schema).add(db).add(draft).definition(App).build().get(App);
  assert.deepEqual({ ...app }, { config: schema, db, draft, same: undefined });
`,
);

test(
  "a union of shapes is one type, whether or not it may be empty",
  `
  type Result<T> = { ok: T } | { error: string };
  type Json = string | Json[];
  type Change = { kind: "a" } | { kind: "b" };
  class App {
    constructor(@Component readonly result: Result<number> | undefined, @Component readonly json: Json | null, @Component readonly change: Change | undefined) {}
  }
  const app = System.builder().add<Result<string>>({ ok: "" }).add<Result<number>>({ ok: 1 }).add<Json>(["a"]).add<Change>({ kind: "b" }).definition(App).build().get(App);
  assert.deepEqual({ ...app }, { result: { ok: 1 }, json: ["a"], change: { kind: "b" } });
`,
);

test(
  "a mixin's class is its parent and what the mixin implements, and keeps its parent's constructor",
  `
  interface Stamped { stamp: number }
  function stamped<B extends new (...args: any[]) => object>(Base: B) { return class extends Base implements Stamped { stamp = 1; }; }
  function tagged<B extends new (...args: any[]) => object>(Base: B) { class Tagged extends Base { tag = "t"; } return Tagged; }
  class Entity { constructor(@Param readonly id: number) {} }
  class User extends tagged(stamped(Entity)) {}
  class App { constructor(@Component readonly user: User) {} }
  const system = new System("app = new://App\\nid = 7", { classes: [App] });
  const { user } = system.get(App);
  assert.deepEqual({ ...user }, { id: 7, stamp: 1, tag: "t" });
  assert.ok(system.find(Entity) === user && system.find<Stamped>() === user);
`,
);

test(
  "nothing depends on Function.name",
  `
  class Engine {}
  class Car { constructor(@Component readonly engine: Engine, @Name readonly name: string) {} }
  for (const target of [Engine, Car]) Object.defineProperty(target, "name", { value: "a" });
  const system = new System("car = new://Car", { classes: [Car, Engine] });
  assert.ok(system.get(Car).engine instanceof Engine);
  assert.equal(new System().get(Car).name, "Car");
`,
);

test("a class that is named only through an alias is still auto-created", {
  "parts.ts": `
    export namespace Stock { export class Shelf { shelf = 1; } export type Rack = Shelf; }
    export class Till { till = 1; }
    export default class Door { door = 1; }
    export type Register = Till;
    export type Entrance = Door;
  `,
  "inline.ts": `export const till = new System().get<import("./parts.js").Register>().till;`,
  "main.ts": `
    import type { Entrance, Stock } from "./parts.js";
    import { till } from "./inline.js";
    assert.deepEqual([new System().get<Stock.Rack>().shelf, new System().get<Entrance>().door, till], [1, 1, 1]);
  `,
});

test("a class behind export = is auto-created, from CommonJS and from ESM", {
  "pool.cts": `import pixie = require("pixie-ts"); class Pool { constructor(@pixie.Name readonly name: string) {} } export = Pool;`,
  "app.cts": `
    import pixie = require("pixie-ts");
    import type Pool = require("./pool.cjs");
    export class App { constructor(@pixie.Component readonly pool: Pool) {} }
  `,
  "main.ts": `
    import { App } from "./app.cjs";
    import type Pool from "./pool.cjs";
    assert.deepEqual([new System().get(App).pool.name, new System().get<Pool>().name], ["Pool", "Pool"]);
  `,
});

test(
  "intersecting a type with {} leaves it the same type",
  `
  class Clock { now = 1; }
  class Base<T> { constructor(@Component readonly clock: NonNullable<T>, @Param readonly color: "red" | (string & {})) {} }
  class Panel extends Base<Clock> {}
  assert.deepEqual({ ...Instance.builder(Panel).param("color", "teal").build() }, { clock: new Clock(), color: "teal" });
`,
);

test.run();
