import { programs } from "../support/programs.js";

const test = programs("options objects", { usesMarkers: true, compilerOptions: { experimentalDecorators: false } });

test(
  "each name of the pattern is a parameter, in a function, a constructor and a static factory",
  `class Log {}
  interface Missing { never: true }
  interface Dependencies { log: Log; pageSize: number; from: Param<URL>; missing: Missing; "odd-name": string }
  const makeUsers = ({ log, pageSize = 20 }: Options<Dependencies>) => ({ log, pageSize });
  class Mailer {
    all: unknown[];
    constructor(name: Name, { from: sender, "odd-name": odd }: Options<Dependencies>, { users: { pageSize } }: Options<{ users: ReturnType<typeof makeUsers> }>) {
      this.all = [name, sender.host, odd, pageSize];
    }
  }
  class Heir extends Mailer {}
  class Pool { size = 0; static open({ pageSize }: Options<Pick<Dependencies, "pageSize">>): Factory<Pool> { return Object.assign(new Pool(), { size: pageSize }); } }
  const system = new System(
    "mailer = new://Heir\\nmailer.from = https://shop.test\\nodd-name = odd\\npool = new://Pool\\npool.pageSize = 5",
    { classes: [Heir, Pool], strict: true },
  );
  assert.deepEqual(system.get(Mailer).all, ["mailer", "shop.test", "odd", 20]);
  assert.deepEqual([system.get(makeUsers).log, system.get(Pool).size], [system.get(Log), 5]);`,
);

test(
  "a member has the role of its marker, or else of its type",
  `enum Level { Low, High }
  class Paid {}
  interface Handler { id: number }
  type UserId = string & { readonly brand: "user" };
  interface Dependencies {
    text: string; count: Int; flag: boolean; mode: "a" | "b"; level: Level; user: UserId; token: Secret;
    hosts: readonly string[]; ports: Set<number>; limits: Map<string, number>; handlers: Handler[];
    wait: Param<Duration> & Default<"2s">; retries: number & Default<"3">; renamed: Param<string, "other">;
    motto: Component<string>; name: Name; paid: Event<Paid>; later: Lazy<Handler>; make: Maker<() => Paid>;
  }
  const all = ({ text, count, flag, mode, level, user, token, hosts, ports, limits, handlers, wait, retries, renamed, motto, name, paid, later, make }: Options<Dependencies>) => ({
    values: [text, count, flag, mode, level, user, token, hosts, [...ports], [...limits], handlers, wait.milliseconds, retries, renamed, motto, name, later(), make()],
    paid,
  });
  const system = System.builder({ strict: true })
    .add<Handler>({ id: 1 }).add("motto", "onward")
    .properties({ text: "t", count: "1", flag: "yes", mode: "b", level: "High", user: "u", token: "s", hosts: "a, b", ports: "80", "limits.a": "1", other: "o" })
    .definition(all, "everything").build();
  assert.deepEqual(system.get(all).values, [
    "t", 1, true, "b", Level.High, "u", "s", ["a", "b"], [80], [["a", 1]], [{ id: 1 }], 2000, 3, "o", "onward", "everything", { id: 1 }, new Paid(),
  ]);
  system.get(all).paid(new Paid());`,
);

test(
  "a member may be left empty as a parameter may, and is otherwise required",
  `interface Cache { size: number }
  interface Dependencies { cache: Cache; maybe?: Cache; nullable: Cache | null; port: number }
  const loose = ({ maybe, nullable, cache = { size: 1 } }: Options<Dependencies>) => [maybe, nullable, cache];
  const partial = ({ cache, port }: Options<Partial<Dependencies>> = {}) => [cache, port];
  const tight = ({ maybe, port }: Options<Required<Dependencies>>) => [maybe, port];
  const system = new System();
  assert.deepEqual([system.get(loose), system.get(partial)], [[undefined, null, { size: 1 }], [undefined, undefined]]);
  assert.deepEqual(
    issuesOf(() => system.get(tight)).map(({ code, property }) => code + " " + property).sort(),
    ["COMPONENT_NOT_FOUND tight.maybe", "MISSING_REQUIRED_PARAM tight.port"],
  );`,
);

test("the type may be a global interface that many files add to, and nothing needs an import", {
  "log.ts": `export class Log { lines: string[] = []; }
    declare global { interface ShopCradle { log: Log; greeting: Param<string> & Default<"hello"> } }`,
  "users.ts": `const makeUsers = ({ log, greeting }: Options<ShopCradle>) => ({ greet: () => log.lines.push(greeting) });
    export { makeUsers as users };
    declare global { interface ShopCradle { users: ReturnType<typeof makeUsers> } }`,
  "orders.ts": `export default function makeOrders({ users }: Options<ShopCradle>) { return { place: users.greet }; }
    declare global { interface ShopCradle { orders: ReturnType<typeof makeOrders> } }`,
  "main.ts": `import "./member.js";
    const app = ({ orders, log }: Options<ShopCradle>) => (orders.place(), log.lines);
    assert.deepEqual(new System().get(app), ["hello"]);`,
  "member.ts": `assert.deepEqual(new System().get<ShopCradle["log"]>().lines, []);`,
});

test("it may be computed from the functions, or be generic", {
  "services.ts": `export const clock = ({}: Options<{}>) => ({ now: 1 });
    export const sessions = ({}: Options<{}>) => new Map<string, Date>([["a", new Date()]]);
    export const timer = ({}: Options<{}>) => ({ now: 2 });`,
  "main.ts": `
    import type * as services from "./services.js";
    type Cradle = { [Key in keyof typeof services]: ReturnType<(typeof services)[Key]> };
    const app = ({ timer, clock, sessions }: Options<Cradle>) => [clock.now, timer.now, sessions.size];
    assert.deepEqual(new System().get(app), [1, 2, 1]);
    class Cat {}
    interface Holding<T> { held: T; size: number }
    class Box<T> { held: T; constructor({ held, size = 1 }: Options<Holding<T>>) { this.held = held; } }
    assert.deepEqual(new System().get<Box<Cat>>().held, new Cat());`,
});

test(
  "a maker gives its arguments to members, also where it calls only constructors",
  `interface User { name: string }
  class Session implements Scoped { label: string; constructor({ user, requestId }: Options<{ user: User; requestId: string }>) { this.label = user.name + requestId; } }
  class Page { session: Session; constructor({ session }: Options<{ session: Session }>) { this.session = session; } }
  const make = new System().get<Maker<(current: User, requestId: string) => Page>>();
  assert.deepEqual([make({ name: "a" }, "1").session.label, make({ name: "b" }, "2").session.label], ["a1", "b2"]);`,
);

test(
  "a value that is added under the name of a Param is not passed over in silence",
  `const makeUsers = ({ pageSize = 20 }: Options<{ pageSize: number }>) => ({ pageSize });
  const builder = () => System.builder({ strict: true }).definition(makeUsers, "users");
  assert.match(
    reportOf(() => builder().add("pageSize", 50).build())[0],
    /^MISSING_REQUIRED_PARAM .*users.pageSize: it is a Param, and does not get the component "pageSize". Set it as a property/,
  );
  const makeToken = (): Factory<string> => "token";
  const plain = ({ token }: Options<{ token: string }>) => ({ token });
  const marked = ({ token }: Options<{ token: Component<string> }>) => ({ token });
  const system = System.builder().definition(makeToken, "token").build();
  assert.match(reportOf(() => system.get(plain))[0], /does not get the component "token".*make its type a Component/);
  assert.equal(system.get(marked).token, "token");
  assert.equal(builder().properties({ pageSize: "50" }).build().get(makeUsers).pageSize, 50);`,
);

test(
  "a member that is a collection gets the component of its name, if that is such a collection",
  `interface Handler { id: number }
  const makeHandlers = ({ handlers }: Options<{ handlers: Handler[] }>): Factory<Handler[]> => [...handlers, { id: 2 }];
  const router = ({ handlers, extras, others }: Options<{ handlers: readonly Handler[]; extras: Set<Handler>; others: Handler[] }>) =>
    ({ ids: [handlers, [...extras], others].map((list) => list.map(({ id }) => id).join()) });
  const system = System.builder({ strict: true })
    .add<Handler>("others", { id: 1 }).add("extras", new Set<Handler>([{ id: 3 }]))
    .definition(makeHandlers, "handlers").build();
  assert.deepEqual(system.get(router).ids, ["1,2", "3", "1"]);`,
);

const DATABASES = `
  interface Db { trail: string }
  interface Dependencies { db: Db; readDb: Db; writeDb: Db; other: Db; inner: Db }
  const open = (name: Name): Factory<Db> => ({ trail: name });
  const aroundFirst = ({ inner }: Options<Dependencies>, name: Name): Factory<Db> => ({ trail: name + ">" + inner.trail });
  const aroundWrite = ({ writeDb }: Options<Dependencies>, name: Name): Factory<Db> => ({ trail: name + ">" + writeDb.trail });
  const both = ({ readDb, writeDb }: Options<Dependencies>): Factory<Db> => ({ trail: readDb.trail + "+" + writeDb.trail });
  const begin = ({ writeDb }: Options<Dependencies>): Scoped<Db> => ({ trail: "tx>" + writeDb.trail });
  const user = ({ readDb, writeDb, other }: Options<Dependencies>) => [readDb.trail, writeDb.trail, other.trail].join(" ");
  const classes = { open, aroundFirst, aroundWrite, both, begin, user };
  const builder = (...lines: string[]) => System.builder({ classes }).properties(lines.join("\\n"));
  const [read, write] = ["readDb = new://open", "writeDb = new://open"];
  const seen = (...lines: string[]) => builder(...lines).build().get(user);
`;

test(
  "a member's name breaks a tie, and a property goes before it",
  `${DATABASES}
  assert.equal(seen(read, write), "readDb writeDb readDb");
  assert.equal(seen(write, read), "readDb writeDb writeDb");
  assert.equal(seen(read, write, "user.readDb = @writeDb"), "writeDb writeDb readDb");
  assert.equal(System.builder().add<Db>("writedb", { trail: "w" }).add<Db>("READDB", { trail: "r" }).build().get(user), "r w w");
  const later = ({ writeDb }: Options<{ writeDb: Lazy<Db> }>) => writeDb().trail;
  assert.equal(builder(read, write).build().get(later), "writeDb");
  const positional = (writeDb: Component<Db>) => writeDb.trail;
  assert.equal(builder(read, write).build().get(positional), "readDb");`,
);

test(
  "it gets the wrappers that are declared before its namesake, and not those of another",
  `${DATABASES}
  const [first, ofWrite] = ["a = new://aroundFirst", "b = new://aroundWrite"];
  assert.equal(seen(first, read, write), "a>readDb writeDb a>readDb");
  assert.equal(seen(ofWrite, read, write), "readDb b>writeDb b>writeDb");
  assert.equal(seen(read, ofWrite, write), "readDb b>writeDb readDb");
  assert.equal(seen(read, write, ofWrite), "readDb writeDb readDb");
  assert.equal(seen(first, ofWrite, read, write), "readDb a>b>writeDb a>b>writeDb");
  assert.equal(seen(ofWrite, "c = new://aroundWrite", read, write), "readDb b>c>writeDb b>c>writeDb");
  assert.equal(seen(ofWrite, first, write, read), "readDb b>a>writeDb b>a>writeDb");
  assert.equal(seen(first, "a.inner = @writeDb", read, write), "readDb a>writeDb a>writeDb");
  assert.equal(seen("router = new://both", read, write), "readDb writeDb readDb+writeDb");
  assert.equal(builder(ofWrite, read, write).replace("b", { trail: "double" }).build().get(user), "readDb double double");
  assert.equal(builder(ofWrite, read, write).replace("writeDb", { trail: "double" }).build().get(user), "readDb b>double b>double");`,
);

test(
  "a name that goes past an added object is logged, unless the object is for another member",
  `${DATABASES}
  const writer = ({ writeDb }: Options<Dependencies>) => writeDb.trail;
  const logger = recordingLogger();
  const system = System.builder({ classes, logger }).properties(write).add<Db>({ trail: "added" }).build();
  assert.deepEqual([system.get(user), logger.warnings], ["added writeDb added", []]);
  assert.equal(system.get(writer), "writeDb");
  assert.match(logger.warnings.join(), /^writer.writeDb: it gets "writeDb" by its name, and not the object that was added. Use replace/);`,
);

test(
  "it is no named choice, so that a scope's own goes first",
  `${DATABASES}
  const work = ({ writeDb }: Options<Dependencies>): Scoped<{ trail: string }> => writeDb;
  const system = builder(read, write, "tx = new://begin").build();
  assert.equal(system.get<Maker<() => ReturnType<typeof work>>>()().trail, "tx>writeDb");
  assert.equal(system.get(user), "readDb writeDb readDb");`,
);

test("a name breaks the tie between two of a class of plain JavaScript", {
  "main.ts": `
    import { BlockList } from "node:net";
    const both = ({ right, left }: Options<{ left: BlockList; right: BlockList }>) => ({ left, right });
    const system = System.builder().definition(BlockList, "left").definition(BlockList, "right").build();
    const { left, right } = system.get(both);
    assert.deepEqual([left === system.get("left"), right === system.get("right")], [true, true]);`,
});

test(
  "a mixin of two classes that take different members is refused",
  `interface Dependencies { a: string; b: string }
  class A { constructor({ a }: Options<Dependencies>) {} }
  class B { constructor({ b }: Options<Dependencies>) {} }
  const both = (...classes: unknown[]) => A as unknown as new (options: Dependencies) => A & B;
  class Both extends both(A, B) {}
  assert.match(reportOf(() => System.builder().definition(Both).build())[0], /^INVALID_CONSTRUCTOR/);`,
);

test(
  "a type argument that is its parameter's default needs no name",
  `interface Sql<Types extends Record<string, unknown> = {}> { types?: Types; name: string }
  interface Reserved<Types extends Record<string, unknown> = {}> extends Sql<Types> { release(): void }
  type Client<Settings = { retries: number }> = { settings?: Settings };
  class Box<T = { size: number }> { content?: T; }
  type Db = Sql;
  type Tx = Reserved;
  const connect = (): Factory<Sql> => ({ name: "pool" });
  const reserve = (sql: Component<Sql>): Scoped<Tx> => ({ name: "reserved", release() {} });
  const work = ({ sql, db }: Options<{ sql: Sql; db: Db }>) => sql.name + " " + db.name;
  const box = new Box<{ other: string }>();
  const system = System.builder({ logger: recordingLogger() })
    .add(box).add<Client>({}).definition(connect).definition(reserve).definition(Box).build();
  assert.equal(system.get(work), "pool pool");
  assert.equal(system.get<Maker<() => Scope>>()().get<Db>().name, "reserved");
  assert.equal(system.get<Maker<() => Scope>>()().get<Sql>().name, "reserved");
  assert.deepEqual(system.get<Client>(), {});
  assert.deepEqual(system.getAll<Box>().map((each) => each === (box as unknown)), [false]);`,
);

test(
  "two aliases of such a type stay two things",
  `interface Sql<Types = {}> { types?: Types; name: string }
  type Primary = Sql;
  type Replica = Sql;
  class Analytics implements Sql { name = "analytics"; }
  class First { static of(): Factory<Primary> { return { name: "primary" }; } }
  class Second { static of(): Factory<Replica> { return { name: "replica" }; } }
  class App { constructor(readonly primary: Component<Primary>, readonly replica: Component<Replica>, readonly any: Component<Sql>) {} }
  const app = System.builder().definition(Analytics).definition(Second).definition(First).build().get(App);
  assert.deepEqual([app.primary.name, app.replica.name, app.any.name], ["primary", "replica", "analytics"]);
  assert.equal(System.builder().definition(Second).build().get<Sql>().name, "replica");
  const perRequest = (): Scoped<Replica> => ({ name: "scoped" });
  const scope = System.builder().definition(First).definition(perRequest).build().get<Maker<() => Scope>>()();
  assert.deepEqual([scope.get<Primary>().name, scope.get<Replica>().name], ["primary", "scoped"]);`,
);

test.run();

const loose = programs("options without strictNullChecks", { usesMarkers: true, compilerOptions: { strict: false } });
loose(
  "a member is optional by its declaration",
  `interface Cache { size: number }
  const written = ({ a, b }: Options<{ a?: Cache; b: Cache | null }>) => [a, b];
  const mapped = ({ a }: Options<Partial<{ a: Cache }>>) => [a];
  assert.deepEqual([new System().get(written), new System().get(mapped)], [[undefined, null], [undefined]]);`,
);
loose.run();
