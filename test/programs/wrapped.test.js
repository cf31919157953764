import { programs } from "../support/programs.js";

const kit = {
  "kit.ts": `
    export type Constructor = new (...args: any[]) => any;
    export function Subclassed<T extends Constructor>(target: T, _?: unknown) { return class extends target { subclassed = true; }; }
    export function Forwarding<T extends Constructor>(target: T, _?: unknown) {
      return class extends target { forwarded: boolean; constructor(...args: any[]) { super(...args); this.forwarded = true; } };
    }
    export function Wrapped<T extends Constructor>(target: T, _?: unknown): T {
      const wrapper: any = function (...args: any[]) { return Object.assign(new target(...args), { wrapped: true }); };
      wrapper.prototype = target.prototype;
      return wrapper;
    }
    export function Opaque<T extends Constructor>(target: T, _?: unknown): T {
      return function (first: unknown, ...rest: any[]) { return Object.assign(new target(first, ...rest), { opaque: true }); } as any;
    }
    export function Copying<T extends Constructor>(target: T, _?: unknown): T {
      const wrapper: any = function (...args: any[]) { return Object.assign(new target(...args), { copying: true }); };
      const { prototype, ...statics } = Object.getOwnPropertyDescriptors(target as Function);
      return Object.assign(Object.defineProperties(wrapper, statics as PropertyDescriptorMap), { prototype: target.prototype });
    }
    export function Proxied<T extends Constructor>(target: T, _?: unknown): T {
      return new Proxy(target, { construct: (inner, args, heir) => Object.assign(Reflect.construct(inner, args, heir), { proxied: true }) });
    }
    export function Frozen<T extends Constructor>(target: T, _?: unknown): T { return Object.freeze(class extends target { frozen = true; }) as T; }
    export function Untouched(target: Function, _?: unknown) {}
    export function Mix<A extends Constructor, B extends Constructor>(a: A, b: B) {
      class Mixed { constructor(...args: any[]) { Object.assign(this, new a(...args), new b(...args)); } }
      copyMethods(Mixed, a, b);
      return Mixed as new (...args: any[]) => InstanceType<A> & InstanceType<B>;
    }
    export function copyMethods(target: Function, ...sources: Function[]) {
      for (const source of sources) {
        const { constructor, ...methods } = Object.getOwnPropertyDescriptors(source.prototype);
        Object.defineProperties(target.prototype, methods);
      }
    }`,
  "../../node_modules/plain/package.json": `{ "name": "plain", "main": "index.js" }`,
  "../../node_modules/plain/index.js": `
    exports.Plain = (target) => class extends target { constructor(first, ...rest) { super(first, ...rest); this.plain = true; } };
    exports.mixin = (base) => class extends base {};
    exports.Pool = class { constructor(url) { this.url = url; } };`,
  "../../node_modules/plain/index.d.ts": `
    export declare function Plain<T>(target: T, context?: unknown): T;
    export declare function mixin<T>(base: T): T;
    export declare class Pool { constructor(url: string); }`,
};

const imports = `
  import { Copying, Forwarding, Frozen, Mix, Opaque, Proxied, Subclassed, Untouched, Wrapped, copyMethods, type Constructor } from "./kit.js";
  import { Plain, Pool, mixin } from "plain";
  class Clock { now = 1; }
  class Tick { at = 1; }
  class User { user = 1; }
  class Order { order = 1; }
`;

const generics = `
  interface Store<T> { items: T[] }
  class Users implements Store<User> { items = []; }
  class Orders implements Store<Order> { items = []; }
  class Changed<T> { constructor(readonly value: T) {} }
  const members = () => System.builder().definition(Users).definition(Orders);
`;

const repo = `{
  seen: unknown[] = [];
  constructor(@Component readonly store: Store<T>) {}
  on(@Observes event: Changed<T>) { this.seen.push(event.value); }
}`;

const STACKS = [
  ["Subclassed"],
  ["Forwarding"],
  ["Wrapped"],
  ["Opaque"],
  ["Copying"],
  ["Proxied"],
  ["Frozen"],
  ["Plain"],
  ["Wrapped", "Untouched", "Forwarding"],
  ["Subclassed", "Plain", "Proxied"],
  ["Opaque", "Wrapped", "Subclassed"],
];

const MARKS = { Forwarding: "forwarded", Untouched: "constructor" };
const decorate = (stack) => stack.map((name) => `@${name}`).join(" ");

const test = programs("wrapped classes");
const standard = programs("wrapped classes, with standard decorators", {
  compilerOptions: { experimentalDecorators: false },
});
const withKit = (source) => ({ ...kit, "main.ts": imports + source });

for (const stack of STACKS) {
  const marks = JSON.stringify(stack.map((name) => MARKS[name] ?? name.toLowerCase()));
  test(
    `${decorate(stack)} keeps a class's name, parameters, observers, annotations and type arguments`,
    withKit(`
    ${generics}
    const [Above, Below] = [annotation("Above"), annotation("Below")];
    @Above ${decorate(stack)} @Below class Service {
      ticks = 0;
      constructor(@Component readonly clock: Clock, @Name readonly name: string) {}
      on(@Observes tick: Tick) { this.ticks++; }
      static within(system: System) { return system.get<Service>(); }
    }
    ${decorate(stack)} class Repo<T> ${repo}
    for (const system of [new System(), new System("Service = new://Service", { classes: [Service] })]) {
      const service = Service.within?.(system) ?? system.get<Service>();
      system.fireEvent(new Tick());
      assert.deepEqual([service.clock, service.name, service.ticks], [new Clock(), "Service", 1]);
      assert.ok(${marks}.every((mark) => mark in service));
      const found = [system.get(Service), ...system.getAnnotated(Above), ...system.getAnnotated(Below)];
      assert.deepEqual(found.map((each) => each === service), [true, true, true]);
    }
    const system = members().build();
    const orders = system.get<Repo<Order>>();
    system.fireEvent(new Changed(new User()));
    system.fireEvent(new Changed(new Order()));
    assert.deepEqual([orders.store.constructor, orders.seen], [Orders, [new Order()]]);
    const added = new Service(new Clock(), "added");
    assert.equal(System.builder().add(added).build().get(Service), added);
  `),
  );

  for (const suite of [test, standard]) {
    suite(
      `${decorate(stack)} keeps a class's factory and builder, and a subclass does not inherit them`,
      withKit(`
      ${decorate(stack)} class Connection {
        open = false;
        @Factory static connect(): Connection { return Object.assign(new Connection(), { open: true }); }
      }
      ${decorate(stack)} class Client { built = false; @Builder static builder() { return new Steps(); } }
      class Steps { build() { return Object.assign(new Client(), { built: true }); } }
      class Child extends Connection {}
      const system = new System("db = new://Connection", { classes: [Connection] });
      assert.deepEqual([system.get(Connection).open, system.get<Client>().built, system.get(Child).open], [true, true, false]);
    `),
    );
  }
}

test(
  "classes that one decorator wraps stay apart, also in a function, and an abstract one stays abstract",
  withKit(`
  const make = () => { @Subclassed class Local<T> { constructor(@Component readonly held: T) {} } return Local; };
  @Subclassed class Left {}
  @Subclassed class Right {}
  @Plain abstract class Shape {}
  const [First, Second] = [make(), make()];
  const first = new First(1);
  const system = System.builder().add(first).build();
  assert.notEqual(system.get(Left), system.get(Right));
  assert.deepEqual([system.find(First) === first, system.find(Second)], [true, undefined]);
  assert.match(thrownBy(() => system.get(Shape)).message, /Shape is abstract/);
`),
);

test(
  "a class that a decorator swaps for another is that other, which keeps its own name",
  withKit(`
  class Fake { constructor(@Name readonly name: string) {} }
  @((() => Fake) as (target: unknown) => any) class Real { name = ""; @Factory static make() { return { name: "real" } as Real; } }
  assert.equal(new System().get(Real).name, "Fake");
`),
);

test(
  "a function that wraps a class by hand, and shares its prototype, stands for it",
  withKit(`
  class Service { constructor(@Component readonly clock: Clock) {} }
  assert.deepEqual({ ...new System().get(Wrapped(Service)) }, { clock: new Clock(), wrapped: true });
`),
);

test(
  "type arguments pass through mixins",
  withKit(`
  ${generics}
  class Repo<T> ${repo}
  const Held = Forwarding(Subclassed(Repo<Order>));
  class Direct extends Subclassed(Repo<Order>) {}
  class Stacked extends Held {}
  class FromPlain extends mixin(Repo)<Order> {}
  class Middle<T> extends mixin(Repo)<T> {}
  class Deep extends Subclassed(Middle<Order>) {}
  class Copied extends Mix(Clock, Repo<Order>) {}
  function stored<T>() { return class extends Repo<T> {}; }
  class Made extends stored<Order>() {}
  class MadeAndMixed extends Subclassed(stored<Order>()) {}
  for (const target of [Direct, Stacked, FromPlain, Deep, Copied, Made, MadeAndMixed]) {
    const system = members().definition(target, "repo").build();
    system.fireEvent(new Changed(new User()));
    system.fireEvent(new Changed(new Order()));
    const { store, seen } = system.get<Repo<Order>>();
    assert.deepEqual([store.constructor, seen], [Orders, [new Order()]]);
    assert.equal(system.find<Repo<User>>("repo"), undefined);
  }
  class Holder<T> { constructor(@Component readonly held: T) {} }
  class Tickets extends Subclassed(Holder<Tick>) {}
  assert.deepEqual(new System().get(Tickets).held, new Tick());
`),
);

test(
  "a constructor that only forwards takes what its parent takes, and any other is refused",
  withKit(`
  class Base { constructor(@Component readonly clock: Clock) {} }
  class Typed extends Base { constructor(...args: ConstructorParameters<typeof Base>) { super(...args); } }
  class Old extends Base { constructor() { super(...(arguments as unknown as [Clock])); } }
  class Below extends Typed {}
  class App { constructor(@Component readonly typed: Typed, @Component readonly old: Old, @Component readonly below: Below) {} }
  assert.ok(Object.values(new System().get(App)).every(({ clock }) => clock instanceof Clock));
  class Reordering extends Base { constructor(...args: any[]) { super(args[1]); } }
  class Pooled extends Pool { constructor(...args: [string]) { super(...args); } }
  for (const target of [Reordering, Pooled]) assert.throws(() => new System().get<object>(target), ComponentNotFoundError);
`),
);

test("a mixin that copies passes on parameters and observers, and refuses constructors that disagree", {
  ...kit,
  "parts.ts": `
    import { Mix } from "./kit.js";
    class Hidden { errors = 0; onError(@Observes error: Error) { this.errors++; } }
    export const Base = Mix(Hidden, class {});`,
  "main.ts": `
    ${imports}
    import { Base } from "./parts.js";
    class Timed { constructor(@Component readonly clock: Clock) {} }
    class Named { constructor(@Component readonly clock: Clock, @Name readonly name: string) {} }
    class Owned { constructor(@Component readonly user: User) {} }
    class Counter { ticks?: number; on(@Observes tick: Tick) { this.ticks = 1; } }
    class Service extends Mix(Timed, Counter) {}
    class Agreeing extends Mix(Timed, Named) {}
    class Disagreeing extends Mix(Timed, Owned) {}
    class Far extends Base {}
    class Merged {}
    interface Merged extends Counter {}
    copyMethods(Merged, Counter);
    const system = new System();
    const [service, merged, far] = [system.get(Service), system.get(Merged), system.get(Far)];
    system.fireEvent(new Tick());
    system.fireEvent(new Error());
    assert.deepEqual([service.clock, service.ticks, merged.ticks, far.errors], [new Clock(), 1, 1, 1]);
    assert.deepEqual({ ...system.get(Agreeing) }, { clock: new Clock(), name: "Agreeing" });
    assert.throws(() => system.get(Disagreeing), ComponentNotFoundError);
    assert.throws(() => system.get(Mix(Timed, Counter)), ComponentNotFoundError);
  `,
});

test.run();
standard.run();
