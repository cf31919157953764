import { programs } from "../support/programs.js";

/** The import styles that these options demand are accepted everywhere, so the same programs run under each. */
const settings = {
  "faults of other transformers": {},
  "with verbatimModuleSyntax": { formats: ["module"], compilerOptions: { verbatimModuleSyntax: true } },
  "with isolatedModules and an old target": {
    formats: ["commonjs"],
    compilerOptions: { isolatedModules: true, target: "es2017" },
  },
};

for (const [title, options] of Object.entries(settings)) {
  const test = programs(title, options);

  test("two types of one name are two types", {
    "a.ts": `export interface Logger { by: string } export class Service implements Logger { by = "a"; }`,
    "b.ts": `export interface Logger { by: string } export class Service implements Logger { by = "b"; }`,
    "main.ts": `
      import * as a from "./a.js";
      import * as b from "./b.js";
      class App { constructor(@Component readonly second: b.Logger, @Component readonly first: a.Logger, @Component readonly service: b.Service) {} }
      const app = System.builder().definition(a.Service).definition(b.Service).definition(App).build().get(App);
      assert.deepEqual([app.first.by, app.second.by, app.service.by], ["a", "b", "b"]);
    `,
  });

  test(
    "a Store<Cat> is not taken for a Store<Dog>, even where the shapes are equal",
    `
    class Cat {}
    class Dog {}
    interface Store<T> {}
    class Cats implements Store<Cat> {}
    class Kennel { constructor(@Component readonly dogs: Store<Dog>) {} }
    const [issue] = issuesOf(() => System.builder().definition(Cats).definition(Kennel).build());
    assert.match(issue.message, /Store<Dog>.*Store<Cat>/);
  `,
  );

  test(
    "look-alike interfaces and classes do not match",
    `
    interface Reader { run(): void }
    interface Writer { run(): void }
    class Scanner implements Reader { run() {} }
    class Duck { run() {} }
    const system = System.builder().definition(Duck).definition(Scanner).build();
    assert.deepEqual(system.getAll<Reader>(), [new Scanner()]);
    assert.deepEqual(system.getAll<Writer>(), []);
  `,
  );

  test("default exports and renaming barrels", {
    "named.ts": `export default class Named { by = "named"; }`,
    "nameless.ts": `export default class { constructor(@Param @Default("nameless") readonly by: string) {} }`,
    "late.ts": `class Late { by = "late"; } export default Late;`,
    "inner.ts": `class Inner { by = "inner"; } export { Inner as Outer, Inner as "not a name" };`,
    "barrel.ts": `export { default as Renamed } from "./named.js"; export { Outer as default } from "./inner.js"; export * as parts from "./late.js";`,
    "main.ts": `
      import type Other from "./named.js";
      import type Nameless from "./nameless.js";
      import type { "not a name" as Odd } from "./inner.js";
      import type Inner from "./barrel.js";
      import type { Renamed, parts } from "./barrel.js";
      class App {
        constructor(@Component readonly a: Renamed, @Component readonly b: Other, @Component readonly c: Nameless,
          @Component readonly d: parts.default, @Component readonly e: Odd, @Component readonly f: Inner) {}
      }
      const app = new System().get(App);
      assert.deepEqual(Object.values(app).map(({ by }) => by), ["named", "named", "nameless", "late", "inner", "inner"]);
      assert.ok(app.a === app.b && app.e === app.f);
    `,
  });

  test("import type behaves as import does", {
    "parts.ts": `
      export class Engine { engine = 1; }
      export class Wheel { wheel = 1; }
      export class Money { constructor(readonly text: string) {} }
      export type Spare = Wheel;
    `,
    "values.ts": `
      import { Engine, Money } from "./parts.js";
      export class Car { constructor(@Component readonly engine: Engine, @Param @Default("5") readonly price: Money) {} }
    `,
    "types.ts": `
      import type { Engine, Money } from "./parts.js";
      export class Car { constructor(@Component readonly engine: Engine, @Param @Default("5") readonly price: Money) {} }
    `,
    "inline.ts": `
      export class Car { constructor(@Component readonly engine: import("./parts.js").Engine, @Param @Default("5") readonly price: import("./parts.js").Money) {} }
    `,
    "main.ts": `
      import * as inline from "./inline.js";
      import * as types from "./types.js";
      import * as values from "./values.js";
      import { Engine, Money, type Spare } from "./parts.js";
      for (const { Car } of [values, types, inline])
        assert.deepEqual({ ...new System().get(Car) }, { engine: new Engine(), price: new Money("5") });
      assert.equal(new System().get<Spare>().wheel, 1);
    `,
  });

  test("one import may hold a class and an interface", {
    "mail.ts": `export interface Mailer { send(): string } export class Smtp implements Mailer { send() { return "sent"; } }`,
    "main.ts": `
      import { ${options.compilerOptions?.verbatimModuleSyntax ? "type " : ""}Mailer, Smtp } from "./mail.js";
      class App { constructor(@Component readonly mailer: Mailer, @Component readonly smtp: Smtp) {} }
      assert.equal(new System().get(App).mailer.send(), "sent");
    `,
  });

  test("import cycles and classes declared later", {
    "orders.ts": `
      import type { Users } from "./users.js";
      import "./users.js";
      export class Orders { constructor(@Component readonly users: Users, @Component readonly later: Later) {} }
      export class Audit { audit = 1; }
      export function auditOf(system: System) { return system.get<Audit>(); }
      class Later { later = 1; }
    `,
    "users.ts": `
      import { Audit } from "./orders.js";
      export class Users { constructor(@Component readonly audit: Audit) {} }
    `,
    "main.ts": `
      import { Orders, auditOf } from "./orders.js";
      const system = new System();
      const { users, later } = system.get(Orders);
      assert.deepEqual([users.audit.audit, later.later], [1, 1]);
      assert.equal(auditOf(system), users.audit);
    `,
  });

  test(
    "inherited and overridden constructors",
    `
    class Base { constructor(@Param @Default("base") readonly text: string) {} }
    class Inherits extends Base { field = 1; }
    class Deeper extends Inherits {}
    class Overrides extends Base { constructor(@Param @Default("2") readonly count: number) { super("x".repeat(count)); } }
    class Fixes extends Overrides { constructor() { super(3); } }
    class Plain extends Base { constructor(text: string) { super(text); } }
    assert.deepEqual([Inherits, Deeper, Overrides, Fixes].map((target) => new System().get<Base>(target).text), ["base", "base", "xx", "xxx"]);
    assert.ok(issuesOf(() => Instance.builder(Plain).build())[0] instanceof InvalidConstructorError);
  `,
  );

  test("class expressions", {
    "wheel.ts": `export const Wheel = class { wheel = 1; }; export type Wheel = InstanceType<typeof Wheel>;`,
    "main.ts": `
      import type { Wheel } from "./wheel.js";
      interface Part { engine: number }
      export const Engine = class implements Part { engine = 1; };
      const Seat = class Inner { seat = 1; };
      class Base { constructor(@Name readonly name: string) {} }
      class Car { constructor(@Component readonly engine: InstanceType<typeof Engine>, @Component readonly seat: InstanceType<typeof Seat>, @Component readonly wheel: Wheel) {} }
      const system = new System("own = new://Derived", { classes: { Derived: class extends Base {} } });
      const { engine, seat, wheel } = system.get(Car);
      assert.deepEqual([engine.engine, seat.seat, wheel.wheel, system.get(Base).name], [1, 1, 1, "own"]);
      assert.ok(system.get<Part>() === engine && system.get(Engine) === engine);
      assert.equal(Engine.name, "Engine");
    `,
  });

  test(
    "namespaces, merged and nested",
    `
    namespace Shop.Stock { export class Shelf { shelf = 1; } }
    namespace Shop {
      class Secret { secret = 1; }
      export class Till { constructor(@Component readonly shelf: Stock.Shelf, @Component readonly secret: Secret) {} }
    }
    namespace Shop { export class Clerk { constructor(@Component readonly till: Till) {} } }
    export class Owner { constructor(@Component readonly clerk: Shop.Clerk, @Component readonly hat: Owner.Hat) {} }
    export namespace Owner { export class Hat { hat = 1; } }
    const { clerk, hat } = new System().get(Owner);
    assert.deepEqual([clerk.till.shelf.shelf, clerk.till.secret.secret, hat.hat], [1, 1, 1]);
  `,
  );

  test(
    "a class in a function or a loop is a new class each time",
    `
    function make(label: string) {
      class Part { label = label; }
      class Whole { constructor(@Component readonly part: Part) {} }
      return { Whole, part: () => new System().get<Part>() };
    }
    const [a, b] = [make("a"), make("b")];
    assert.deepEqual([new System().get(a.Whole).part.label, new System().get(b.Whole).part.label, a.part().label, b.part().label], ["a", "b", "a", "b"]);
    const system = new System();
    assert.notEqual(system.get(a.Whole), system.get(b.Whole));
    for (const label of ["x", "y"]) {
      class Looped { label = label; }
      assert.equal(system.get(Looped).label, label);
    }
  `,
  );

  test("someone else's decorators stay, even under our names", {
    "theirs.ts": `
      export const seen: string[] = [];
      export function Param(key: string): ParameterDecorator { return () => void seen.push("param " + key); }
      export const logged: MethodDecorator = (_, name) => void seen.push(String(name));
      export function wrapped<C extends new (...args: any[]) => object>(target: C) { return class extends target { isWrapped = true; }; }
    `,
    "main.ts": `
      import { Component, Factory, Param as Setting, System, annotation } from "pixie-ts";
      import { Param, logged, seen, wrapped } from "./theirs.js";
      const Route = annotation("Route");
      @wrapped class Repo { constructor(@Param("theirs") @Setting("ours") readonly table: string) {} }
      @Route class Controller {
        constructor(readonly repo: Repo) {}
        @logged @Factory static create(@Component repo: Repo) { return new Controller(repo); }
        show(@Param("id") id: string) {}
      }
      const system = new System("web = new://Controller\\nours = users", { classes: [Controller] });
      assert.deepEqual({ ...system.get(Controller).repo }, { table: "users", isWrapped: true });
      assert.equal(system.get(Repo), system.get(Controller).repo);
      assert.deepEqual(system.getAnnotated(Route), [system.get(Controller)]);
      assert.deepEqual(seen, ["param theirs", "param id", "create"]);
    `,
  });

  test(
    "recursive generic types",
    `
    interface Comparable<T> { compare?(other: T): number }
    interface Tree<T> extends Comparable<Tree<Tree<T>>> { children?: Tree<T>[] }
    abstract class Entity<Self extends Entity<Self>> implements Comparable<Self> { compare(other: Self) { return 0; } }
    class User extends Entity<User> {}
    class Oak implements Tree<Oak> { children = []; }
    const system = System.builder().definition(Oak).definition(User).build();
    assert.ok(system.get<Comparable<User>>() instanceof User);
    assert.ok(system.get<Entity<Extends<Entity<User>>>>() instanceof User);
    assert.ok(system.get<Comparable<Tree<Tree<Oak>>>>() instanceof Oak);
    assert.equal(system.find<Comparable<Tree<Oak>>>(), undefined);
  `,
  );

  test.run();
}

const untransformed = programs("a build that forgot the transformer", { transform: false });

untransformed(
  "classes work with new, and the System names the class and the set-up step",
  `
  interface Clock {}
  class Cart { constructor(@Param("size") @Default("1") readonly size: number, @Component readonly clock: Clock) {} }
  class Pools { @Factory static open() { return new Pools(); } }
  assert.equal(new Cart(2, {}).size, 2);
  for (const target of [Cart, Pools]) {
    const error = thrownBy(() => new System().get<unknown>(target));
    assert.ok(error instanceof TransformerMissingError);
    assert.match(error.message, new RegExp(target.name + ".*pixie-ts/transformer", "s"));
  }
  assert.ok(issuesOf(() => new System("cart = new://Cart", { classes: [Cart] }))[0] instanceof TransformerMissingError);
  for (const call of [() => new System().get<Clock>(), () => new System().getAll<Clock>(), () => typeOf<Clock>()])
    assert.throws(call, TransformerMissingError);
`,
);

untransformed.run();

const standard = programs("without experimentalDecorators", { compilerOptions: { experimentalDecorators: false } });

standard(
  "factories and annotations work as standard decorators",
  `
  const Cached = annotation("Cached");
  @Cached class Pool { constructor(readonly size: number) {} @Factory static open() { return new Pool(3); } }
  const system = new System();
  assert.equal(system.get(Pool).size, 3);
  assert.deepEqual(system.getAnnotated(Cached), [system.get(Pool)]);
`,
);

standard.run();
