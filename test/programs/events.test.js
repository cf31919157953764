import { programs } from "../support/programs.js";

const test = programs("events");

const log = `const log: string[] = []; const drain = () => log.splice(0);`;

test(
  "observers are called in the order added or declared, and the event is returned",
  `
  ${log}
  class Ping {}
  class Ear { constructor(@Name readonly name: string, @Component other?: Ear2) {} on(@Observes event: Ping) { log.push(this.name); } }
  class Ear2 { on(@Observes event: Ping) { log.push("needed"); } }
  const system = new System(undefined, { classes: [Ear, Ear2] });
  system.add(new Ear("added"));
  system.load("b = new://Ear\\na = new://Ear\\nc = new://Ear2");
  const ping = new Ping();
  assert.equal(system.fireEvent(ping), ping);
  assert.deepEqual(drain(), ["added", "b", "a", "needed"]);
  system.consumersOf(Ping)(ping);
  system.consumersOf<Ping>()(ping);
  assert.equal(drain().length, 8);
  for (const nothing of [null, undefined]) assert.equal(thrownBy(() => system.fireEvent(nothing)).code, "INVALID_ARGUMENT");
`,
);

test(
  "an instance is matched by its runtime class, and an observer gets its most specific match",
  `
  ${log}
  interface Audited {}
  class Base {}
  class Middle extends Base implements Audited {}
  class Leaf extends Middle {}
  class Picky {
    any(@Observes event: unknown) { if (event instanceof Base || event === 1) log.push("unknown"); }
    base(@Observes event: Base) { log.push("base"); }
    middle(@Observes event: Middle) { log.push("middle"); }
  }
  class Auditor { on(@Observes event: Audited) { log.push("audited"); } }
  const system = new System("p = new://Picky\\na = new://Auditor", { classes: [Picky, Auditor] });
  const fire = system.consumersOf(Base);
  for (const event of [new Base(), new Leaf(), new Base()]) fire(event);
  system.fireEvent(new Leaf() as unknown);
  system.fireEvent(1);
  assert.deepEqual(log, ["base", "middle", "audited", "base", "middle", "audited", "unknown"]);
`,
);

test(
  "plain objects, generic instances, primitives and global classes are events",
  `
  ${log}
  interface Base { id: number }
  interface Saved extends Base { saved: true }
  type Change = { kind: "add" } | { kind: "remove"; id: number };
  class Created<T> { constructor(readonly item: T) {} }
  class Animal { legs = 4; }
  class Cat extends Animal { lives = 9; }
  class Ear {
    base(@Observes event: Base) { log.push("base"); }
    change(@Observes event: Change) { log.push(event.kind); }
    text(@Observes event: Created<string>) { log.push("text"); }
    cat(@Observes event: Created<Cat>) { log.push("cat"); }
    animal(@Observes event: Created<Extends<Animal>>) { log.push("animal"); }
    word(@Observes event: string) { log.push("word"); }
    stop(@Observes event: "stop") { log.push("stop!"); }
    count(@Observes event: number) { log.push("count"); }
    error(@Observes event: Error) { log.push("error"); }
  }
  class Source { constructor(@Event readonly changed: Consumer<Change>, @Event readonly failed: (error: Error) => void) {} }
  const system = new System();
  system.addObserver(new Ear());
  system.fireEvent<Saved>({ id: 1, saved: true });
  system.fireEvent({ id: 1, constructor: Cat });
  system.get(Source).changed({ kind: "remove", id: 1 });
  for (const event of [new Created("a")]) system.fireEvent(event);
  system.fireEvent(new Created(new Cat()));
  system.fireEvent(new Created(new Animal()));
  system.fireEvent(new Created(1));
  system.fireEvent("go");
  system.fireEvent("stop");
  system.fireEvent(0);
  system.fireEvent(new TypeError() as unknown);
  assert.deepEqual(log, ["base", "remove", "text", "cat", "animal", "word", "stop!", "count", "error"]);
`,
);

test(
  "a plain object is not taken for an instance by a key named constructor",
  `
  ${log}
  class Admin {}
  class Ear { on(@Observes event: Admin) { log.push("admin"); } }
  const system = new System("e = new://Ear", { classes: [Ear] });
  for (const event of [new Admin(), { constructor: Admin }, Object.create(null)] as unknown[]) system.fireEvent(event);
  assert.deepEqual(log, ["admin"]);
`,
);

test(
  "two matches with no most specific one throw to the sender before any delivery",
  `
  ${log}
  interface A {}
  interface B {}
  class Both implements A, B {}
  class First { on(@Observes event: BeforeEvent<Both>) { log.push("first"); } }
  class Torn { a(@Observes event: A) {} b(@Observes event: B) {} }
  const system = new System("f = new://First\\nt = new://Torn", { classes: [First, Torn] });
  const error = thrownBy(() => system.fireEvent(new Both()));
  assert.ok(error instanceof AmbiguousObserverError);
  assert.equal(error.message, "a(A) and b(B) of Torn match the event Both equally well. Remove one, or add a method for the event's own type.");
  assert.deepEqual(log, []);
  export default () => assert.rejects(system.fireEventAsync(new Both()), AmbiguousObserverError);
`,
);

test(
  "the phases run in order, with one call for each observer in each",
  `
  ${log}
  class Base {}
  class Ping extends Base {}
  const ping = new Ping();
  class Ear {
    constructor(@Name readonly name: string) {}
    after(@Observes wrapper: AfterEvent<Base>) { log.push(this.name + " after " + (wrapper instanceof AfterEvent && wrapper.event === ping)); }
    on(@Observes event: Ping) { log.push(this.name); }
    wide(@Observes wrapper: BeforeEvent<Base>) { log.push("wide"); }
    before(@Observes wrapper: BeforeEvent<Ping>) { log.push(this.name + " before " + (wrapper.event === ping)); }
  }
  new System("a = new://Ear\\nb = new://Ear", { classes: [Ear] }).fireEvent(ping);
  assert.deepEqual(log, ["a before true", "b before true", "a", "b", "a after true", "b after true"]);
`,
);

test(
  "fireEventAsync awaits each phase before the next",
  `
  ${log}
  class Ping {}
  class Ear {
    async before(@Observes _: BeforeEvent<Ping>) { await settle(); log.push("before"); }
    async on(@Observes _: Ping) { log.push("start"); await settle(); log.push("end"); }
    async after(@Observes _: AfterEvent<Ping>) { await settle(); log.push("after"); }
  }
  export default async () => {
    const ping = new Ping();
    assert.equal(await new System("a = new://Ear\\nb = new://Ear", { classes: [Ear] }).fireEventAsync(ping), ping);
    assert.deepEqual(log, ["before", "before", "start", "start", "end", "end", "after", "after"]);
  };
`,
);

test(
  "inherited methods observe, an overridden one once, and one object under two names once",
  `
  ${log}
  class Ping {}
  class Parent<T> { a(@Observes event: Ping) { log.push("parent"); } b(@Observes event: T) { log.push("filled"); } c(@Observes event: number) { log.push("old"); } }
  class Child extends Parent<string> { override a(@Observes event: Ping) { log.push("child"); } override c(event: number) { log.push("new"); } }
  const system = new System();
  const child = new Child();
  system.add("one", child);
  system.add("two", child);
  assert.equal(system.addObserver(child), false);
  system.fireEvent(new Ping());
  system.fireEvent("a");
  system.fireEvent(1);
  assert.deepEqual(log, ["child", "filled", "new"]);
`,
);

test(
  "a factory's result observes by its own class",
  `
  ${log}
  interface Service {}
  class Real implements Service { on(@Observes event: string) { log.push(event); } }
  class Services { @Factory static make(): Service { return new Real() as Service; } }
  new System("s = new://Services", { classes: [Services] }).fireEvent("heard");
  assert.deepEqual(log, ["heard"]);
`,
);

test(
  "an event fired by a constructor reaches an observer that is built later, before PixieLoad",
  `
  ${log}
  class Early { constructor(@Event fire: Consumer<string>, @Component system: System) { fire("one"); system.fireEvent("two"); log.push("built"); } }
  class Late {
    on(@Observes event: string) { log.push(event); }
    loaded(@Observes event: PixieLoad) { log.push([...event.properties].join(" ")); }
  }
  new System("early = new://Early\\nlate = new://Late", { classes: [Early, Late] });
  assert.deepEqual(log, ["built", "one", "two", "early,new://Early late,new://Late"]);
`,
);

test(
  "an async load holds its own events, and not those of the running System",
  `
  ${log}
  const ready = gate();
  class Old { constructor(@Event readonly fire: Consumer<string>) {} on(@Observes event: string) { log.push(event); } }
  class Slow { @Factory static async make(@Event fire: Consumer<string>) { await ready; fire("own"); log.push("built"); return new Slow(); } }
  export default async () => {
    const system = new System("old = new://Old", { classes: [Old, Slow] });
    const loading = system.loadAsync("slow = new://Slow");
    system.get(Old).fire("consumer");
    system.fireEvent("direct");
    ready.open();
    await loading;
    assert.deepEqual(log, ["consumer", "direct", "built", "own"]);
  };
`,
);

test(
  "an async factory may await an event through the System, which is held",
  `
  ${log}
  class Slow { @Factory static async make(@Component system: System) { await settle(); await system.fireEventAsync("held"); return new Slow(); } }
  class Ear { on(@Observes event: string) { log.push(event); } }
  export default async () => {
    await System.create("slow = new://Slow\\near = new://Ear", { classes: [Slow, Ear] });
    assert.deepEqual(log, ["held"]);
  };
`,
);

test(
  "the events of a failed load are never delivered",
  `
  ${log}
  class Ear { on(@Observes event: unknown) { log.push(String(event)); } }
  class Noisy { constructor(@Event private fire: Consumer<string>) { fire("built"); } [Symbol.dispose]() { this.fire("disposed"); } }
  class Faulty { constructor(@Component noisy: Noisy) { throw new Error(); } }
  const system = new System("ear = new://Ear", { classes: [Ear] });
  drain();
  issuesOf(() => system.get(Faulty));
  assert.deepEqual(log, []);
`,
);

test(
  "one of three observers throws or rejects: the others run, and the failure is reported once",
  `
  ${log}
  const boom = new Error("boom");
  class Fine { on(@Observes event: string) { log.push("fine"); } }
  class Faulty { on(@Observes event: string) { if (event === "throw") throw boom; return Promise.reject(boom); } }
  class Medic { failures: ObserverFailed[] = []; on(@Observes failure: ObserverFailed) { this.failures.push(failure); } }
  export default async () => {
    const unhandled: unknown[] = [];
    const listener = (error: unknown) => unhandled.push(error);
    process.on("unhandledRejection", listener);
    const logger = recordingLogger();
    const system = new System("a = new://Fine\\nb = new://Faulty\\nc = new://Fine", { classes: [Fine, Faulty], logger });
    const fireAll = async () => {
      for (const event of ["throw", "reject"]) { system.fireEvent(event); await settle(); await system.fireEventAsync(event); }
    };
    await fireAll();
    assert.deepEqual(logger.errors.splice(0), Array(4).fill(boom));
    const medic = system.get(Medic);
    await fireAll();
    await settle();
    process.off("unhandledRejection", listener);
    assert.deepEqual(medic.failures, ["throw", "throw", "reject", "reject"].map((event) => new ObserverFailed(system.get(Faulty), "on", event, boom)));
    assert.deepEqual([log.length, logger.errors, unhandled], [16, [], []]);
  };
`,
);

test(
  "a failing observer of failures, or of AfterEvent<unknown>, does not loop",
  `
  class Faulty { on(@Observes event: string) { throw new Error("first"); } }
  class Throws { on(@Observes failure: ObserverFailed) { throw new Error("second"); } }
  class Rejects { async on(@Observes failure: ObserverFailed) { await settle(); throw new Error("second"); } }
  class Refires { constructor(@Event private fire: Consumer<string>) {} on(@Observes failure: ObserverFailed) { this.fire("again"); } }
  class After { armed = false; on(@Observes event: AfterEvent<unknown>) { if (this.armed) throw new Error("after"); } }
  async function logged(...classes: Function[]) {
    const logger = recordingLogger();
    const system = new System(undefined, { logger });
    for (const type of classes) system.get(type);
    for (const after of system.getAll(After)) after.armed = true;
    await system.fireEventAsync("event");
    return logger.errors.map((error) => (error as Error).message);
  }
  export default async () => {
    assert.deepEqual(await logged(Faulty, Throws), ["second"]);
    assert.deepEqual(await logged(Faulty, Rejects), ["second"]);
    assert.deepEqual(await logged(Faulty, Refires), ["first"]);
    assert.deepEqual(await logged(After), ["after", "after"]);
  };
`,
);

test(
  "an observer of failures that awaits and then causes another is stopped, but a burst of failures is not",
  `
  let handled = 0;
  let refire = true;
  class Faulty { on(@Observes event: string) { throw new Error(); } }
  class Retry {
    constructor(@Event private fire: Consumer<string>) {}
    async on(@Observes failure: ObserverFailed) { if (++handled > 5000) return; await null; if (refire) this.fire("again"); }
  }
  export default async () => {
    const logger = recordingLogger();
    const system = new System("f = new://Faulty\\nr = new://Retry", { classes: [Faulty, Retry], logger });
    system.fireEvent("event");
    await settle();
    assert.deepEqual([handled, logger.errors.length], [100, 1]);
    [handled, refire] = [0, false];
    for (let i = 0; i < 500; i++) system.fireEvent("event");
    await settle();
    assert.deepEqual([handled, logger.errors.length], [500, 1]);
  };
`,
);

test(
  "an observer may fire, add and remove in mid-delivery, and changes count from the next event",
  `
  ${log}
  class Ear { constructor(readonly name: string, public action = () => {}) {} on(@Observes event: string) { log.push(this.name + event); const { action } = this; this.action = () => {}; action(); } }
  const system = new System();
  const [second, third] = [new Ear("b"), new Ear("c")];
  system.addObserver(new Ear("a", () => {
    assert.deepEqual([system.removeObserver(second), system.removeObserver(second), system.addObserver(third), system.addObserver({})], [true, false, true, false]);
    system.fireEvent("2");
  }));
  system.addObserver(second);
  system.fireEvent("1");
  assert.deepEqual(log, ["a1", "a2", "c2", "b1"]);
`,
);

test(
  "an observer may close the System in mid-delivery, and the event still reaches the rest",
  `
  ${log}
  class Closer { constructor(@Component private system: System) {} on(@Observes event: string) { this.system.close(); } }
  class Ear { on(@Observes event: string) { log.push(event); } [Symbol.dispose]() { log.push("disposed"); } }
  const system = new System("c = new://Closer\\ne = new://Ear", { classes: [Closer, Ear] });
  const fire = system.consumersOf<string>();
  fire("last");
  assert.deepEqual(log, ["disposed", "last"]);
  assert.equal(thrownBy(() => fire("late")).code, "SYSTEM_CLOSED");
`,
);

test(
  "the built-in events tell of components and observers",
  `
  ${log}
  interface Plugin {}
  class Real implements Plugin {}
  class Other {}
  class Ear { on(@Observes event: string) {} }
  class Watcher {
    added(@Observes event: ComponentAdded<Plugin>) { log.push("added " + event.name + " " + (event.component instanceof Real)); }
    removed(@Observes event: ComponentRemoved) { log.push("removed " + event.name); }
    observer(@Observes event: ObserverAdded) { log.push("observer " + event.observer.constructor.name); }
    gone(@Observes event: ObserverRemoved) { log.push("gone " + event.observer.constructor.name); }
    loaded(@Observes event: PixieLoad) { log.push("load"); }
    closed(@Observes event: PixieClose) { log.push("close"); }
  }
  const system = new System("real = new://Real\\nother = new://Other\\nw = new://Watcher", { classes: [Real, Other, Watcher] });
  assert.deepEqual(drain(), ["observer Watcher", "added real true", "load"]);
  system.add<Plugin>("literal", {});
  system.removeObserver(system.get(Ear));
  assert.deepEqual(drain(), ["added literal false", "observer Ear", "gone Ear"]);
  system.close();
  assert.deepEqual(drain(), ["close", "removed Ear", "removed literal", "removed w", "removed other", "removed real"]);
`,
);

test(
  "ObserverNotFound tells of an event that nobody observes, never of a built-in one",
  `
  const missed: unknown[] = [];
  class Net {
    constructor(@Event private fire: Consumer<boolean>) {}
    on(@Observes { event }: ObserverNotFound) { missed.push(event); this.fire(true); }
    before(@Observes event: BeforeEvent<number>) {}
  }
  export default async () => {
    const system = new System("net = new://Net", { classes: [Net] });
    system.fireEvent("a");
    system.fireEvent(1);
    await system.fireEventAsync("b");
    system.add(new Date());
    system.close();
    assert.deepEqual(missed, ["a", "b"]);
  };
`,
);

test(
  "no later event overtakes those that an async load held",
  `
  const ticks: number[] = [];
  class Ticker { constructor(@Event fire: Consumer<number>) { void (async () => { for (let tick = 1; tick < 8; tick++) { fire(tick); await null; } })(); } }
  class Ear { on(@Observes tick: number) { ticks.push(tick); } }
  export default async () => {
    await System.create("t = new://Ticker\\ne = new://Ear", { classes: [Ticker, Ear] });
    await settle();
    assert.deepEqual(ticks, [1, 2, 3, 4, 5, 6, 7]);
  };
`,
);

test(
  "an observer that is added while a load is announced hears its PixieLoad",
  `
  let heard = 0;
  class Late { on(@Observes event: PixieLoad) { heard++; } }
  class Host { constructor(@Component private system: System) {} on(@Observes event: ComponentAdded<Host>) { this.system.addObserver(new Late()); } }
  new System("host = new://Host", { classes: [Host] });
  assert.equal(heard, 1);
`,
);

test(
  "a held event that is ambiguous is logged, and is not taken for an unobserved one",
  `
  interface A {}
  interface B {}
  class Both implements A, B {}
  let missed = 0;
  class Torn { a(@Observes event: A) {} b(@Observes event: B) {} none(@Observes event: ObserverNotFound) { missed++; } }
  class Early { constructor(@Event fire: Consumer<Both>) { fire(new Both()); } }
  const logger = recordingLogger();
  new System("e = new://Early\\nt = new://Torn", { classes: [Early, Torn], logger });
  assert.deepEqual([logger.errors.map((error) => (error as PixieError).code), missed], [["AMBIGUOUS_OBSERVER"], 0]);
`,
);

test.run();
