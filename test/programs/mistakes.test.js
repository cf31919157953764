import { programs } from "../support/programs.js";

const test = programs("mistakes that would otherwise give a wrong object");

test(
  "a ready value of another kind is converted as its text would be, or refused",
  `
  enum Level { Low, High }
  class Form {
    constructor(
      @Param readonly text?: string, @Param readonly whole?: Int, @Param readonly ratio?: number, @Param readonly level?: Level,
      @Param readonly either?: string | number, @Param readonly wait?: Duration, @Param readonly sizes?: Int[],
      @Param readonly limits?: Record<string, string>, @Param readonly mode?: "a" | "b", @Param readonly big?: bigint,
    ) {}
  }
  const given = (key: keyof Form, value: unknown) => Instance.builder(Form).param(key, value).build()[key];
  const [sizes, wait] = [[1, 2], new Duration(5)];
  assert.deepEqual(
    [given("text", 54022), given("text", true), given("whole", 2), given("ratio", Infinity), given("level", Level.High), given("either", 5), given("big", 5)],
    ["54022", "true", 2, Infinity, Level.High, 5, 5n],
  );
  assert.ok(given("sizes", sizes) === sizes && given("wait", wait) === wait);
  const wrong: [keyof Form, unknown][] = [
    ["whole", 1.5], ["ratio", true], ["level", 7], ["wait", 500], ["sizes", [1.5]], ["limits", { a: 1 }], ["mode", 1], ["text", {}],
  ];
  for (const [key, value] of wrong) assert.equal(issuesOf(() => given(key, value))[0].code, "INVALID_PARAM_VALUE", key);
  class Strict { constructor(@Param text: string) {} }
  assert.equal(issuesOf(() => Instance.builder(Strict).param("text", null).build())[0].code, "MISSING_REQUIRED_PARAM");
`,
);

test(
  "an object given to comp observes, once, and is neither found nor disposed",
  `
  class Counter { ticks = 0; on(@Observes tick: number) { this.ticks += tick; } [Symbol.dispose]() { this.ticks = -1; } }
  class Desk { constructor(@Component one: Counter, @Component many: Counter[]) {} }
  const [keyed, listed, offered] = [new Counter(), new Counter(), new Counter()];
  const system = System.builder().definition(Desk).comp("one", keyed).comp("many", [listed, keyed]).definition(Desk).comp(offered).build();
  system.fireEvent(1);
  assert.equal(system.find(Counter), undefined);
  system.close();
  assert.deepEqual([keyed.ticks, listed.ticks, offered.ticks], [1, 1, 1]);
`,
);

test(
  "an object of another class gets a warning, and a subclass or a plain double gets none",
  `
  class Counter {}
  class Fast extends Counter {}
  class Tick {}
  class Desk { constructor(@Component one: Counter, @Component many: Counter[], @Param wait?: Duration) {} }
  const logger = recordingLogger();
  Instance.builder(Desk, { logger }).comp("one", new Fast()).comp("many", [{}, new Counter()]).param("wait", new Duration(1)).build();
  assert.equal(logger.warnings.length, 0);
  Instance.builder(Desk, { logger }).comp("one", new Date()).comp("many", [new Tick()]).param("wait", new Size(1)).build();
  assert.deepEqual(logger.warnings.map((text) => text.split(". ")[0]), [
    "instance.one: it is given a Date, which does not have the type Counter",
    "instance.many: it is given a Tick, which does not have the type Counter",
    "instance.wait: it is given a Size, which does not have the type Duration",
  ]);
`,
);

test(
  "Instance.builder takes an optional object, and can be told only to warn",
  `
  class Clock {}
  class Watch { constructor(@Component readonly clock: Clock) {} }
  const [clock, logger] = [new Clock(), recordingLogger()];
  const builder = Instance.builder(Watch, { logger }).optional(clock).optional(new Date()).param("colour", "red");
  assert.equal(issuesOf(() => builder.build())[0].code, "UNKNOWN_PROPERTY");
  assert.equal(builder.warnOnUnusedProperties().build().clock, clock);
  assert.equal(logger.warnings.length, 1);
`,
);

test(
  "map keys that differ in case are different keys, and the same key again is an override",
  `
  class Links { constructor(@Param readonly to: Map<string, number>) {} }
  const read = (text: string) => [...new System(text, { classes: [Links] }).get(Links).to].sort();
  const expected = [["Ab", 2], ["aB", 3]];
  assert.deepEqual(read("l = new://Links \\n l.to.aB = x \\n l.to.Ab = 2 \\n L.TO.aB = 3"), expected);
  assert.deepEqual(read("to.aB = 3 \\n to.Ab = 2"), expected);
  assert.deepEqual([...Instance.builder(Links).param("to.Ab", 2).param("to.aB", 3).build().to], expected);
`,
);

test(
  "a value that no type can match is named in a warning, once",
  `
  class Box<T> { constructor(readonly value: T) {} }
  interface Typed { a: number }
  const logger = recordingLogger();
  const system = new System(undefined, { logger });
  const heard = () => logger.warnings.splice(0).map((text) => /^(\\w+: )?\\w+\\(\\)/.exec(text)![0]);
  function fire<T>(event: T) { system.fireEvent(event); }
  function fireBoxed<T>(value: T) { system.fireEvent(new Box(value)); }
  function add<T>(name: string, value: T) { system.add(name, value); }

  system.add<Typed>({ a: 1 });
  system.fireEvent<Typed>({ a: 1 });
  [new Date(), "text", 1].forEach(fire);
  assert.deepEqual(heard(), []);
  [{ cents: 5 }, { cents: 6 }].forEach(fire);
  fireBoxed(1);
  assert.deepEqual(heard(), ["fireEvent()", "fireEvent()"]);
  system.add({ send() {} });
  assert.match(logger.warnings[0], /Declare a type for \\{ send \\}, and state it: add<T>/);
  add("mailer", () => {});
  system.getAll<Typed>();
  system.getAll<Typed>();
  assert.deepEqual(heard(), ["add()", "mailer: add()"]);
`,
);

test(
  "errors say which type a missing name should have had, who threw first, and what get's second argument is",
  `
  class Store {}
  class Shop { constructor(@Component store: Store) {} }
  class Faulty { constructor() { throw new Error("no"); } }
  const options = { classes: [Shop, Faulty] };
  assert.match(issuesOf(() => new System("shop = new://Shop \\n shop.store = @x", options))[0].message, /name another Store\\.$/);
  assert.equal(thrownBy(() => new System("shop = new://Shop \\n bad = new://Faulty", options)).component, "bad");
  for (const second of [false, true, 1, {}])
    assert.match(thrownBy(() => new System().get(Store, second as never)).message, /is not a name. To create nothing, use find/);
`,
);

test(
  "a message shows line breaks and control characters of a key as escapes",
  `
  const [issue] = issuesOf(() => new System({ "a\\nb\\u001b[2J\\u009b\\u202e": "1" }));
  assert.ok(issue.message.startsWith(String.raw\`a\\nb\\u001b[2J\\u009b\\u202e: \`), issue.message);
  assert.equal(issue.property, "a\\nb\\u001b[2J\\u009b\\u202e");
`,
);

test(
  "of what classes holds, only arrays, plain objects and classes are searched",
  `
  class Found {}
  class Holder { held = Found; }
  const declares = (classes: object) => new System("it = new://Found", { classes }).find(Found) !== undefined;
  for (const group of [[Found], { Found }, Object.assign(Object.create(null), { Found }), Object.assign(class {}, { Found })])
    assert.ok(declares({ group }));
  assert.equal(issuesOf(() => declares({ instance: new Holder() }))[0].code, "MISSING_COMPONENT_CLASS");
`,
);

test(
  "a generic class may nest nine copies of itself, and one that never stops is a cycle",
  `
  class End {}
  class Box<T> { constructor(@Component readonly inner: T) {} }
  class Grow<T> { constructor(@Component next: Grow<T[]>) {} }
  type Three<T> = Box<Box<Box<T>>>;
  assert.ok(new System().get<Three<Three<Three<End>>>>() instanceof Box);
  assert.equal(issuesOf(() => new System().get<Box<Three<Three<Three<End>>>>>())[0].code, "CIRCULAR_REFERENCES");
  assert.equal(issuesOf(() => new System().get<Grow<End>>())[0].path.length, 9);
`,
);

test(
  "flags and open types take ready values, and a collection of another kind or a non-object for a component does not pass",
  `
  enum Access { Read = 1, Write = 2 }
  class Part {}
  class Form<T> {
    constructor(@Param readonly access?: Access, @Param readonly open?: T, @Param map?: Map<string, number>, @Param list?: string[], @Param mode?: "a" | "b") {}
  }
  class Whole { constructor(@Component part: Part) {} }
  assert.deepEqual({ ...Instance.builder(Form).param("access", Access.Read | Access.Write).param("open", 5).build() }, { access: 3, open: 5 });
  for (const [key, value] of [["map", { a: 1 }], ["list", new Set(["a"])], ["mode", ["a"]]] as const)
    assert.equal(issuesOf(() => Instance.builder(Form).param(key, value).build())[0].code, "INVALID_PARAM_VALUE");
  const logger = recordingLogger();
  for (const value of [5, null, Part]) Instance.builder(Whole, { logger }).param("part", value).build();
  assert.equal(logger.warnings.length, 3);
`,
);

test(
  "a function that wraps a class without being its decorator is refused, or gets a warning",
  `
  class Clock {}
  class Base { constructor(@Component readonly clock: Clock) {} }
  const forwards = function (...args: [Clock]) { return new Base(...args); };
  const supplies = function () { return new Base(new Clock()); };
  const logger = recordingLogger();
  assert.match(reportOf(() => new System("x = new://X", { classes: { X: forwards } }))[0], /^INVALID_CONSTRUCTOR .*hides the decorators of Base/);
  new System("x = new://X", { classes: { X: supplies }, logger });
  assert.equal(logger.warnings.length, 1);
  assert.match(reportOf(() => new System("x = new://X", { classes: { X: supplies }, strict: true }))[0], /^INVALID_CONSTRUCTOR/);
`,
);

test(
  "a plain event whose type is a union, or an open type parameter, gets a warning if an observer misses it",
  `
  interface Paid { cents: number }
  interface Refunded { reason: string }
  class Ear { on(@Observes paid: Paid) {} }
  class Publisher<T> { constructor(@Event readonly fire: Consumer<T>) {} }
  const logger = recordingLogger();
  const system = new System(undefined, { logger });
  const publish = (event: Paid | Refunded) => system.fireEvent(event);
  publish({ cents: 1 });
  assert.equal(logger.warnings.length, 0);
  system.get(Ear);
  publish({ cents: 1 });
  publish({ cents: 2 });
  system.get(Publisher).fire({ cents: 1 });
  assert.deepEqual(logger.warnings.map((text) => /Paid \\| Refunded does not reach|has no name/.test(text)), [true, true]);
`,
);

test.run();
