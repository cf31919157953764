import { programs } from "../support/programs.js";

const test = programs("Lazy, lazy:// and getAsync");

const parts = `
  const log: string[] = [];
  class Disk { constructor() { log.push("+disk"); } [Symbol.dispose]() { log.push("-disk"); } }
  class Index { constructor(@Component disk: Disk) { log.push("+index"); } [Symbol.dispose]() { log.push("-index"); } }
  let attempts = 0;
  class Remote {
    @Factory static async open(@Param @Default("0") failures: number): Promise<Remote> {
      await settle();
      if (++attempts <= failures) throw new Error("down");
      return new Remote();
    }
    [Symbol.dispose]() { log.push("-remote"); }
  }
`;

test(
  "a Lazy builds at its first call, and its holder is disposed before its target",
  `
  ${parts}
  class Search { constructor(@Component readonly index: Lazy<Index>) {} [Symbol.dispose]() { log.push("-search"); } }
  class Ear { on(@Observes event: ComponentAdded<Index>) { log.push("added"); } }
  const system = new System("ear = new://Ear \\n search = new://Search", { classes: [Search, Ear] });
  const { index } = system.get(Search);
  assert.equal(log.length, 0);
  assert.ok(index() === index() && index() === system.get(Index));
  system.close();
  assert.deepEqual(log, ["+disk", "+index", "added", "-search", "-index", "-disk"]);
  assert.equal(thrownBy(index).code, "SYSTEM_CLOSED");
`,
);

test(
  "a disposer may make the first call of its Lazy, in a System and in a scope",
  `
  ${parts}
  @Scoped class Note { [Symbol.dispose]() { log.push("-note"); } }
  class Search { constructor(@Component private index: Lazy<Index>) {} [Symbol.dispose]() { this.index(); } }
  class Page { constructor(@Component readonly note: Lazy<Note>) {} [Symbol.dispose]() { this.note(); log.push("-page"); } }
  const system = new System("search = new://Search", { classes: [Search] });
  const scope = system.get<Maker<() => Scope<Page>>>()();
  scope.close();
  assert.equal(thrownBy(scope.value.note).code, "SCOPE_CLOSED");
  system.close();
  assert.deepEqual(log, ["-page", "-note", "+disk", "+index", "-index", "-disk"]);
`,
);

test(
  "a Lazy gives what a parameter of its type would get",
  `
  class Part { constructor(@Name readonly name: string) {} }
  class Absent {}
  class Holder {
    constructor(
      @Component readonly first: Lazy<Part>, @Component readonly named: Lazy<Part>, @Component readonly all: Lazy<Part[]>,
      @Component readonly none: Lazy<Absent | null>, @Component readonly omitted?: Lazy<Absent>,
    ) {}
  }
  const system = new System("h = new://Holder \\n h.named = @b \\n a = lazy://Part \\n b = new://Part", { classes: [Holder, Part] });
  const { first, named, all, none, omitted } = system.get(Holder);
  assert.deepEqual([first().name, named().name, all().length, none(), omitted], ["a", "b", 2, null, undefined]);
  assert.equal(system.get<Lazy<Part>>("b")(), named());
`,
);

test(
  "a Lazy breaks a cycle, and a call that needs what is under construction is an error",
  `
  const log: string[] = [];
  class A {
    constructor(@Component readonly b: Lazy<B>, @Param @Default("no") early: boolean) { if (early) b(); }
    [Symbol.dispose]() { log.push("a"); }
  }
  class B { constructor(@Component readonly a: A) {} [Symbol.dispose]() { log.push("b"); } }
  @Scoped class C { constructor(@Component d: Lazy<D>) { d(); } }
  @Scoped class D { constructor(@Component c: C) {} }
  const system = new System("a = new://A", { classes: [A] });
  assert.equal(system.get(A).b().a, system.get(A));
  assert.ok(thrownBy(system.get<Maker<() => C>>()) instanceof CircularReferencesError);
  system.close();
  assert.deepEqual(log, ["b", "a"]);
  const [early] = issuesOf(() => new System("a = new://A \\n a.early = yes", { classes: [A] }));
  assert.ok(early instanceof CircularReferencesError);
  assert.deepEqual(early.cycle, ["a", "B", "a"]);
`,
);

test(
  "asynchronous producers that would wait for each other fail rather than hang",
  `
  const isCircular = (error: unknown): boolean => error instanceof CircularReferencesError || (error instanceof Error && isCircular(error.cause));
  class A { @Factory static async make(@Component b: Lazy<Promise<B>>): Promise<A> { await settle(); await b(); return new A(); } }
  class B { b = 1; constructor(@Component a: A) {} }
  class P { p = 1; @Factory static async make(@Component q: Lazy<Promise<Q>>): Promise<P> { await settle(); await q(); return new P(); } }
  class Q { q = 1; @Factory static async make(@Component p: Lazy<Promise<P>>): Promise<Q> { await settle(); await p(); return new Q(); } }
  @Scoped class S { s = 1; @Factory static async make(@Component t: Lazy<Promise<T>>): Promise<S> { await settle(); await t(); return new S(); } }
  @Scoped class T { t = 1; constructor(@Component s: S) {} }
  export default async () => {
    await assert.rejects(System.create("a = new://A", { classes: [A] }), isCircular);
    await assert.rejects(System.create("p = new://P \\n q = new://Q", { classes: [P, Q] }), isCircular);
    await assert.rejects(new System().get<Maker<() => Promise<S>>>()(), isCircular);
  };
`,
);

test(
  "a Lazy of a component's own class gives the component, if there is no other",
  `
  class One { constructor(@Component readonly self: Lazy<One>) {} }
  @Scoped class Each { constructor(@Component readonly self: Lazy<Each>) {} }
  @Scoped class Stuck { @Factory static async make(@Component self: Lazy<Promise<Stuck>>): Promise<Stuck> { await settle(); return self(); } }
  for (const system of [new System(), new System("one = new://One \\n each = new://Each", { classes: [One, Each] })]) {
    const each = system.get<Maker<() => Each>>()();
    assert.ok(system.get(One).self() === system.get(One) && each.self() === each);
  }
  export default () =>
    assert.rejects(new System().get<Maker<() => Promise<Stuck>>>()(), CircularReferencesError);
`,
);

test(
  "a lazy declaration is checked with the load, and built by the first need of any kind",
  `
  ${parts}
  const Marked = annotation("Marked");
  @Marked class Tagged extends Disk {}
  class Sized { constructor(@Param size: number) {} }
  class All { constructor(@Component indexes: Index[]) {} }
  const load = () => new System("index = lazy://Index \\n t = lazy://Tagged", { classes: [Index, Tagged] });
  load().close();
  assert.equal(log.length, 0);
  for (const need of [(s: System) => s.get(Index), (s: System) => s.find(Index), (s: System) => s.getAll(Index), (s: System) => s.get(All)]) {
    const system = load();
    need(system);
    system.close();
    assert.deepEqual(log.splice(0), ["+disk", "+index", "-index", "-disk"]);
  }
  assert.deepEqual([load().getAnnotated(Marked).length, log.splice(0)], [1, ["+disk"]]);
  assert.equal(issuesOf(() => System.builder().definition(Sized).lazy().build())[0].code, "MISSING_REQUIRED_PARAM");
  const system = System.builder().definition(Index).lazy().build();
  assert.equal(log.length, 0);
  assert.ok(system.get(Index) instanceof Index);
`,
);

test(
  "lazy:// that names no class is still plain text for a parameter",
  `
  class Loader { constructor(@Param readonly url: string, @Param readonly more?: Record<string, string>) {} }
  const classes = [Loader];
  assert.deepEqual(new System("l = new://Loader \\n url = x \\n l.more.a = lazy://b", { classes }).get(Loader).more, { a: "lazy://b" });
  assert.equal(new System("l = new://Loader \\n l.url = lazy://images", { classes }).get(Loader).url, "lazy://images");
  assert.match(reportOf(() => new System("l = lazy://Loadr", { classes }))[0], /^MISSING_COMPONENT_CLASS .*lazy:..Loadr.*"Loader"/);
`,
);

test(
  "what is built only on need cannot observe",
  `
  class Ear { on(@Observes event: string) {} }
  interface Quiet {}
  class Ears { @Factory static make(): Quiet { const made: Quiet = new Ear(); return made; } }
  class Holder { constructor(@Component ear: Lazy<Ear>) {} }
  const classes = [Ear, Ears, Holder];
  for (const text of ["ear = lazy://Ear", "h = new://Holder"]) assert.equal(issuesOf(() => new System(text, { classes }))[0].code, "CANNOT_OBSERVE");
  new System("h = new://Holder \\n ear = new://Ear", { classes });
  const system = new System("ears = lazy://Ears", { classes });
  assert.equal(issuesOf(() => system.get<Quiet>())[0].code, "CANNOT_OBSERVE");
`,
);

test(
  "callers that race for a lazy asynchronous component share one attempt, and a failed one can be tried again",
  `
  ${parts}
  class Holder { constructor(@Component readonly remote: Lazy<Promise<Remote>>) {} }
  class Hasty { constructor(@Component remote: Lazy<Remote>) {} }
  export default async () => {
    const system = new System("h = new://Holder \\n r = lazy://Remote \\n r.failures = 1", { classes: [Holder, Remote] });
    const race = () => [system.get(Holder).remote(), system.getAsync(Remote), system.getAsync<Remote>("r")];
    assert.equal(issuesOf(() => system.get(Remote))[0].code, "ASYNC_REQUIRED");
    assert.match(reportOf(() => system.get(Hasty))[0], /^ASYNC_REQUIRED .*Lazy<Promise<T>>/);
    assert.deepEqual((await Promise.allSettled(race())).map(({ status }) => status), ["rejected", "rejected", "rejected"]);
    assert.deepEqual([new Set([...(await Promise.all(race())), system.get(Remote)]).size, attempts], [1, 2]);
    system.get(Hasty);
  };
`,
);

test(
  "getAsync auto-creates, all or nothing, once for all who race",
  `
  ${parts}
  class App { constructor(@Component disk: Disk, @Component remote: Remote) {} }
  export default async () => {
    const system = new System("failures = 1", { classes: [Remote] });
    await assert.rejects(system.getAsync(App), { code: "CONSTRUCTION_FAILED", component: "Remote" });
    assert.deepEqual([log.splice(0), system.getAll<unknown>().length], [["+disk", "-disk"], 1]);
    const [a, b, index] = await Promise.all([system.getAsync(App), system.getAsync<App>(), system.getAsync(Index)]);
    assert.ok(a === b && a === system.get(App) && index === system.get(Index) && attempts === 2);
  };
`,
);

test(
  "a factory may await getAsync during its own load",
  `
  ${parts}
  class Plugin {
    constructor(readonly remote: Remote) {}
    @Factory static async open(@Component system: System): Promise<Plugin> { await settle(); return new Plugin(await system.getAsync(Remote)); }
  }
  export default async () => {
    const system = await System.create("p = new://Plugin", { classes: [Plugin] });
    assert.equal(system.get(Plugin).remote, system.get(Remote));
  };
`,
);

test(
  "closing waits for a lazy component that is being built, and disposes it",
  `
  ${parts}
  export default async () => {
    const system = new System("r = lazy://Remote", { classes: [Remote] });
    const building = system.getAsync(Remote).catch(() => {});
    assert.equal(thrownBy(() => system.close()).code, "ASYNC_REQUIRED");
    await Promise.all([system.closeAsync(), building]);
    assert.deepEqual(log, ["-remote"]);
  };
`,
);

test(
  "the events of a lazy component wait until it is built, and are dropped if it fails",
  `
  let attempts = 0;
  const heard: unknown[] = [];
  class Noisy { constructor(@Event fire: Consumer<number>) { fire(++attempts); if (attempts === 1) throw new Error(); } }
  class Ear { constructor(@Component private system: System) {} on(@Observes attempt: number) { heard.push(attempt, this.system.get(Noisy)); } }
  const system = new System("noisy = lazy://Noisy \\n ear = new://Ear", { classes: [Noisy, Ear] });
  issuesOf(() => system.get(Noisy));
  const noisy = system.get(Noisy);
  assert.deepEqual(heard, [2, noisy]);
`,
);

test(
  "a Lazy of a collection throws what the first member threw, and logs the rest",
  `
  class Part { @Factory static async open(@Name name: string): Promise<Part> { throw new Error(name); } }
  const logger = recordingLogger();
  const parts = new System("a = lazy://Part \\n b = lazy://Part", { classes: [Part], logger }).get<Lazy<Promise<Part[]>>>();
  export default async () => {
    await assert.rejects(parts(), new Error("a"));
    assert.deepEqual(logger.errors, [new Error("b")]);
  };
`,
);

test(
  "in a rollback too, a disposer may make the first call of its Lazy",
  `
  ${parts}
  class Middle { constructor(@Component readonly disk: Lazy<Disk>) {} }
  class Top { constructor(@Component private middle: Lazy<Middle>) {} [Symbol.dispose]() { this.middle().disk(); } }
  class Faulty { constructor(@Component top: Top) { throw new Error(); } }
  const logger = recordingLogger();
  issuesOf(() => new System(undefined, { logger }).get(Faulty));
  assert.deepEqual([log, logger.errors], [["+disk", "-disk"], []]);
`,
);

test.run();
