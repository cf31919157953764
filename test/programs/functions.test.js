import { programs } from "../support/programs.js";

const test = programs("functions as producers", {
  usesMarkers: true,
  compilerOptions: { experimentalDecorators: false, declaration: true },
});

test(
  "a function is declared, configured and called as a factory is",
  `interface Db { url: string; max: number; self: unknown }
  const calls: unknown[] = [];
  export async function openDb(this: unknown, url: Param<Secret>, max: Param<Int> = 10): Factory<Promise<Db>> {
    calls.push(new.target);
    return { url, max, self: this };
  }
  export const makeUsers = (db: Component<Db>, name: Name) => ({ db, name });
  export const makeClock = function (): Factory<Date> { return new Date(5); };
  export default async () => {
    const properties = "db = new://openDb\\ndb.url = pg://x\\nusers = new://makeUsers\\nclock = new://makeClock";
    const classes = { openDb, makeUsers, makeClock };
    const system = await System.create(properties, { classes, strict: true });
    const db = system.get<Db>();
    assert.deepEqual([db, calls], [{ url: "pg://x", max: 10, self: undefined }, [undefined]]);
    assert.deepEqual(system.get<ReturnType<typeof makeUsers>>(), { db, name: "users" });
    assert.equal(+system.get<Date>(), 5);
    assert.match(reportOf(() => new System(properties, { classes }))[0], /^ASYNC_REQUIRED line 1: db:/);
  };`,
);

test("it stays a plain function, with its name, its length and no new key", {
  "services.ts": `
      export const early = hoisted(1), found = new System().get(hoisted);
      export function hoisted(size: Param<number> = 2) { return { size }; }
      export const arrow = (a: Param<string>, b: Param<string>) => ({ a, b }), second = (a: Param<string>) => () => a;
      export const named = function inner(a: Param<string>) { return { a }; };
      export const wrapped = ((a: Param<string>) => ({ a })) satisfies (a: string) => object;
      export const bare = (a: Param<string>) => { return { a }; }
      [1].forEach(() => {})`,
  "arrow.ts": `export default (a: Param<string>) => ({ a })`,
  "declared.ts": `"use strict"
      export default async function(a: Param<string>) { return { a }; }`,
  "shadow.ts": `const Object = 1; export const make = (a: Param<string>) => ({ a, Object });`,
  "main.ts": `
      import arrow from "./arrow.js";
      import declared from "./declared.js";
      import * as all from "./services.js";
      const functions = [all.hoisted, all.arrow, all.second, all.named, all.wrapped, all.bare, arrow, declared];
      assert.deepEqual(
        functions.map(({ name, length }) => name + length),
        ["hoisted0", "arrow2", "second1", "inner1", "wrapped1", "bare1", "default1", "default1"],
      );
      assert.deepEqual(functions.flatMap((each) => Object.keys(each)), []);
      assert.deepEqual([all.early, all.found, all.arrow("x", "y")], [{ size: 1 }, { size: 2 }, { a: "x", b: "y" }]);
      export default async () => {
        const system = new System({ a: "1", b: "2" }, { classes: functions });
        assert.deepEqual([system.get(arrow), await system.getAsync(declared), system.get(all.second)()], [{ a: "1" }, { a: "1" }, "1"]);
      };`,
});

test(
  "it goes wherever a class goes",
  `let built = 0;
  const makeCounter = (start: Param<number>) => ({ value: start + built++ });
  const system = System.builder({ classes: [makeCounter] })
    .properties("late = lazy://makeCounter\\nlate.start = 100")
    .definition(makeCounter, "first").param("start", 10)
    .build();
  assert.equal(built, 1);
  const first: { value: number } = system.get(makeCounter, "first");
  assert.deepEqual([first, system.find(makeCounter, "late")], [{ value: 10 }, { value: 101 }]);
  assert.deepEqual(system.getAll(makeCounter).map(({ value }) => value), [101, 10]);
  assert.equal(Instance.builder(makeCounter).param("start", 0).build().value, 2);
  // @ts-expect-error The product has the function's type.
  first.value = system.get(makeCounter).other;
  const date: Date = System.builder().add(new Date(1)).build().get(Date);
  assert.equal(+date, 1);`,
);

test(
  "get(function) gives that function's product, and not another of its type",
  `interface Mailer { kind: string }
  function smtp(): Factory<Mailer> { return { kind: "smtp" }; }
  function fake(): Factory<Mailer> { return { kind: "fake" }; }
  const system = System.builder().definition(fake).build();
  assert.equal(system.find(smtp), undefined);
  assert.deepEqual([system.get(smtp).kind, system.get<Mailer>().kind], ["smtp", "fake"]);`,
);

test("a product with no name is known by its function, through aliases and members, and is auto-created", {
  "users.ts": `
    export const made: string[] = [];
    export const makeUsers = (size: Param<number> = 1) => { const users = { size }; made.push("users"); return users; };
    export async function openDb(url: Param<string> = "x") { return { url }; }
    export type Users = ReturnType<typeof makeUsers>;`,
  "types.ts": `
    import type { makeUsers, openDb } from "./users.js";
    export type Made<F extends (...args: never[]) => unknown> = Awaited<ReturnType<F>>;
    export type People = ReturnType<typeof makeUsers>;
    export interface All { users: ReturnType<typeof makeUsers>; people: People; db: Made<typeof openDb> }`,
  "main.ts": `
    import type { All, Made, People } from "./types.js";
    import { made, type makeUsers, type openDb, type Users } from "./users.js";
    type Member = All["users"];
    class Everything {
      all: unknown[];
      constructor(
        a: Component<ReturnType<typeof makeUsers>>, b: Component<Users>, c: Component<People>, d: Component<Made<typeof makeUsers>>,
        e: Component<All["users"]>, f: Component<All["people"]>, g: Component<Member>, h: Component<Readonly<Users>>,
        i: Component<ReturnType<typeof import("./users.js").makeUsers>>, j: Component<ReturnType<typeof import("./users.js")["makeUsers"]>>,
        list: Component<People[]>, lazy: Component<Lazy<People>>, readonly db: Component<Awaited<ReturnType<typeof openDb>>>,
        maybe?: Component<People>,
      ) { this.all = [a, b, c, d, e, f, g, h, i, j, ...list, lazy(), maybe]; }
    }
    export default async () => {
      const system = await System.builder({ strict: true }).definition(Everything).properties("makeUsers.size = 7").buildAsync();
      const { all, db } = system.get(Everything);
      assert.deepEqual([all.length, new Set(all).size, all[0], made], [13, 1, { size: 7 }, ["users"]]);
      assert.equal(system.get<All["db"]>(), db);
      assert.equal(system.get(typeOf<People>()), all[0]);
      for (const ask of [(s: System) => s.get<People>(), (s: System) => s.get<Member>(), (s: System) => s.get<Users>()])
        assert.deepEqual(ask(new System()), { size: 1 });
    };`,
});

const RESULTS = {
  "a frozen object": "return Object.freeze({ a: 1 });",
  "a function": "return Object.assign((text: string) => text, { a: 1 });",
  "a union": "return size ? { a: 1 } : { b: 2 };",
  "an instance of a local class": "class Local {} return new Local();",
  "a shared object": "return shared;",
  "a tuple": "return [1, { a: 1 }] as const;",
  "a generic class with an unnamed argument": "return new WeakRef({ a: 1 });",
  "possibly nothing": "return size ? { a: 1 } : undefined;",
};
for (const [title, body] of Object.entries(RESULTS)) {
  test(`a product that is ${title} is one object, however it is asked for`, {
    "make.ts": `
      const shared = { a: 1 };
      export async function make(size: Param<number> = 1) { ${body} }
      export type Beside = Awaited<ReturnType<typeof make>>;`,
    "main.ts": `
      import { make, type Beside } from "./make.js";
      type Apart = NonNullable<Awaited<ReturnType<typeof make>>>;
      interface All { a: Awaited<ReturnType<typeof make>>; b: Beside; c: Apart; d?: Apart; e: Apart[]; f: Lazy<Apart> }
      const all = ({ a, b, c, d, e, f }: Options<All>) => ({ given: [a, b, c, d, ...e, f()] });
      export default async () => {
        for (const builder of [System.builder(), System.builder().definition(make, "declared")]) {
          const system = await builder.definition(all).buildAsync();
          assert.deepEqual(system.get(all).given.map((each) => each === system.get(make)), Array(6).fill(true));
        }
      };`,
  });
}

test(
  "two functions whose products have one shape, or come from one helper, are two things",
  `function makeRepo(table: string) { return { table }; }
  const makeUsers = (table: Param<string> = "users") => makeRepo(table);
  type Users = ReturnType<typeof makeUsers>;
  const makeOrders = (users: Component<Users>) => makeRepo("orders of " + users.table);
  type Orders = ReturnType<typeof makeOrders>;
  const makeShop = (orders: Component<Orders>, users: Component<Users>) => [orders.table, users.table];
  const system = System.builder().definition(makeOrders).definition(makeUsers).build();
  assert.deepEqual(system.get(makeShop), ["orders of users", "users"]);
  assert.deepEqual([system.getAll<Users>().length, system.getAll<Orders>().length], [1, 1]);
  const added = System.builder({ strict: true }).add(makeOrders({ table: "mine" })).build();
  assert.deepEqual(added.get(makeShop), ["orders of mine", "users"]);`,
);

test("two aliases of one result are two things, and the function's own product is both", {
  "pool.ts": `export const makePool = (url: Param<string> = "plain") => ({ url });`,
  "main.ts": `
    import { makePool } from "./pool.js";
    type Primary = ReturnType<typeof makePool>;
    type Replica = ReturnType<typeof makePool>;
    const replica = (): Factory<Replica> => makePool("replica");
    const primary = (): Factory<Primary> => makePool("primary");
    const urls = (a: Component<Primary>, b: Component<Replica>, any: Component<ReturnType<typeof makePool>>) => [a.url, b.url, any.url];
    assert.deepEqual(System.builder().definition(replica).definition(primary).build().get(urls), ["primary", "replica", "replica"]);
    assert.deepEqual(System.builder().add<Replica>({ url: "added" }).build().get(urls), ["plain", "added", "added"]);
    assert.deepEqual(new System().get(urls), ["plain", "plain", "plain"]);`,
});

test(
  "an unannotated product answers to an alias that does not mention its function",
  `function createMailer(from: string) { return { from }; }
  type Mailer = ReturnType<typeof createMailer>;
  const mailer = (from: Param<string> = "me") => createMailer(from);
  const signup = ({ sender }: Options<{ sender: Mailer }>) => sender.from;
  assert.equal(System.builder().definition(mailer).build().get(signup), "me");`,
);

test("a wrapper is found however it and its users write the type", {
  "users.ts": `export const makeUsers = ({}: Options<{}>) => ({ trail: "users" });
    export type Beside = ReturnType<typeof makeUsers>;`,
  "main.ts": `
    import { makeUsers, type Beside } from "./users.js";
    type Apart = ReturnType<typeof makeUsers>;
    type Inner = Component<ReturnType<typeof makeUsers>>;
    const bare = (inner: Inner): Factory<ReturnType<typeof makeUsers>> => ({ trail: "bare " + inner.trail });
    const apart = (inner: Inner): Factory<Apart> => ({ trail: "apart " + inner.trail });
    const trails = (a: Inner, b: Component<Beside>, c: Component<Apart>) => [a.trail, b.trail, c.trail];
    assert.deepEqual(System.builder().definition(bare).build().get(trails), Array(3).fill("bare users"));
    assert.deepEqual(System.builder().definition(apart).build().get(trails), ["apart users", "users", "apart users"]);`,
});

test("a double stands for a product under each of its names", {
  "users.ts": `export const makeUsers = (kind: Param<string> = "real") => ({ kind });`,
  "main.ts": `
    import { makeUsers } from "./users.js";
    type Users = ReturnType<typeof makeUsers>;
    const kinds = (a: Component<Users>, b: Component<ReturnType<typeof makeUsers>>, c?: Component<Users>) => [a.kind, b.kind, c?.kind];
    const fake = { kind: "fake" };
    for (const start of [() => System.builder({ strict: true }), () => System.builder({ strict: true }).definition(makeUsers, "users")]) {
      const builders = [
        start().replace<Users>(fake), start().replace<ReturnType<typeof makeUsers>>(fake), start().replace(makeUsers("fake")),
        start().add<Users>(fake), start().add(makeUsers("fake")),
      ];
      for (const builder of builders) assert.deepEqual(builder.build().get(kinds), ["fake", "fake", "fake"]);
    }
    assert.deepEqual(System.builder().definition(makeUsers, "users").replace("users", fake).build().get(kinds), ["fake", "fake", "fake"]);`,
});

test(
  "a named type that is written as a function's result is auto-created by that function, and not by new",
  `class Client { timeout = 0; }
  const makeClient = (timeout: Param<number> = 5) => Object.assign(new Client(), { timeout }) as Client;
  const makeCache = ({}: Options<{}>) => new Map<string, { hits: number }>([["a", { hits: 1 }]]);
  interface Store<T> { items: T[] }
  const makeStore = (): Factory<Store<string>> => ({ items: ["x"] });
  const all = (
    client: Component<ReturnType<typeof makeClient>>, cache: Component<ReturnType<typeof makeCache>>, store: Component<ReturnType<typeof makeStore>>,
  ) => [client.timeout, cache.size, store.items[0]];
  assert.deepEqual(new System().get(all), [5, 1, "x"]);`,
);

test(
  "a named type that is written as a function's result is not another function's product",
  `class Pool { constructor(readonly url: string) {} }
  const primary = (url: Param<string> = "primary") => new Pool(url);
  const replica = (url: Param<string> = "replica") => new Pool(url);
  const begin = (pool: Component<ReturnType<typeof primary>>): Scoped<Pool> => new Pool("tx " + pool.url);
  const logged = (inner: Component<ReturnType<typeof replica>>): Factory<ReturnType<typeof replica>> => new Pool("logged " + inner.url);
  const urls = (a: Component<ReturnType<typeof primary>>, b: Component<Lazy<ReturnType<typeof replica>>>) => [a.url, b().url];
  const builder = () => System.builder({ strict: true });
  assert.deepEqual(builder().build().get(urls), ["primary", "replica"]);
  const both = builder().definition(replica).definition(primary).build();
  assert.deepEqual(both.get(urls), ["primary", "replica"]);
  assert.deepEqual([both.get<ReturnType<typeof primary>>().url, both.get<Pool>().url], ["primary", "replica"]);
  assert.equal(both.get(typeOf<ReturnType<typeof primary>>()).url, "primary");
  assert.equal(both.get<Maker<() => ReturnType<typeof primary>>>()().url, "primary");
  assert.deepEqual(builder().definition(primary).definition(logged).definition(replica).build().get(urls), ["primary", "logged replica"]);
  const makers = (a: Component<Maker<() => ReturnType<typeof primary>>>, b: Component<Maker<() => ReturnType<typeof replica>>>) => [a().url, b().url];
  const empty = new System();
  assert.deepEqual(empty.get(makers), ["primary", "replica"]);
  const asked = [empty.get<Maker<() => ReturnType<typeof primary>>>(), empty.get<Maker<() => ReturnType<typeof replica>>>()];
  assert.deepEqual(asked.map((make) => make().url), ["primary", "replica"]);
  const [one, two] = [empty.get<Lazy<ReturnType<typeof primary>>>(), empty.get<Lazy<ReturnType<typeof replica>>>()];
  assert.deepEqual([one().url, two().url], ["primary", "replica"]);
  const session = (): Scoped<Pool> => new Pool("session");
  const scope = builder().definition(session).definition(begin).build().get<Maker<() => Scope<ReturnType<typeof session>>>>()();
  assert.deepEqual([scope.value.url, scope.get<ReturnType<typeof begin>>().url], ["session", "tx session"]);
  // It is still a Pool, so that a double and a scope's own go first.
  for (const doubled of [builder().add(new Pool("fake")), builder().definition(primary).replace<Pool>(new Pool("fake"))])
    assert.deepEqual(doubled.build().get(urls), ["fake", "fake"]);
  const work = (tx: Component<ReturnType<typeof begin>>, pool: Component<ReturnType<typeof primary>>) => ({ urls: [tx.url, pool.url] });
  const system = builder().definition(primary).build();
  assert.deepEqual(system.get<Maker<() => ReturnType<typeof work>>>()().urls, ["tx primary", "tx primary"]);`,
);

test(
  "a parameter or a local may have the name of the function that it asks for",
  `const logger = ({}: Options<{}>) => ({ level: 1 });
  interface Dependencies { logger: ReturnType<typeof logger> }
  const users = ({ logger }: Options<Dependencies>) => ({ logger });
  assert.deepEqual(new System().get(users), { logger: { level: 1 } });`,
);

test("a double of an unmarked function's result replaces what is written as its alias", {
  "load.ts": `export function load() { return { port: 1 }; }`,
  "main.ts": `
    import { load } from "./load.js";
    type Config = ReturnType<typeof load>;
    class Configs { static of(): Factory<Config> { return { port: 5 }; } }
    class App { constructor(readonly config: Component<Config>) {} }
    const written: ReturnType<typeof load> = load();
    const builder = () => System.builder({ strict: true }).definition(Configs);
    for (const doubled of [builder().replace<ReturnType<typeof load>>(load()), builder().replace(written), builder().replace(load())])
      assert.equal(doubled.build().get(App).config.port, 1);`,
});

test(
  "a collection or a plain value that is written as a function's result is that product",
  `interface User { id: number }
  const makeCache = ({}: Options<{}>) => new Map<string, User>([["a", { id: 1 }]]);
  type Cache = ReturnType<typeof makeCache>;
  const makeAdmins = (): Factory<User[]> => [{ id: 2 }];
  const makeToken = async ({}: Options<{}>) => "token";
  const makeHeaders = (): Factory<Record<string, string>> => ({ accept: "*" });
  interface Dependencies {
    cache: Cache; later: Lazy<Cache>; admins: ReturnType<typeof makeAdmins>; users: User[];
    token: Awaited<ReturnType<typeof makeToken>>; headers: ReturnType<typeof makeHeaders>;
  }
  const all = ({ cache, later, admins, users, token, headers }: Options<Dependencies>) =>
    ({ values: [[...cache.keys()], later() === cache, admins, users, token, headers] });
  const filled = (cache: Component<Cache>): Factory<Cache> => new Map([...cache, ["b", { id: 4 }]]);
  export default async () => {
    const builder = () => System.builder({ strict: true }).add<User>({ id: 3 }).add("motto", "other text");
    const valuesOf = async (declared: ReturnType<typeof builder>) => (await declared.definition(all).buildAsync()).get(all).values;
    assert.deepEqual(await valuesOf(builder()), [["a"], true, [{ id: 2 }], [{ id: 3 }], "token", { accept: "*" }]);
    assert.deepEqual((await valuesOf(builder().definition(filled)))[0], ["a", "b"]);
    assert.deepEqual((await valuesOf(builder().replace<Cache>(new Map())))[0], []);
    assert.equal(new System().get<Cache>().size, 1);
  };`,
);

test(
  "the type of a const says what its function produces",
  `interface Users { size: number }
  type Service<T> = (size: number) => T;
  const makeUsers: Service<Users> = (size: Param<number> = 3) => ({ size });
  assert.equal(System.builder().definition(makeUsers).build().get<Users>().size, 3);`,
);

test(
  "Scoped<T> makes one for each scope, which is disposed with it unless it is borrowed",
  `const log: string[] = [];
  interface Db extends AsyncDisposable { name: string }
  interface Log extends Disposable { id: string }
  const open = (name: string): Db => ({ name, async [Symbol.asyncDispose]() { log.push("close " + name); } });
  const openDb = async (): Factory<Promise<Db>> => open("pool");
  async function begin(db: Component<Db>, requestId: Param<string>): Scoped<Promise<Db>> { return open(db.name + " " + requestId); }
  type PerRequest<T> = Scoped<T>;
  const requestLog = (requestId: Param<string>): PerRequest<Borrowed<Log>> => ({ id: requestId, [Symbol.dispose]() { log.push("log"); } });
  const makeOrders = (db: Component<Db>, log: Component<Log>): Scoped<{ place(): string }> => ({ place: () => db.name + " " + log.id });
  const makeServer = (open: Component<Maker<(requestId: string) => Promise<Scope<ReturnType<typeof makeOrders>>>>>) => ({
    async handle(id: string) {
      await using scope = await open(id);
      assert.equal(scope.get(makeOrders), scope.value);
      return scope.value.place();
    },
  });
  export default async () => {
    const system = await System.create(
      "db = new://openDb\\ntx = new://begin\\nlog = new://requestLog\\nserver = new://makeServer",
      { classes: { openDb, begin, requestLog, makeServer }, strict: true },
    );
    const { handle } = system.get(makeServer);
    assert.deepEqual([await handle("a"), await handle("b")], ["pool a a", "pool b b"]);
    assert.equal(thrownBy(() => system.get(makeOrders)).code, "SCOPE_MISMATCH");
    await system.closeAsync();
    assert.deepEqual(log, ["close pool a", "close pool b", "close pool"]);
  };`,
);

test(
  "a declared scoped function is the root of a maker, with its properties",
  `const makeOrders = (limit: Param<number> = 1): Scoped<{ limit: number }> => ({ limit });
  const system = new System("orders = new://makeOrders\\norders.limit = 9", { classes: { makeOrders } });
  assert.equal(system.get<Maker<() => ReturnType<typeof makeOrders>>>()().limit, 9);`,
);

test(
  "Scoped<T> serves a static factory too",
  `interface Visit { id: number }
  let count = 0;
  class Visits { static open(): Scoped<Visit> { return { id: ++count }; } }
  const system = System.builder().definition(Visits).build();
  const make = system.get<Maker<() => Visit>>();
  assert.deepEqual([make().id, make().id, thrownBy(() => system.get<Visit>()).code], [1, 2, "SCOPE_MISMATCH"]);`,
);

test(
  "a singleton function that would keep a scoped one is told what to write",
  `const session = (): Scoped<{ id: number }> => ({ id: 1 });
  const makeUsers = (current: Component<ReturnType<typeof session>>) => ({ current });
  assert.match(
    reportOf(() => System.builder().definition(makeUsers, "users").build())[0],
    /^SCOPE_MISMATCH .* Write Scoped<…> as the return type of makeUsers, or give it a Maker/,
  );`,
);

test(
  "a function fires events, and the class that one returns observes",
  `class Paid {}
  class Ledger { count = 0; on(event: Observes<Paid>) { this.count++; } }
  const makeLedger = (): Factory<Ledger> => new Ledger();
  const makeTill = (paid: Event<Paid>) => ({ pay: () => paid(new Paid()) });
  const system = System.builder().definition(makeLedger).build();
  system.get(makeTill).pay();
  assert.equal(system.get(Ledger).count, 1);`,
);

test(
  "a function with no marker behaves as it did, and one that may want arguments is told of the marker",
  `function withDefault({ db }: { db?: string } = {}) { return { db }; }
  function takesNothing(/* yet */) { return { ok: true }; }
  function required(db: string) { return { db }; }
  const arrow = () => ({});
  async function later() {}
  const marker = 'Add one from "pixie-ts/markers", as in ({ db }: Options<Dependencies>) or (): Factory<Users>, and build with the transformer.';
  const classes = { withDefault, takesNothing, required, nested: [arrow, later] };
  const logger = recordingLogger();
  const system = new System("a = new://withDefault\\nb = new://takesNothing", { classes, logger, strict: true });
  assert.deepEqual([system.get("a"), system.get("b")], [{ db: undefined }, { ok: true }]);
  assert.equal(logger.warnings.length, 1);
  assert.ok(logger.warnings[0].endsWith("withDefault is a function with no marker, and is given no arguments. " + marker));
  const report = [
    ...reportOf(() => new System("c = new://required\\nd = new://arrow\\ne = new://later", { classes })),
    ...reportOf(() => System.builder().definition(arrow).build()),
  ];
  assert.deepEqual(report.map((line) => line.split(" ")[0]), ["INVALID_CONSTRUCTOR", "MISSING_COMPONENT_CLASS", "MISSING_COMPONENT_CLASS", "INVALID_CONSTRUCTOR"]);
  assert.match(thrownBy(() => system.get(arrow)).message, /arrow is a function with no marker/);
  for (const line of report) assert.ok(line.includes("a function with no marker") && line.endsWith(marker), line);`,
);

test(
  "the result of a function with no marker can be added, and is not auto-created",
  `const makeClock = () => ({ now: 1 });
  const timer = (clock: Component<ReturnType<typeof makeClock>>) => clock.now;
  assert.equal(System.builder({ strict: true }).add(makeClock()).build().get(timer), 1);
  assert.match(reportOf(() => new System().get(timer))[0], /ReturnType<typeof makeClock> comes from a function with no marker/);`,
);

test("classes takes what import * as and import.meta.glob give", {
  "services/users.ts": `export const makeUsers = (size: Param<number> = 1) => ({ size }); export const helper = () => 1;`,
  "services/order-lines.service.ts": `export default (size: Param<number> = 2) => ({ size });`,
  "services/mail/index.ts": `export default function (size: Param<number> = 3) { return { size }; }`,
  "main.ts": `
    import * as mail from "./services/mail/index.js";
    import * as lines from "./services/order-lines.service.js";
    import * as users from "./services/users.js";
    const properties = "a = new://makeUsers\\nb = new://orderLinesService\\nc = new://mail";
    const eager = { "./services/users.ts": users, "./services/order-lines.service.ts": lines, "./services/mail/index.ts": mail };
    const picked = { "./a.ts": users.makeUsers, "./b.ts": lines.default, "./c.ts": mail.default };
    for (const classes of [[users, lines, mail], eager, picked]) {
      const system = new System(properties, { classes, strict: true });
      assert.deepEqual(["a", "b", "c"].map((name) => system.get(name)), [{ size: 1 }, { size: 2 }, { size: 3 }]);
    }
    assert.deepEqual(new System("a = new://lines.default", { classes: { lines, mail } }).get("a"), { size: 2 });
    assert.match(reportOf(() => new System("a = new://mial", { classes: [mail] }))[0], /Did you mean "mail"/);
    const twins = [users, { makeUsers: mail.default }];
    assert.match(reportOf(() => new System("a = new://makeUsers", { classes: twins }))[0], /Nest them first/);
    const late = { "./services/users.ts": () => import("./services/users.js") };
    assert.match(reportOf(() => new System("a = new://makeUsers", { classes: late }))[0], /Give import.meta.glob { eager: true }/);`,
});

test.run();

// The compiler's own CommonJS needs the global.
const esm = programs("functions in a module", { usesMarkers: true, formats: ["module"] });
esm(
  "Object may be the name of something else",
  `const Object = 1;
  function declared(size: Param<number> = Object) { return { size }; }
  const held = (size: Param<number> = Object) => ({ size });
  assert.deepEqual([new System().get(declared), new System().get(held)], [{ size: 1 }, { size: 1 }]);`,
);
esm.run();
