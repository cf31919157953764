import { programs } from "../support/programs.js";

const test = programs("declarations");

const person = `class Person { constructor(@Name readonly name: string, @Param readonly age: number) {} }`;

test(
  "properties may be text, an object or entries",
  `
  ${person}
  const classes = [Person];
  for (const properties of [
    "jane = new://Person\\njane.age = 37",
    { jane: "new://Person", "jane.age": "37", "jane.unset": undefined },
    new Map([["jane", "new://Person"], ["jane.age", "37"]]),
  ]) {
    assert.deepEqual(new System(properties, { classes }).get(Person), new Person("jane", 37));
  }
  assert.equal(
    thrownBy(() => new System({ "jane.age": 37 as never })).message,
    "jane.age: A property is not text. Give each key and value as a string.",
  );
`,
);

test("classes may be listed in an array, an object, a module namespace or nested ones", {
  "app.ts": `export class Person {} export class Other {} export const instance = new (class Holder { held = class Hidden {}; })();`,
  "main.ts": `
    import * as app from "./app.js";
    class Outer {}
    namespace Outer { export class Inner {} }
    const declares = (name: string, classes: object) => new System({ it: "new://" + name }, { classes }).get<object>("it").constructor;
    assert.equal(declares("Person", app), app.Person);
    assert.equal(declares("person", [app.Person]), app.Person);
    assert.equal(declares("Renamed", { Renamed: app.Person }), app.Person);
    assert.equal(declares("a.b.Person", { a: { b: app }, Person: app.Other }), app.Person);
    assert.equal(declares("Person", [app, [app.Person]]), app.Person);
    assert.equal(declares("org.example.Person", app), app.Person);
    assert.equal(declares("org.example.Outer$Inner", [Outer]), Outer.Inner);
    assert.equal(issuesOf(() => declares("Hidden", app))[0].code, "MISSING_COMPONENT_CLASS");
  `,
});

test(
  "a class name that is unknown or ambiguous is reported",
  `
  namespace a { export class Stripe {} }
  namespace b { export class Stripe {} }
  assert.deepEqual(reportOf(() => new System("x = new://Stripe\\ny = new://Strpie\\nz = new://toString", { classes: { a, b } })), [
    "MISSING_COMPONENT_CLASS line 1: x: new://Stripe names several classes. Use a dotted name that only one of these has: a.Stripe, b.Stripe.",
    'MISSING_COMPONENT_CLASS line 2: y: new://Strpie names no known class. Did you mean "Stripe"? List the class in the "classes" option.',
    'MISSING_COMPONENT_CLASS line 3: z: new://toString names no known class. List the class in the "classes" option.',
  ]);
`,
);

test(
  "a missing class is one issue, not one more for each of its properties and dependents",
  `
  interface Store {}
  class Shop { constructor(@Component store: Store, @Component other: Store) {} }
  const issues = issuesOf(() => new System("db = new://Nope\\ndb.url = x\\nshop = new://Shop\\nshop.store = @db", { classes: [Shop] }));
  assert.deepEqual(issues.map(({ code }) => code), ["MISSING_COMPONENT_CLASS", "COMPONENT_NOT_FOUND"]);
`,
);

test(
  "names, keys and references ignore case, and @Name is as written",
  `
  ${person}
  class Team { constructor(@Component readonly teamLead: Person) {} }
  const system = new System("Jane = new://Person\\nJANE.AGE = 37\\nteam = NEW://team\\nTeam.TEAMLEAD = @jAnE", { classes: [Person, Team] });
  assert.deepEqual(system.get(Team, "TEAM").teamLead, new Person("Jane", 37));
`,
);

test(
  "names and keys may hold dots, and the longest declared name wins",
  `
  class Node { constructor(@Param("b.c") @Default("none") readonly bc: string, @Param @Default("none") readonly c: string) {} }
  const alone = new System("a = new://Node\\na.b.c = 1", { classes: [Node] });
  assert.deepEqual(alone.get(Node), new Node("1", "none"));
  const both = new System("a = new://Node\\na.b.c = 1\\na.b = new://Node", { classes: [Node] });
  assert.deepEqual(both.getAll(Node), [new Node("none", "none"), new Node("none", "1")]);
`,
);

test(
  "keys such as __proto__ are plain data",
  `
  class Odd { constructor(@Param("__proto__") readonly proto: string, @Param readonly table: Record<string, string>) {} }
  const text = "constructor = new://Odd\\nconstructor.__proto__ = a\\nconstructor.table.__proto__ = b";
  const odd = new System(text, { classes: [Odd] }).get(Odd, "constructor");
  assert.equal(odd.proto, "a");
  assert.deepEqual(Object.entries(odd.table), [["__proto__", "b"]]);
  assert.equal(Object.getPrototypeOf(odd.table), Object.prototype);
`,
);

test(
  "a key with no component is a shared default, below the component's own and above @Default",
  `
  class Client { constructor(@Param @Default("1") readonly timeout: number) {} }
  class Later { constructor(@Param readonly timeout: number, @Param readonly level: string) {} }
  const system = new System("timeout = 5\\nLater.level = high\\na = new://Client\\nb = new://Client\\nb.timeout = 9", { classes: [Client, Later] });
  assert.deepEqual(system.getAll(Client).map(({ timeout }) => timeout), [5, 9]);
  assert.deepEqual(system.get(Later), new Later(5, "high"));
`,
);

test(
  "an unknown property fails the load, with a suggestion and without its value",
  `
  ${person}
  const text = "jane = new://Person\\njane.age = 3\\njane.aeg = hunter2\\njnae.age = hunter2\\ncolour = hunter2\\njane.name = hunter2";
  assert.deepEqual(reportOf(() => new System(text, { classes: [Person] })), [
    'UNKNOWN_PROPERTY line 3: jane.aeg: "jane" has no such parameter. Did you mean "age"? Remove it, or use one of: age.',
    'UNKNOWN_PROPERTY line 6: jane.name: "jane" has no such parameter. Remove it, or use one of: age.',
    'UNKNOWN_PROPERTY line 4: jnae.age: no component or parameter has this key. Did you mean "jane.age"? Remove it, or declare its component with "name = new://Class".',
    'UNKNOWN_PROPERTY line 5: colour: no component or parameter has this key. Remove it, or declare its component with "name = new://Class".',
  ]);
`,
);

test(
  "a shared key is known through a declared, an auto-created or a listed class",
  `
  class Auto { constructor(@Param readonly viaAuto: string) {} }
  class Listed { constructor(@Param viaListed: string, @Param table: Map<string, number>) {} }
  class App { constructor(@Component readonly auto: Auto, @Param shadowed: string) {} }
  const text = "app = new://App\\napp.shadowed = 1\\nshadowed = 2\\nviaAuto = 3\\nviaListed = 4\\ntable.a = 5";
  assert.equal(new System(text, { classes: [App, Listed] }).get(App).auto.viaAuto, "3");
  assert.deepEqual(issuesOf(() => new System(text, { classes: [App] })).map(({ property }) => property), ["viaListed", "table.a"]);
`,
);

test(
  "warnOnUnusedProperties logs and goes on",
  `
  const logger = recordingLogger();
  new System({ stray: "hunter2" }, { warnOnUnusedProperties: true, logger });
  assert.deepEqual(logger.warnings, ['stray: no component or parameter has this key. Remove it, or declare its component with "name = new://Class".']);
`,
);

test(
  "a later load cannot configure a component that is built",
  `
  ${person}
  const system = new System("jane = new://Person\\njane.age = 3", { classes: [Person] });
  assert.match(issuesOf(() => system.load("jane.age = 4"))[0].message, /That component is built already/);
`,
);

test(
  "an object added under a name replaces the declaration, which is never built",
  `
  interface Clock { now(): number }
  class RealClock implements Clock { constructor(@Param zone: string) { throw new Error("built"); } now() { return 1; } }
  class App { constructor(@Component readonly clock: Clock) {} }
  const system = new System(undefined, { classes: [App, RealClock] });
  system.add<Clock>("Clock", { now: () => 7 });
  system.load("clock = new://RealClock\\nclock.zone = UTC\\napp = new://App\\napp.clock = @clock");
  assert.equal(system.get(App).clock.now(), 7);
`,
);

test(
  "any other reuse of a name is an error",
  `
  class A {}
  const system = new System("a = new://A", { classes: [A] });
  system.add("b", new A());
  const taken = "the name is taken. Choose another. Names ignore case.";
  assert.deepEqual(reportOf(() => system.load({ A: "new://A", system: "new://A", c: "new://A", C: "new://A" })).sort(), [
    "DUPLICATE_COMPONENT A: " + taken, "DUPLICATE_COMPONENT C: " + taken, "DUPLICATE_COMPONENT system: " + taken,
  ]);
  for (const name of ["a", "B", "system"]) assert.ok(thrownBy(() => system.add(name, new A())) instanceof DuplicateComponentError);
  assert.equal(system.getAll(A).length, 2);
`,
);

test(
  "a class that cannot be built says why",
  `
  abstract class Abstract {}
  class Hidden { private constructor() {} }
  class Plain { constructor(readonly n: number) {} }
  class Child extends Plain {}
  const report = reportOf(() => new System({ a: "new://Abstract", h: "new://Hidden", p: "new://Plain", c: "new://Child" }, { classes: [Abstract, Hidden, Plain, Child] }));
  const remedy = " Give it a public constructor with @Param, @Component or Options<…> on each parameter, or use a @Factory or @Builder.";
  assert.deepEqual(report, [
    "INVALID_CONSTRUCTOR a: Abstract is abstract." + remedy,
    "INVALID_CONSTRUCTOR h: Hidden has no public constructor." + remedy,
    "INVALID_CONSTRUCTOR p: Plain has constructor parameters without decorators." + remedy,
    "INVALID_CONSTRUCTOR c: Child has constructor parameters without decorators." + remedy,
  ]);
`,
);

test(
  "System can be subclassed, and is the component named system",
  `
  class Shop extends System { greet() { return "hello"; } }
  class Needs { constructor(@Component readonly shop: Shop, @Component @Default("system") readonly base: System) {} }
  const shop = new Shop("n = new://Needs", { classes: [Needs] });
  assert.equal(shop.get(Needs).shop, shop);
  assert.equal(shop.get(Needs).base, shop);
  assert.equal(shop.get(System, "system"), shop);
  assert.equal(Shop.builder().build().greet(), "hello");
  export default async () => assert.equal((await Shop.create()).greet(), "hello");
`,
);

test(
  "a descriptor of a later format is refused",
  `
  class Future {}
  Object.defineProperty(Future, "__pixie", { value: () => ({ pixie: 99 }) });
  assert.equal(thrownBy(() => new System().get(Future)).message, "Some code was compiled to descriptor format 99. Upgrade pixie-ts.");
`,
);

test(
  "a key under a class's name is unknown once that class has a component",
  `
  class Mailer { constructor(@Param @Default("localhost") readonly host: string) {} }
  const remedyOf = (action: () => unknown) => issuesOf(action).map(({ remedy }) => remedy);
  const options = { classes: [Mailer] };
  assert.deepEqual(remedyOf(() => new System("mail = new://Mailer\\nMailer.host = x\\nmails = 3", options)), [
    'Start it with the name of the component, as in "mail.host".',
    'Remove it, or declare its component with "name = new://Class".',
  ]);
  const system = new System(undefined, options);
  system.get(Mailer);
  assert.deepEqual(remedyOf(() => system.load("Mailer.host = x")), ["That component is built already. Set this in the load that declares it."]);
`,
);

test(
  "an auto-created component's own map goes before shared sub-keys",
  `
  class Quota { constructor(@Param readonly limits: Record<string, number>) {} }
  assert.deepEqual(new System("Quota.limits = a=1\\nlimits.a = 5", { classes: [Quota] }).get(Quota).limits, { a: 1 });
`,
);

test.run();
