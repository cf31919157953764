import { programs } from "../support/programs.js";

const test = programs("test doubles");

const shop = `
  const built: string[] = [];
  interface Processor { charge(): string }
  abstract class Remote {}
  class Gateway extends Remote implements Processor {
    constructor(@Param @Default("live") key: string) { super(); built.push("gateway"); }
    charge() { return "real"; }
  }
  class Invoice implements Processor { charge() { return "invoice"; } }
  class Cart {
    constructor(
      @Component readonly gateway: Gateway, @Component readonly remote: Remote,
      @Component readonly first: Processor, @Component readonly all: Processor[],
    ) {}
  }
  const logger = recordingLogger();
  const double = { charge: () => "double" };
  const builder = System.builder({ classes: [Gateway, Invoice, Cart], logger })
    .properties("invoice = new://Invoice \\n gateway = new://Gateway \\n gateway.key = x \\n cart = new://Cart");
`;

test(
  "an object that replaces a declaration has its place and all its types, and the real class is never built",
  `
  ${shop}
  const system = builder.add("gateway", double).build();
  const cart = system.get(Cart);
  assert.ok(cart.gateway === double && cart.remote === double && system.get(Gateway) === double);
  assert.ok(system.get(Gateway, "gateway") === double && system.get<Remote>() === double);
  assert.deepEqual([cart.first.charge(), cart.all.map((one) => one.charge())], ["invoice", ["invoice", "double"]]);
  assert.deepEqual([built, logger.warnings], [[], []]);
`,
);

test(
  "a double that has a type of its own is still there only once",
  `
  ${shop}
  class Count { names: string[] = []; on(@Observes event: ComponentRemoved) { this.names.push(event.name); } }
  const count = new Count();
  const system = builder.add<Processor>("gateway", double).build();
  assert.deepEqual([system.get(Cart).all.length, system.getAll<Processor>().length, system.getAll<object>().length], [2, 2, 4]);
  system.addObserver(count);
  system.close();
  assert.deepEqual(count.names, ["cart", "invoice", "gateway"]);
`,
);

test(
  "a double stands for what a factory would have produced, and for a builder's definition",
  `
  class Pool { size = 1; }
  class Pools { @Factory static open(): Pool { throw new Error("opened"); } }
  const double = { size: 2 };
  assert.equal(System.builder().add("pool", double).definition(Pools, "pool").build().get(Pool), double);
`,
);

test(
  "replacing a declaration whose class is not listed warns that the class's types are unknown",
  `
  interface Clock {}
  const logger = recordingLogger();
  const clock: Clock = {};
  assert.equal(System.builder({ logger }).add("clock", clock).properties("clock = new://Real").build().get<Clock>(), clock);
  assert.deepEqual(logger.warnings, ['line 1: clock: new://Real names no known class. List the class in the "classes" option.']);
`,
);

test(
  "a failed load takes back the types that it gave a double",
  `
  ${shop}
  const system = new System(undefined, { classes: [Gateway], logger });
  system.add<Processor>("gateway", double);
  issuesOf(() => system.load("gateway = new://Gateway \\n stray = 1"));
  assert.equal(system.find(Gateway), undefined);
`,
);

test.run();
