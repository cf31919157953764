import { programs } from "../support/programs.js";

const test = programs("System.builder and Instance.builder");

const people = `
  interface Clock { now(): number }
  class Address { constructor(@Name readonly name: string, @Param readonly street: string, @Param @Default("Bergen") readonly city: string) {} }
  class Person { constructor(@Param readonly age: number, @Component readonly address: Address, @Component readonly clock?: Clock) {} }
`;

test(
  "definitions are configured in code, over the properties",
  `
  ${people}
  const clock: Clock = { now: () => 1 };
  const system = System.builder({ classes: [Address] })
    .properties("work = new://Address\\nwork.street = Quay\\nhome.street = Old")
    .add(clock)
    .definition(Person, "jane").param("age", 37).comp("address", "home")
    .definition(Address, "home").param("STREET", "Main").optional("city", "Oslo").optional("planet", "Earth")
    .properties({ "jane.age": "1" })
    .build();
  assert.deepEqual(system.get(Person, "jane"), new Person(37, new Address("home", "Main", "Oslo"), clock));
  assert.equal(system.get(Address).name, "work");
`,
);

test(
  "comp takes an object, by key or by type, for that definition alone",
  `
  ${people}
  const home = new Address("x", "y", "z");
  const clock: Clock = { now: () => 1 };
  const system = System.builder()
    .definition(Person).param("age", "1").comp("address", home)
    .definition(Person).param("age", "2").comp(home).comp(clock)
    .build();
  assert.deepEqual(system.getAll(Person), [new Person(1, home), new Person(2, home, clock)]);
  assert.equal(system.find(Address), undefined);
`,
);

test(
  "comp fills a collection with the objects of its type",
  `
  class Part { constructor(readonly n: number) {} }
  class Whole { constructor(@Component readonly parts: Part[]) {} }
  assert.deepEqual(Instance.builder(Whole).comp(new Part(1)).comp(new Part(2)).build().parts, [new Part(1), new Part(2)]);
`,
);

test(
  "what no parameter takes is reported",
  `
  ${people}
  const builder = System.builder().definition(Address, "home").param("street", "a").param("stret", "b").comp("owner", "jane").comp(new Date());
  assert.deepEqual(reportOf(() => builder.build()), [
    'UNKNOWN_PROPERTY home.stret: "home" has no such parameter. Did you mean "street"? Remove it, or use one of: street, city.',
    "MISSING_COMPONENT_DECLARATION home.owner: no parameter takes this component. Remove it, or use one of: street, city.",
    "MISSING_COMPONENT_DECLARATION home.Date: no parameter takes the type Date. Remove it, or use one of: street, city.",
  ]);
  assert.equal(thrownBy(() => System.builder().param("a", 1)).message, '"a" belongs to no definition. Call definition(Class) first.');
  assert.equal(issuesOf(() => System.builder().definition(System, "a").definition(System, "a").build())[0].code, "DUPLICATE_COMPONENT");
`,
);

test(
  "a named object replaces a definition, warnings can be asked for, and a builder can be used again",
  `
  ${people}
  const logger = recordingLogger();
  const fake = new Address("fake", "", "");
  const builder = System.builder({ logger }).add("home", fake).warnOnUnusedProperties()
    .definition(Address, "home").param("street", "a").definition(Person).param("age", 1).param("extra", 2);
  assert.equal(builder.build().get(Person).address, fake);
  assert.notEqual(builder.build().get(Person), builder.build().get(Person));
  assert.equal(logger.warnings.length, 3);
`,
);

test(
  "Instance.builder makes one object, named instance unless told otherwise",
  `
  ${people}
  class Slow { constructor(readonly n: number) {} @Factory static async make(@Param n: number) { return new Slow(n); } }
  assert.deepEqual(Instance.builder(Address).param("street", "Main").build(), new Address("instance", "Main", "Bergen"));
  assert.equal(Instance.builder(Address, "home").param("street", "Main").build().name, "home");
  export default async () => {
    assert.equal((await Instance.builder(Slow).param("n", "2").buildAsync()).n, 2);
    assert.equal((await System.builder().definition(Slow).param("n", 3).buildAsync()).get(Slow).n, 3);
  };
`,
);

test(
  "comp sets no @Param, and makes one object a collection",
  `
  class Part {}
  class Whole { constructor(@Component readonly parts: Part[], @Param @Default("") readonly host: string) {} }
  assert.deepEqual(Instance.builder(Whole).comp("parts", new Part()).build().parts, [new Part()]);
  assert.equal(Instance.builder(Whole).comp("parts", [new Part(), new Part()]).build().parts.length, 2);
  assert.equal(issuesOf(() => Instance.builder(Whole).comp("host", "home").build())[0].code, "MISSING_COMPONENT_DECLARATION");
`,
);

test(
  "a definition and a declaration cannot share a name, and an overridden load sees entries",
  `
  import { Param, System, type Properties } from "pixie-ts";
  class A { constructor(@Param readonly n = 0) {} }
  assert.equal(issuesOf(() => System.builder({ classes: [A] }).definition(A, "a").properties("a = new://A").build())[0].code, "DUPLICATE_COMPONENT");
  let seen: unknown;
  class Watching extends System { override load(properties: Properties) { seen = new Map(properties as [string, string][]); super.load(properties); } }
  assert.equal(Watching.builder().definition(A).param("n", "2").build().get(A).n, 2);
  assert.deepEqual(seen, new Map([["A", "new://A"], ["A.n", "2"]]));
`,
);

test(
  "a builder that is built again and again shares no value, and notices every change",
  `
  class Real { by = "real"; }
  class Fake { by = "fake"; }
  class Late { constructor(@Param readonly tags: Set<string>) {} }
  class App { constructor(@Param readonly hosts: string[], @Component readonly part: Real | Fake, @Component readonly all: object[]) {} }
  const classes: Record<string, Function> = { Part: Real, App, Late };
  const builder = System.builder({ classes }).add("double", new Fake())
    .properties("part = new://Part \\n double = new://App \\n app = new://App \\n app.part = @part \\n hosts = a \\n late = lazy://Late \\n tags = t");
  const buildOften = () => Array.from({ length: 4 }, () => builder.build());
  const systems = buildOften();
  const apps = systems.map((system) => system.get(App, "app"));
  assert.equal(new Set([...apps.map(({ hosts }) => hosts), ...systems.map((system) => system.get(Late).tags)]).size, 8);
  assert.deepEqual(systems.map((system, index) => [apps[index].all[0] === system, system.getAll(Fake).length]), Array(4).fill([true, 1]));
  classes.Part = Fake;
  assert.deepEqual(buildOften().map((system) => system.get(App, "app").part.by), Array(4).fill("fake"));
  builder.properties("hosts = b");
  assert.deepEqual(buildOften().map((system) => system.get(App, "app").hosts), Array(4).fill(["b"]));
  builder.add("part", new Real());
  assert.deepEqual(buildOften().map((system) => system.get(App, "app").part.by), Array(4).fill("real"));
`,
);

test(
  "a builder that is built again runs its converters again, and reads a ready collection again",
  `
  class Spy { heard = 0; on(@Observes event: string) { this.heard++; } }
  class App { constructor(@Param @Default("0") readonly port: Int, @Param readonly ids: number[], @Component readonly spies: Spy[]) {} }
  let port = 0;
  const converting = System.builder({ converters: [converter<Int>(() => ++port)] }).definition(App).param("ids", 7);
  assert.deepEqual([1, 2, 3, 4].map(() => converting.build().get(App).port), [1, 2, 3, 4]);
  const plain = System.builder().definition(App).param("port", 1).param("ids", 7);
  assert.equal(new Set([1, 2, 3, 4].map(() => plain.build().get(App).ids)).size, 4);
  const spies: Spy[] = [];
  plain.comp("spies", spies);
  for (let build = 0; build < 4; build++) {
    spies[0] = new Spy();
    plain.build().fireEvent("event");
    assert.equal(spies[0].heard, 1);
  }
`,
);

test.run();
