import { programs } from "../support/programs.js";

const test = programs("producers");

const money = `export class Money { constructor(readonly text: string) {} }`;

test(
  "a factory goes before a builder, and a builder before the constructor",
  `
  class Maker { build() { return new Two("builder"); } }
  class Three {
    constructor(@Param @Default("constructor") readonly by: string) {}
    @Builder static builder() { return { build: () => new Three("builder") }; }
    @Factory static create() { return new Three("factory"); }
  }
  class Two {
    constructor(@Param @Default("constructor") readonly by: string) {}
    @Builder static builder() { return new Maker(); }
  }
  const system = new System();
  assert.deepEqual([system.get(Three).by, system.get(Two).by], ["factory", "builder"]);
`,
);

test(
  "a factory takes every kind of parameter, and is called on its class",
  `
  class Clock {}
  class Opened { opened = 1; }
  class Pool {
    static prefix = "pool:";
    private constructor(readonly parts: unknown[], readonly fire: Consumer<Opened>) {}
    @Factory static open(@Name name: string, @Param size: Int, @Component clock: Clock, @Event fire: Consumer<Opened>) {
      return new Pool([this.prefix + name, size, clock], fire);
    }
  }
  class Log { count = 0; on(@Observes event: Opened) { this.count++; } }
  const system = new System("main = new://Pool\\nmain.size = 3\\nlog = new://Log", { classes: [Pool, Log] });
  assert.deepEqual(system.get(Pool).parts, ["pool:main", 3, new Clock()]);
  system.get(Pool).fire(new Opened());
  assert.equal(system.get(Log).count, 1);
`,
);

test(
  "a factory in another class is found by its return type and its result's class, not by its own class",
  `
  interface Mailer { send(): void }
  class Smtp implements Mailer { constructor(readonly host: string) {} send() {} }
  abstract class Mailers { @Factory static smtp(@Param host: string): Mailer { return new Smtp(host); } }
  class App { constructor(@Component readonly mailer: Mailer, @Component readonly smtp: Smtp) {} }
  const system = new System("app = new://App\\nmail = new://Mailers\\nmail.host = mx", { classes: [App, Mailers] });
  assert.equal(system.get(App).mailer, system.get(App).smtp);
  assert.equal(system.get(Smtp).host, "mx");
  assert.equal(system.find(Mailers), undefined);
`,
);

test(
  "a factory may return an object literal, a function or a primitive of a named type",
  `
  interface Clock { now(): number }
  type Hasher = (text: string) => number;
  class Clocks { @Factory static fixed(@Param at: number): Clock { return { now: () => at }; } }
  class Hashers { @Factory static byLength(): Hasher { return (text) => text.length; } }
  class Ports { @Factory static free(): number { return 80; } }
  const system = System.builder().definition(Clocks).param("at", 7).definition(Hashers).definition(Ports).build();
  assert.deepEqual([system.get<Clock>().now(), system.get<Hasher>()("abc"), system.get<number>()], [7, 3, 80]);
`,
);

test(
  "a builder's decorated methods are called, inherited ones too and an overridden one once",
  `
  const calls: string[] = [];
  class Clock {}
  class Base {
    host(@Param host: string) { calls.push("host " + host); return this; }
    port(@Param port: number) { calls.push("base port " + port); return this; }
  }
  class Middle extends Base {}
  class ClientBuilder extends Middle {
    override port(@Param @Default("80") port: number) { calls.push("port " + port); return this; }
    clock(@Component clock: Clock) { calls.push(clock.constructor.name); }
    named(@Name name: string) { calls.push("name " + name); }
    plain(value: string) { calls.push("plain"); }
    build() { calls.push("build"); return new Client(); }
  }
  class Client { @Builder static builder(@Param region: string) { calls.push("region " + region); return new ClientBuilder(); } }
  new System("api = new://Client\\napi.host = h\\napi.region = eu", { classes: [Client] });
  assert.deepEqual(calls, ["region eu", "host h", "port 80", "Clock", "name api", "build"]);
`,
);

test("a generic builder's type parameters are filled in, by the method or by a subclass", {
  "money.ts": `${money} export class Ledger {}`,
  "base.ts": `
    export class Setting<V, D> {
      parts: unknown[] = [];
      value(@Param value: V) { this.parts.push(value); }
      needs(@Component needs: D) { this.parts.push(needs); }
      build(): Built<V> { return new Built(this.parts); }
    }
    export class Built<V> { constructor(readonly parts: unknown[]) {} }
  `,
  "main.ts": `
    import { Setting, type Built } from "./base.js";
    import type { Ledger, Money } from "./money.js";
    class Prices extends Setting<Money[], Ledger> {}
    class Direct { @Builder static builder(): Setting<Money, Ledger> { return new Setting(); } }
    class Inherited { @Builder static builder() { return new Prices(); } }
    const show = ({ parts }: Built<unknown>) => [JSON.stringify(parts[0]), (parts[1] as object).constructor.name];
    assert.deepEqual(show(System.builder().definition(Direct).param("value", "1").build().get<Built<Money>>()), ['{"text":"1"}', "Ledger"]);
    assert.deepEqual(show(System.builder().definition(Inherited).param("value", "2").build().get<Built<Money[]>>()), ['[{"text":"2"}]', "Ledger"]);
  `,
});

test("a builder's base class may be in a file that does not know the builder", {
  "base.ts": `export class Named { text = ""; label(@Param label: string) { this.text = label; } }`,
  "main.ts": `
    import { Named } from "./base.js";
    class TagBuilder extends Named { build() { return new Tag(this.text); } }
    class Tag { constructor(readonly text: string) {} @Builder static builder() { return new TagBuilder(); } }
    assert.equal(Instance.builder(Tag).param("label", "new").build().text, "new");
  `,
});

test(
  "a class may be its own builder, and build() may be asynchronous",
  `
  class Connection { constructor(readonly url: string) {} }
  class Dialer {
    #url = "";
    @Builder static start() { return new Dialer(); }
    url(@Param url: string) { this.#url = url; }
    async build() { return new Connection(this.#url); }
  }
  export default async () => {
    const system = await System.create("db = new://Dialer\\ndb.url = pg", { classes: [Dialer] });
    assert.equal(system.get(Connection).url, "pg");
  };
`,
);

test(
  "factories and builders are not inherited",
  `
  class Parent { by = "constructor"; @Factory static create() { return Object.assign(new Parent(), { by: "factory" }); } }
  class Built { by = "constructor"; @Builder static builder() { return { build: (): Built => ({ by: "builder" }) }; } }
  class Child extends Parent {}
  class BuiltChild extends Built {}
  const system = new System();
  assert.deepEqual([system.get(Child).by, system.get(BuiltChild).by], ["constructor", "constructor"]);
`,
);

test("an inherited constructor has its parent's type parameters filled in, through every level", {
  "parts.ts": `${money} export class Store<T> { items: T[] = []; } export class Cat { cat = 1; } export enum Level { Low, High }`,
  "base.ts": `
    import type { Store } from "./parts.js";
    export abstract class Service<T, V, E> {
      protected constructor(@Component readonly subject: T, @Component readonly store: Store<T>, @Param readonly value: V, @Event readonly fire: Consumer<E>) {}
    }
    export abstract class Middle<V, T> extends Service<T, V[], Noted<T>> {}
    export interface Noted<T> { subject: T }
  `,
  "main.ts": `
    import { Middle, type Noted } from "./base.js";
    import type { Cat, Level, Money, Store } from "./parts.js";
    class Priced extends Middle<Money, Cat> { seen: unknown[] = []; on(@Observes note: Noted<Cat>) { this.seen.push(note); } }
    class Levelled extends Middle<Level, Cat> {}
    const system = System.builder().definition(Priced).param("value", "1, 2").definition(Levelled).param("value", "high").build();
    const priced = system.get(Priced);
    assert.deepEqual(priced.value.map(({ text }) => text), ["1", "2"]);
    assert.deepEqual(system.get(Levelled).value, [1]);
    assert.equal(priced.subject.cat, 1);
    assert.equal(priced.store, system.find<Store<Cat>>());
    priced.fire({ subject: priced.subject });
    assert.equal(priced.seen.length, 1);
  `,
});

test("an auto-created generic class can create and convert what its type parameters stand for", {
  "parts.ts": `${money} export class Engine { engine = 1; }`,
  "generic.ts": `
    export class Holder<T> { constructor(@Component readonly held: T) {} }
    export class Limit<V> { constructor(@Param("max") readonly limit: V) {} }
    export class Service<T, V> { constructor(@Component readonly holder: Holder<T>, @Component readonly limit: Limit<V[]>) {} }
  `,
  "main.ts": `
    import { Holder, type Service } from "./generic.js";
    import type { Engine, Money } from "./parts.js";
    class App { constructor(@Component readonly service: Service<Engine, Money>) {} }
    const { holder, limit } = new System("app = new://App\\nmax = 5", { classes: [App] }).get(App).service;
    assert.deepEqual([holder.held.engine, limit.limit[0].text], [1, "5"]);
    assert.equal(new System().get<Holder<Holder<Engine>>>().held.held.engine, 1);
    assert.equal(new System().get<Holder<Engine>>(Holder).held.engine, 1);
    class Defaulted<T = Engine> { constructor(@Component readonly held: T) {} }
    assert.equal((System.builder().definition(Defaulted).build().get(Defaulted) as Defaulted).held.engine, 1);
  `,
});

test(
  "a class is buildable only with a producer, or a public constructor without parameters",
  `
  abstract class Abstract { a = 1; }
  class Hidden { private constructor() {} }
  class Plain { constructor(readonly size: number) {} }
  class Optional { constructor(readonly size = 1) {} }
  class PlainChild extends Plain {}
  class Concrete extends Abstract {}
  class Failure extends Error {}
  const system = new System();
  for (const target of [Abstract, Hidden, Plain, Optional, PlainChild])
    assert.throws(() => system.get<unknown>(target), ComponentNotFoundError);
  assert.ok(system.get(Concrete) instanceof Concrete);
  assert.ok(system.get(Failure) instanceof Failure);
`,
);

test(
  "keys may be constants, and overloads and patterns are read from the implementation",
  `
  const HOST = "hostName";
  enum Keys { Port = "portNumber", Other = "other" }
  enum Lone { User = "userName" }
  const defaults = { port: "80" } as const;
  class Point { x = 3; }
  class Server {
    readonly parts: unknown[];
    constructor(host: string, port: number, user: string, point: Point);
    constructor(@Param(HOST) host: string, @Param(Keys.Port) @Default(defaults.port) port: number, @Param(Lone.User) user: string, @Component("point") { x }: Point) {
      this.parts = [host, port, user, x];
    }
  }
  assert.deepEqual(Instance.builder(Server).param("hostName", "h").param("userName", "u").build().parts, ["h", 80, "u", 3]);
`,
);

test(
  "Readonly of a type is that type",
  `
  interface Limits { max: number }
  class Clock { now = 1; }
  class App {
    constructor(@Component readonly limits: Limits, @Component readonly clock: Readonly<Clock>, @Param readonly quota: Readonly<Record<string, number>>) {}
  }
  const limits: Limits = { max: 1 };
  const app = System.builder().add(Object.freeze(limits)).definition(App).param("quota", "a=2").build().get(App);
  assert.deepEqual({ ...app }, { limits, clock: new Clock(), quota: { a: 2 } });
`,
);

test.run();
