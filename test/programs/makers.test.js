import { programs } from "../support/programs.js";

const test = programs("makers and scopes");

const shop = `
  const log: string[] = [];
  let count = 0;
  class User { constructor(readonly id: string) {} }
  class Pool { [Symbol.dispose]() { log.push("pool"); } }
  class Mailer {}
  @Scoped class Transaction {
    constructor(readonly id: number) {}
    @Factory static async begin(@Component pool: Pool): Promise<Transaction> { await settle(); return new Transaction(++count); }
    async [Symbol.asyncDispose]() { await settle(); log.push("tx" + this.id); }
  }
  @Scoped class Orders {
    constructor(@Component readonly tx: Transaction, @Component readonly user: User) {}
    [Symbol.dispose]() { log.push("orders" + this.tx.id); }
  }
  class PlaceOrder { constructor(@Component readonly orders: Orders, @Component readonly tx: Transaction, @Component readonly mailer: Mailer) {} }
  type Open = Maker<(user: User) => Promise<Scope<PlaceOrder>>>;
`;

const codesOf = `const codesOf = (action: () => unknown) => issuesOf(action).map(({ code }) => code);`;

test(
  "each call makes a root and one of each scoped component, over the System's singletons",
  `
  ${shop}
  class Server { constructor(@Component readonly open: Open) {} }
  export default async () => {
    const system = new System("server = new://Server", { classes: [Server] });
    assert.ok(system.find(Pool) && system.find(Mailer) && !system.find(PlaceOrder) && count === 0);
    const users = [new User("a"), new User("b")];
    const [a, b] = await Promise.all(users.map((user) => system.get(Server).open(user)));
    assert.ok(a.value.orders.tx === a.value.tx && a.value.tx !== b.value.tx);
    assert.ok(a.value.mailer === system.get(Mailer) && b.value.orders.user === users[1]);
    assert.ok(a.get(Transaction) === a.value.tx && a.get(User) === users[0] && a.get(PlaceOrder) === a.value);
    assert.ok(a.get<Mailer>() === system.get(Mailer) && (await b.getAsync(Orders)) === b.value.orders);
    assert.equal(thrownBy(() => a.close()).code, "ASYNC_REQUIRED");
    { await using closing = a; }
    await a.closeAsync();
    assert.deepEqual(log, ["orders1", "tx1"]);
    assert.equal(thrownBy(() => a.get(Orders)).code, "SCOPE_CLOSED");
    await assert.rejects(a.getAsync(Mailer), { code: "SCOPE_CLOSED" });
    const { open } = system.get(Server);
    assert.equal(thrownBy(() => system.close()).code, "ASYNC_REQUIRED");
    await system.closeAsync();
    assert.deepEqual(log.slice(2), ["orders2", "tx2", "pool"]);
    await assert.rejects(open(users[0]), { code: "SYSTEM_CLOSED" });
  };
`,
);

test(
  "a test passes bare lambdas for a maker and a Lazy",
  `
  class Report {}
  class Desk { constructor(@Component readonly make: Maker<() => Report>, @Component readonly later: Lazy<Report>) {} }
  const report = new Report();
  const lambda = () => report;
  assert.equal(new Desk(lambda, lambda).make(), report);
  const built = Instance.builder(Desk).comp("make", lambda).comp("later", lambda).build();
  assert.ok(built.make === lambda && built.later === lambda);
  assert.equal(System.builder().add<Maker<() => Report>>(lambda).build().get(Desk).make, lambda);
`,
);

test(
  "the root is the first declaration that matches, the one that is named, or its own class",
  `
  interface Job { readonly name: string; readonly speed: number }
  class Plain implements Job { constructor(@Name readonly name: string, @Param readonly speed: number) {} }
  class Own { constructor(@Name readonly name: string, @Param readonly tags: string[]) {} }
  class Runner implements Job {
    name = "runner"; speed = 0;
    constructor(@Component readonly first: Maker<() => Job>, @Component readonly chosen: Maker<() => Job>, @Component readonly own: Maker<() => Own>) {}
  }
  const system = new System(\`
    runner = new://Runner \\n runner.chosen = @fast \\n Own.tags = a, b
    slow = new://Plain \\n slow.speed = 1 \\n fast = new://Plain \\n fast.speed = 9
  \`, { classes: [Runner, Plain] });
  const { first, chosen, own } = system.get(Runner);
  assert.deepEqual([first(), chosen(), own()], [new Plain("slow", 1), new Plain("fast", 9), new Own("Own", ["a", "b"])]);
  assert.ok(first() !== first() && first() !== system.get(Plain) && own().tags !== own().tags);
  assert.deepEqual([system.getAll(Plain).length, system.find(Own)], [2, undefined]);
  assert.equal(system.get<Maker<() => Job>>("fast")().speed, 9);
  assert.equal(system.get<Maker<() => Job>>("fast"), system.get<Maker<() => Job>>("FAST"));
`,
);

test(
  "an argument goes by name to the root, unconverted, or by type to what names no component",
  `
  class Account { constructor(readonly id: string) {} }
  class Clock {}
  @Scoped class Audit { constructor(@Component readonly clock: Clock, @Component @Default("fixed") readonly named: Clock, @Component readonly all: Clock[]) {} }
  class Transfer {
    constructor(
      @Param readonly note: string, @Param readonly tags: readonly string[], @Component readonly from: Account, @Component readonly to: Account,
      @Component readonly audit: Audit, @Component readonly time: Clock,
    ) {}
  }
  const system = new System("fixed = new://Clock \\n note = shared", { classes: [Clock, Transfer] });
  const make = system.get<Maker<(to: Account, from: Account, note: string, tags: string[], clock: Clock) => Transfer>>();
  const [a, b, clock, tags] = [new Account("a"), new Account("b"), new Clock(), ["x"]];
  const made = make(a, b, " 1,2 ", tags, clock);
  assert.ok(made.to === a && made.from === b && made.note === " 1,2 " && made.tags === tags);
  assert.ok(made.time === clock && made.audit.clock === clock && made.audit.named === system.get(Clock));
  assert.ok(made.audit.all.length === 1 && made.audit.all[0] === system.get(Clock));
  assert.match(thrownBy(() => make(a, undefined as never, "", [], clock)).message, /argument "from: Account" is missing/);
`,
);

test(
  "what the root takes by name, its scoped components still get by type",
  `
  class User {}
  @Scoped class Orders { constructor(@Component readonly customer: User) {} }
  class Page { constructor(@Component readonly user: User, @Component readonly orders: Orders) {} }
  const [system, user] = [new System(), new User()];
  const page = system.get<Maker<(user: User) => Page>>()(user);
  assert.ok(page.user === user && page.orders.customer === user && !system.find(User));
`,
);

test(
  "an argument that nothing takes, that does not fit, or that has a rival fails the plan",
  `
  class User {}
  class Page { constructor(@Component viewer: User, @Param @Default("1") size: Int) {} }
  const system = new System();
  assert.deepEqual([
    ...reportOf(() => system.get<Maker<(when: Date) => Page>>()),
    ...reportOf(() => system.get<Maker<(size: string) => Page>>()),
    ...reportOf(() => system.get<Maker<(a: User, b: User) => Page>>()),
  ].map((line) => line.split(" (path")[0].split(". ")[0]), [
    'INVALID_MAKER get().result: nothing takes the maker\\'s argument "when: Date"',
    'INVALID_MAKER Page.size: the maker\\'s argument "size: string" does not have the type Int',
    'INVALID_MAKER Page.viewer: the maker\\'s arguments "a: User" and "b: User" fit equally well',
  ]);
  assert.equal(system.getAll<unknown>().length, 1);
`,
);

test(
  "a fault behind a maker or a Lazy fails the load, once, with nothing built",
  `
  let built = 0;
  interface Missing {}
  @Scoped class Inner { constructor(@Component missing: Missing, @Param size: number, @Param port: number) {} }
  class Root { constructor(@Component inner: Inner) {} }
  class Later { constructor(@Param url: URL) {} }
  class Holder { constructor(@Component make: Maker<() => Root>, @Component later: Lazy<Later>) { built++; } }
  const issues = issuesOf(() => new System("h = new://Holder \\n inner = new://Inner \\n inner.port = x", { classes: [Holder, Inner] }));
  assert.deepEqual(issues.map(({ code, property }) => code + " " + property).sort(), [
    "COMPONENT_NOT_FOUND inner.missing", "INVALID_PARAM_VALUE inner.port", "MISSING_REQUIRED_PARAM Later.url", "MISSING_REQUIRED_PARAM inner.size",
  ]);
  assert.deepEqual(issues.find(({ property }) => property === "inner.missing")!.path, ["h", "Root", "inner"]);
  assert.equal(built, 0);
`,
);

test(
  "the type of a maker must allow for what it disposes and what it waits for",
  `
  ${shop}
  ${codesOf}
  @Scoped class File { [Symbol.dispose]() { log.push("file"); } }
  class Reader { constructor(@Component file: File) {} }
  const system = new System();
  assert.deepEqual(codesOf(() => system.get<Maker<(user: User) => Scope<PlaceOrder>>>()), ["ASYNC_REQUIRED"]);
  assert.match(reportOf(() => system.get<Maker<() => Reader>>())[0], /^INVALID_MAKER File: it has to be disposed.*Scope<T>/);
  system.get<Maker<() => File>>()();
  { using scope = system.get<Maker<() => Scope<Reader>>>()(); }
  system.close();
  assert.deepEqual(log, ["file"]);
`,
);

test(
  "a disposable that shows itself only in a call with no Scope is disposed, and fails the call",
  `
  const log: string[] = [];
  interface Handle {}
  class Shared { [Symbol.dispose]() { log.push("shared"); } }
  @Scoped class Handles { @Factory static open(): Handle { const made: Handle = { [Symbol.dispose]: () => log.push("handle") }; return made; } }
  interface Alias {}
  @Scoped class Aliases { @Factory static of(@Component shared: Shared): Alias { return shared as Alias; } }
  class Root { constructor(@Component handle: Handle) {} }
  class Later { constructor(@Component readonly handle: Lazy<Handle>, @Component alias: Alias) {} }
  const system = new System("h = new://Handles \\n a = new://Aliases", { classes: [Handles, Aliases] });
  assert.equal(thrownBy(system.get<Maker<() => Root>>()).code, "INVALID_MAKER");
  assert.equal(thrownBy(system.get<Maker<() => Later>>()().handle).code, "INVALID_MAKER");
  system.get<Maker<() => Scope<Later>>>()().close();
  assert.deepEqual(log, ["handle", "handle"]);
`,
);

test(
  "a call is all or nothing: what it made is disposed, and its events are dropped",
  `
  const log: string[] = [];
  let fails = true;
  class Ear { on(@Observes event: string) { log.push(event); } }
  @Scoped class First { constructor(@Event readonly fire: Consumer<string>) { fire("made"); } [Symbol.dispose]() { log.push("first"); } }
  @Scoped class Second { constructor(@Component first: First) {} [Symbol.dispose]() { log.push("second"); } }
  class Root { constructor(@Component second: Second) { log.push("root"); if (fails) throw new Error("no"); } }
  const system = new System("ear = new://Ear", { classes: [Ear] });
  const open = system.get<Maker<() => Scope<Root>>>();
  assert.deepEqual([thrownBy(open), log.splice(0)], [new Error("no"), ["root", "second", "first"]]);
  fails = false;
  open().get(First).fire("later");
  assert.deepEqual(log, ["root", "made", "later"]);
`,
);

test(
  "closing a scope goes on past failures, and reports them all",
  `
  @Scoped class A { [Symbol.dispose]() { throw new Error("a"); } }
  class B { constructor(@Component a: A) {} [Symbol.dispose]() { throw new Error("b"); } }
  const system = new System();
  const open = system.get<Maker<() => Scope<B>>>();
  const scope = open();
  const error = thrownBy(() => scope.close()) as CloseFailedError;
  assert.deepEqual([error.errors, error.message.split(",")[0]], [[new Error("b"), new Error("a")], "The scope is closed"]);
  scope.close();
  open();
  assert.equal(thrownBy(() => system.close()).code, "CLOSE_FAILED");
`,
);

test(
  "a bare Scope takes any argument, and builds what it is asked for",
  `
  ${shop}
  @Scoped class Route { constructor(@Component readonly orders: Orders) {} }
  class Forgot { constructor(@Component user: User) {} }
  class Audit { seen = 0; on(@Observes event: number) { this.seen++; } }
  @Scoped class Audited { constructor(@Component readonly audit: Audit) {} }
  interface Absent {}
  export default async () => {
    const system = new System();
    const open = system.get<Maker<(user: User | undefined, id: number) => Scope>>();
    const [scope, other] = [open(new User("a"), 1), open(undefined, 2)];
    assert.deepEqual([scope.value, scope.get<number>("id"), count], [undefined, 1, 0]);
    assert.equal(thrownBy(() => scope.get(Route)).code, "ASYNC_REQUIRED");
    const [route, again, tx] = await Promise.all([scope.getAsync(Route), scope.getAsync(Route), scope.getAsync(Transaction)]);
    assert.ok(route === again && route.orders.tx === tx && scope.get(Orders).user.id === "a" && count === 1);
    await assert.rejects(other.getAsync(Route), { code: "INVALID_ARGUMENT" });
    assert.equal(issuesOf(() => scope.get(Forgot))[0].code, "SCOPE_MISMATCH");
    assert.equal(thrownBy(() => scope.get<Absent>()).code, "COMPONENT_NOT_FOUND");
    const { audit } = scope.get(Audited);
    system.fireEvent(1);
    assert.ok(audit === other.get(Audited).audit && audit.seen === 1);
    await system.closeAsync();
    assert.deepEqual(log, ["tx2", "orders1", "tx1", "pool"]);
  };
`,
);

test(
  "the declared scoped components are checked against the only bare Scope of a load",
  `
  interface User {}
  interface Missing {}
  @Scoped class Good { constructor(@Component user: User) {} }
  @Scoped class Bad { constructor(@Component missing: Missing) {} }
  class Middleware { constructor(@Component open: Maker<(user: User) => Scope>) {} }
  const issues = issuesOf(() => new System("m = new://Middleware \\n g = new://Good \\n b = new://Bad", { classes: [Middleware, Good, Bad] }));
  assert.deepEqual(issues.map(({ property }) => property), ["b.missing"]);
`,
);

test(
  "a scoped declaration is checked and not built, and its subclasses and collections are scoped",
  `
  ${codesOf}
  let built = 0;
  interface Step {}
  @Scoped abstract class Base implements Step {}
  class Sized extends Base { constructor(@Param readonly size: number) { super(); built++; } }
  class Fixed implements Step {}
  class Flow { constructor(@Component readonly steps: Step[], @Component readonly one?: Sized) {} }
  const classes = [Sized, Fixed];
  assert.deepEqual(codesOf(() => new System("s = new://Sized \\n s.szie = 1", { classes })), ["UNKNOWN_PROPERTY"]);
  assert.deepEqual(codesOf(() => new System("s = new://Sized", { classes }).get<Maker<() => Flow>>()), ["MISSING_REQUIRED_PARAM"]);
  const system = new System("s = new://Sized \\n s.size = 1 \\n f = new://Fixed", { classes });
  assert.equal(built, 0);
  const make = system.get<Maker<() => Flow>>();
  const [a, b] = [make(), make()];
  assert.ok(a.steps[0] === a.one && a.one !== b.one && a.steps[1] === b.steps[1] && a.one?.size === 1);
`,
);

test(
  "no singleton and no call of the System gets a scoped component",
  `
  const Marked = annotation("Marked");
  @Marked @Scoped class Tx {}
  class Direct { constructor(@Component tx: Tx) {} }
  class Many { constructor(@Component tx: Tx[]) {} }
  class Late { constructor(@Component tx: Lazy<Tx>) {} }
  class Top { constructor(@Component direct: Direct) {} }
  class Wrong { @Factory static make(): Tx { return new Tx(); } }
  const system = new System("tx = new://Tx", { classes: [Tx] });
  for (const target of [Direct, Many, Late]) assert.ok(issuesOf(() => system.get<object>(target))[0] instanceof ScopeMismatchError);
  assert.deepEqual(reportOf(() => system.get(Top)), [
    'SCOPE_MISMATCH Direct.tx: the singleton "Direct" would keep the scoped "tx" for ever (path: Top -> Direct). ' +
      'Mark the class of "Direct" @Scoped, or give it a Maker<() => Promise<Scope<Tx>>>.',
  ]);
  for (const call of [() => system.get(Tx), () => system.find(Tx), () => system.getAll(Tx), () => system.getAnnotated(Marked), () => new System().get(Tx)])
    assert.ok(thrownBy(call) instanceof ScopeMismatchError);
  assert.ok(issuesOf(() => new System("w = new://Wrong", { classes: [Wrong] }))[0] instanceof ScopeMismatchError);
`,
);

test(
  "a forgotten @Scoped never ends in an empty, shared object",
  `
  ${codesOf}
  class User {}
  interface Tenant {}
  class Orders { constructor(@Component user: User) {} }
  class Bills { constructor(@Component tenant: Tenant) {} }
  class Maybe { constructor(@Component user?: User) {} }
  class Page<T> { constructor(@Component part: T) {} }
  const classes = [Orders, User];
  assert.match(reportOf(() => new System().get<Maker<(user: User) => Page<Orders>>>()).join(), /^SCOPE_MISMATCH Orders.user: .*Page -> Orders.*@Scoped[^,]*, or declare[^,]*$/);
  assert.deepEqual(codesOf(() => new System().get<Maker<(tenant: Tenant) => Page<Bills>>>()), ["SCOPE_MISMATCH"]);
  assert.deepEqual(codesOf(() => new System().get<Maker<(user: User) => Page<Maybe>>>()), ["SCOPE_MISMATCH"]);
  assert.deepEqual(codesOf(() => new System("o = new://Orders", { classes, strict: true }).get<Maker<(user: User) => Page<Orders>>>()), ["SCOPE_MISMATCH"]);
  class Both { constructor(@Component orders: Orders, @Component who: User) {} }
  new System("o = new://Orders \\n admin = new://User \\n o.user = @admin", { classes, strict: true }).get<Maker<(user: User) => Both>>();
`,
);

test(
  "scopes do not nest, but a maker inside one may make what stands alone, even its own kind",
  `
  ${codesOf}
  class User {}
  @Scoped class Tx {}
  class Line { constructor(@Param readonly text: string) {} }
  class NeedsTx { constructor(@Component tx: Tx) {} }
  class NeedsUser { constructor(@Component user: User) {} }
  class Outer<T> { constructor(@Component user: User, @Component inner: Maker<() => T>) {} }
  class Node { constructor(@Component readonly line: Maker<(text: string) => Line>, @Component readonly child: Maker<() => Node>) {} }
  class Grow<T> { constructor(@Component next: Maker<() => Grow<T[]>>) {} }
  const system = new System();
  assert.deepEqual(codesOf(() => system.get<Maker<(user: User) => Outer<NeedsTx>>>()), ["SCOPE_MISMATCH"]);
  assert.deepEqual(codesOf(() => system.get<Maker<(user: User) => Outer<NeedsUser>>>()), ["SCOPE_MISMATCH"]);
  assert.equal(system.get<Maker<() => Node>>()().child().child().line("x").text, "x");
  assert.deepEqual(codesOf(() => system.get<Maker<() => Grow<User>>>()), ["INVALID_MAKER"]);
`,
);

test(
  "a maker breaks a cycle, and calling it too early, or a cycle within a call, is an error",
  `
  class Child { constructor(@Component readonly parent: Parent) {} }
  class Parent { constructor(@Component readonly make: Maker<() => Child>, @Param @Default("no") early: boolean) { if (early) make(); } }
  @Scoped class A { constructor(@Component b: B) {} }
  @Scoped class B { constructor(@Component a: A) {} }
  const parent = new System().get(Parent);
  assert.equal(parent.make().parent, parent);
  const [early] = issuesOf(() => new System("p = new://Parent \\n p.early = yes", { classes: [Parent] }));
  assert.ok(early instanceof CircularReferencesError);
  assert.deepEqual((issuesOf(() => new System().get<Maker<() => A>>())[0] as CircularReferencesError).cycle, ["A", "B", "A"]);
`,
);

test(
  "a root that is not scoped cannot observe, and a scoped class cannot inherit an observer of a built-in event",
  `
  ${codesOf}
  class Ear { on(@Observes event: string) {} }
  class Starter { on(@Observes event: PixieLoad) {} }
  @Scoped class Deaf extends (Starter as new () => object) {}
  assert.deepEqual(codesOf(() => new System().get<Maker<() => Ear>>()), ["CANNOT_OBSERVE"]);
  assert.deepEqual(codesOf(() => new System("d = new://Deaf", { classes: [Deaf] })), ["CANNOT_OBSERVE"]);
`,
);

test(
  "a request in flight at the close still commits, and open scopes close after their holder and before what they use",
  `
  ${shop}
  const proceed = gate();
  class Late { [Symbol.dispose]() { log.push("late"); } }
  class Server {
    requests: Promise<unknown>[] = [];
    constructor(@Component readonly open: Open) {}
    async handle() {
      await proceed;
      await using scope = await this.open(new User("a"));
      scope.get(Late);
      log.push("commit" + scope.value.tx.id);
    }
    async [Symbol.asyncDispose]() { proceed.open(); await Promise.all(this.requests); log.push("server"); }
  }
  class App { constructor(@Component server: Server) {} [Symbol.dispose]() { log.push("app"); } }
  export default async () => {
    const system = new System("app = new://App", { classes: [App] });
    const server = system.get(Server);
    await server.open(new User("forgotten"));
    await system.get<Open>()(new User("outside"));
    server.requests.push(server.handle());
    await system.closeAsync();
    assert.deepEqual(log, ["orders2", "tx2", "app", "commit3", "orders3", "tx3", "server", "orders1", "tx1", "late", "pool"]);
  };
`,
);

for (const order of ["s = new://Server \\n a = new://App", "a = new://App \\n s = new://Server"]) {
  for (const wrapper of ["Lazy", "Readonly"]) {
    test(
      `a maker in a cycle through ${wrapper}<Server> works until its holder is disposed (${order[0]} first)`,
      `
      const log: string[] = [];
      class Page { constructor(@Component app: App) {} [Symbol.dispose]() { log.push("page"); } }
      class Server { constructor(@Component readonly open: Maker<() => Scope<Page>>) {} [Symbol.dispose]() { this.open(); log.push("server"); } }
      class App { constructor(@Component server: ${wrapper}<Server>) {} ${wrapper === "Lazy" ? '[Symbol.dispose]() { log.push("app"); }' : ""} }
      new System("${order}", { classes: [App, Server] }).close();
      assert.deepEqual(log, ["server", "page"${wrapper === "Lazy" ? ', "app"' : ""}]);
    `,
    );
  }
}

test(
  "an open scope closes before another maker's holder that it was asked for",
  `
  const log: string[] = [];
  class Web { constructor(@Component readonly open: Maker<() => Scope>) {} }
  class Jobs { constructor(@Component open: Maker<() => Scope>) {} [Symbol.dispose]() { log.push("jobs"); } }
  @Scoped class Page { constructor(@Component jobs: Jobs) {} [Symbol.dispose]() { log.push("page"); } }
  const system = new System("w = new://Web \\n j = new://Jobs", { classes: [Web, Jobs] });
  system.get(Web).open().get(Page);
  system.close();
  assert.deepEqual(log, ["page", "jobs"]);
`,
);

test(
  "an argument that is left out gives way to the property, the default or null",
  `
  class Form { constructor(@Param readonly a: number, @Param @Default("7") readonly b: number, @Param readonly c: string | null) {} }
  const make = new System("a = 9", { classes: [Form] }).get<Maker<(a?: number, b?: number, c?: string) => Form>>();
  assert.deepEqual([make(), make(0, 1, "")], [new Form(9, 7, null), new Form(0, 1, "")]);
  const nulls = new System("c = set", { classes: [Form] }).get<Maker<(a: number, b: number | null, c: string | null) => Form>>();
  assert.deepEqual(nulls(1, null, null), new Form(1, 7, null));
  assert.equal(thrownBy(() => new System().get<Maker<(when?: Date) => Scope>>()().get(Date)).code, "INVALID_ARGUMENT");
`,
);

test(
  "a maker that lacks another's argument, and would give an empty object for it, gets a warning",
  `
  class User {}
  @Scoped class Orders { constructor(@Component user: User) {} }
  class Server { constructor(@Component web: Maker<(user: User) => Orders>, @Component job: Maker<() => Orders>) {} }
  const logger = recordingLogger();
  new System("robot = new://User", { classes: [User], logger }).get(Server);
  new System(undefined, { logger }).get(Server);
  assert.equal(logger.warnings.length, 1);
  assert.match(logger.warnings[0], /^Orders.user: another maker gives this an argument/);
  const strict = new System(undefined, { strict: true });
  strict.get<Maker<(user: User) => Orders>>();
  assert.equal(issuesOf(() => strict.get<Maker<() => Orders>>())[0].code, "SCOPE_MISMATCH");
`,
);

test(
  "a call that is still opening when its maker closes is undone before the singletons go",
  `
  ${shop}
  export default async () => {
    const system = new System();
    const open = system.get<Open>();
    await (await open(new User("a"))).closeAsync();
    const opening = assert.rejects(open(new User("b")), { code: "SYSTEM_CLOSED" });
    await system.closeAsync();
    await opening;
    assert.deepEqual(log.slice(2), ["orders2", "tx2", "pool"]);
  };
`,
);

test(
  "a failed load closes the scopes that its components opened, and their makers with them",
  `
  const log: string[] = [];
  let kept!: () => unknown;
  class Db { [Symbol.dispose]() { log.push("db"); } }
  class Job { constructor(@Component db: Db) {} [Symbol.dispose]() { log.push("job"); } }
  class Faulty { constructor(@Component open: Maker<() => Scope<Job>>) { kept = open; open(); throw new Error(); } }
  issuesOf(() => new System().get(Faulty));
  assert.deepEqual([log, thrownBy(kept).code], [["job", "db"], "SYSTEM_CLOSED"]);
`,
);

test(
  "after 100,000 closed scopes the heap is where it began",
  `
  import { setFlagsFromString } from "node:v8";
  import { runInNewContext } from "node:vm";
  class User { name = "x".repeat(100); }
  @Scoped class Tx { @Factory static async begin(): Promise<Tx> { return new Tx(); } async [Symbol.asyncDispose]() {} }
  @Scoped class Extra { constructor(@Component user: User) {} }
  class Root { constructor(@Component tx: Tx, @Component user: User, @Component readonly extra: Lazy<Extra>, @Event fire: Consumer<string>) {} }
  export default async () => {
    setFlagsFromString("--expose-gc");
    const open = new System().get<Maker<(user: User) => Promise<Scope<Root>>>>();
    const heapAfter = async (scopes: number) => {
      for (let index = 0; index < scopes; index++) {
        await using scope = await open(new User());
        assert.equal(scope.value.extra(), scope.get(Extra));
      }
      runInNewContext("gc")();
      return process.memoryUsage().heapUsed;
    };
    const before = await heapAfter(2_000);
    const growth = (await heapAfter(100_000)) - before;
    // Keeping one pointer for each scope would take more.
    assert.ok(growth < 400_000, growth + " bytes");
  };
`,
);

test(
  "what a factory's maker fires after an await waits for the load",
  `
  const heard: string[] = [];
  class Job { constructor(@Event readonly fire: Consumer<string>) { fire("made"); } }
  class Ear { on(@Observes event: string) { heard.push(event); } }
  class App { @Factory static async open(@Component make: Maker<() => Job>): Promise<App> { await settle(); make().fire("later"); return new App(); } }
  export default async () => {
    await System.create("app = new://App \\n ear = new://Ear", { classes: [App, Ear] });
    assert.deepEqual(heard, ["made", "later"]);
  };
`,
);

test(
  "a singleton that a scope auto-creates during the close is disposed once, after the last scope and before its needs",
  `
  const log: string[] = [];
  class Network { [Symbol.dispose]() { log.push("network"); } }
  class Pool { constructor(@Component network: Network) {} [Symbol.dispose]() { log.push("pool"); } }
  @Scoped class Flush { constructor(@Component pool: Pool) { log.push("flush"); } }
  class Server {
    constructor(@Component private open: Maker<() => Scope>, @Param private isEarly: boolean) {}
    private flush() { using scope = this.open(); scope.get(Flush); }
    on(@Observes event: PixieClose) { if (this.isEarly) this.flush(); }
    [Symbol.dispose]() { if (!this.isEarly) this.flush(); }
  }
  export default async () => {
    for (const isEarly of [true, false]) {
      for (const close of ["close", "closeAsync"] as const) {
        const properties = { a: "new://Server", b: "new://Server", network: "new://Network", isEarly: String(isEarly) };
        await new System(properties, { classes: [Server, Network] })[close]();
        assert.deepEqual(log.splice(0), ["flush", "flush", "pool", "network"]);
      }
    }
  };
`,
);

test(
  "such a singleton goes before a need that opens scopes itself, and also if its scope is of an inner maker",
  `
  const log: string[] = [];
  class Job { scope?: Scope<Job>; [Symbol.dispose]() { this.scope?.get(Mailer); } }
  class Queue { constructor(@Component open: Maker<() => Scope<Job>>) {} [Symbol.dispose]() { log.push("queue"); } }
  class Mailer { constructor(@Component queue: Queue) {} [Symbol.dispose]() { log.push("mailer"); } }
  class Batch { constructor(@Component readonly open: Maker<() => Scope<Job>>) {} }
  class Server {
    constructor(@Component queue: Queue, @Component readonly open: Maker<() => Scope<Job>>, @Component readonly newBatch: Maker<() => Batch>) {}
  }
  export default () => {
    for (const isInner of [false, true]) {
      const system = new System("server = new://Server", { classes: [Server] });
      const { open, newBatch } = system.get(Server);
      const scope = isInner ? newBatch().open() : open();
      scope.value.scope = scope;
      system.close();
      assert.deepEqual(log.splice(0), ["mailer", "queue"]);
    }
  };
`,
);

test(
  "a scope that is closing builds nothing that it would not dispose, whatever other scopes were asked",
  `
  let open = 0;
  class Settings {}
  @Scoped class Visit { async [Symbol.asyncDispose]() { await settle(); } }
  @Scoped class Tx { constructor() { open++; } [Symbol.dispose]() { open--; } }
  export default async () => {
    const visit = new System().get<Maker<() => Scope<Visit>>>();
    { await using first = visit(); first.get(Tx); }
    const scope = visit();
    scope.get(Settings);
    const closed = scope.closeAsync();
    assert.throws(() => scope.get(Tx), { code: "SCOPE_CLOSED" });
    await closed;
    assert.equal(open, 0);
  };
`,
);

test(
  "a failed load disposes what a producer got from a scope, before the target of its Lazy",
  `
  const log: string[] = [];
  class Db { [Symbol.dispose]() { log.push("db"); } }
  @Scoped class Job { constructor(@Component db: Lazy<Db>) {} [Symbol.dispose]() { log.push("job"); } }
  class Worker { constructor(@Component open: Maker<() => Scope>) { open().get(Job); } }
  class Faulty { constructor() { throw new Error("port in use"); } }
  export default () => {
    const properties = { db: "new://Db", worker: "new://Worker", faulty: "new://Faulty" };
    assert.throws(() => new System(properties, { classes: [Db, Worker, Faulty] }), /faulty: port in use/);
    assert.deepEqual(log, ["job", "db"]);
  };
`,
);

test(
  "closeAsync waits for a call that a disposer began during close",
  `
  const log: string[] = [];
  class Db { [Symbol.dispose]() { log.push("db"); } }
  @Scoped class Flush { @Factory static async make(): Promise<Flush> { await settle(); return new Flush(); } }
  class Server {
    constructor(@Component db: Db, @Component private open: Maker<() => Promise<Scope<Flush>>>) {}
    [Symbol.dispose]() { this.open().catch(({ code }) => log.push(code)); }
  }
  export default async () => {
    const system = new System("server = new://Server", { classes: [Server] });
    system.close();
    await system.closeAsync();
    assert.deepEqual(log.sort(), ["SYSTEM_CLOSED", "db"]);
  };
`,
);

test(
  "the events of a scoped target of a Lazy are lost if that fails to be built, or if its call has failed",
  `
  const heard: string[] = [];
  let fails: "audit" | "job" | "nothing";
  class Audited { constructor(readonly when: string) {} }
  class Ear { on(@Observes event: Audited) { heard.push(event.when); } }
  @Scoped class Audit {
    constructor(@Event fire: Consumer<Audited>) { fire(new Audited(fails)); if (fails === "audit") throw new Error("no"); }
  }
  @Scoped class Repository {
    constructor(@Component readonly audit: Lazy<Audit>) {}
    [Symbol.dispose]() { this.audit(); }
  }
  @Scoped class Job { constructor(@Component readonly repository: Repository) { if (fails === "job") throw new Error("no"); } }
  export default () => {
    const open = new System("ear = new://Ear", { classes: [Ear] }).get<Maker<() => Scope<Job>>>();
    fails = "job";
    assert.throws(open, /no/);
    fails = "audit";
    const { audit } = open().value.repository;
    assert.throws(audit, /no/);
    fails = "nothing";
    audit();
    assert.deepEqual(heard, ["nothing"]);
  };
`,
);

test.run();
