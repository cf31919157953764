import { programs } from "../support/programs.js";

const test = programs("wrappers and their doubles");

const stores = `
  interface Store { path(): string }
  class Pg implements Store { constructor(@Name private name: string) {} path() { return this.name; } }
  class Wrap implements Store {
    constructor(@Name private name: string, @Component private inner: Store) {}
    path() { return this.name + " " + this.inner.path(); }
  }
  class Later implements Store {
    constructor(@Name private name: string, @Component private inner: Lazy<Store>) {}
    path() { return this.name + " " + this.inner().path(); }
  }
  @Scoped class Local extends Wrap {}
  @Scoped class LocalLater extends Later {}
  class All implements Store {
    constructor(@Component private members: Store[]) {}
    path() { return "(" + this.members.map((member) => member.path()).join(", ") + ")"; }
  }
  class Users { constructor(@Component readonly store: Store) {} }
  /** Each word is a name and a class, as in "a:Wrap". */
  const builderOf = (words: string, more: object = {}) =>
    System.builder({ classes: { Pg, Wrap, Later, Local, LocalLater, All, Users, ...more }, strict: true })
      .properties(words.replace(/(\\w+):(\\w+) ?/g, "$1 = new://$2\\n"));
  const pathOf = (words: string, more?: object) => builderOf(words, more).build().get(Users).store.path();
`;

test(
  "wrappers make a chain in the declared order, also through Lazy",
  `
  ${stores}
  for (const [a, b, c] of ["Wrap Wrap Wrap", "Later Later Later", "Later Wrap Later", "Wrap Later Wrap"].map((each) => each.split(" ")))
    assert.equal(pathOf(\`users:Users a:\${a} b:\${b} c:\${c} pg:Pg other:Pg\`), "a b c pg");
  assert.deepEqual(builderOf("pg:Pg a:Wrap b:Wrap").build().getAll<Store>().map((each) => each.path()), ["pg", "a pg", "b pg"]);
  const names = Array.from({ length: 300 }, (_, index) => "w" + index);
  assert.equal(pathOf(names.map((name) => name + ":Wrap ").join("") + "pg:Pg"), names.join(" ") + " pg");
`,
);

test(
  "a wrapper passes over what needs it by name, by class, or by way of others",
  `
  ${stores}
  class Cached extends Wrap {}
  class Warmer { constructor(@Component readonly cached: Lazy<Cached>) {} }
  class Warmed implements Store { constructor(@Component private warmer: Warmer) {} path() { return "warmed " + this.warmer.cached().path(); } }
  assert.equal(pathOf("w:Warmed cached:Cached pg:Pg", { Warmed, Cached }), "warmed cached pg");
  assert.equal(builderOf("a:Wrap b:Wrap pg:Pg").properties("b.inner = @a").build().get<Store>("b").path(), "b a pg");
`,
);

test(
  "a match that needs the wrapper only through a Lazy is taken if there is no other",
  `
  ${stores}
  class Calling extends Pg { constructor(@Name name: string, @Component readonly users: Lazy<Users>) { super(name); } }
  assert.equal(pathOf("a:Wrap b:Wrap pg:Calling", { Calling }), "a b pg");
`,
);

test(
  "a collection leaves out the wrappers around its component, and a Lazy one keeps all else",
  `
  ${stores}
  assert.equal(pathOf("a:Wrap all:All x:Pg y:Pg"), "a (x, y)");
  assert.equal(pathOf("all:All a:Wrap x:Pg y:Pg"), "(a x, x, y)");
  interface Command {}
  class Help implements Command { constructor(@Component readonly all: Lazy<Command[]>) {} }
  class Usage implements Command { constructor(@Component help: Help) {} }
  const system = System.builder().definition(Help, "a").definition(Help, "b").definition(Usage).build();
  assert.deepEqual(system.getAll(Help).map(({ all }) => all().length), [2, 2]);
`,
);

test(
  "the last wrapper of a chain auto-creates the class, gets nothing if it may, and is otherwise in a cycle",
  `
  ${stores}
  class Repo { path() { return "repo"; } }
  class Around extends Repo {
    constructor(@Name private name: string, @Component private inner: Repo) { super(); }
    override path() { return this.name + " " + this.inner.path(); }
  }
  class Link { constructor(@Component readonly next?: Link) {} }
  class Ring { constructor(@Component readonly next: Ring) {} }
  const system = builderOf("a:Around b:Around x:Link y:Link z:Link", { Around, Link }).build();
  assert.equal(system.get(Repo).path(), "a b repo");
  assert.deepEqual(system.get(Link), new Link(new Link(new Link())));
  for (const words of ["a:Wrap b:Wrap", "a:Ring b:Ring"])
    assert.deepEqual(issuesOf(() => builderOf(words, { Ring }).build()).map((issue) => (issue as CircularReferencesError).cycle), [["a", "b", "a"]]);
`,
);

test(
  "scoped wrappers go around the singletons, and are one chain whichever a maker asks for",
  `
  ${stores}
  const system = builderOf("shared:Wrap pg:Pg a:Local b:LocalLater c:Local").build();
  assert.equal(system.get<Maker<() => Users>>()().store.path(), "a b c shared pg");
  assert.equal(system.get<Maker<() => Store>>("c")().path(), "c shared pg");
  assert.equal(system.get<Maker<() => Scope>>()().get<Store>("b").path(), "b c shared pg");
  const scope = system.get<Maker<() => Scope>>()();
  scope.get<Store>("c");
  assert.equal(scope.get<Store>().path(), "a b c shared pg");
  assert.equal(system.get<Store>().path(), "shared pg");
  assert.equal(builderOf("a:Wrap b:Wrap pg:Pg").build().get<Maker<() => Store>>("b")().path(), "b pg");
`,
);

test(
  "a double that replaces a declaration by name is wrapped in its place, and one that is added comes first",
  `
  ${stores}
  const double: Store = { path: () => "double" };
  const chain = "a:Wrap b:Wrap pg:Pg";
  const paths = [builderOf(chain).replace("PG", double), builderOf(chain).replace<Store>("b", double), builderOf(chain).add("pg", double)];
  assert.deepEqual(paths.map((builder) => builder.build().get(Users).store.path()), ["a b double", "a double", "double"]);
  const system = paths[0].replace("pg", { path: () => "later" }).properties("pg.ignored = 1").build();
  assert.deepEqual([system.get(Pg).path(), system.get<Store>("pg").path(), system.getAll<Store>().length], ["later", "later", 3]);
`,
);

test(
  "it observes in that place too, and is never disposed",
  `
  const log: string[] = [];
  class Ear {
    constructor(@Name private name: string) {}
    on(@Observes event: string) { log.push(this.name); }
    [Symbol.dispose]() { log.push("disposed " + this.name); }
  }
  const system = System.builder().replace("b", new Ear("double")).definition(Ear, "a").definition(Ear, "b").definition(Ear, "c").build();
  system.fireEvent("event");
  system.close();
  assert.deepEqual(log, ["a", "double", "c", "disposed c", "disposed a"]);
`,
);

test(
  "the shared defaults and the arguments that only the real one would take are no fault",
  `
  class Mailer { constructor(@Param key: string, @Param host: string) {} }
  class Signup { constructor(@Component readonly mailer: Mailer, @Event sent: Consumer<string>) {} }
  @Scoped class Outbox { constructor(@Param tenant: string) {} on(@Observes event: string) {} }
  const double = {};
  const builder = () => System.builder({ classes: [Signup, Outbox] }).properties("signup = new://Signup \\n outbox = new://Outbox \\n host = h");
  const byName = builder().definition(Mailer, "mailer").replace("mailer", double);
  const byType = builder().properties("Mailer.key = k").replace<Mailer>(double);
  for (const each of [byName, byType])
    assert.equal(each.replace("outbox", {}).build().get<Maker<(tenant: string) => Scope<Signup>>>()("a").value.mailer, double);
`,
);

test(
  "a name that is not declared, or is added too, fails the load",
  `
  ${stores}
  const double: Store = { path: () => "double" };
  assert.deepEqual(reportOf(() => builderOf("primary:Pg").replace("primery", double).build()), [
    'NAMED_COMPONENT_NOT_FOUND primery: replace() names no declaration. Did you mean "primary"? For a component that is auto-created, write replace<T>(double).',
  ]);
  assert.equal(issuesOf(() => builderOf("pg:Pg").replace("pg", double).add("pg", double).build())[0].code, "DUPLICATE_COMPONENT");
  assert.equal(thrownBy(() => System.builder().replace("pg", undefined)).code, "INVALID_ARGUMENT");
  assert.equal(issuesOf(() => builderOf("pg:Pg").replace("pg", Promise.resolve(double)).build())[0].code, "DOUBTFUL_VALUE");
`,
);

test(
  "what replace gives has the lifetime of the real one, and so hides no mismatch",
  `
  interface Db { readonly kind: string }
  class Pool implements Db { kind = "pool"; }
  @Scoped class Transaction implements Db { kind = "transaction"; constructor(@Param tenant: string) {} }
  class Reports { constructor(@Component tx: Transaction) {} }
  class Repository { constructor(@Component readonly db: Db) {} }
  @Scoped class Orders { constructor(@Component readonly db: Db, @Component readonly tx: Transaction) {} }
  class Leaky { constructor(@Component orders: Orders, @Component repository: Repository) {} }
  const double = { kind: "double" };
  const real = (properties: string) => System.builder({ classes: [Pool, Transaction], strict: true }).properties("pool = new://Pool \\n" + properties);
  const declared = "tx = new://Transaction";
  for (const builder of [real(declared).replace("tx", double), real(declared).replace<Transaction>(double)]) {
    assert.equal(issuesOf(() => builder.build().get(Reports))[0].code, "SCOPE_MISMATCH");
    assert.equal(thrownBy(() => builder.build().get(Transaction)).code, "SCOPE_MISMATCH");
    assert.equal(issuesOf(() => builder.build().get<Maker<(tenant: string) => Scope<Leaky>>>())[0].code, "SCOPE_MISMATCH");
    const system = builder.build();
    const scope = system.get<Maker<(tenant: string) => Scope<Orders>>>()("a");
    assert.ok([scope.value.db, scope.value.tx, scope.get(Transaction)].every((each) => each === double));
    assert.equal(system.get(Repository).db.kind, "pool");
  }
  const undeclared = System.builder().replace<Transaction>(double).build();
  assert.equal(thrownBy(() => undeclared.get(Transaction)).code, "SCOPE_MISMATCH");
  assert.equal(issuesOf(() => undeclared.get(Reports))[0].code, "SCOPE_MISMATCH");
  assert.equal(undeclared.get<Maker<() => Orders>>()().tx, double);
  const both = real(declared).replace<Db>(double).build();
  assert.equal(both.get(Repository).db, double);
  assert.equal(issuesOf(() => both.get<Maker<() => Scope<Leaky>>>())[0].code, "SCOPE_MISMATCH");
`,
);

test.run();
