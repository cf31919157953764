import { programs } from "../support/programs.js";

const test = programs("resolution");

const handlers = `
  interface Handler { readonly name: string }
  class Simple implements Handler { constructor(@Name readonly name: string) {} }
  const three = "b = new://Simple\\na = new://Simple\\nc = new://Simple\\n";
`;

test(
  "by name if a property or a default gives one, else the first of the type",
  `
  ${handlers}
  class App {
    constructor(
      @Component readonly first: Handler,
      @Component("chosen") readonly byProperty: Handler,
      @Param("other") @Component @Default("a") readonly byDefault: Handler,
      @Component @Default("@a") readonly overridden: Handler,
    ) {}
  }
  const app = new System("app = new://App\\napp.chosen = @c\\napp.overridden = @c\\n" + three, { classes: [App, Simple] }).get(App);
  assert.deepEqual(Object.values(app).map(({ name }) => name), ["b", "c", "a", "c"]);
`,
);

test(
  "added objects and declarations are in one order",
  `
  ${handlers}
  const system = new System(undefined, { classes: [Simple] });
  system.add(new Simple("first"));
  system.load(three);
  system.add<Handler>({ name: "last" });
  assert.deepEqual(system.getAll<Handler>().map(({ name }) => name), ["first", "b", "a", "c", "last"]);
  assert.equal(system.get<Handler>().name, "first");
  assert.equal(system.get(typeOf<Handler>(), "a").name, "a");
  assert.deepEqual([undefined, "a", undefined, "c"].map((name) => system.get<Handler>(name).name), ["first", "a", "first", "c"]);
`,
);

test(
  "a component never matches itself, so that wrappers and composites work",
  `
  ${handlers}
  class Wrapper implements Handler { name = "wrapper"; constructor(@Component readonly inner: Handler) {} }
  class Composite implements Handler { name = "all"; constructor(@Component readonly parts: Handler[]) {} }
  const classes = [Simple, Wrapper, Composite];
  assert.equal(new System("w = new://Wrapper\\n" + three, { classes }).get(Wrapper).inner.name, "b");
  assert.deepEqual(new System("all = new://Composite\\n" + three, { classes }).get(Composite).parts.map(({ name }) => name), ["b", "a", "c"]);
`,
);

test(
  "with no match, a nullable parameter is left empty and nothing is created for it",
  `
  class Buildable {}
  class App {
    constructor(
      @Component @Nullable readonly a: Buildable | null,
      @Component readonly b: Buildable | null | undefined,
      @Param readonly c: number | null,
      @Param readonly d = 4,
      @Component readonly e: Buildable[] = [new Buildable()],
      @Component readonly f?: Buildable,
    ) {}
  }
  const system = new System();
  assert.deepEqual({ ...system.get(App) }, { a: null, b: undefined, c: null, d: 4, e: [new Buildable()], f: undefined });
  assert.equal(system.find(Buildable), undefined);
`,
);

test(
  "a buildable class is auto-created once, under its class's name",
  `
  class Mailer { constructor(@Name readonly name: string) {} }
  class A { constructor(@Component readonly mailer: Mailer) {} }
  const system = new System("a = new://A\\nb = new://A", { classes: [A] });
  assert.equal(system.get(A, "a").mailer, system.get(A, "b").mailer);
  assert.equal(system.get(Mailer), system.get(A).mailer);
  assert.equal(system.get(Mailer).name, "Mailer");
  assert.notEqual(new System().get(Mailer), system.get(Mailer));
`,
);

test(
  "what is auto-created for one component is found by those declared before it",
  `
  interface Plugin {}
  class Auto implements Plugin {}
  class Early { constructor(@Component readonly one: Plugin, @Component readonly all: Plugin[], @Component readonly maybe?: Auto) {} }
  class Late { constructor(@Component readonly auto: Auto) {} }
  const system = new System("early = new://Early\\nlate = new://Late", { classes: [Early, Late] });
  const { one, all, maybe } = system.get(Early);
  for (const found of [one, all[0], maybe]) assert.equal(found, system.get(Late).auto);
`,
);

test(
  "find creates nothing, and get of what is missing throws the not-found error itself",
  `
  ${handlers}
  interface Absent {}
  class Buildable {}
  const system = new System(three, { classes: [Simple] });
  assert.deepEqual([system.find(Buildable), system.find<Absent>(), system.find(Simple, "z"), system.find(Buildable, "a")], Array(4).fill(undefined));
  assert.equal(system.find<Handler>("A")?.name, "a");
  assert.ok(thrownBy(() => system.get<Absent>()) instanceof ComponentNotFoundError);
  assert.ok(thrownBy(() => system.get(Buildable, "z")) instanceof NamedComponentNotFoundError);
  assert.equal(thrownBy(() => system.get(null as never)).code, "INVALID_ARGUMENT");
  assert.equal(thrownBy(() => system.add("x", undefined)).code, "INVALID_ARGUMENT");
`,
);

test(
  "a class that is undefined, as in an import cycle, is named as a possible cause",
  `
  class Real {}
  const lost = undefined as unknown as typeof Real;
  assert.match(thrownBy(() => new System().get(lost)).message, /^Unless its class is still undefined, a call of get<T>\\(\\) was compiled without/);
`,
);

test(
  "every kind of collection holds all matches in order, possibly none",
  `
  ${handlers}
  class App {
    constructor(
      @Component readonly array: Handler[],
      @Component readonly frozen: readonly Handler[],
      @Component readonly iterable: Iterable<Handler>,
      @Component readonly set: Set<Handler>,
      @Component readonly frozenSet: ReadonlySet<Handler>,
      @Component readonly map: Map<string, Handler>,
    ) {}
  }
  const all = ["b", "a", "c"].map((name) => new Simple(name));
  const full = new System(three, { classes: [Simple] }).get(App);
  assert.deepEqual(full, new App(all, all, all, new Set(all), new Set(all), new Map(all.map((one) => [one.name, one]))));
  assert.deepEqual([...full.map.keys()], ["b", "a", "c"]);
  assert.notEqual(full.array, full.frozen);
  assert.deepEqual(new System().get(App), new App([], [], [], new Set(), new Set(), new Map()));
`,
);

test(
  "a collection may list its members",
  `
  ${handlers}
  class App { constructor(@Component readonly list: Handler[]) {} }
  const listed = (list: string) => new System(three + "app = new://App\\napp.list = " + list, { classes: [App, Simple] }).get(App).list.map(({ name }) => name);
  assert.deepEqual(listed("@c @a"), ["c", "a"]);
  assert.deepEqual(listed("@c,@b , @a"), ["c", "b", "a"]);
  assert.deepEqual(listed(""), []);
  assert.deepEqual(issuesOf(() => listed("@c a @z")).map(({ code }) => code), ["COMPONENT_REFERENCE_SYNTAX", "NAMED_COMPONENT_NOT_FOUND"]);
`,
);

test(
  "a map loses no member that has no name of its own",
  `
  ${handlers}
  class App { constructor(@Component readonly map: Map<string, Handler>) {} }
  const system = new System();
  system.add(new Simple("1"));
  system.add(new Simple("2"));
  system.add("Simple", new Simple("3"));
  assert.deepEqual([...system.get(App).map].map(([key, { name }]) => key + "=" + name), ["Simple#1=1", "Simple#2=2", "Simple=3"]);
`,
);

test(
  "object and unknown match everything, and primitives can be components",
  `
  class A {}
  const system = new System("a = new://A", { classes: [A] });
  system.add("port", 0);
  system.add("flag", false);
  assert.deepEqual(system.getAll<unknown>(), [system, new A(), 0, false]);
  assert.equal(system.getAll<object>().length, 4);
  assert.equal(system.get<number>(), 0);
  assert.equal(system.get<number>(), 0);
  assert.equal(system.get<boolean>("flag"), false);
`,
);

test(
  "a factory's component is found by the class that it turned out to have, in its declared place",
  `
  interface Cache {}
  class Memory implements Cache {}
  class Disk implements Cache {}
  class Caches { @Factory static of(@Param disk: boolean): Cache { return disk ? new Disk() : new Memory(); } }
  const system = new System("made = new://Caches\\nmade.disk = yes\\nplain = new://Disk", { classes: [Caches, Disk] });
  assert.equal(system.get(Disk), system.get<Cache>("made"));
  assert.equal(system.getAll(Disk).length, 2);
  assert.equal(system.find(Memory), undefined);
  assert.equal(thrownBy(() => system.get(Caches)).code, "COMPONENT_NOT_FOUND");
`,
);

test(
  "getAnnotated finds the components whose class carries the annotation",
  `
  const Color = annotation("Color");
  const Other = annotation("Color");
  @Color class Red {}
  @Color @Other class Blue {}
  class Pink extends Red {}
  const system = new System("r = new://Red\\np = new://Pink", { classes: [Red, Pink] });
  system.add(new Blue());
  assert.deepEqual(system.getAnnotated(Color), [new Red(), new Blue()]);
  assert.deepEqual(system.getAnnotated(Other), [new Blue()]);
`,
);

test(
  "a constructor may get a component that is declared later, which is still built once",
  `
  let built = 0;
  class Later { constructor() { built++; } }
  class Auto {}
  class Early { got: unknown[]; constructor(@Component system: System) { this.got = [system.get(Later), system.get(Auto)]; } }
  const system = new System("early = new://Early\\nlater = new://Later", { classes: [Early, Later] });
  assert.equal(system.get(Early).got[0], system.get(Later));
  assert.equal(system.get(Early).got[1], system.get(Auto));
  assert.equal(built, 1);
`,
);

test(
  "a constructor that gets its own dependent meets a cycle",
  `
  class A { constructor(@Component system: System) { system.get(B); } }
  class B { constructor(@Component a: A) {} }
  const [inner] = issuesOf(() => new System("a = new://A\\nb = new://B", { classes: [A, B] }));
  assert.deepEqual((inner.cause as CircularReferencesError).cycle, ["a", "b", "a"]);
`,
);

test(
  "depth is not limited by the call stack",
  `
  class Link { constructor(@Component readonly next?: Link | End) {} }
  class End {}
  const depth = 30000;
  const properties = new Map([["end", "new://End"]]);
  for (let i = 0; i < depth; i++) properties.set("n" + i, "new://Link").set("n" + i + ".next", i + 1 < depth ? "@n" + (i + 1) : "@end");
  let count = 0;
  for (let link: unknown = new System(properties, { classes: [Link, End] }).get(Link); link instanceof Link; link = link.next) count++;
  assert.equal(count, depth);

  properties.set("n" + (depth - 1) + ".next", "@missing");
  const [issue] = issuesOf(() => new System(properties, { classes: [Link, End] }));
  assert.equal(issue.path.length, depth);
  assert.ok(issue.message.length < 400);
`,
);

test.run();
