import { programs } from "../support/programs.js";

const test = programs("the bounds of planning and loading");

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

test.run();
