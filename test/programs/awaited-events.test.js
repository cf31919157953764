import { programs } from "../support/programs.js";

const test = programs("awaited events and scoped observers");

const common = `
  const log: string[] = [];
  class Placed { constructor(readonly id: string) {} }
`;

test(
  "an AsyncConsumer awaits each observer in turn, and the first failure is its own",
  `
  ${common}
  const refusal = new Error("refused");
  class Slow {
    async before(@Observes { event }: BeforeEvent<Placed>) { await settle(); log.push("before " + event.id); }
    async on(@Observes { id }: Placed) { await settle(); log.push("slow " + id); if (id === "rejected") throw refusal; }
  }
  class Quick {
    on(@Observes { id }: Placed) { log.push("quick " + id); if (id === "thrown") throw refusal; }
    after(@Observes { event }: AfterEvent<Placed>) { log.push("after " + event.id); }
    failed(@Observes event: ObserverFailed) { log.push("failed"); }
    unheard(@Observes { event }: ObserverNotFound) { log.push("unheard " + event); }
  }
  class Orders { constructor(@Event readonly placed: AsyncConsumer<Placed>, @Event readonly text: (text: string) => Promise<void>) {} }
  export default async () => {
    const logger = recordingLogger();
    const system = new System("slow = new://Slow \\n quick = new://Quick", { classes: [Slow, Quick], logger });
    const { placed, text } = system.get(Orders);
    assert.equal(await placed(new Placed("a")), undefined);
    assert.deepEqual(log.splice(0), ["before a", "slow a", "quick a", "after a"]);
    for (const id of ["rejected", "thrown"]) await assert.rejects(placed(new Placed(id)), (error) => error === refusal);
    await text("x").then(() => log.push("resolved"));
    assert.deepEqual(log, ["before rejected", "slow rejected", "before thrown", "slow thrown", "quick thrown", "unheard x", "resolved"]);
    await assert.rejects(placed(null as never), { code: "INVALID_ARGUMENT" });
    system.close();
    await assert.rejects(placed(new Placed("late")), { code: "SYSTEM_CLOSED" });
    assert.deepEqual(logger.errors, []);
  };
`,
);

test(
  "an awaited event that is held resolves at once, and is then delivered like any other",
  `
  ${common}
  class Ear { on(@Observes { id }: Placed) { log.push("heard " + id); throw new Error(id); } }
  class Early {
    @Factory static async of(@Name name: string, @Event placed: AsyncConsumer<Placed>): Promise<Early> {
      await placed(new Placed(name));
      log.push("built " + name);
      return new Early();
    }
  }
  export default async () => {
    const logger = recordingLogger();
    const system = await System.create("eager = new://Early \\n later = lazy://Early \\n ear = new://Ear", { classes: [Early, Ear], logger });
    await system.getAsync(Early, "later");
    await system.get<Maker<() => Promise<Early>>>()();
    assert.deepEqual(log, ["built eager", "heard eager", "built later", "heard later", "built eager", "heard eager"]);
    assert.equal(logger.errors.length, 3);
  };
`,
);

const outbox = `
  ${common}
  let count = 0;
  @Scoped class Transaction { readonly id = ++count; }
  @Scoped class Orders {
    constructor(@Component readonly tx: Transaction, @Event readonly placed: AsyncConsumer<Placed>, @Event readonly tell: Consumer<Placed>) {}
  }
  @Scoped class Outbox {
    constructor(@Component private tx: Transaction) { log.push("outbox " + tx.id); }
    store(@Observes { id }: Placed) { log.push(id + " in " + this.tx.id); if (id === "bad") throw new Error("full"); }
  }
  class Ear { constructor(@Name private name: string) {} on(@Observes event: Placed) { log.push(this.name); } }
`;

test(
  "a scoped observer hears its own call alone, in the declared order among the singletons",
  `
  ${outbox}
  class Outsider { constructor(@Event readonly tell: Consumer<Placed>) {} }
  export default async () => {
    const system = new System("first = new://Ear \\n outbox = new://Outbox \\n last = new://Ear", { classes: [Ear, Outbox], strict: true });
    const open = system.get<Maker<() => Scope<Orders>>>();
    const [a, b] = [open(), open()];
    assert.deepEqual(log.splice(0), ["outbox 1", "outbox 2"]);
    await b.value.placed(new Placed("x"));
    [new Placed("y")].forEach(a.value.tell);
    assert.deepEqual(log.splice(0), ["first", "x in 2", "last", "first", "y in 1", "last"]);
    system.fireEvent(new Placed("z"));
    system.get(Outsider).tell(new Placed("z"));
    assert.deepEqual(log.splice(0), ["first", "last", "first", "last"]);
    system.removeObserver(system.get(Ear));
    system.addObserver(new Ear("added"));
    a.value.tell(new Placed("w"));
    assert.deepEqual(log, ["w in 1", "last", "added"]);
  };
`,
);

test(
  "its failure rejects an AsyncConsumer, and is an ObserverFailed for a Consumer",
  `
  ${outbox}
  class Failures {
    seen: object[] = [];
    on(@Observes { observer }: ObserverFailed) { this.seen.push(observer); }
    unheard(@Observes event: ObserverNotFound) { assert.fail("it was heard"); }
  }
  export default async () => {
    const system = new System("outbox = new://Outbox \\n failures = new://Failures", { classes: [Outbox, Failures] });
    const scope = system.get<Maker<() => Scope<Orders>>>()();
    await assert.rejects(scope.value.placed(new Placed("bad")), { message: "full" });
    scope.value.tell(new Placed("bad"));
    const { seen } = system.get(Failures);
    assert.ok(seen.length === 1 && seen[0] === scope.get(Outbox));
  };
`,
);

test(
  "it is made only where a Scope has a consumer that it could hear, or where the call makes it anyway",
  `
  ${outbox}
  class Rushed extends Placed {}
  class Quiet { constructor(@Event fire: Consumer<string>) {} }
  class Wide { constructor(@Event readonly fire: Consumer<Placed | string>) {} }
  class Narrow { constructor(@Event readonly fire: Consumer<Rushed>) {} }
  class Both { constructor(@Component readonly orders: Orders, @Component outbox: Outbox) {} }
  const declared = new System("outbox = new://Outbox", { classes: [Outbox] });
  declared.get<Maker<() => Scope<Quiet>>>()();
  declared.get<Maker<() => Narrow>>()().fire(new Rushed("no scope"));
  assert.equal(log.length, 0);
  declared.get<Maker<() => Scope<Wide>>>()().value.fire(new Placed("wide"));
  declared.get<Maker<() => Scope<Narrow>>>()().value.fire(new Rushed("narrow"));
  const undeclared = new System();
  undeclared.get<Maker<() => Both>>()().orders.tell(new Placed("anyway"));
  undeclared.get<Maker<() => Scope<Orders>>>()().value.tell(new Placed("not made"));
  assert.deepEqual(log, ["outbox 1", "wide in 1", "outbox 2", "narrow in 2", "outbox 3", "anyway in 3"]);
`,
);

test(
  "with a bare Scope or a Lazy it is built with the sender, even if it is asynchronous or needs the sender",
  `
  ${outbox}
  @Scoped class Slow {
    @Factory static async of(): Promise<Slow> { await settle(); return new Slow(); }
    on(@Observes { id }: Placed) { log.push("slow " + id); }
  }
  @Scoped class Audit { constructor(@Component orders: Orders) { log.push("audit"); } on(@Observes { id }: Placed) { log.push("audit " + id); } }
  class Page { constructor(@Component readonly orders: Lazy<Promise<Orders>>) {} }
  export default async () => {
    const system = new System("outbox = new://Outbox \\n slow = new://Slow \\n audit = new://Audit", { classes: [Outbox, Slow, Audit] });
    const [bare, lazy] = [system.get<Maker<() => Scope>>()(), system.get<Maker<() => Scope<Page>>>()()];
    assert.equal(log.length, 0);
    (await bare.getAsync(Orders)).tell(new Placed("a"));
    await (await lazy.value.orders()).placed(new Placed("b"));
    assert.deepEqual(log.splice(0), ["outbox 1", "audit", "a in 1", "slow a", "audit a", "outbox 2", "audit", "b in 2", "slow b", "audit b"]);
    await system.get<Maker<() => Promise<Scope<Orders>>>>()();
    assert.deepEqual(log, ["outbox 3", "audit"]);
    assert.equal(issuesOf(() => system.get<Maker<() => Scope<Orders>>>())[0].code, "ASYNC_REQUIRED");
  };
`,
);

test(
  "it hears what was fired while the call was building or closing, and an AsyncConsumer of a closed scope rejects",
  `
  ${outbox}
  class Page {
    constructor(@Component readonly orders: Orders, @Event private tell: Consumer<Placed>) { tell(new Placed("opening")); }
    [Symbol.dispose]() { this.tell(new Placed("closing")); }
  }
  export default async () => {
    const system = new System("outbox = new://Outbox \\n ear = new://Ear", { classes: [Outbox, Ear] });
    const scope = system.get<Maker<() => Scope<Page>>>()();
    scope.close();
    scope.value.orders.tell(new Placed("closed"));
    await assert.rejects(scope.value.orders.placed(new Placed("closed")), { code: "SCOPE_CLOSED" });
    assert.deepEqual(log, ["outbox 1", "opening in 1", "ear", "closing in 1", "ear", "ear"]);
  };
`,
);

test(
  "a scope that opens and closes during the load does not lose its events, and singletons hear them after it",
  `
  ${outbox}
  class Unheard { on(@Observes event: ObserverNotFound) { log.push("unheard"); } }
  class Seed {
    @Factory static async plant(@Component open: Maker<() => Scope<Orders>>): Promise<Seed> {
      using scope = open();
      await scope.value.placed(new Placed("seed"));
      log.push("commit");
      return new Seed();
    }
  }
  export default async () => {
    for (const other of ["Ear", "Unheard"])
      await System.create("seed = new://Seed \\n outbox = new://Outbox \\n ear = new://" + other, { classes: [Seed, Outbox, Ear, Unheard] });
    assert.deepEqual(log, ["outbox 1", "seed in 1", "commit", "ear", "outbox 2", "seed in 2", "commit"]);
  };
`,
);

test(
  "the product of another class's scoped factory observes what its return type does, and is refused if it observes more",
  `
  ${outbox}
  class Box<T> { on(@Observes event: T) { log.push("box"); } }
  class Nosy extends Box<Placed> { more(@Observes event: string) {} }
  @Scoped class Boxes { @Factory static of(@Param nosy: boolean): Box<Placed> { return nosy ? new Nosy() : new Box<Placed>(); } }
  @Scoped class Views { @Factory static of(@Component ear: Ear): Ear { return ear; } }
  const system = new System("boxes = new://Boxes \\n ear = new://Ear \\n view = new://Views", { classes: [Boxes, Ear, Views] });
  const open = system.get<Maker<(nosy: boolean) => Scope<Orders>>>();
  open(false).value.tell(new Placed("a"));
  assert.deepEqual(log, ["box", "ear"]);
  assert.equal(thrownBy(() => open(true)).code, "CANNOT_OBSERVE");
`,
);

test(
  "a bare Scope hears through the observers that a later load declares",
  `
  ${outbox}
  const system = new System(undefined, { classes: [Outbox], strict: true });
  const open = system.get<Maker<() => Scope>>();
  system.load("outbox = new://Outbox");
  open().get(Orders).tell(new Placed("a"));
  assert.deepEqual(log, ["outbox 1", "a in 1"]);
`,
);

test(
  "an observer that would miss events is refused or warned of",
  `
  ${outbox}
  interface Flagged {}
  class Rushed extends Placed implements Flagged {}
  @Scoped class Flags { on(@Observes event: Flagged) {} }
  class Page { constructor(@Component outbox: Lazy<Outbox>) {} }
  assert.match(reportOf(() => new System().get<Maker<() => Scope<Page>>>()).join(), /^CANNOT_OBSERVE Outbox: .* Declare it/);
  assert.equal(issuesOf(() => new System().get<Maker<() => Scope>>()().get(Outbox))[0].code, "CANNOT_OBSERVE");
  const logger = recordingLogger();
  const system = new System("flags = new://Flags", { classes: [Flags, Outbox], logger });
  const { tell } = system.get<Maker<() => Scope<Orders>>>()().value;
  for (const event of [new Placed("a"), new Rushed("b"), new Rushed("c")]) tell(event);
  system.load("outbox = new://Outbox");
  assert.equal(logger.warnings.length, 2);
  assert.match(logger.warnings[0], /flags: .* on\\(\\) misses a .*Rushed/);
  assert.match(logger.warnings[1], /outbox: it is scoped, and came too late for "Orders"/);
`,
);

test.run();
