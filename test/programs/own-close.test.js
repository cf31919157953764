import { programs } from "../support/programs.js";

const test = programs("code that awaits the close which is waiting for it");

test(
  "a disposer, and an observer of the close, go on; anyone else still waits for the end",
  `
  const log: string[] = [];
  class Pool { async [Symbol.asyncDispose]() { await settle(); log.push("pool"); } }
  class Server {
    constructor(@Component private system: System, @Component pool: Pool) {}
    async on(@Observes event: PixieClose) { await settle(); await this.system.closeAsync(); log.push("heard"); }
    async [Symbol.asyncDispose]() { await settle(); await this.system.closeAsync(); log.push("server"); }
  }
  export default async () => {
    const system = new System("server = new://Server", { classes: [Server] });
    const first = system.closeAsync();
    await settle();
    await settle();
    await system.closeAsync();
    assert.deepEqual(log, ["heard", "server", "pool"]);
    await first;
  };
`,
);

test(
  "what an observer of the close leaves behind when it returns waits for the end, and an observer of its failure goes on",
  `
  const log: string[] = [];
  const later: Promise<unknown>[] = [];
  class Pool { async [Symbol.asyncDispose]() { await settle(); log.push("pool"); } }
  class Drain {
    async on(@Observes event: PixieClose) { await settle(); await settle(); throw new Error("no"); }
    async off(@Observes event: ComponentRemoved<Drain>) { await settle(); await settle(); }
  }
  class Exit {
    constructor(@Component private system: System) {}
    private exit() { later.push(settle().then(() => this.system.closeAsync()).then(() => log.push("exit"))); }
    on(@Observes event: PixieClose) { this.exit(); }
    off(@Observes event: ComponentRemoved<Exit>) { this.exit(); }
    async failed(@Observes event: ObserverFailed) { await settle(); await this.system.closeAsync(); log.push("failed"); }
  }
  export default async () => {
    await new System("pool = new://Pool \\n drain = new://Drain \\n exit = new://Exit", { classes: [Pool, Drain, Exit] }).closeAsync();
    await Promise.all(later);
    assert.deepEqual(log, ["failed", "pool", "exit", "exit"]);
  };
`,
);

test(
  "a disposer of a failed call of a maker goes on, whether it begins the close or someone else has",
  `
  const log: string[] = [];
  class Pool { [Symbol.dispose]() { log.push("pool"); } }
  @Scoped class Tx {
    constructor(private system: System) {}
    @Factory static async begin(@Component system: System, @Component pool: Pool): Promise<Tx> { await settle(); return new Tx(system); }
    async [Symbol.asyncDispose]() { await settle(); await this.system.closeAsync(); log.push("tx"); }
  }
  @Scoped class Job { constructor(@Component tx: Tx) { throw new Error("no"); } }
  export default async () => {
    for (const isClosedFromOutside of [false, true]) {
      const system = new System();
      const refused = assert.rejects(system.get<Maker<() => Promise<Scope<Job>>>>()(), /no/);
      if (isClosedFromOutside) await system.closeAsync();
      await refused;
      await system.closeAsync();
      assert.deepEqual(log.splice(0), ["tx", "pool"]);
    }
  };
`,
);

test(
  "a disposer of a failed load goes on, and the System then closes",
  `
  const log: string[] = [];
  class Guard {
    constructor(@Component private system: System) {}
    async [Symbol.asyncDispose]() { await settle(); await this.system.closeAsync(); log.push("guard"); }
  }
  class Faulty { constructor(@Component guard: Guard) { throw new Error("no"); } }
  class Older { [Symbol.dispose]() { log.push("older"); } }
  export default async () => {
    const system = new System("older = new://Older", { classes: [Older, Faulty] });
    await assert.rejects(system.loadAsync("faulty = new://Faulty"), { code: "CONSTRUCTION_FAILED" });
    await system.closeAsync();
    assert.deepEqual(log, ["guard", "older"]);
  };
`,
);

test(
  "a disposer in a scope may await the close of that scope, or of the System that is closing it",
  `
  const log: string[] = [];
  let close: () => Promise<void>;
  @Scoped class Tx { async [Symbol.asyncDispose]() { await settle(); await close(); log.push("tx"); } }
  export default async () => {
    const system = new System();
    const open = system.get<Maker<() => Scope<Tx>>>();
    const scope = open();
    close = () => scope.closeAsync();
    await scope.closeAsync();
    open();
    close = () => system.closeAsync();
    await system.closeAsync();
    assert.deepEqual(log, ["tx", "tx"]);
  };
`,
);

const impatient = `
  async function withoutDelays(action: () => Promise<void>) {
    const { setTimeout } = globalThis;
    globalThis.setTimeout = ((call: () => void, _delay: number, ...args: []) => setTimeout(call, 20, ...args)) as never;
    await action().finally(() => (globalThis.setTimeout = setTimeout));
  }`;

test(
  "a System waits for a scope that is already closing, and goes on with a warning if that never ends",
  `
  ${impatient}
  const log: string[] = [];
  let work: () => Promise<void>;
  class Pool { [Symbol.dispose]() { log.push("pool"); } }
  @Scoped class Tx { constructor(@Component pool: Pool) {} async [Symbol.asyncDispose]() { await settle(); await work(); log.push("tx"); } }
  export default async () => {
    const logger = recordingLogger();
    const patient = new System(undefined, { logger });
    work = settle;
    void patient.get<Maker<() => Scope<Tx>>>()().closeAsync();
    await patient.closeAsync();
    assert.deepEqual([log.splice(0), logger.warnings], [["tx", "pool"], []]);

    const system = new System(undefined, { logger });
    work = () => system.closeAsync();
    await withoutDelays(() => system.get<Maker<() => Scope<Tx>>>()().closeAsync());
    assert.deepEqual(log, ["pool", "tx"]);
    assert.match(logger.warnings.join(), /goes on without a scope whose disposer/);
  };
`,
);

test(
  "on a host that cannot follow an await, the disposer goes on after a while",
  `
  ${impatient}
  const log: string[] = [];
  class Server {
    constructor(@Component private system: System) {}
    async [Symbol.asyncDispose]() { await settle(); await this.system.closeAsync(); log.push("server"); }
  }
  export default async () => {
    const { getBuiltinModule } = process;
    process.getBuiltinModule = undefined as never;
    const closed = withoutDelays(() => new System("server = new://Server", { classes: [Server] }).closeAsync());
    await closed.finally(() => (process.getBuiltinModule = getBuiltinModule));
    assert.deepEqual(log, ["server"]);
  };
`,
);

test.run();
