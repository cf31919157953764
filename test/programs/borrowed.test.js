import { programs } from "../support/programs.js";

const test = programs("who disposes a product");

const pools = `
  const log: string[] = [];
  class Pool { constructor(readonly name: string) {} [Symbol.dispose]() { log.push(this.name); } }
`;

test(
  "a Borrowed product is not disposed, however that is written, and is matched as its type",
  `
  ${pools}
  type Lent<T> = Promise<Borrowed<T>>;
  function lend(name: string): Borrowed<Pool> { return new Pool(name); }
  async function lendLater(name: string): Lent<Pool> { return new Pool(name); }
  class Plain { @Factory static of(): Borrowed<Pool> { return new Pool("plain"); } }
  class Promised { @Factory static async of(): Promise<Borrowed<Pool>> { return new Pool("promised"); } }
  class Aliased { @Factory static async of(): Lent<Pool> { return new Pool("aliased"); } }
  class Optional { @Factory static of(): (Borrowed<Pool> | undefined) { return new Pool("optional"); } }
  class Inferred { @Factory static of() { return lend("inferred"); } }
  class PassedOn { @Factory static async of(): Promise<Pool> { return await lendLater("passed on"); } }
  const holder = { get pool(): Borrowed<Pool> { return new Pool("getter"); } };
  class Indirect { @Factory static of() { const pool = lend("variable"); return pool.name ? pool : holder.pool!; } }
  class Steps { build(): Borrowed<Pool> { return new Pool("built"); } }
  class Built { @Builder static builder(): Steps { return new Steps(); } }
  class Owned { @Factory static of(): Pool { return new Pool("owned"); } }
  export default async () => {
    const builder = System.builder();
    for (const each of [Plain, Promised, Aliased, Optional, Inferred, PassedOn, Indirect, Built, Owned]) builder.definition(each);
    const system = await builder.definition(Plain).lazy().buildAsync();
    assert.equal(system.getAll(Pool).length, 10);
    system.close();
    assert.deepEqual(log, ["owned"]);
  };
`,
);

test(
  "another package's type of that name means nothing",
  `
  import { Factory, System } from "pixie-ts";
  ${pools}
  type Borrowed<T> = T;
  class Pools { @Factory static of(): Borrowed<Pool> { return new Pool("owned"); } }
  System.builder().definition(Pools).build().close();
  assert.deepEqual(log, ["owned"]);
`,
);

test(
  "a scope leaves a borrowed product alone, as do a rollback and a maker with no Scope",
  `
  ${pools}
  class Pools { shared = new Pool("shared"); [Symbol.dispose]() { this.shared[Symbol.dispose](); } }
  @Scoped class TenantDb { @Factory static of(@Component pools: Pools): Borrowed<Pool> { return pools.shared; } }
  class Page { constructor(@Component readonly pool: Pool, @Param fails: boolean) { if (fails) throw new Error("no"); } }
  const system = new System("db = new://TenantDb", { classes: [TenantDb] });
  const open = system.get<Maker<(fails: boolean) => Scope<Page>>>();
  open(false).close();
  assert.equal(thrownBy(() => open(true)).message, "no");
  assert.equal(system.get<Maker<(fails: boolean) => Page>>()(false).pool.name, "shared");
  assert.equal(log.length, 0);
  system.close();
  assert.deepEqual(log, ["shared"]);
`,
);

test(
  "a child that inherits the disposer of what is held is not disposed, and one with its own is",
  `
  const log: string[] = [];
  class Log { name = "root"; [Symbol.dispose]() { log.push(this.name); } }
  interface Given { name: string }
  interface Child {}
  const childOf = <T extends object>(parent: T, name: string): T => Object.assign(Object.create(parent), { name });
  @Scoped class OfSingleton { @Factory static of(@Component @Default("root") root: Log): Child { return childOf(childOf(root, "between"), "of singleton"); } }
  @Scoped class OfArgument { @Factory static of(@Component given: Given): Child { return childOf(given, "of argument"); } }
  @Scoped class Own { @Factory static of(@Component @Default("root") root: Log): Child { return disposeWith(childOf(root, "own"), ({ name }) => log.push(name)); } }
  @Scoped class OfStranger { @Factory static of(): Child { return childOf(new Log(), "of stranger"); } }
  @Scoped class Mixed { @Factory static of(@Component given: Given): Child { return Object.defineProperty(childOf(given, "child"), Symbol.dispose, { value: () => log.push("mixed") }) as Child; } }
  class Page { constructor(@Component children: Child[]) {} }
  export default async () => {
    const system = System.builder().definition(Log, "root").definition(OfSingleton).definition(OfArgument).definition(Own).definition(OfStranger).definition(Mixed).build();
    const given = disposeWith({ name: "given" }, ({ name }) => log.push(name));
    await system.get<Maker<(given: Given) => Scope<Page>>>()(given).closeAsync();
    assert.deepEqual(log.splice(0), ["mixed", "of stranger", "own"]);
    await system.closeAsync();
    assert.deepEqual(log, ["root"]);
  };
`,
);

test(
  "a class that a function declares is made by its own factory or builder, and told from those of other runs",
  `
  function declare(label: string) {
    class Connection { constructor(readonly label: string) {} @Factory static async open() { return new Connection(label); } }
    class Steps { build(): Client { return new Client(label); } }
    class Client { constructor(readonly label: string) {} @Builder static builder(): Steps { return new Steps(); } }
    @Scoped class Session { constructor(readonly label: string) {} @Factory static open(): Session { return new Session(label); } }
    return { Connection, Client, Session };
  }
  export default async () => {
    const system = new System();
    const scope = system.get<Maker<() => Scope>>()();
    for (const label of ["first", "second"]) {
      const { Connection, Client, Session } = declare(label);
      const made = [await system.getAsync(Connection), system.get(Client), scope.get(Session)];
      assert.deepEqual(made.map((each) => each.label), [label, label, label]);
      assert.ok(made[0] === system.get(Connection) && made[1] instanceof Client && made[2] === scope.get(Session));
    }
  };
`,
);

test.run();
