import { programs } from "../support/programs.js";

const test = programs("what a scope gives");

const databases = `
  interface Db { readonly kind: string }
  class Pool implements Db { kind = "pool"; }
  @Scoped class Transaction implements Db { kind = "transaction"; }
  @Scoped class Orders { constructor(@Component readonly db: Db, @Component readonly later: Lazy<Db>, @Component readonly all: Db[]) {} }
  class Repository { constructor(@Component readonly db: Db) {} }
  const kindsOf = (all: Db[]) => all.map(({ kind }) => kind);
`;

for (const order of ["pool = new://Pool \\n tx = new://Transaction", "tx = new://Transaction \\n pool = new://Pool"]) {
  test(
    `an argument goes before a scoped component, and that before a singleton (${order.slice(0, 2)} first)`,
    `
    ${databases}
    class Health { constructor(@Component readonly all: Db[], @Component readonly later: Lazy<Db>) {} }
    const system = new System("${order}", { classes: [Pool, Transaction], strict: true });
    const scope = system.get<Maker<() => Scope<Orders>>>()();
    assert.deepEqual(kindsOf([scope.value.db, scope.value.later(), scope.get<Db>()]), ["transaction", "transaction", "transaction"]);
    assert.deepEqual(kindsOf(scope.value.all), ${order[0] === "p" ? '["pool", "transaction"]' : '["transaction", "pool"]'});
    assert.equal(system.get<Maker<() => Scope>>()().get<Db>().kind, "transaction");
    assert.equal(system.get<Maker<() => Scope<Db>>>()().value.kind, "transaction");
    const given = system.get<Maker<(given: Db) => Scope<Orders>>>()({ kind: "argument" });
    assert.deepEqual(kindsOf([given.value.db, given.value.later(), given.get<Db>()]), ["argument", "argument", "argument"]);

    const { all, later } = system.get(Health);
    const outside = [system.get(Repository).db, later(), system.get<Db>(), system.find<Db>()!, ...all, ...system.getAll<Db>()];
    assert.deepEqual(kindsOf(outside), Array(6).fill("pool"));
  `,
  );
}

test(
  "a named choice goes before the nearest match",
  `
  ${databases}
  const properties = "tx = new://Transaction \\n pool = new://Pool \\n orders = new://Orders \\n orders.db = @pool";
  const system = new System(properties, { classes: [Pool, Transaction, Orders] });
  const { db, later } = system.get<Maker<(given: Db) => Scope<Orders>>>()({ kind: "argument" }).value;
  assert.deepEqual(kindsOf([db, later()]), ["pool", "argument"]);
`,
);

test(
  "a scoped class that is auto-created for a later parameter goes before a singleton too",
  `
  ${databases}
  @Scoped class Deep { constructor(@Component readonly tx: Transaction) {} }
  class Page { constructor(@Component readonly first: Db, @Component readonly orders: Orders, @Component readonly deep: Deep) {} }
  const page = new System("pool = new://Pool", { classes: [Pool], strict: true }).get<Maker<() => Page>>()();
  assert.ok(page.first === page.deep.tx && page.orders.db === page.deep.tx && page.orders.later() === page.deep.tx);
`,
);

test(
  "a scoped component that comes after a maker has been settled without it gets a warning",
  `
  ${databases}
  class Page { constructor(@Component readonly db: Db) {} }
  class Listing { constructor(@Component readonly repository: Repository) {} }
  const logger = recordingLogger();
  const system = new System("pool = new://Pool", { classes: [Pool], logger });
  const scope = system.get<Maker<() => Scope<Page>>>()();
  system.get<Maker<() => Listing>>();
  assert.equal(logger.warnings.length, 0);
  scope.get(Transaction);
  assert.deepEqual(logger.warnings.map((text) => text.replace(/ \\(path.*/, "")), [
    'Transaction: it is scoped, and came too late for "Page", which a maker goes on making without it',
    'Repository.db: the singleton "Repository" does not get the scoped "Transaction", even when a call of the maker uses it',
  ]);
`,
);

test(
  "a class that can build itself is the root, and another's scoped factory only where it cannot",
  `
  class Report { constructor(@Param readonly title: string = "own") {} }
  interface Summary { readonly title: string }
  @Scoped class Reports { @Factory static of(): Report { return new Report("factory"); } }
  @Scoped class Summaries { @Factory static of(): Summary { return { title: "factory" }; } }
  class Page { constructor(@Component readonly report: Report) {} }
  const classes = [Report, Reports, Summaries];
  const properties = "reports = new://Reports \\n summaries = new://Summaries";
  const system = new System(properties, { classes });
  const titles = [system.get<Maker<() => Report>>()(), system.get<Maker<() => Summary>>()(), system.get<Maker<() => Page>>()().report];
  assert.deepEqual(titles.map(({ title }) => title), ["own", "factory", "factory"]);
  assert.equal(system.get<Maker<() => Report>>("reports")().title, "factory");
  const declared = new System(properties + "\\n plain = new://Report \\n plain.title = declared", { classes });
  assert.equal(declared.get<Maker<() => Report>>()().title, "declared");
`,
);

test(
  "a scoped view of a class does not keep the singleton from being auto-created, and any other scoped product does",
  `
  class Log { label = "root"; }
  class Session {}
  @Scoped class RequestLog { @Factory static of(@Component root: Log): Borrowed<Log> { return { label: root.label + " child" }; } }
  @Scoped class Sessions { @Factory static open(): Session { return new Session(); } }
  class Service { constructor(@Component readonly log: Log) {} }
  class Wrong { constructor(@Component session?: Session) {} }
  class Page { constructor(@Component readonly log: Log, @Component readonly service: Service) {} }
  const system = new System("l = new://RequestLog \\n s = new://Sessions \\n service = new://Service", { classes: [RequestLog, Sessions, Service], strict: true });
  const page = system.get<Maker<() => Page>>()();
  assert.deepEqual([page.log.label, page.service.log.label, system.get(Log).label], ["root child", "root", "root"]);
  assert.deepEqual([issuesOf(() => system.get(Wrong))[0].code, thrownBy(() => system.get(Session)).code], ["SCOPE_MISMATCH", "SCOPE_MISMATCH"]);
`,
);

test(
  "the singletons that go past a scoped component get one warning, at any depth, through Lazy and in a collection",
  `
  ${databases}
  class Service { constructor(@Component repository: Lazy<Repository>) {} }
  class Health { constructor(@Component all: Db[], @Component anything: unknown) {} }
  class Migrations { constructor(@Component db: Db) {} }
  class Page { constructor(@Component service: Service, @Component health: Health) {} }
  class Server { constructor(@Component open: Maker<() => Scope<Page>>, @Component other: Maker<() => Service>, @Component migrations: Migrations) {} }
  const classes = [Pool, Transaction, Server, Repository, Health];
  const properties = "pool = new://Pool \\n tx = new://Transaction \\n server = new://Server";
  const logger = recordingLogger();
  new System(properties, { classes, logger });
  assert.deepEqual(logger.warnings, [
    'Health.all: the singletons "Health", "Repository" do not get the scoped "tx", even when a call of the maker uses them ' +
      '(path: server -> Page -> Health). Mark the classes of "Health", "Repository", "Service" @Scoped. ' +
      'If the shared one is meant, set "Health.all = @pool", "Repository.db = @pool".',
  ]);
  assert.deepEqual(issuesOf(() => new System(properties, { classes, strict: true })).map(({ code }) => code), ["SCOPE_MISMATCH"]);
  new System(properties + "\\n Health.all = @pool \\n Repository.db = @pool", { classes, strict: true });
`,
);

test(
  "a singleton that goes past an argument gets a warning if it has a match, and is an error if it has none",
  `
  class User {}
  interface Tenant {}
  class Audit { constructor(@Component user: User) {} }
  class Bills { constructor(@Component tenant?: Tenant) {} }
  class Tracer { constructor(@Param requestId: string = "none") {} }
  class Strict { constructor(@Param requestId: string) {} }
  class Page<T> { constructor(@Component part: T) {} }
  const outcomeOf = (properties: string, ask: (system: System) => unknown) => {
    const logger = recordingLogger();
    try { ask(new System(properties, { classes: [User, Audit, Tracer], logger })); } catch (error) {
      return ((error as ConstructionFailedError).issues as PixieError[]).map(({ code }) => code).join();
    }
    return logger.warnings.map((text) => /^.*?(\\w+\\.\\w+): the singleton .* the maker's argument/.exec(text)![1]).join();
  };
  const audit = (system: System) => system.get<Maker<(user: User) => Page<Audit>>>();
  assert.deepEqual(["", "admin = new://User", "audit = new://Audit"].map((each) => outcomeOf(each, audit)), ["SCOPE_MISMATCH", "Audit.user", "audit.user"]);
  assert.equal(outcomeOf("", (system) => system.get<Maker<(tenant: Tenant) => Page<Bills>>>()), "SCOPE_MISMATCH");
  assert.equal(outcomeOf("", (system) => system.get<Maker<(requestId: string) => Page<Tracer>>>()), "Tracer.requestId");
  assert.equal(outcomeOf("", (system) => system.get<Maker<(requestId: string) => Page<Strict>>>()), "SCOPE_MISMATCH");
  assert.equal(outcomeOf("", (system) => system.get<Maker<(requestId: User) => Scope>>()(new User()).get(Tracer)), "");
  assert.equal(outcomeOf("Tracer.requestId = boot", (system) => system.get<Maker<(requestId: string) => Scope>>()("r").get(Tracer)), "");
`,
);

test(
  "a wrapper goes past the transaction, unless that is made from it",
  `
  interface Db { readonly path: string }
  class Pool implements Db { path = "pool"; }
  class Timed implements Db { readonly path; constructor(@Component db: Db) { this.path = "timed " + db.path; } }
  @Scoped class Transaction implements Db { readonly path; constructor(@Component db: Db) { this.path = "tx " + db.path; } }
  class Page { constructor(@Component readonly db: Db) {} }
  const system = new System("timed = new://Timed \\n pool = new://Pool \\n tx = new://Transaction", { classes: [Pool, Timed, Transaction], strict: true });
  assert.equal(system.get<Maker<() => Page>>()().db.path, "tx timed pool");
  class Leaky { constructor(@Component timed: Timed) {} }
  const beside = new System("pool = new://Pool \\n timed = new://Timed \\n tx = new://Transaction", { classes: [Pool, Timed, Transaction], strict: true });
  assert.match(reportOf(() => beside.get<Maker<() => Leaky>>()).join(), /^SCOPE_MISMATCH line 2: timed.db/);
`,
);

test(
  "an argument goes by name to each @Param at any depth, after a component's own property",
  `
  @Scoped class Log { constructor(@Param readonly requestId: string, @Param readonly attempt: Int = 1 as Int) {} }
  @Scoped class Fixed { constructor(@Param readonly requestId: string) {} }
  @Scoped class Signer { @Factory static of(@Param("REQUESTID") id: string, @Param token: Secret): Signer { return Object.assign(new Signer(), { id, token }); } }
  class Page { constructor(@Component readonly log: Lazy<Log>, @Component readonly fixed: Fixed, @Component readonly signer: Signer) {} }
  for (const own of ["fixed = new://Fixed \\n fixed.requestId = own", "Fixed.requestId = own"]) {
    const system = new System("log = new://Log \\n" + own, { classes: [Log, Fixed], strict: true });
    const open = system.get<Maker<(requestId: string, token: string, attempt?: Int) => Scope<Page>>>();
    const [first, second] = [open("a", "t"), open("b", "u", 2 as Int)];
    assert.deepEqual([{ ...first.value.log() }, { ...second.value.log() }], [{ requestId: "a", attempt: 1 }, { requestId: "b", attempt: 2 }]);
    assert.deepEqual([first.value.fixed.requestId, { ...second.value.signer }], ["own", { id: "b", token: "u" }]);
    assert.equal(system.get<Maker<(requestId: string) => Scope>>()("c").get(Log).requestId, "c");
  }
`,
);

test(
  "the makers of a service can share one signature, though some roots need only part of it",
  `
  @Scoped class Log { constructor(@Param readonly requestId: string) {} }
  class Health {}
  const system = new System("log = new://Log", { classes: [Log] });
  assert.equal(system.get<Maker<(requestId: string) => Scope<Health>>>()("a").get(Log).requestId, "a");
  assert.equal(issuesOf(() => system.get<Maker<(requestID: string, tenant: string) => Scope<Health>>>()).length, 1);
  assert.equal(issuesOf(() => system.get<Maker<(requestId: string) => Health>>())[0].code, "INVALID_MAKER");
`,
);

test(
  "below the root, an argument clashes with a shared default, and with a @Param of another type",
  `
  @Scoped class Log { constructor(@Param readonly requestId: string) {} }
  class Page { constructor(@Component log: Log) {} }
  const firstLine = (action: () => unknown) => reportOf(action).map((line) => line.split(" (path")[0]);
  assert.deepEqual(firstLine(() => new System("requestId = shared", { classes: [Log] }).get<Maker<(requestId: string) => Page>>()), [
    'INVALID_MAKER line 1: Log.requestId: both a shared default and the maker\\'s argument "requestId: string" set it',
  ]);
  assert.deepEqual(firstLine(() => new System().get<Maker<(requestId: number) => Page>>()), [
    'INVALID_MAKER Log.requestId: the maker\\'s argument "requestId: number" does not have the type string',
  ]);
`,
);

test(
  "a string, a number or a boolean never goes by type, and a brand does",
  `
  type TenantId = string & { readonly brand: "tenant" };
  interface Mark {}
  enum Plan { Free = "free" }
  @Scoped class Storage {
    constructor(
      @Component readonly region: string, @Component readonly size: number, @Component readonly isOn: boolean,
      @Component readonly owner: TenantId, @Component readonly plan: Plan, @Component readonly tag: string & Mark,
    ) {}
  }
  const system = System.builder().add<string>("north").add<number>(1).add<boolean>(false).build();
  type Open = Maker<(a: string, b: Int, c: boolean, d: Secret, e: "x" | "y", tenant: TenantId, level: Plan, marked: string & Mark) => Scope>;
  const scope = system.get<Open>()("a", 2 as Int, true, "d" as Secret, "x", "t" as TenantId, Plan.Free, "m");
  assert.deepEqual(Object.values(scope.get(Storage)), ["north", 1, false, "t", "free", "m"]);
  assert.deepEqual([scope.get<string>(), scope.get<string>("a")], ["north", "a"]);
  class Outer { constructor(@Component region: string) {} }
  assert.match(reportOf(() => system.get<Maker<(id: string) => Outer>>()).at(-1)!, /nothing takes .* never goes by type/);
`,
);

test(
  "below the root, the name of a @Component chooses between two arguments of its type",
  `
  class Account {}
  @Scoped class Ledger { constructor(@Component readonly from: Account, @Component readonly to: Account) {} }
  class Transfer { constructor(@Component readonly ledger: Ledger) {} }
  const [a, b] = [new Account(), new Account()];
  const { ledger } = new System().get<Maker<(to: Account, from: Account) => Transfer>>()(a, b);
  assert.ok(ledger.to === a && ledger.from === b);
`,
);

test(
  "an inner maker cannot go past an argument of the outer call by its name",
  `
  class Line { constructor(@Param readonly requestId: string = "none") {} }
  class Page { constructor(@Param requestId: string, @Component line: Maker<() => Line>) {} }
  assert.match(reportOf(() => new System().get<Maker<(requestId: string) => Page>>()).join(), /^SCOPE_MISMATCH .*scopes do not nest/);
`,
);

test(
  "a maker that its root calls without end fails with a short message, also in a load",
  `
  class Branch { constructor(@Component grow: Maker<() => Branch>) { grow(); } }
  assert.ok(thrownBy(new System().get<Maker<() => Branch>>()) instanceof RangeError);
  assert.match(thrownBy(() => new System("b = new://Branch", { classes: [Branch] })).message, /^.*\\n  - b: Maximum call stack size exceeded$/);
`,
);

test.run();
