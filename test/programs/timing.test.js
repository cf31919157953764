import { programs } from "../support/programs.js";

const test = programs("what happens while a load or its observers are under way");

const failing = `
  const steps: string[] = [];
  const down = gate();
  class Paid {}
  class Ledger { on(@Observes paid: Paid) { steps.push("paid"); } }
  class Db { [Symbol.dispose]() { steps.push("dispose db"); } }
  class Unused { [Symbol.dispose]() { steps.push("dispose unused"); } }
  class Cart {
    constructor(@Component readonly db: Db, @Event readonly paid: Consumer<Paid>) {}
    heard(@Observes text: string) { steps.push(text); }
    [Symbol.dispose]() { steps.push("dispose cart"); }
  }
  class Plugin { @Factory static async open(@Component system: System): Promise<Plugin> { await down; throw new Error("down"); } }
  class Greedy {
    @Factory static async open(@Component system: System): Promise<Greedy> { await settle(); system.get(Cart); throw new Error("down"); }
  }
  const system = new System("ledger = new://Ledger", { classes: [Ledger, Plugin, Db, Unused, Greedy] });
`;

test(
  "what an outside caller auto-created during a load that fails stays, observes, and keeps its events",
  `
  ${failing}
  export default async () => {
    const loading = assert.rejects(system.loadAsync("unused = new://Unused \\n plugin = new://Plugin"));
    const cart = system.get(Cart);
    cart.paid(new Paid());
    down.open();
    await loading;
    system.fireEvent("heard");
    cart.paid(new Paid());
    assert.ok(system.get(Cart) === cart && system.get(Db) === cart.db);
    system.close();
    assert.deepEqual(steps, ["paid", "dispose unused", "heard", "paid", "dispose cart", "dispose db"]);
  };
`,
);

for (const call of ["get(Db)", "find(Db)", "getAll(Db)", "get(Cart)"]) {
  test(
    `a declared component that ${call} handed out lives until the close, and its name is free again`,
    `
    ${failing}
    export default async () => {
      const loading = assert.rejects(system.loadAsync("db = new://Db \\n plugin = new://Plugin"));
      system.${call};
      down.open();
      await loading;
      assert.deepEqual([steps, system.find(Db)], [[], undefined]);
      system.load("db = new://Db");
      system.close();
      assert.equal(steps.filter((step) => step === "dispose db").length, 2);
    };
  `,
  );
}

test(
  "what a load's own factory gets after an await goes with the load",
  `
  ${failing}
  export default async () => {
    await assert.rejects(system.loadAsync("greedy = new://Greedy"));
    assert.deepEqual([steps, system.find(Cart)], [["dispose cart", "dispose db"], undefined]);
  };
`,
);

test(
  "an object that is added during a load comes after what the load declared",
  `
  class Part { constructor(readonly by: string) {} @Factory static async open() { await settle(); return new Part("load"); } }
  export default async () => {
    const system = new System(undefined, { classes: [Part] });
    const loading = system.loadAsync("part = new://Part");
    system.add(new Part("add"));
    assert.equal(thrownBy(() => system.add("part", 1)).code, "DUPLICATE_COMPONENT");
    await loading;
    assert.deepEqual(system.getAll(Part).map(({ by }) => by), ["load", "add"]);
  };
`,
);

test(
  "the load's own producers see the added object last too, whether or not something else is replaced",
  `
  class Part { constructor(readonly by: string) {} @Factory static async open() { return new Part("load"); } }
  class Clock {}
  class Holder { constructor(@Component readonly part: Part, @Component readonly parts: Part[]) {} }
  class Late {
    constructor(readonly seen: unknown[]) {}
    @Factory static async open(@Component system: System, @Component part: Part): Promise<Late> {
      await settle();
      const holder = system.get(Holder);
      const seen = [system.get(Part), ...system.getAll(Part), holder.part, ...holder.parts];
      return new Late(seen.map(({ by }) => by));
    }
  }
  export default async () => {
    const plain = () => System.builder({ classes: [Part, Late] });
    for (const builder of [plain(), plain().replace<Clock>(new Clock())]) {
      const system = builder.build();
      const loading = system.loadAsync("part = new://Part \\n late = new://Late");
      system.add(new Part("add"));
      await loading;
      assert.deepEqual(system.get(Late).seen, ["load", "load", "add", "load", "load", "add"]);
    }
  };
`,
);

test(
  "the end of one asynchronous load does not let a synchronous one overtake those in line",
  `
  const refused: unknown[] = [];
  class Eager {
    constructor(@Component private system: System) {}
    on(@Observes { properties }: PixieLoad) { if (properties.size) refused.push(thrownBy(() => this.system.load("")).code); }
  }
  export default async () => {
    const system = new System(undefined, { classes: [Eager] });
    await Promise.all([system.loadAsync("eager = new://Eager"), system.loadAsync("")]);
    assert.deepEqual(refused, ["LOAD_IN_PROGRESS"]);
    system.load("");
  };
`,
);

const starting = `
  const steps: string[] = [];
  const started = gate();
  const logger = recordingLogger();
  class Worker {
    constructor(@Component system: System) {}
    async start(@Observes load: PixieLoad) { await started; steps.push("started"); }
    async ready(@Observes load: AfterEvent<PixieLoad>) { await settle(); steps.push("ready"); }
    closing(@Observes close: PixieClose) { steps.push("closing"); }
    [Symbol.dispose]() { steps.push("stopped"); }
  }
  class Job { async run(@Observes load: PixieLoad) { await settle(); await system.closeAsync(); steps.push("job done"); } }
  class Loop {
    stop = gate();
    async run(@Observes load: PixieLoad) { await this.stop; await settle(); steps.push("loop ended"); }
    closing(@Observes close: PixieClose) { this.stop.open(); }
    [Symbol.dispose]() { steps.push("stopped"); }
  }
  const system = new System(undefined, { classes: [Worker, Job, Loop], logger });
`;

test(
  "closeAsync waits for every phase of PixieLoad",
  `
  ${starting}
  export default async () => {
    const both = Promise.all([system.loadAsync("worker = new://Worker"), system.closeAsync()]);
    await settle();
    started.open();
    await both;
    assert.deepEqual([steps, logger.warnings], [["started", "ready", "closing", "stopped"], []]);
  };
`,
);

for (const outside of [false, true]) {
  test(
    `an observer that awaits the close late is not waited for, and the others are${outside ? ", if it is the second to ask" : ""}`,
    `
    ${starting}
    export default async () => {
      const loading = system.loadAsync("job = new://Job \\n worker = new://Worker");
      ${outside ? "void system.closeAsync();" : ""}
      await settle();
      await settle();
      assert.equal(steps.length, 0);
      started.open();
      await loading;
      assert.deepEqual(steps.slice(0, 4), ["started", "closing", "stopped", "job done"]);
    };
  `,
  );
}

test(
  "an observer of a synchronous load may run until PixieClose, and ends before it is disposed",
  `
  ${starting}
  export default async () => {
    system.load("loop = new://Loop");
    await system.closeAsync();
    assert.deepEqual(steps, ["loop ended", "stopped"]);
  };
`,
);

test(
  "a close that cannot wait for an observer says so",
  `
  ${starting}
  system.load("loop = new://Loop");
  system.close();
  assert.match(logger.warnings.join(), /observer of PixieLoad is still at work/);
`,
);

test(
  "a host that cannot tell who asks for the close does not hang, and warns",
  `
  ${starting}
  export default async () => {
    const { getBuiltinModule } = process;
    Object.assign(process, { getBuiltinModule: undefined });
    try {
      await system.loadAsync("job = new://Job");
    } finally {
      Object.assign(process, { getBuiltinModule });
    }
    assert.deepEqual([steps, logger.warnings.length], [["job done"], 1]);
  };
`,
);

test(
  "closeAsync gives up on an observer that loops until it is told to stop, and says so",
  `
  class Poller {
    stop = gate();
    async run(@Observes load: PixieLoad) { await this.stop; }
    [Symbol.dispose]() { this.stop.open(); }
  }
  export default async () => {
    const real = setTimeout;
    Object.assign(globalThis, { setTimeout: (call: () => void, _: number, ...args: []) => real(call, 1, ...args) });
    try {
      for (const method of ["load", "loadAsync"] as const) {
        const logger = recordingLogger();
        const system = new System(undefined, { classes: [Poller], logger });
        await Promise.all([system[method]("poller = new://Poller"), system.closeAsync()]);
        assert.match(logger.warnings[0], /still at work/);
      }
    } finally {
      Object.assign(globalThis, { setTimeout: real });
    }
  };
`,
);

test(
  "all that an outside get does during a load takes effect at once, and outlives the load's failure",
  `
  ${failing}
  class Front {
    cart: Cart;
    constructor(@Component system: System) { this.cart = system.get(Cart); system.add("extra", 1); system.fireEvent(new Paid()); }
  }
  class Count { added: string[] = []; on(@Observes { name }: ComponentAdded) { this.added.push(name); } }
  export default async () => {
    const count = new Count();
    system.addObserver(count);
    const loading = assert.rejects(system.loadAsync("plugin = new://Plugin"));
    const { cart } = system.get(Front);
    assert.deepEqual(steps, ["paid"]);
    down.open();
    await loading;
    system.fireEvent("heard");
    assert.deepEqual([steps, system.get(Cart) === cart, system.get<number>("extra")], [["paid", "heard"], true, 1]);
    assert.deepEqual(count.added, ["Front", "Cart", "Db", "extra"]);
  };
`,
);

test(
  "an outside getAsync does not share a load's failure, and a factory that knows the System by a variable may call it",
  `
  class Db { @Factory static async open(): Promise<Db> { await settle(); return new Db(); } }
  class Cache { @Factory static async open(): Promise<Cache> { await settle(); return new Cache(); } }
  class App { @Factory static async open(): Promise<App> { await settle(); await system.getAsync(Cache); return new App(); } }
  class Faulty { @Factory static async open(@Component system: System, @Component db: Db): Promise<Faulty> { throw new Error(); } }
  const system = new System(undefined, { classes: [App, Faulty] });
  export default async () => {
    const [, db] = await Promise.all([assert.rejects(system.loadAsync("f = new://Faulty")), system.getAsync(Db)]);
    assert.equal(db, system.get(Db));
    await system.loadAsync("app = new://App");
    assert.ok(system.find(Cache));
  };
`,
);

test.run();
