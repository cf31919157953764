import { programs } from "../support/programs.js";

const test = programs("lifecycle");

const parts = `
  const log: string[] = [];
  class Part {
    constructor(@Name readonly name: string, @Component readonly needs: Part[], @Param @Default("") readonly fault: string) {
      if (fault === "build") throw new Error(name);
    }
    [Symbol.dispose]() { log.push(this.name); if (this.fault === "dispose") throw new Error(this.name); }
  }
  /** "a:b,c!build" is a part that needs b and c, and fails to build. */
  const declare = (...parts: string[]) => parts.map((part) => {
    const [, name, needs = "", fault = ""] = /^(\\w+)(?::([\\w,]+))?(?:!(\\w+))?$/.exec(part)!;
    return [name + " = new://Part", name + ".needs = " + needs.replace(/\\w+/g, "@$&"), name + ".fault = " + fault].join("\\n");
  }).join("\\n");
`;

const slow = `
  const gates = new Map<string, ReturnType<typeof gate>>();
  const gateOf = (name: string) => gates.get(name) ?? gates.set(name, gate()).get(name)!;
  const steps: string[] = [];
  class Slow {
    constructor(readonly name: string) {}
    @Factory static async open(@Name name: string, @Param @Default("no") fails: boolean): Promise<Slow> {
      steps.push("start " + name);
      await gateOf(name);
      if (fails) throw new Error(name);
      return new Slow(name);
    }
    async [Symbol.asyncDispose]() { await settle(); steps.push("dispose " + this.name); }
  }
`;

test(
  "closing fires PixieClose, then disposes what was built, dependents first",
  `
  ${parts}
  class Ear { on(@Observes event: PixieClose) { log.push("close"); } }
  {
    using system = new System(declare("a:b", "c", "b:c") + "\\near = new://Ear", { classes: [Part, Ear] });
    system.add(new Part("added", [], ""));
  }
  assert.deepEqual(log, ["close", "a", "b", "c"]);
`,
);

test(
  "closing goes on past failures and throws them together; twice is harmless, and later use is an error",
  `
  ${parts}
  const system = new System(declare("a!dispose", "b", "c!dispose"), { classes: [Part] });
  system.get(Part);
  const error = thrownBy(() => system.close()) as CloseFailedError;
  assert.ok(error instanceof CloseFailedError);
  assert.deepEqual(error.errors, [new Error("c"), new Error("a")]);
  assert.equal(error.message, "The System is closed, but disposal failed. Fix these 2 problems:\\n  - c: c\\n  - a: a");
  system.close();
  assert.deepEqual(log, ["c", "b", "a"]);
  for (const use of [
    () => system.get(Part), () => system.find(Part), () => system.getAll(Part), () => system.add(1), () => system.load(""),
    () => system.fireEvent(1), () => system.consumersOf(Part), () => system.addObserver({}), () => system.removeObserver({}),
    () => system.getAnnotated(annotation("A")),
  ]) assert.equal(thrownBy(use).message, "The System is closed. Create a new one.");
  export default async () => {
    await system.closeAsync();
    await assert.rejects(system.loadAsync(""), { code: "SYSTEM_CLOSED" });
    await assert.rejects(system.fireEventAsync(1), { code: "SYSTEM_CLOSED" });
  };
`,
);

test(
  "a component may fire and get while it is disposed, and a disposed one hears no more",
  `
  const log: string[] = [];
  class Audit { on(@Observes event: string) { log.push("audit " + event); } }
  class Store { constructor(@Component audit: Audit, @Component private system: System) {} [Symbol.dispose]() { this.system.get(Audit); this.system.fireEvent("bye"); } }
  class Server { constructor(@Component store: Store) {} on(@Observes event: string) { log.push("server " + event); } }
  new System("s = new://Server", { classes: [Server] }).close();
  assert.deepEqual(log, ["audit bye"]);
`,
);

test(
  "an object that a factory passes on is disposed once, and not at all if it is the caller's",
  `
  ${parts}
  interface Alias {}
  class Aliases { @Factory static of(@Component part: Part): Alias { return part as Alias; } }
  const system = System.builder({ classes: [Part] }).properties(declare("own")).add("added", new Part("added", [], ""))
    .definition(Aliases).comp("part", "own").definition(Aliases).comp("part", "added").definition(Aliases).comp(new Part("given", [], ""))
    .build();
  system.close();
  assert.deepEqual(log, ["own"]);
`,
);

test(
  "close refuses up front what only closeAsync can dispose, and closeAsync prefers the async way",
  `
  ${parts}
  class Pool { constructor(@Component part: Part) {} async [Symbol.asyncDispose]() { await settle(); log.push("pool"); } }
  class Both { [Symbol.dispose]() { log.push("sync"); } async [Symbol.asyncDispose]() { log.push("async"); } }
  class Ear { async on(@Observes event: PixieClose) { await settle(); log.push("close"); } }
  export default async () => {
    {
      await using system = new System(declare("a") + "\\npool = new://Pool\\nboth = new://Both\\near = new://Ear", { classes: [Part, Pool, Both, Ear] });
      assert.equal(thrownBy(() => system.close()).message, 'line 4: pool: it can only be disposed asynchronously. Use closeAsync or "await using".');
      assert.equal(system.get(Part).name, "a");
      await settle();
      assert.equal(log.length, 0);
    }
    new System("both = new://Both", { classes: [Both] }).close();
    assert.deepEqual(log, ["close", "async", "pool", "a", "sync"]);
  };
`,
);

test(
  "if a constructor throws, the load is disposed in reverse and the System is as it was",
  `
  ${parts}
  class Shared { constructor(@Param @Default("old") readonly level: string) {} }
  const logger = recordingLogger();
  const system = new System(declare("kept"), { classes: [Part, Shared], logger });
  assert.deepEqual(issuesOf(() => system.load("level = new\\n" + declare("a:kept", "b:a!dispose", "c:b!build", "d"))), [new Error("c")]);
  assert.deepEqual([log.splice(0), logger.errors], [["b", "a"], [new Error("b")]]);
  assert.deepEqual([system.getAll(Part).length, system.find(Part, "a"), system.get(Shared).level], [1, undefined, "old"]);
  system.load(declare("a"));
  system.close();
  assert.deepEqual(log, ["a", "kept"]);
`,
);

test(
  "what a constructor adds, observes with, loads or gets is undone with its load",
  `
  ${parts}
  class Auto { [Symbol.dispose]() { log.push("auto"); } }
  class Ear { on(@Observes event: string) { log.push("heard"); } }
  class Busy {
    constructor(@Component system: System) {
      system.add("extra", new Ear());
      system.addObserver(new Ear());
      system.get(Auto);
      system.load(declare("nested"));
    }
  }
  const system = new System(undefined, { classes: [Part, Busy] });
  issuesOf(() => system.load("busy = new://Busy\\n" + declare("z!build")));
  system.fireEvent("anyone?");
  assert.deepEqual([log.splice(0), system.getAll<unknown>()], [["nested", "auto"], [system]]);
  system.load("busy = new://Busy");
  system.fireEvent("anyone?");
  assert.deepEqual([log, system.getAll<unknown>().length], [["heard", "heard"], 5]);
`,
);

test(
  "independent factories start together, and two dependents of one get one instance",
  `
  ${slow}
  class User { constructor(@Component readonly slow: Slow) { steps.push("user"); } }
  export default async () => {
    const creating = System.create("u1 = new://User\\nu2 = new://User\\na = new://Slow\\nb = new://Slow", { classes: [Slow, User] });
    await settle();
    assert.deepEqual(steps, ["start a", "start b"]);
    gateOf("a").open();
    await settle();
    assert.deepEqual(steps.slice(2), ["user", "user"]);
    gateOf("b").open();
    const system = await creating;
    assert.deepEqual(system.getAll(User).map(({ slow }) => slow === system.get(Slow, "a")), [true, true]);
  };
`,
);

test(
  "a builder's build() may be async, and a component with a then method is not awaited",
  `
  class Query { then(): never { throw new Error("awaited"); } }
  class Maker { async build() { return new Made(); } }
  class Made { @Builder static builder(@Component query: Query) { return new Maker(); } }
  export default async () => assert.ok((await System.create("m = new://Made", { classes: [Made] })).get(Made) instanceof Made);
`,
);

test(
  "a sync load that meets an async factory refuses before building",
  `
  ${slow}
  class First { constructor() { steps.push("first"); } }
  assert.deepEqual(reportOf(() => new System({ f: "new://First", a: "new://Slow" }, { classes: [First, Slow] })), [
    "ASYNC_REQUIRED a: its producer is asynchronous. Use getAsync, or declare it and load with System.create, loadAsync or buildAsync.",
  ]);
  assert.equal(issuesOf(() => new System().get(Slow))[0].code, "ASYNC_REQUIRED");
  assert.deepEqual(steps, []);
`,
);

test(
  "a failed async load waits for the factories in flight, disposes them, and lists every failure",
  `
  ${slow}
  export default async () => {
    const system = new System(undefined, { classes: [Slow] });
    const loading = system.loadAsync("a = new://Slow\\na.fails = yes\\nb = new://Slow\\nc = new://Slow\\nc.fails = yes");
    const outcome = loading.catch((error: ConstructionFailedError) => (steps.push("rejected"), error.issues));
    system.add("meanwhile", 1);
    for (const name of "abc") { gateOf(name).open(); await settle(); }
    assert.deepEqual(await outcome, [new Error("a"), new Error("c")]);
    assert.deepEqual(steps.slice(3), ["dispose b", "rejected"]);
    assert.deepEqual(system.getAll<unknown>(), [system, 1]);
  };
`,
);

test(
  "what is auto-created while a failed load is still being disposed stays, and observes",
  `
  ${slow}
  class Faulty { constructor(@Component slow: Slow) { throw new Error(); } }
  class Ear { on(@Observes event: string) { steps.push(event); } }
  export default async () => {
    const system = new System(undefined, { classes: [Slow, Faulty] });
    const disposing = settle();
    gateOf("a").open();
    const failing = assert.rejects(system.loadAsync("a = new://Slow\\nf = new://Faulty"));
    await disposing;
    const ear = system.get(Ear);
    assert.deepEqual(steps, ["start a"]);
    await failing;
    system.fireEvent("heard");
    assert.deepEqual([steps, system.get(Ear) === ear], [["start a", "dispose a", "heard"], true]);
  };
`,
);

test(
  "overlapping async loads take turns, and a sync load or close is refused meanwhile",
  `
  ${slow}
  class User { constructor(@Component readonly slow: Slow) {} }
  export default async () => {
    const system = new System(undefined, { classes: [Slow, User] });
    const loads = Promise.allSettled([
      system.loadAsync("a = new://Slow"), system.loadAsync("a = new://Slow"), system.loadAsync("u = new://User\\nu.slow = @a"),
    ]);
    assert.equal(thrownBy(() => system.load("")).message, "A load is under way. Use loadAsync, which waits for it.");
    assert.equal(thrownBy(() => system.close()).code, "LOAD_IN_PROGRESS");
    assert.equal(system.find(Slow), undefined);
    assert.equal(issuesOf(() => system.get(Slow))[0].message, "line 1: a: it is still being built. Await the load first, or inject it.");
    gateOf("a").open();
    assert.deepEqual((await loads).map(({ status }) => status), ["fulfilled", "rejected", "fulfilled"]);
    assert.equal(system.get(User).slow, system.get(Slow));
    system.load("");
  };
`,
);

test(
  "closeAsync waits for the loads that were asked for, refuses later ones, and is awaited by a second call",
  `
  ${slow}
  class Auto {}
  class Busy { constructor(@Component slow: Slow, @Component system: System) { system.get(Auto); } }
  export default async () => {
    const system = new System(undefined, { classes: [Slow, Busy] });
    const loads = [system.loadAsync("a = new://Slow\\nbusy = new://Busy"), system.loadAsync("b = new://Slow")];
    const closing = system.closeAsync();
    await assert.rejects(system.loadAsync("c = new://Slow"), { code: "SYSTEM_CLOSED" });
    gateOf("a").open();
    gateOf("b").open();
    await system.closeAsync();
    assert.deepEqual(steps, ["start a", "start b", "dispose b", "dispose a"]);
    await Promise.all([...loads, closing]);
  };
`,
);

test(
  "an observer of PixieLoad may await another load, or the close",
  `
  const log: string[] = [];
  class More { [Symbol.dispose]() { log.push("disposed"); } }
  class Job {
    constructor(@Component private system: System) {}
    async on(@Observes { properties }: PixieLoad) { await (properties.has("job") ? this.system.loadAsync("more = new://More") : this.system.closeAsync()); }
    async closing(@Observes event: PixieClose) { await this.system.closeAsync(); }
  }
  export default async () => {
    await System.create("job = new://Job", { classes: [Job, More] });
    assert.deepEqual(log, ["disposed"]);
  };
`,
);

test(
  "a removed observer, and the components of a closed System, can be collected",
  `
  import { setTimeout } from "node:timers/promises";
  import { setFlagsFromString } from "node:v8";
  import { runInNewContext } from "node:vm";
  class Ear { on(@Observes event: string) {} }
  class Owner { constructor(@Component ear: Ear, @Event readonly fire: Consumer<string>) {} }
  async function collected(reference: WeakRef<object>) {
    await settle();
    setFlagsFromString("--expose-gc");
    runInNewContext("gc")();
    return reference.deref() === undefined;
  }
  // V8 keeps what a function refers to while another thread optimises it. A leak outlasts every try.
  async function released(reference: WeakRef<object>) {
    for (let tries = 0; tries < 50; tries++) {
      if (await collected(reference)) return true;
      await setTimeout(20);
    }
    return false;
  }
  export default async () => {
    const system = new System("owner = new://Owner", { classes: [Owner] });
    const { fire } = system.get(Owner);
    const [owner, ear] = [new WeakRef(system.get(Owner)), new WeakRef(system.get<Ear>())];
    const loose = new WeakRef(new Ear());
    system.addObserver(loose.deref()!);
    fire("a");
    system.fireEvent("b");
    assert.equal(await collected(loose), false);
    system.removeObserver(loose.deref()!);
    assert.deepEqual([await released(loose), await collected(owner)], [true, false]);
    system.close();
    assert.deepEqual([await released(owner), await released(ear)], [true, true]);
    assert.throws(() => fire("c"));
  };
`,
);

test(
  "a load's events come before those of the next load, and before the close",
  `
  ${slow}
  class Ear {
    constructor(@Component slow: Slow) {}
    added(@Observes event: ComponentAdded) {}
    loaded(@Observes { properties }: PixieLoad) { steps.push("load " + properties.size); }
    closed(@Observes event: PixieClose) { steps.push("close"); }
  }
  export default async () => {
    const system = new System(undefined, { classes: [Slow, Ear] });
    gateOf("a").open();
    await Promise.all([system.loadAsync("a = new://Slow\\near = new://Ear"), system.loadAsync(""), system.closeAsync()]);
    assert.deepEqual(steps, ["start a", "load 2", "load 0", "close", "dispose a"]);
  };
`,
);

test(
  "a built component that is given a second name is still disposed, once",
  `
  ${parts}
  class Vain { constructor(@Component system: System) { system.add("me", this); } [Symbol.dispose]() { log.push("vain"); } }
  const system = new System(declare("db") + "\\nvain = new://Vain", { classes: [Part, Vain] });
  system.add("primary", system.get(Part));
  system.close();
  assert.deepEqual(log, ["vain", "db"]);
`,
);

test(
  "a disposer may ask for the close that it is part of",
  `
  class Owner { constructor(@Component private system: System) {} async [Symbol.asyncDispose]() { await this.system.closeAsync(); } }
  export default async () => {
    const system = new System("owner = new://Owner", { classes: [Owner] });
    await system.closeAsync();
    assert.equal(thrownBy(() => system.get(Owner)).code, "SYSTEM_CLOSED");
  };
`,
);

test(
  "closing waits for the async disposal that a failed sync load began",
  `
  ${parts}
  class Repo { constructor(@Component db: Part) {} async [Symbol.asyncDispose]() { await settle(); log.push("repo"); } }
  class Faulty { constructor(@Component repo: Repo) { throw new Error(); } }
  export default async () => {
    const system = new System(declare("db"), { classes: [Part] });
    issuesOf(() => system.get(Faulty));
    system.load(declare("more"));
    assert.equal(thrownBy(() => system.close()).code, "LOAD_IN_PROGRESS");
    await system.closeAsync();
    assert.deepEqual(log, ["repo", "more", "db"]);
  };
`,
);

test(
  "an observer that a failed load removed is back in its place",
  `
  const log: string[] = [];
  class Ear { constructor(@Name private name: string) {} on(@Observes event: string) { log.push(this.name); } }
  class Faulty { constructor(@Component system: System, @Component ear: Ear) { system.removeObserver(ear); throw new Error(); } }
  const system = new System("a = new://Ear\\nb = new://Ear", { classes: [Ear] });
  issuesOf(() => system.get(Faulty));
  system.fireEvent("event");
  assert.deepEqual(log, ["a", "b"]);
`,
);

test(
  "a converted value that a factory passes on is not disposed, since others may have it too",
  `
  let disposals = 0;
  class Connection {
    static readonly main = new Connection();
    static parse(name: string): Connection { return Connection.main; }
    [Symbol.dispose]() { disposals++; }
  }
  class Connections { @Factory static of(@Param connection: Connection): Connection { return connection; } }
  export default () => {
    const system = new System("main = new://Connections \\n connection = main", { classes: [Connections] });
    assert.equal(system.get(Connection), Connection.main);
    system.close();
    assert.equal(disposals, 0);
  };
`,
);

test.run();
