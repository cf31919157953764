import { programs } from "../support/programs.js";

const test = programs("the remedies of lifetime errors", { formats: ["module"] });

/**
 * `faulty` is a program that has to fail with `code` and `remedy`. Each of `mends` is a list of replacements that does what
 * the remedy says, after which the program has to run. `start` loads strictly, so that a warning is a failure too.
 */
function follows(title, code, remedy, faulty, ...mends) {
  const programOf = (source) => `
    const start = (properties: string, ...classes: object[]) => System.create(properties, { classes: classes as never, strict: true });
    async function run() { ${source} }`;
  test(
    `${title}: the fault`,
    `${programOf(faulty)}
    export default () => assert.rejects(run, (thrown: PixieError & { issues?: PixieError[] }) => {
      const issues = thrown.issues ?? [thrown];
      assert.deepEqual(issues.map(({ code, remedy }) => [code, remedy]), [[${JSON.stringify(code)}, ${JSON.stringify(remedy)}]]);
      return true;
    });`,
  );
  for (const [index, mend] of mends.entries()) {
    const mended = Object.entries(mend).reduce((source, [before, after]) => source.replaceAll(before, after), faulty);
    test(`${title}: way out ${index + 1}`, `${programOf(mended)} export default run;`);
  }
}

const file = `
  let closes = 0;
  @Scoped class File { [Symbol.dispose]() { closes++; } }`;

const needsScope = 'Let the maker return Scope<T>, and close that with closeAsync or "await using".';

follows(
  "a disposable behind a Lazy, under a maker with no Scope",
  "INVALID_MAKER",
  needsScope,
  `${file}
  class Reader { constructor(@Component readonly file: Lazy<File>) {} }
  const made = (await start("")).get<Maker<() => Reader>>()();
  made.file(); assert.equal(closes, 1);`,
  { "() => Reader": "() => Scope<Reader>", "made.file();": "made.value.file(); await made.closeAsync();" },
);

follows(
  "a product behind a Lazy that turns out to be disposable, asynchronously",
  "INVALID_MAKER",
  needsScope,
  `let closes = 0;
  interface Handle {}
  @Scoped class Handles { @Factory static open(): Handle { return disposeWith({}, () => closes++); } }
  class Reader { constructor(@Component readonly handle: Lazy<Handle>) {} }
  const made = (await start("h = new://Handles", Handles)).get<Maker<() => Reader>>()();
  made.handle(); assert.equal(closes, 1);`,
  { "() => Reader": "() => Scope<Reader>", "made.handle();": "made.value.handle(); await made.closeAsync();" },
);

follows(
  "a maker inside another that reaches a disposable scoped component",
  "SCOPE_MISMATCH",
  "Inject what it would make and mark that @Scoped, or give the maker to a singleton.",
  `${file}
  class Reader { constructor(@Component file: File) {} }
  class Page { constructor(@Component reader: Maker<() => Scope<Reader>>) {} }
  class Desk { constructor(@Component page: Page) {} }
  (await start("")).get<Maker<() => Scope<Page>>>()().close();`,
  { "Maker<() => Scope<Reader>>": "Reader", "class Reader": "@Scoped class Reader" },
  { "Scope<Page>": "Scope<Desk>" },
);

follows(
  "a singleton with a Lazy of a disposable scoped component",
  "SCOPE_MISMATCH",
  'Mark the classes of "Reports", "Service" @Scoped, or give "Reports" a Maker<() => Promise<Scope<Tx>>>.',
  `@Scoped class Tx { @Factory static async begin(): Promise<Tx> { return new Tx(); } async [Symbol.asyncDispose]() {} }
  class Reports { constructor(@Component tx: Lazy<Promise<Tx>>) {} }
  class Service { constructor(@Component reports: Reports) {} }
  class Page { constructor(@Component service: Service) {} }
  await (await start("")).get<Maker<() => Scope<Page>>>()().closeAsync();`,
  { "class Reports": "@Scoped class Reports", "class Service": "@Scoped class Service" },
  { "Lazy<Promise<Tx>>": "Maker<() => Promise<Scope<Tx>>>" },
);

follows(
  "a singleton with a collection of scoped components",
  "SCOPE_MISMATCH",
  'Mark the class of "reports" @Scoped, or give it a Maker<() => Scope>.',
  `${file}
  class Reports { constructor(@Component files: File[]) {} }
  await start("file = new://File \\n reports = new://Reports", File, Reports);`,
  { "class Reports": "@Scoped class Reports" },
  { "File[]": "Maker<() => Scope>" },
);

const database = `
  interface Db {}
  class Pool implements Db {}
  class Repository { constructor(@Component db: Db) {} }
  class Service { constructor(@Component repository: Lazy<Repository>) {} }`;

follows(
  "a singleton that goes past the transaction",
  "SCOPE_MISMATCH",
  'Mark the classes of "Repository", "Service" @Scoped. If the shared one is meant, set "Repository.db = @pool", with "Repository" in the "classes" option.',
  `${database}
  @Scoped class Tx implements Db {}
  class Page { constructor(@Component service: Service) {} }
  (await start("pool = new://Pool \\n tx = new://Tx", Pool, Tx)).get<Maker<() => Scope<Page>>>()();`,
  { "class Repository": "@Scoped class Repository", "class Service": "@Scoped class Service" },
  { "new://Tx": "new://Tx \\n Repository.db = @pool", "Pool, Tx": "Pool, Tx, Repository" },
);

follows(
  "a singleton that the transaction itself needs",
  "SCOPE_MISMATCH",
  'If the shared one is meant, set "Repository.db = @pool".',
  `${database}
  @Scoped class Tx implements Db { constructor(@Component service: Service) {} }
  (await start("pool = new://Pool \\n tx = new://Tx", Pool, Tx, Repository)).get<Maker<() => Scope<Db>>>()();`,
  { "new://Tx": "new://Tx \\n Repository.db = @pool" },
);

follows(
  "a singleton that misses an argument of its type",
  "SCOPE_MISMATCH",
  'Mark the classes of "Audit", "Service" @Scoped, or declare a shared User and set "Audit.user = @name".',
  `class User {}
  class Audit { constructor(@Component user: User) {} }
  class Service { constructor(@Component audit: Audit) {} }
  class Page { constructor(@Component user: User, @Component service: Service) {} }
  (await start("", User, Audit)).get<Maker<(user: User) => Page>>()(new User());`,
  { "class Audit": "@Scoped class Audit", "class Service": "@Scoped class Service" },
  { 'start("",': 'start("robot = new://User \\n Audit.user = @robot",' },
);

follows(
  "a singleton that misses an argument of its name",
  "SCOPE_MISMATCH",
  'Mark the class of "Log" @Scoped. If the shared one is meant, set "Log.id".',
  `class Log { constructor(@Param id: string = "none") {} }
  class Page { constructor(@Param id: string, @Component log: Log) {} }
  (await start("", Log)).get<Maker<(id: string) => Page>>()("a");`,
  { "class Log": "@Scoped class Log" },
  { 'start("",': 'start("Log.id = boot",' },
);

follows(
  "an argument that clashes with a shared default",
  "INVALID_MAKER",
  `Put a component's name before the default, or set "log.id" to keep the argument away.`,
  `class Boot { constructor(@Param id: string) {} }
  @Scoped class Log { constructor(@Param id: string) {} }
  class Page { constructor(@Param id: string, @Component log: Log) {} }
  (await start("boot = new://Boot \\n log = new://Log \\n id = 1", Boot, Log)).get<Maker<(id: string) => Page>>()("a");`,
  { "id = 1": "boot.id = 1" },
  { "id = 1": "id = 1 \\n log.id = 2" },
);

follows(
  "a value that a scoped component lacks",
  "MISSING_REQUIRED_PARAM",
  'Give the maker an argument "tenant", or set "db.tenant" for all its calls.',
  `@Scoped class Db { constructor(@Param tenant: string) {} }
  (await start("db = new://Db", Db)).get<Maker<() => Scope<Db>>>();`,
  { "Maker<()": "Maker<(tenant: string)" },
  { "new://Db": "new://Db \\n db.tenant = only" },
);

const slow = `@Scoped class Slow { @Factory static async of(): Promise<Slow> { return new Slow(); } }`;

follows(
  "a maker that would have to wait",
  "ASYNC_REQUIRED",
  "Let the maker return a promise.",
  `${slow} await (await start("")).get<Maker<() => Slow>>()();`,
  { "() => Slow": "() => Promise<Slow>" },
);

follows(
  "a Lazy that would have to wait",
  "ASYNC_REQUIRED",
  "Write Lazy<Promise<T>>.",
  `${slow}
  class Page { constructor(@Component readonly slow: Lazy<Slow>) {} }
  await (await start("")).get<Maker<() => Page>>()().slow();`,
  { "Lazy<Slow>": "Lazy<Promise<Slow>>" },
);

follows(
  "a scope that is asked for what would have to wait",
  "ASYNC_REQUIRED",
  "Use getAsync.",
  `${slow} await (await start("")).get<Maker<() => Scope>>()().get(Slow);`,
  { ".get(Slow)": ".getAsync(Slow)" },
);

follows(
  "a scope in which a Lazy has built something that closes asynchronously",
  "ASYNC_REQUIRED",
  'Use closeAsync or "await using".',
  `@Scoped class Tx { async [Symbol.asyncDispose]() {} }
  class Page { constructor(@Component tx: Lazy<Tx>) { tx(); } }
  await (await start("")).get<Maker<() => Scope<Page>>>()().close();`,
  { ".close()": ".closeAsync()" },
);

follows(
  "the System is asked for a scoped component",
  "SCOPE_MISMATCH",
  "Get it from a Scope that a Maker opened, or make it a singleton.",
  `${file} const system = await start(""); system.get(File);`,
  { "system.get(File)": "system.get<Maker<() => Scope>>()().get(File)" },
  { "@Scoped": "" },
);

const ear = `class Ear { on(@Observes event: string) {} }`;

follows(
  "a root that observes",
  "CANNOT_OBSERVE",
  "Mark its class @Scoped, or move them to a singleton.",
  `${ear} (await start("")).get<Maker<() => Ear>>()();`,
  { "class Ear": "@Scoped class Ear" },
);

follows(
  "a scoped observer behind a Lazy",
  "CANNOT_OBSERVE",
  'Declare it with "new://".',
  `@Scoped ${ear}
  class Page { constructor(@Component ear: Lazy<Ear>) {} }
  (await start("", Ear)).get<Maker<() => Page>>()();`,
  { 'start("",': 'start("ear = new://Ear",' },
);

follows(
  "an asynchronous observer that needs a sender which is built on first need",
  "CANNOT_OBSERVE",
  'Have the root of the maker need it, or let it do without "Orders".',
  `@Scoped class Orders { constructor(@Event readonly placed: AsyncConsumer<string>) {} }
  let heard = 0;
  @Scoped class Outbox {
    @Factory static async open(@Component orders: Orders): Promise<Outbox> { return new Outbox(); }
    on(@Observes event: string) { heard++; }
  }
  class Page { constructor(@Component readonly orders: Lazy<Promise<Orders>>) {} }
  const scope = await (await start("outbox = new://Outbox", Outbox)).get<Maker<() => Promise<Scope<Page>>>>()();
  await (await scope.value.orders()).placed("a");
  assert.equal(heard, 1);`,
  { "Page { constructor(": "Page { constructor(@Component outbox: Outbox, " },
  { "@Component orders: Orders": "" },
);

follows(
  "a singleton observer behind a Lazy",
  "CANNOT_OBSERVE",
  'Declare it with "new://".',
  `${ear}
  class Page { constructor(@Component ear: Lazy<Ear>) {} }
  await start("page = new://Page", Page, Ear);`,
  { "new://Page": "new://Page \\n ear = new://Ear" },
);

follows(
  "a scoped component that comes too late",
  "SCOPE_MISMATCH",
  "Declare it in the load that has the maker, or before.",
  `interface Db {}
  class Pool implements Db {}
  @Scoped class Tx implements Db {}
  class Page { constructor(@Component db: Db) {} }
  (await start("pool = new://Pool", Pool, Tx)).get<Maker<() => Scope<Page>>>()().get(Tx);`,
  { "new://Pool": "new://Pool \\n tx = new://Tx" },
);

test.run();
