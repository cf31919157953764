import { programs } from "../support/programs.js";

const test = programs("types that are computed or written with typeof");

test(
  "the Server of node:http is added, produced and injected",
  `
  import { createServer, IncomingMessage, type Server } from "node:http";
  class Routes { constructor(@Component readonly server: Server) {} }
  class Servers { @Factory static open() { return createServer(); } }
  class Request extends IncomingMessage { user = ""; }
  const server = createServer();
  const other = createServer({ IncomingMessage: Request });
  const system = System.builder().add(other).add(server).build();
  assert.equal(system.get(Routes).server, server);
  assert.equal(system.get<Server<typeof Request>>(), other);
  assert.equal(System.builder().definition(Servers).build().get(Routes).server.listening, false);
`,
);

test("typeof a class, a function, an enum, a module and a variable are each a type of their own", {
  "tables.ts": "export const users = { id: 1 }; export const tables = { users };",
  "main.ts": `
    import * as schema from "./tables.js";
    import { tables } from "./tables.js";
    class Cat {}
    enum Level { Low }
    function greet() {}
    const twin = { users: schema.users };
    class Box<T> { constructor(readonly held: T) {} }
    const system = System.builder()
      .add(new Box(new Cat())).add(new Box(Cat)).add(new Box(Level)).add(new Box(greet))
      .add(new Box(schema)).add(new Box(tables)).add(new Box(twin)).build();
    const found = [
      system.get<Box<typeof Cat>>(), system.get<Box<typeof Level>>(), system.get<Box<typeof greet>>(),
      system.get<Box<typeof schema>>(), system.get<Box<typeof import("./tables.js")>>(),
      system.get<Box<typeof schema.tables>>(), system.get<Box<typeof twin>>(),
    ];
    assert.ok([Cat, Level, greet, schema, schema, tables, twin].every((held, index) => found[index].held === held));
  `,
});

test(
  "an alias names a generic interface whose arguments have no name",
  `
  interface Table<Row> { rows: Row[] }
  type Users = Table<{ name: string }>;
  type Orders = Table<{ cents: number }>;
  const users: Users = { rows: [] };
  const orders: Orders = { rows: [] };
  const system = System.builder().add(users).add(orders).build();
  assert.ok(system.get<Orders>() === orders && system.get<Users>() === users);
  assert.equal(system.getAll<Table<any>>().length, 2);
`,
);

test("a value is matched by the aliases of its type that the checker forgot, in any file", {
  "makers.ts": `
    export const makeMailer = () => ({ send() {} });
    export const parse = (cents: number) => (cents ? { paid: cents } : { free: true as const });
    export const settings = { port: 80 };
  `,
  "wiring.ts": `
    import { makeMailer, parse, settings } from "./makers.js";
    export class Mailers { @Factory static open() { return makeMailer(); } }
    export function fill(system: System) { system.add(makeMailer()); system.add(settings); }
    export function pay(system: System) {
      const outcome = parse(5);
      system.fireEvent(outcome);
      if (outcome.paid !== undefined) system.fireEvent(outcome);
    }
  `,
  "main.ts": `
    import type { makeMailer, parse, settings } from "./makers.js";
    import { Mailers, fill, pay } from "./wiring.js";
    type Mailer = ReturnType<typeof makeMailer>;
    type Outcome = ReturnType<typeof parse>;
    class Receipts {
      seen = 0;
      constructor(@Component readonly mailer: Mailer, @Component readonly given?: typeof settings) {}
      on(@Observes outcome: Outcome) { this.seen++; }
    }
    const system = new System();
    fill(system);
    const receipts = system.get(Receipts);
    pay(system);
    assert.deepEqual([typeof receipts.mailer.send, receipts.given, receipts.seen], ["function", { port: 80 }, 2]);
    assert.ok(System.builder().definition(Mailers).build().get(Receipts).mailer);
  `,
});

test(
  "a stated alias is not taken for another alias of the same type",
  `
  const connect = () => ({ open: true });
  type Primary = ReturnType<typeof connect>;
  type Replica = ReturnType<typeof connect>;
  const primary: Primary = connect();
  const replica = connect();
  const system = System.builder().add(primary).add<Replica>(replica).build();
  assert.ok(system.get<Replica>() === replica && system.get<Primary>() === primary);
`,
);

test(
  "a type that nothing asks for is passed as one with no name, for the runtime to warn of",
  `
  interface Settings { port: number }
  interface Limits { size: number }
  const stated: unknown[] = [];
  const spy = { add: (_: unknown, token: { type: unknown }) => stated.push(token.type) } as unknown as System;
  const partial: Partial<Settings> = {};
  const asked: Partial<Limits> = {};
  const literal = { port: 1 };
  const vague: object = {};
  class Box<T> { constructor(readonly held: T) {} }
  spy.add(partial);
  spy.add(new Box(literal));
  spy.add(asked);
  spy.add(literal);
  spy.add(vague);
  (<T>(value: T) => spy.add(value))(1);
  assert.deepEqual(stated.slice(0, 3).map((type) => JSON.stringify(type).includes('"?"')), [true, true, false]);
  assert.deepEqual(stated.slice(3), ["unknown", "unknown", "unknown"]);
  const system = System.builder({ logger: recordingLogger() }).add(partial).add(asked).build();
  assert.equal(system.get<Partial<Limits>>(), asked);
`,
);

test(
  "a builder that returns its bounded type parameter produces the bound",
  `
  interface Notes { text: string }
  interface Leaflet { pages: number }
  class Press<T> { constructor(readonly made: T) {} build(): T { return this.made; } }
  class Upper { @Builder static press(): Press<Extends<Notes>> { return new Press({ text: "a" }); } }
  class Lower { @Builder static press(): Press<Super<Leaflet>> { return new Press({ pages: 2 }); } }
  class Desk { constructor(@Component readonly notes: Notes, @Component readonly leaflet: Leaflet) {} }
  const desk = System.builder().definition(Desk).definition(Upper).definition(Lower).build().get(Desk);
  assert.deepEqual({ ...desk }, { notes: { text: "a" }, leaflet: { pages: 2 } });
`,
);

test.run();
