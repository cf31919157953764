import { programs } from "../support/programs.js";

const test = programs("errors");

test(
  "a load reports every problem at once, and runs no constructor",
  `
  let built = 0;
  interface Store {}
  class Fine { constructor() { built++; } }
  class App { constructor(@Param port: number, @Param host: string, @Component store: Store, @Component fine: Fine) { built++; } }
  const error = thrownBy(() => new System("fine = new://Fine\\napp = new://App\\napp.port = eighty\\napp.fine = fine", { classes: [App, Fine] }));
  assert.ok(error instanceof ConstructionFailedError && error instanceof PixieError);
  assert.equal(error.code, "CONSTRUCTION_FAILED");
  assert.equal(error.cause, error.issues[0]);
  assert.deepEqual((error.issues as PixieError[]).map((issue) => [issue.constructor, issue.name, issue.component, issue.property]), [
    [InvalidParamValueError, "InvalidParamValueError", "app", "app.port"],
    [MissingRequiredParamError, "MissingRequiredParamError", "app", "app.host"],
    [ComponentReferenceSyntaxError, "ComponentReferenceSyntaxError", "app", "app.fine"],
    [ComponentNotFoundError, "ComponentNotFoundError", "app", "app.store"],
  ]);
  assert.deepEqual(error.message.split("\\n"), [
    "Construction failed. Fix these 4 problems:",
    '  - line 3: app.port: "eighty" cannot be converted to number. Write a number such as 12 or 1.5 that needs no rounding.',
    '  - line 2: app.host: a value of type string is required. Set "app.host", or give the parameter a @Default.',
    '  - line 4: app.fine: "fine" is not a reference to a component. Write "@fine".',
    '  - line 2: app.store: no component has the type Store. Declare or add one. Shapes are not compared: a class needs "implements", a function a return type, an object add<T>().',
  ]);
  assert.ok(error.stack!.includes(error.message));
  assert.deepEqual(Object.keys(error).sort(), ["code", "name"]);
  assert.equal(built, 0);
`,
);

test(
  "an issue has the path of names that led to it",
  `
  class Pool { constructor(@Param url: string) {} }
  class Repo { constructor(@Component pool: Pool) {} }
  class Api { constructor(@Component repo: Repo) {} }
  const [issue] = issuesOf(() => new System({ api: "new://Api", users: "new://Repo" }, { classes: [Api, Repo] }));
  assert.deepEqual(issue.path, ["api", "users", "Pool"]);
  assert.equal(issue.remedy, 'Set "Pool.url", or give the parameter a @Default.');
  assert.equal(issue.message, "Pool.url: a value of type string is required (path: api -> users -> Pool). " + issue.remedy);
  assert.deepEqual(issuesOf(() => new System().get(Api))[0].path, ["Api", "Repo", "Pool"]);
`,
);

test(
  "a missing type lists the near misses with their type arguments, and a class that would do",
  `
  interface Repo<T> {}
  class User {}
  class Order {}
  class Users implements Repo<User> {}
  class Orders implements Repo<Order> {}
  class App { constructor(@Component orders: Repo<Order>) {} }
  assert.deepEqual(reportOf(() => new System({ users: "new://Users", app: "new://App" }, { classes: [App, Users, Orders] })), [
    'COMPONENT_NOT_FOUND app.orders: no component has the type Repo<Order>. Near misses: "users" is Repo<User>. Declare one: "name = new://Orders".',
  ]);
`,
);

test(
  "a missing class that cannot be auto-created says why",
  `
  class Plain { constructor(readonly n: number) {} }
  assert.equal(
    thrownBy(() => new System().get(Plain)).message,
    "no component has the type Plain. Plain has constructor parameters without decorators, so it cannot be auto-created. Declare or add one.",
  );
`,
);

test("two types of one name are told apart by their ids", {
  "a.ts": `export interface Config {} export class A implements Config {}`,
  "main.ts": `
    import { A } from "./a.js";
    interface Config {}
    const { message } = thrownBy(() => new System("a = new://A", { classes: [A] }).get<Config>());
    assert.match(message, /Near misses: "a" is app:src\\/p\\d+\\/a#Config, not app:src\\/p\\d+\\/main#Config\\./);
  `,
});

test(
  "a name that is missing or of another type is reported",
  `
  interface Processor<Currency> {}
  class Stripe implements Processor<"USD"> {}
  class LookAlike {}
  class Cart { constructor(@Component a: Processor<"EUR">, @Component b: Processor<"EUR">, @Component c?: Processor<"EUR">) {} }
  const properties = { stripe: "new://Stripe", alike: "new://LookAlike", cart: "new://Cart", "cart.a": "@stripe", "cart.b": "@alike", "cart.c": "@strpie" };
  assert.deepEqual(reportOf(() => new System(properties, { classes: [Stripe, LookAlike, Cart] })), [
    'NAMED_COMPONENT_NOT_FOUND cart.a: "stripe" does not have the type Processor<"EUR">. "stripe" is Processor<"USD">. Name another component.',
    'NAMED_COMPONENT_NOT_FOUND cart.b: "alike" does not have the type Processor<"EUR">. "alike" is LookAlike. Name another component. Shapes are not compared: a class needs "implements", a function a return type, an object add<T>().',
    'NAMED_COMPONENT_NOT_FOUND cart.c: no component is named "strpie". Did you mean "stripe"? Declare or add it, or name another Processor<"EUR">.',
  ]);
`,
);

test(
  "each cycle is reported with its members",
  `
  class Node { constructor(@Component next: Node) {} }
  const properties = "a = new://Node\\nb = new://Node\\nc = new://Node\\nd = new://Node\\na.next = @b\\nb.next = @c\\nc.next = @b\\nd.next = @d";
  const issues = issuesOf(() => new System(properties, { classes: [Node] })) as CircularReferencesError[];
  assert.deepEqual(issues.map(({ cycle }) => cycle), [["b", "c", "b"], ["d", "d"]]);
  assert.equal(issues[0].message, "line 2: b: circular references: b -> c -> b (path: a -> b). Remove one of them, or replace it with Lazy<T> or an event.");
`,
);

test(
  "auto-creation that would never end is a cycle",
  `
  class Selfish { constructor(@Component self: Selfish) {} }
  class Ping { constructor(@Component pong: Pong) {} }
  class Pong { constructor(@Component ping: Ping) {} }
  class Growing<T> { constructor(@Component next: Growing<T[]>) {} }
  const cycleOf = (get: () => unknown) => (issuesOf(get)[0] as CircularReferencesError).cycle;
  assert.deepEqual(cycleOf(() => new System().get(Selfish)), ["Selfish", "Selfish"]);
  assert.deepEqual(cycleOf(() => new System().get(Ping)), ["Ping", "Pong", "Ping"]);
  assert.deepEqual(cycleOf(() => new System().get<Growing<string>>()), ["Growing", "Growing"]);
`,
);

test(
  "what a constructor throws is listed as it is, and the message names the component",
  `
  const boom = new RangeError("boom");
  class Faulty { constructor() { throw boom; } }
  class App { constructor(@Component faulty: Faulty) {} }
  const error = thrownBy(() => new System({ app: "new://App" }, { classes: [App] })) as ConstructionFailedError;
  assert.equal(error.issues[0], boom);
  assert.equal(error.message, "Construction failed. Fix this:\\n  - Faulty: boom (path: app -> Faulty)");
`,
);

test(
  "a factory that returns nothing is an error",
  `
  class Thing { @Factory static make(): Thing { return undefined as never; } }
  assert.deepEqual(reportOf(() => new System().get(Thing)), ["EMPTY_COMPONENT Thing: make() produced undefined. Return the component, or throw."]);
`,
);

test(
  "no error shows the value of a key that looks secret",
  `
  import { inspect } from "node:util";
  class Pin { constructor(text: string) { throw new Error("bad pin " + text); } }
  class Vault {
    constructor(
      @Param password: number, @Param clientSecret: Pin, @Param tokens: boolean[], @Param("API_KEY") key: "a" | "b",
      @Component signingKey: Pin, @Component keyStore: Pin, @Param options: Map<string, number>, @Param url: number, @Param lines: Map<string, string>,
      @Param dsn: number, @Param hosts: number[], @Param db: URL, @Param apiKeys: Map<string, number>,
    ) {}
  }
  const error = thrownBy(() => new System({
    v: "new://Vault", "v.password": "hunter2", "v.clientSecret": "hunter2", "v.tokens": "yes,hunter2", "v.api_key": "hunter2",
    "v.signingKey": "hunter2", "v.keyStore": "@hunter2", "v.options": "password=hunter2", "v.options.token": "hunter2",
    "v.url": "postgres://me:hunter2@db/x", "v.lines": "hunter2", "v.db": "postgres://app:hunter2/x@db/shop", "v.apiKeys": "hunter2=ten", "v.dsn": "Server=a;Password=hunter2", "v.hosts": "hunter2,x?token=1",
  }, { classes: [Vault] })) as ConstructionFailedError;
  assert.equal(error.issues.length, 14);
  assert.doesNotMatch(inspect(error, { depth: null, showHidden: true }), /hunter2/);
`,
);

test(
  "an error with no message of its own shows those that it gathers",
  `
  class Db { constructor() { throw new AggregateError([new Error("refused v4"), new Error("refused v6")]); } }
  assert.match(thrownBy(() => new System().get(Db)).message, /- Db: refused v4; refused v6$/);
`,
);

test(
  "arguments of the wrong kind are named, and never ignored",
  `
  class A {}
  const system = new System(undefined, null as never);
  const codes = [
    () => system.load(Promise.resolve("") as never), () => system.load(5 as never), () => system.add(undefined as never, 1),
    () => system.getAnnotated(A as never), () => new System("", { classes: A }), () => new System("", { classes: new Set([A]) }),
    () => new System("", { converters: [Number as never] }),
  ].map((misuse) => thrownBy(misuse).code);
  assert.deepEqual(codes, [...Array(2).fill("INVALID_PROPERTIES"), ...Array(5).fill("INVALID_ARGUMENT")]);
`,
);

test.run();
