import { programs } from "../support/programs.js";

const test = programs("markers", {
  compilerOptions: { experimentalDecorators: false, erasableSyntaxOnly: true },
});

test(
  "every role has a marker, and the class still works with new",
  `import { System } from "pixie-ts";
  import type { Builder, Component, Default, Event, Factory, Int, Maker, Name, Observes, Param, Scoped } from "pixie-ts/markers";
  class Ordered {}
  class Processor<C> { currency?: C; }
  class Store {
    folder?: string;
    private constructor() {}
    static async open(folder?: Param<string>): Factory<Promise<Store>> { return Object.assign(new Store(), { folder }); }
  }
  class Receipts { sent = 0; send(event: Observes<Ordered>) { this.sent++; } }
  class Label { text = ""; static builder(): Builder<LabelBuilder> { return new LabelBuilder(); } }
  class LabelBuilder {
    label = new Label();
    text(text: Param<string>) { this.label.text = text; }
    build() { return this.label; }
  }
  class Cart implements Scoped {
    args: unknown[];
    constructor(name: Name, retries: Param<Int, "max-retries"> & Default<"3">, processor: Component<Processor<"USD">>, ordered: Event<Ordered>) {
      this.args = [name, retries, processor];
      ordered(new Ordered());
    }
  }
  class Till { cart: Cart; constructor(newCart: Component<Maker<() => Cart>>) { this.cart = newCart(); } }
  export default async () => {
    const system = await System.create(
      { store: "new://Store", "store.folder": "data", receipts: "new://Receipts", label: "new://Label", "label.text": "Hi" },
      { classes: [Store, Receipts, Label] },
    );
    assert.deepEqual(system.get(Till).cart.args, ["Cart", 3, system.get<Processor<"USD">>()]);
    assert.deepEqual([system.get(Store).folder, system.get(Receipts).sent, system.get(Label).text], ["data", 1, "Hi"]);
    assert.throws(() => system.get(Cart), { code: "SCOPE_MISMATCH" });
    assert.equal(new Cart("a", 4, new Processor(), () => {}).args[1], 4);
  };`,
);

test("they are read through renamed imports, namespaces, re-exports and aliases", {
  "barrel.ts": `
    import type { Component, Default, Param } from "pixie-ts/markers";
    import type { Logger } from "./logger.js";
    export type * from "pixie-ts/markers";
    export type { Token } from "pixie-ts";
    export type { Param as Setting } from "pixie-ts/markers";
    export type Log = Component<Logger>;
    export type Inject<T> = Component<T>;
    export type All<T> = Inject<T[]>;
    export type Maybe<T> = T | undefined;
    export type Keyed<T, Key extends string = string, Text extends string = "7"> = Param<T, Key> & Default<Text>;
    export type Count<Key extends string> = Keyed<number, Key, "8">;`,
  "logger.ts": `export class Logger { level = "info"; }`,
  "main.ts": `
    import { System } from "pixie-ts";
    import type { Name as Id } from "pixie-ts/markers";
    import type * as M from "./barrel.js";
    import type { All, Count, Inject, Keyed, Log, Maybe, Setting } from "./barrel.js";
    const KEY = "by-const";
    class Clock {}
    class App {
      args: unknown[];
      constructor(
        id: Id, renamed: Setting<string>, spaced: (M.Param<number, typeof KEY>), inline: import("pixie-ts/markers").Param<boolean>,
        log: Log, clock: Inject<Clock>, clocks: All<Clock>, absent: Maybe<Setting<string>>, empty: Setting<string> | null,
        plain: Keyed<number>, keyed: Keyed<number, "other">, count: Count<"n">,
      ) { this.args = [id, renamed, spaced, inline, log.level, clocks.length, clocks[0] === clock, absent, empty, plain, keyed, count]; }
    }
    const properties = { app: "new://App", "app.renamed": "r", "app.by-const": "2", "app.inline": "true", "app.other": "9" };
    assert.deepEqual(
      new System(properties, { classes: [App] }).get(App).args,
      ["app", "r", 2, true, "info", 1, true, undefined, null, 7, 9, 8],
    );`,
});

test(
  "a type of the user's own that has a marker's name, or that contains itself, is no marker",
  `import { System } from "pixie-ts";
  import type { Component } from "pixie-ts/markers";
  type Param<T> = T;
  type Json = string | Json[];
  interface Scoped { id: number }
  class Clock implements Scoped { id = 1; tick(by: Param<number>, data: Json, event: Event) {} }
  class App { clock: Scoped; constructor(clock: Component<Scoped>) { this.clock = clock; } }
  assert.equal(System.builder().definition(Clock).build().get(App).clock.id, 1);`,
);

test(
  "an alias keeps its name beside Default, and inside a marker",
  `import { System } from "pixie-ts";
  import type { Component, Default } from "pixie-ts/markers";
  class Base {}
  type Tagged = Base & { tag: string };
  const makeMailer = () => ({ from: "shop" });
  type Mailer = ReturnType<typeof makeMailer>;
  type Mail = Component<Mailer>;
  class App {
    args: string[];
    constructor(tagged: Component<Tagged> & Default<"one">, mailer: Mail) { this.args = [tagged.tag, mailer.from]; }
  }
  const system = System.builder().add<Tagged>("one", { tag: "a" }).add(makeMailer()).build();
  assert.deepEqual(system.get(App).args, ["a", "shop"]);`,
);

test(
  "Scoped comes through aliases and interfaces, and is no supertype",
  `import { ScopeMismatchError, System } from "pixie-ts";
  import type { Component, Maker, Scoped } from "pixie-ts/markers";
  interface Page { path: string }
  interface PerRequest extends Scoped {}
  type Visit = Page & Scoped;
  class Direct implements Scoped, PerRequest {}
  class ByInterface implements PerRequest {}
  class ByAlias implements Visit { path = "/"; }
  class Merged {}
  interface Merged extends Scoped {}
  class Heir extends Direct {}
  class Double implements Direct {}
  class Handler { visit: Visit; constructor(visit: Component<Visit>) { this.visit = visit; } }
  for (const target of [Direct, ByInterface, ByAlias, Merged, Heir])
    assert.throws(() => new System().get(target), ScopeMismatchError, target.name);
  assert.ok(new System().get(Double) instanceof Double);
  assert.equal(System.builder().definition(ByAlias).build().get<Maker<() => Handler>>()().visit.path, "/");
  for (const target of [Direct, ByInterface, ByAlias, Merged])
    assert.doesNotMatch(JSON.stringify((target as any).__pixie()), /#Scoped/);`,
);

test(
  "an abstract method may observe, and a class may have standard decorators",
  `import { System } from "pixie-ts";
  import type { Default, Observes, Param } from "pixie-ts/markers";
  class Ordered {}
  const calls: string[] = [];
  function logged<A extends unknown[]>(method: (...args: A) => void, { name }: ClassMethodDecoratorContext) {
    return function (this: unknown, ...args: A) { calls.push(String(name)); method.apply(this, args); };
  }
  function subclassed<C extends new (...args: any[]) => object>(target: C, context: ClassDecoratorContext): C {
    return class extends target {};
  }
  abstract class Listener { abstract on(event: Observes<Ordered>): void; }
  @subclassed class Audit extends Listener {
    size: number;
    constructor(size: Param<number> & Default<"2">) { super(); this.size = size; }
    @logged on(event: Ordered) {}
  }
  const system = new System();
  assert.equal(system.get(Audit).size, 2);
  system.fireEvent(new Ordered());
  assert.deepEqual(calls, ["on"]);`,
);

test(
  "the types that they pass on are those of the main entry",
  `import { System, typeOf } from "pixie-ts";
  import type * as Main from "pixie-ts";
  import type * as M from "pixie-ts/markers";
  class Cat {}
  class Box<T> { item?: T; }
  const same = (a: unknown, b: unknown) => assert.equal(JSON.stringify(a), JSON.stringify(b));
  same(typeOf<[M.Int, M.Secret, Box<M.Extends<Cat>>, Box<M.Super<Cat>>, M.Consumer<Cat>]>(),
    typeOf<[Main.Int, Main.Secret, Box<Main.Extends<Cat>>, Box<Main.Super<Cat>>, Main.Consumer<Cat>]>());
  same(typeOf<M.Maker<() => M.Scope<Cat>>>(), typeOf<Main.Maker<() => Main.Scope<Cat>>>());
  same(typeOf<M.Lazy<Cat>>(), typeOf<Main.Lazy<Cat>>());
  assert.equal((typeOf<M.Int>() as any).type, "pixie-ts#Int");`,
);

test.run();

const mixed = programs("markers beside decorators, without strictNullChecks", { compilerOptions: { strict: false } });

mixed(
  "the two mix in one class and on one parameter",
  `import { Component, Default, System } from "pixie-ts";
  import type * as M from "pixie-ts/markers";
  class Clock {}
  type OrNull<T> = M.Param<T | null>;
  class App {
    args: unknown[];
    constructor(
      @Default("3") size: M.Param<number>, @Component clock: M.Param<Clock, "timer">, @Component other: Clock & M.Default<"clock">,
      a: M.Param<string | null>, b: M.Param<string> | undefined, c: M.Param<string> & M.Nullable, d: OrNull<string>,
    ) { this.args = [size, clock === other, a, b, c, d]; }
  }
  const system = new System("clock = new://Clock \\n app = new://App \\n app.timer = @clock", { classes: [App, Clock] });
  assert.deepEqual(system.get(App).args, [3, true, null, undefined, undefined, null]);`,
);

mixed.run();
