import { programs } from "../support/programs.js";

const test = programs("overrides in a subclass of System");

const parts = `
  interface Clock { now: number }
  interface Tick { at: number }
  interface Audit { of: unknown }
  class Store<T> { items: T[] = []; }
  class Log {
    heard: string[] = [];
    tick(@Observes event: Tick) { this.heard.push("tick"); }
    audit(@Observes event: Audit) { this.heard.push("audit"); }
  }
  const clock: Clock = { now: 1 };
  const tick: Tick = { at: 1 };
`;

test(
  "an event keeps its type through overrides at any depth, and another event in one keeps its own",
  `
  ${parts}
  class Audited extends System {
    override fireEvent<T>(event: T) { super.fireEvent<Audit>({ of: event }); return super.fireEvent(event); }
    override async fireEventAsync<T>(event: T,): Promise<T> {
      await settle();
      const same = event;
      return (() => super.fireEventAsync<T>(same))();
    }
  }
  class Counted extends Audited { override fireEvent<T>(event: T): T {return super.fireEvent(event as T);} }
  export default async () => {
    const system = new Counted();
    const log = system.get(Log);
    system.fireEvent(tick);
    (system as System).fireEvent(tick);
    await system.fireEventAsync(tick);
    assert.deepEqual(log.heard, ["audit", "tick", "audit", "tick", "tick"]);
  };
`,
);

test(
  "an override of add never takes the token for an argument",
  `
  ${parts}
  const seen: unknown[][] = [];
  class ByCount extends System {
    override add<T>(value: T): void;
    override add<T>(name: string, value: T): void;
    override add(first: unknown, second?: unknown) {
      seen.push([first, second]);
      if (second === undefined) super.add(first);
      else super.add(first as string, second);
    }
  }
  class ByRest extends System {
    override add<T>(value: T): void;
    override add<T>(name: string, value: T): void;
    override add(...args: unknown[]) { seen.push([args[0], args[1]]); super.add(...(args as [unknown])); }
  }
  for (const system of [new ByCount(), new ByRest()]) {
    system.add(clock);
    system.add("tick", tick);
    assert.ok(system.get<Clock>() === clock && system.get<Tick>("tick") === tick);
    assert.deepEqual(seen.splice(0), [[clock, undefined], ["tick", tick]]);
  }
  const viaHelper = <T>(value: T) => new ByCount().add<T>(value);
  viaHelper(new Log());
`,
);

test(
  "a query keeps its type, its class and its name",
  `
  ${parts}
  const names: unknown[] = [];
  class Traced extends System {
    override get<T>(first?: unknown, name?: string): T { names.push(name); return super.get<T>(first as never, name); }
    override find<T>(...args: any[]): T | undefined { return super.find<T>(...args); }
    override getAll<T>(type?: unknown): T[] { return super.getAll(type as Token<T>); }
  }
  const system = new Traced();
  const [texts, numbers] = [new Store<string>(), new Store<number>()];
  system.add("clock", clock);
  system.add("texts", texts);
  system.add("numbers", numbers);
  assert.ok([system.get<Clock>(), system.get<Clock>("clock"), system.find<Clock>(), ...system.getAll<Clock>()].every((found) => found === clock));
  assert.equal(system.get<Store<number>>(Store), numbers);
  assert.deepEqual(names, [undefined, undefined, undefined]);
  assert.throws(() => system.get<Store<number>>(Store, "texts"), NamedComponentNotFoundError);
  assert.equal(system.find<Tick>("clock"), undefined);
  assert.ok(system.get<Log>(Log) instanceof Log);
`,
);

test(
  "a method of the same name in another class's subclass is left alone",
  `
  class Counting extends Set<number> { counts: number[] = []; override add(value: number) { this.counts.push(arguments.length); return super.add(value); } }
  assert.deepEqual([new Counting().add(1).counts, Counting.prototype.add.length], [[1], 1]);
`,
);

test.run();
