import { programs } from "../support/programs.js";

const test = programs("closing while scopes wait for each other", { formats: ["module"] });

const pool = `
  let disposals = 0;
  /** A pool of one. */
  class Pool {
    private free = Promise.resolve();
    take() { return new Promise<() => void>((give) => (this.free = this.free.then(() => new Promise((release) => give(release))))); }
  }
  @Scoped class Transaction {
    constructor(private release: () => void) {}
    @Factory static async begin(@Component pool: Pool): Promise<Transaction> { return new Transaction(await pool.take()); }
    [Symbol.dispose]() { disposals++; this.release(); }
  }
  const logger = recordingLogger();
  const system = new System(undefined, { logger });
  const open = system.get<Maker<() => Promise<Scope<Transaction>>>>();
  const openBare = system.get<Maker<() => Scope>>();
`;

test(
  "calls and scopes that wait for what an open scope holds do not keep the System from closing",
  `
  ${pool}
  export default async () => {
    await open();
    const calls = Promise.allSettled([open(), open()]);
    const other = new System(undefined, { logger });
    const bare = other.get<Maker<() => Scope>>();
    await bare().getAsync(Transaction);
    const asked = Promise.allSettled([bare().getAsync(Transaction), bare().getAsync(Transaction)]);
    await Promise.all([system.closeAsync(), other.closeAsync(), asked]);
    assert.deepEqual((await calls).map((call) => call.status === "rejected" && call.reason.code), ["SYSTEM_CLOSED", "SYSTEM_CLOSED"]);
    assert.deepEqual([disposals, logger.warnings], [6, []]);
  };
`,
);

test(
  "the close warns and goes on if a scope of a later maker holds it, and the latecomers are still disposed",
  `
  ${pool}
  export default async () => {
    await openBare().getAsync(Transaction);
    const other = new System(undefined, { logger });
    const [bare, later] = [other.get<Maker<() => Scope>>(), other.get<Maker<() => Promise<Scope<Transaction>>>>()];
    await later();
    const waiting = Promise.allSettled([open(), bare().getAsync(Transaction)]);
    await Promise.all([system.closeAsync(), other.closeAsync(), waiting]);
    await settle();
    assert.deepEqual([disposals, logger.warnings.map((text) => /without a (call|scope)/.exec(text)![1]).sort()], [4, ["call", "scope"]]);
  };
`,
);

test.run();
