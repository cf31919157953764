import { programs } from "../support/programs.js";

const test = programs("calls");

const clocks = `
  interface Clock { now(): number }
  class Fixed implements Clock { now() { return 1; } }
  class Engine { engine = 1; }
  const fixed = new Fixed();
  const system = new System();
  system.add("fixed", fixed);
`;

test(
  "the type argument may be written or inferred",
  `
  ${clocks}
  const inferred: Clock = system.get();
  const named: Clock | undefined = system.find("fixed");
  const all: Clock[] = system.getAll();
  const token: Token<Clock> = typeOf();
  const take = (clock: Clock) => clock;
  const found = [system.get<Clock>(), system.get<Clock>("fixed"), inferred, named, ...all, system.get(token), take(system.get()), system.get() as Clock];
  assert.deepEqual(found.map((clock) => clock === fixed), Array(8).fill(true));
`,
);

test(
  "a type inferred in asynchronous code is the awaited one",
  `
  ${clocks}
  async function start(): Promise<Engine> { return system.get(); }
  export default async () => {
    const clock: Clock = await system.get();
    assert.equal(clock, fixed);
    assert.deepEqual(await start(), new Engine());
  };
`,
);

test(
  "a name alone needs no type, and nor does getAll",
  `
  ${clocks}
  const anything: any = system.get("fixed");
  const found = system.find("FIXED");
  const all = system.getAll();
  assert.ok(anything === fixed && found === fixed);
  assert.deepEqual(all.map((component) => component === fixed), [false, true]);
`,
);

test(
  "optional chains, brackets, parentheses, trailing commas and comments",
  `
  ${clocks}
  const maybe = [system].find(Boolean);
  const nothing = [system].find(() => false);
  const inferred: Clock[] | undefined = maybe?.getAll();
  const found = [
    maybe?.get<Clock>(), maybe!.get?.<Clock>(), system["get"]<Clock>(), (system.get<Clock>)(), inferred?.[0],
    system.get<Clock>("fixed",), system.get<Clock>(/* none */), system.get<Clock>("fixed" // why
    ),
  ];
  assert.deepEqual(found.map((clock) => clock === fixed), Array(8).fill(true));
  assert.equal(nothing?.get<Clock>(), undefined);
`,
);

test(
  "a name may be computed, undefined or spread",
  `
  ${clocks}
  const name = "fix" + "ed";
  const untyped: any = name;
  const names: [string] = [name];
  const none: [string?] = [];
  const pair: [typeof Fixed, string] = [Fixed, name];
  const found = [system.get<Clock>(name), system.get<Clock>(\`\${name}\`), system.get<Clock>(untyped), system.get<Clock>(...names), system.get<Clock>(...none), system.get(...pair)];
  assert.deepEqual(found.map((clock) => clock === fixed), Array(6).fill(true));
  const engine = (name?: string) => system.get<Engine>(name);
  assert.deepEqual(engine(), new Engine());
`,
);

test(
  "values may be spread",
  `
  ${clocks}
  const typed: [string, Clock] = ["typed", { now: () => 2 }];
  const plain: [string, Engine] = ["plain", new Engine()];
  system.add<Clock>(...typed);
  system.add(...plain);
  assert.equal(system.get<Clock>("typed"), typed[1]);
  assert.equal(system.get(Engine, "plain"), plain[1]);
`,
);

test(
  "subclasses, this, super and types derived from System",
  `
  ${clocks}
  class App extends System {
    viaThis() { return this.get<Clock>(); }
    viaSuper() { return super.get<Clock>(); }
  }
  const app = App.builder().add(fixed).build();
  const viaBound = <S extends System>(some: S) => some.get<Clock>();
  const viaPick = (some: Pick<System, "get">) => some.get<Clock>();
  const found = [app.get<Clock>(), app.viaThis(), app.viaSuper(), viaBound(app), viaPick(app)];
  assert.deepEqual(found.map((clock) => clock === fixed), Array(5).fill(true));
`,
);

test("namespace imports, renamed imports, re-exports and dynamic imports", {
  "kit.ts": `export { typeOf as tokenFor, converter as parser, Param as Setting } from "pixie-ts"; export * as di from "pixie-ts";`,
  "main.ts": `
    import * as pixie from "pixie-ts";
    import { System as Container, typeOf as token, Component as Inject } from "pixie-ts";
    import * as kit from "./kit.js";
    import { di, parser, tokenFor } from "./kit.js";
    interface Clock { now(): number }
    interface Color { hex: string }
    class App { constructor(@Inject readonly clock: Clock, @kit.Setting("tint") readonly color: Color, @pixie.Name readonly name: string, @di.Param @(di.Default("2")) readonly size: number) {} }
    const clock: Clock = { now: () => 1 };
    const system = Container.builder({ converters: [parser((hex): Color => ({ hex }))] }).add(clock).definition(App, "app").param("tint", "f00").build();
    assert.deepEqual({ ...system.get(App) }, { clock, color: { hex: "f00" }, name: "app", size: 2 });
    export default async () => {
      const { typeOf: late } = await import("pixie-ts");
      const held = token;
      const tokens = [pixie.typeOf<Clock>(), token<Clock>(), tokenFor<Clock>(), kit.tokenFor<Clock>(), kit.di.typeOf<Clock>(), late<Clock>(), held<Clock>()];
      assert.deepEqual(tokens.map((each) => system.get(each) === clock), Array(7).fill(true));
    };
  `,
});

test(
  "a generic function takes a token or a class from its caller",
  `
  ${clocks}
  const byToken = <T>(token: Token<T>) => system.get(token);
  const byClass = <T>(target: new () => T) => system.get<T>(target);
  assert.ok(byToken(typeOf<Clock>()) === fixed && byClass(Fixed) === fixed);
  assert.deepEqual([byToken(typeOf<Engine>()), byClass(Engine)], [new Engine(), new Engine()]);
`,
);

test(
  "a type argument beside a class adds the class's arguments, and never widens the question",
  `
  class Cat { cat = 1; }
  class Dog { dog = 1; }
  class Store<T> { items: T[] = []; }
  class CatStore extends Store<Cat> {}
  class Cattery extends Store<Cat> {}
  const system = System.builder().add(new Store<Dog>()).add(new CatStore()).add(new Cattery()).build();
  assert.equal(system.get<Store<Cat>>(Store).constructor, CatStore);
  assert.equal(system.get(Store<Cat>).constructor, CatStore);
  assert.equal(system.get(Store<Dog>).constructor, Store);
  assert.equal(system.get<Store<Cat>>(Cattery).constructor, Cattery);
  assert.deepEqual([CatStore, Cattery].map((target) => system.get<Store<Cat>>(target).constructor), [CatStore, Cattery]);
`,
);

test("a class of an ordinary package is found, and auto-created if it is buildable", {
  "../../node_modules/driver/package.json": `{ "name": "driver", "main": "index.js" }`,
  "../../node_modules/driver/index.js": `exports.Pool = class Pool { constructor(url) { this.url = url; } }; exports.Cache = class Cache {};`,
  "../../node_modules/driver/index.d.ts": `
    export interface Queryable { url: string }
    export declare class Pool implements Queryable { url: string; constructor(url: string); }
    export declare class Cache { private entries; }
  `,
  "main.ts": `
    import { Cache, Pool, type Queryable } from "driver";
    import * as driver from "driver";
    class Pools { @Factory static open(@Param url: string): Pool { return new Pool(url); } }
    class App { constructor(@Component readonly pool: Pool, @Component readonly cache: Cache) {} }
    const system = System.builder().definition(App).definition(Pools).param("url", "pg").build();
    const { pool, cache } = system.get(App);
    assert.ok([system.get(Pool), system.get(driver.Pool), system.get<Pool>(), system.get<Queryable>(), ...system.getAll(Pool)].every((found) => found === pool));
    assert.equal(system.get(Cache), cache);
    assert.ok(new System().get(Cache) instanceof Cache);
    assert.throws(() => new System().get(Pool), ComponentNotFoundError);
    const untyped = System.builder().add<object>(pool).build();
    assert.equal(untyped.get(Pool), pool);
  `,
});

test(
  "globals and Node's classes are types like any other",
  `
  import { EventEmitter } from "node:events";
  import { PassThrough, Readable } from "node:stream";
  const [date, error, stream, url, sizes] = [new Date(), new RangeError(), new PassThrough(), new URL("app:x"), new Map<string, number>()];
  const system = System.builder().add(date).add(error).add(stream).add(url).add(sizes).build();
  assert.ok(system.get(Date) === date && system.get<Date>() === date);
  assert.ok(system.get(Error) === error && system.get<Error>() === error && system.get(RangeError) === error);
  assert.ok(system.get(Readable) === stream && system.get<EventEmitter>() === stream && system.get(EventEmitter) === stream);
  assert.ok(system.get(URL) === url && system.get<URL>() === url);
  assert.ok(system.get(Map) === sizes && system.get<Map<string, number>>() === sizes);
  assert.deepEqual([system.find(TypeError), system.find<Map<string, string>>()], [undefined, undefined]);
`,
);

test(
  "add takes the static type of a value: written, declared, asserted or satisfied",
  `
  interface Clock { now(): number }
  const system = new System();
  const declared: Clock = { now: () => 2 };
  const holder: { clock?: Clock } = { clock: { now: () => 5 } };
  function make(): Clock { return { now: () => 6 }; }
  system.add<Clock>({ now: () => 1 });
  system.add(declared);
  system.add({ now: () => 3 } as Clock);
  system.add("four", { now: () => 4 } satisfies Clock);
  system.add(holder.clock);
  system.add(make());
  system.add({ now: () => 7 });
  system.add({ now: () => 8 } as const);
  system.add("maker", make);
  assert.deepEqual(system.getAll<Clock>().map((clock) => clock.now()), [1, 2, 3, 4, 5, 6]);
`,
);

test(
  "events, observers and comp take their static types too",
  `
  interface Saved<T> { item: T }
  type Change = { kind: "added" } | { kind: "removed" };
  class Log<T> {
    seen: unknown[] = [];
    saved(@Observes event: Saved<T>) { this.seen.push(event.item); }
    changed(@Observes change: Change) { this.seen.push(change.kind); }
  }
  const system = new System();
  const log = new Log<string>();
  system.addObserver(log);
  const inferred: Consumer<Saved<string>> | undefined = [system].at(0)?.consumersOf();
  const narrowed: Change = { kind: "added" };
  system.fireEvent<Saved<string>>({ item: "a" });
  system.fireEvent<Saved<number>>({ item: 1 });
  system.consumersOf<Saved<string>>()({ item: "b" });
  inferred!({ item: "c" });
  system.fireEvent(narrowed);
  system.fireEvent({ kind: "removed" } satisfies Change);
  system.fireEvent({ item: "nameless" });
  assert.deepEqual(log.seen, ["a", "b", "c", "added", "removed"]);

  class Last { constructor(@Component readonly saved: Saved<string>) {} }
  const saved: Saved<string> = { item: "d" };
  assert.equal(Instance.builder(Last).comp(saved).build().saved, saved);
`,
);

test(
  "calls work in fields, defaults, static blocks and other calls' arguments",
  `
  ${clocks}
  class Holder {
    static early: Clock;
    static { Holder.early = system.get<Clock>(); }
    field = system.get<Clock>();
    constructor(readonly given = system.get<Clock>()) {}
  }
  const other = new System();
  other.add(system.get(typeOf<Clock>()));
  assert.deepEqual([Holder.early, new Holder().field, new Holder().given, other.get<Clock>()].map((clock) => clock === fixed), Array(4).fill(true));
`,
);

test(
  "other people's methods and functions of the same names get no extra argument",
  `
  const count = <T>(...args: unknown[]) => args.length;
  class Lookalike { get = count; add<T>(...args: T[]) { return args.length; } fireEvent(...args: unknown[]) { return args.length; } }
  function typeOf<T>(...args: T[]) { return args.length; }
  const other = new Lookalike();
  assert.deepEqual([other.get<Date>(), other.add(new Date()), other.fireEvent(other), typeOf<Date>()], [0, 1, 1, 0]);
`,
);

test.run();
