import { readFileSync } from "node:fs";
import { join } from "node:path";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { compile } from "../support/compile.js";
import { withImports } from "../support/programs.js";
import { root } from "../support/scratch.js";

const tests = suite("diagnostics");
const files = {};
let compiled;

const isOurs = ({ code }) => code > 71000;
const show = ({ line, column, text, code, message }) => `${line}:${column} «${text}» ${code} ${message}`;

/** All the cases are files of one program, which is compiled once. */
function addCase(source) {
  const file = `src/case${Object.keys(files).length}.ts`;
  files[file] = source;
  return () => (compiled ??= compile(files)).diagnostics.filter((diagnostic) => diagnostic.file === file);
}

/**
 * Expects exactly the given diagnostics, each as `[code, message]`, at the places that «marks» enclose.
 * Unless `isInvalid`, the compiler itself must have no complaint.
 */
function reports(title, marked, expected, { isInvalid = false } = {}) {
  const source = withImports(marked);
  const places = [...source.matchAll(/«(.*?)»/gs)].map(({ index, 1: text }) => {
    const lines = source.slice(0, index).replace(/[«»]/g, "").split("\n");
    return { line: lines.length, column: lines.at(-1).length + 1, text };
  });
  const diagnostics = addCase(source.replace(/[«»]/g, ""));
  tests(title, () => {
    assert.is(places.length, expected.length);
    assert.equal(
      diagnostics()
        .filter((diagnostic) => !isInvalid || isOurs(diagnostic))
        .map(show),
      expected.map(([code, message], index) => show({ ...places[index], code, message })),
    );
  });
}

const undecorated = "has no decorator, so the System cannot supply it. Add @Param, @Component, @Name or @Event.";
reports(
  "decorated and undecorated parameters mixed",
  `
  class Cart { constructor(«first»: string, @Param size: number, «last» = 1) {} }
  class Pools { @Factory static open(«url»: string) { return new Pools(); } }`,
  [
    [71001, `Parameter "first" of Cart ${undecorated}`],
    [71001, `Parameter "last" of Cart ${undecorated}`],
    [71001, `Parameter "url" of Pools.open() ${undecorated}`],
  ],
);

reports(
  "two roles",
  `
  class Cart {
    constructor(@Param «@Name» a: string, @Param("x") «@Component("y")» b: Cart, @Param «@Param» c: string, @Param @Component «@Name» d: Cart) {}
    on(@Observes «@Param» event: Cart) {}
    @Factory «@Builder» static make() { return new Cart(null!, null!, null!, null!); }
    build() { return this; }
  }`,
  [
    [71002, 'Parameter "a" of Cart has both @Param and @Name. Keep one.'],
    [71002, 'Parameter "b" of Cart has both @Param and @Component. Keep one.'],
    [71002, 'Parameter "c" of Cart has @Param twice. Keep one.'],
    [71002, 'Parameter "d" of Cart has both @Param and @Name. Keep one.'],
    [71002, 'Parameter "event" of Cart.on() has both @Observes and @Param. Keep one.'],
    [71002, "Cart.make() has both @Factory and @Builder. Keep one."],
  ],
);

const repeats = (subject, key, other) => [
  71003,
  `Parameter ${subject} repeats the property name "${key}" of parameter ${other}, and names ignore case. Give it another key.`,
];
reports(
  "a repeated property name, in a constructor and across a builder",
  `
  class Cart { constructor(@Param size: number, @Component("SIZE") «other»: Cart, @Name name: string, @Param("name") label: string) {} }
  class Base { host(@Param host: string) {} port(@Param port: number) {} }
  class Maker extends Base {
    override port(@Param port: number) {}
    server(@Param("host") «server»: string) {}
    build() { return new Client(); }
  }
  class Client { @Builder static builder(@Param «port»: number) { return new Maker(); } }`,
  [
    repeats('"other" of Cart', "SIZE", '"size" of Cart'),
    repeats('"server" of Maker.server()', "host", '"host" of Base.host()'),
    repeats('"port" of Client.builder()', "port", '"port" of Maker.port()'),
  ],
);

reports(
  "@Nullable with @Default, and on a type that cannot be empty",
  `class Cart { constructor(@Param «@Nullable» @Default("1") size: number | null, @Component «@Nullable» next: Cart) {} }`,
  [
    [
      71004,
      'Parameter "size" of Cart has both @Nullable and @Default, but with a default it is never absent. Keep one.',
    ],
    [
      71005,
      'Parameter "next" of Cart is @Nullable, but its type Cart admits neither null nor undefined. Write "Cart | undefined".',
    ],
  ],
);

const badDefault = (name, rest) => [
  71006,
  `Parameter "${name}" of Cart has a @Default that cannot be converted to ${rest}`,
];
reports(
  "a @Default that cannot convert",
  `
  enum Level { Low, High }
  class Cart {
    constructor(
      @Param «@Default("12px")» width: number,
      @Param «@Default("1, 2.5")» counts: Int[],
      @Param «@Default("maybe")» flag: boolean | undefined,
      @Param «@Default("mid")» level: Level,
      @Param «@Default("c")» mode: "a" | "b",
      @Param «@Default("a")» limits: Map<string, number>,
      @Param «@Default("a=b")» urls: Record<string, URL>,
    ) {}
  }`,
  [
    badDefault("width", "number. Write a number such as 12 or 1.5 that needs no rounding."),
    badDefault("counts", "Int. Write a whole number that needs no rounding."),
    badDefault("flag", "boolean. Write true/false, yes/no, on/off or 1/0."),
    badDefault("level", "Level. Use one of: Low, High."),
    badDefault("mode", '"a" | "b". Use one of: a, b.'),
    badDefault("limits", "Map<string, number>. Write key=value lines."),
    badDefault("urls", "URL. Write an absolute URL."),
  ],
);

const notFunction = "is not a function of one argument. Make it a Consumer<YourEvent>.";
const notConcrete = "is not a concrete event type. Name a class, an interface or an alias, as in Consumer<YourEvent>.";
reports(
  "@Name and @Event on the wrong types",
  `
  class Cart {
    constructor(
      @Name «id»: number,
      @Event «a»: Cart, @Event «b»: () => void, @Event «c»: (one: Cart, two: Cart) => void, @Event «d»: (...all: Cart[]) => void,
      @Event «e»: Consumer<any>, @Event «f»: Consumer<unknown>, @Event «g»: Consumer<{ id: number }>,
    ) {}
  }`,
  [
    [71007, 'Parameter "id" of Cart has @Name, but its type is number. Make it a string.'],
    [71008, `Parameter "a" of Cart has @Event, but its type Cart ${notFunction}`],
    [71008, `Parameter "b" of Cart has @Event, but its type () => void ${notFunction}`],
    [71008, `Parameter "c" of Cart has @Event, but its type (one: Cart, two: Cart) => void ${notFunction}`],
    [71008, `Parameter "d" of Cart has @Event, but its type (...all: Cart[]) => void ${notFunction}`],
    [71009, `Parameter "e" of Cart has @Event, but any ${notConcrete}`],
    [71009, `Parameter "f" of Cart has @Event, but unknown ${notConcrete}`],
    [71009, `Parameter "g" of Cart has @Event, but { id: number; } ${notConcrete}`],
  ],
);

const hidden = "has decorated parameters, but is not public. Make it public, or move the decorators to a @Factory.";
reports(
  "an annotated constructor that is not public",
  `
  class Private { «private» constructor(@Param size: number) {} }
  class Protected { «protected» constructor(@Param size: number) {} }`,
  [
    [71010, `The constructor of Private ${hidden}`],
    [71010, `The constructor of Protected ${hidden}`],
  ],
);

const notStatic = "but is not a public static method with a plain name. Make it one.";
const noBuild = "which has no public build() without arguments. Add one that returns the component.";
reports(
  "producers that cannot be called",
  `
  class Maker { build() { return new Maker(); } }
  class A { «@Factory» make() { return new A(); } }
  class B { «@Builder» private static make() { return new Maker(); } }
  class C { «@Factory» static [Symbol.species]() { return new C(); } }
  class D { @Factory static one() { return new D(); } «@Factory» static two() { return new D(); } }
  class E { @Builder static «make»() { return new E(); } }
  class F { @Builder static «make»() { return new F(); } build(size: number) { return this; } }
  class G { @Builder static «make»() { return new G(); } private build() { return this; } }
  interface Steps { build(): Maker }
  class H { @Builder static «make»(): Steps { return new Maker(); } }`,
  [
    [71011, `A.make() has @Factory, ${notStatic}`],
    [71011, `B.make() has @Builder, ${notStatic}`],
    [71011, `C.[Symbol.species]() has @Factory, ${notStatic}`],
    [71012, "D.two() is the second @Factory of its class. Keep one, or move it to a class of its own."],
    [71013, `E.make() returns E, ${noBuild}`],
    [71013, `F.make() returns F, ${noBuild}`],
    [71013, `G.make() returns G, ${noBuild}`],
    [
      71022,
      "H.make() returns Steps, whose decorated methods cannot be found from here. Return a class that this file declares or imports.",
    ],
  ],
);

const merge = "does already. An observer is called once for an event: merge the two methods.";
reports(
  "observers that cannot be called",
  `
  class Paid {}
  type Settled = Paid;
  class A { static «on»(@Observes event: Paid) {} }
  class B { protected «on»(@Observes event: Paid) {} }
  class C { on(@Observes «event»: Paid, extra?: number) {} }
  class D { one(@Observes event: Paid) {} two(@Observes «event»: Settled) {} }
  class Base<T> { any(@Observes event: T) {} }
  class E extends Base<Paid> { paid(@Observes «event»: Paid) {} }`,
  [
    [71014, 'A.on() is an observer, but is static. Remove "static".'],
    [71015, "B.on() is an observer, but is not a public method with a plain name. Make it one."],
    [
      71016,
      `Parameter "event" of C.on() has @Observes, so it must be its method's only parameter. Inject the others through the constructor.`,
    ],
    [71017, `Parameter "event" of D.two() observes Paid, as D.one() ${merge}`],
    [71017, `Parameter "event" of E.paid() observes Paid, as Base.any() ${merge}`],
  ],
);

const onParameter =
  "Put it on a parameter of a constructor, a @Factory or a @Builder, or on the one parameter of a public method of a class that has build() or is abstract.";
reports(
  "a decorator where it does nothing",
  `
  class Cart {
    «@Component» next?: Cart;
    constructor(«@Default("1")» size: number, «@Observes» event: Cart, @Name «@Nullable» name: string) {}
    setNext(«@Component» next: Cart) {}
    «@Factory» static get instance() { return 1; }
  }
  class BigCart extends Cart {}
  const Key = «Param("key")»;`,
  [
    [71018, "@Component does nothing on Cart.next. Only parameters are injected: move it to one of the constructor's."],
    [71018, '@Default does nothing on parameter "size" of Cart. Put it once beside @Param or @Component.'],
    [71018, '@Observes does nothing on parameter "event" of Cart. Put it on the one parameter of a public method.'],
    [71018, '@Nullable does nothing on parameter "name" of Cart. Put it once beside @Param or @Component.'],
    [71018, `@Component does nothing on parameter "next" of Cart.setNext(). ${onParameter}`],
    [71018, "@Factory does nothing on Cart.instance. Put it once on a public static method."],
    [71018, "Param() does nothing when it is called as a function. Write @Param at each place where it applies."],
  ],
  { isInvalid: true },
);

const unnamed = (subject, type) => [
  71019,
  `${subject} has the type ${type}, which has no name to match by. ` +
    'Use a class or an interface, or declare an alias such as "type Name = …" and write that wherever the type is meant.',
];
const isAny = (subject, type = "any") => [
  71019,
  `${subject} has the type ${type}, which says nothing to match by. Name the type, or write "unknown" to take everything.`,
];
const isOpen = (subject, type = "T") => [
  71019,
  `${subject} has the type ${type}, and what T stands for is not known at run time. ` +
    `Name the type itself, or take a Token<${type}> from the caller's typeOf().`,
];
reports(
  "a type with no name to match by",
  `
  class Cart {
    constructor(@Component «a»: { size: number }, @Component «b»: any, @Component «c»: any[], @Param «d»: Set<() => void>) {}
    @Factory static «make»<T>(): T { return null!; }
    on(@Observes «event»: any) {}
  }
  function lookUp<T>(system: System) {
    system.get<«T»>();
    system.add<«{ size: number }»>({ size: 1 });
    system.fireEvent<«any»>(1);
    const nothing = system.«get»();
    const inferred: { size: number } = system.«get»();
    return typeOf<«T[]»>();
  }`,
  [
    unnamed('Parameter "a" of Cart', "{ size: number; }"),
    isAny('Parameter "b" of Cart'),
    isAny('Parameter "c" of Cart', "any[]"),
    [
      71019,
      'Parameter "d" of Cart has the type Set<() => void>, in which () => void has no name to match by. ' +
        'Declare an alias of that part or of the whole, such as "type Name = …", and write that wherever the type is meant.',
    ],
    isOpen("The result of Cart.make()"),
    isAny('Parameter "event" of Cart.on()'),
    isOpen("The type argument of get()"),
    unnamed("The type argument of add()", "{ size: number; }"),
    isAny("The type argument of fireEvent()"),
    [71019, "get() has no type to match by, and none can be inferred here. Write get<YourType>()."],
    unnamed("The type argument of get()", "{ size: number; }"),
    isOpen("The type argument of typeOf()", "T[]"),
  ],
);

const notConstant = "whose argument is not known when compiling. Write a string literal, or a const that holds one.";
reports(
  "arguments and parameters that cannot be read",
  `
  let key = "size";
  class Cart {
    constructor(
      @Param(«key») a: string,
      @Param @Default(«new System().get<string>()») b: string,
      @Component «{
        length }»: Cart[],
      @Component ...«rest»: Cart[]
    ) {}
  }`,
  [
    [71020, `Parameter "a" of Cart has a @Param ${notConstant}`],
    [71020, `Parameter "b" of Cart has a @Default ${notConstant}`],
    [
      71021,
      'Parameter "{ length }" of Cart is a pattern, so it has no name to use as its key. Give the key, as in @Param("key").',
    ],
    [71021, 'Parameter "rest" of Cart is a rest parameter, which cannot be injected. Make it a plain array.'],
  ],
);

const unresolved = "which the compiler cannot resolve. Import it, or install its declarations.";
reports(
  "a type that does not resolve",
  `
  import type { Pool } from "not-installed";
  class Cart { constructor(@Component «clock»: Missing, @Component «pool»: Pool) {} }`,
  [
    [71023, `Parameter "clock" of Cart has the type Missing, ${unresolved}`],
    [71023, `Parameter "pool" of Cart has the type Pool, ${unresolved}`],
  ],
  { isInvalid: true },
);

reports(
  "correct code that comes close to a mistake has no diagnostic",
  `
  class Money { constructor(readonly text: string) {} }
  interface Color { hex: string }
  abstract class Base<T> {
    protected constructor(@Param @Default("anything") value: T, @Event fire: Consumer<T>) {}
    on(@Observes event: T) {}
  }
  class Cart extends Base<Money> {
    constructor(
      @Param("same") @Component("same") a: Cart, @Component @Nullable b: unknown, @Component c: object[], @Component d: Base<any>,
      @Param @Default("?") e: Money, @Param @Default("?") f: Color, @Param @Default("") g: number[], @Param @Default("1 day") h: Duration,
      @Event i: (event: Money) => Promise<void>, @Component @Default("other") j: Cart, @Param @Nullable k = 1, @Name name?: string,
    ) { super(e, i); }
    override on(@Observes event: Money) {}
    everything(this: Cart, @Observes event: unknown) {}
  }
  function relay<T>(system: System, value: T) {
    system.add(value);
    system.add({ size: 1 });
    return system.fireEvent(value);
  }`,
  [],
);

reports(
  "code with syntax and type errors is still analysed",
  `
  class Twice {} class Twice extends Twice {}
  class Loop extends Ring { on(@Observes event: Loop) {} } class Ring extends Loop {}
  interface Self extends Self {}
  type Circle = Circle;
  class Orphan extends Missing<Gone> implements Absent, Self {}
  class Empty extends {}
  class {}
  export default class extends null {}
  const system = new System();
  system.get<Self, Twice>(1, 2); system.add(); system.add<>(1); system.get(missing); system.fireEvent(Missing.value); system.get(Loop);
  class Cut { constructor(@Param size: number, «rest»`,
  [[71001, `Parameter "rest" of Cut ${undecorated}`]],
  { isInvalid: true },
);

const scopedObserver = (name, method) =>
  `${name} is @Scoped, so ${method} would never hear a built-in event. Move that observer to a singleton.`;
const scopedBelongs = "Put it once on a class: the component's own, or the one that has its @Factory.";
reports(
  "@Scoped out of place, or on a class that observes a built-in event",
  `
  @Scoped «@Scoped» class Twice { «@Scoped» method() {} }
  @Scoped class Own { «on»(@Observes event: PixieLoad) {} fine(@Observes event: Error) {} }
  class Child extends Twice { «on»(@Observes event: AfterEvent<PixieClose>) {} }
  class Log { on(@Observes event: ObserverFailed) {} }
  «@Scoped» class Heir extends Log {}`,
  [
    [71018, `@Scoped does nothing on Twice. ${scopedBelongs}`],
    [71018, `@Scoped does nothing on Twice.method(). ${scopedBelongs}`],
    [71024, scopedObserver("Own", "Own.on()")],
    [71024, scopedObserver("Child", "Child.on()")],
    [71024, scopedObserver("Heir", "Log.on()")],
  ],
  { isInvalid: true },
);

const maker = (key, fault) => [71025, `Parameter "${key}" of App is a Maker whose function ${fault}`];
const noRoot = "does not return one component. Return a T, a Scope<T> or a promise of either.";
reports(
  "a Maker of an unusable function",
  `
  class Report {}
  interface Overloaded { (): Report; (title: string): Report }
  class App<F extends () => Report> {
    constructor(
      @Component «a»: Maker<Overloaded>,
      @Component «b»: Maker<<T>(seed: T) => Report>,
      @Component «c»: Maker<(...titles: string[]) => Report>,
      @Component «d»: Maker<({ length }: string) => Report>,
      @Component «e»: Maker<F>,
      @Component «f»: Maker<() => void>,
      @Component «g»: Maker<() => Promise<Report[]>>,
      @Component «h»: Maker<() => Scope<Report | undefined>>,
      @Component «i»: Maker<() => unknown>,
    ) {}
  }`,
  [
    maker("a", "has overloads. Inject one Maker for each."),
    maker("b", "has type parameters, which are not known at run time. Inject one Maker for each type."),
    maker("c", "has a rest parameter. Give each argument a name and a type."),
    maker("d", "has a destructured parameter, which has no name to use as its key. Give it a name."),
    maker("e", "is not one function type. Write it out, as in Maker<(title: string) => Report>."),
    ...["f", "g", "h", "i"].map((key) => maker(key, noRoot)),
  ],
);

const inCollection =
  "has a Maker or a Lazy in a collection or a union. Ask for one by itself; for many components, write Lazy<T[]>.";
const nested = "has a Maker or a Lazy inside another. Keep one: neither builds anything until it is called.";
reports(
  "a Maker, a Lazy or a Scope out of place",
  `
  class Report {}
  class App {
    constructor(
      @Param «a»: Lazy<Report>,
      @Component «b»: Map<string, Maker<() => Report>>,
      @Component «c»: Lazy<Maker<() => Report>>,
      @Component «d»: Maker<() => Promise<Lazy<Report>>>,
      @Component «e»: Scope,
      @Component fine: Lazy<Report[]>,
    ) {}
  }
  new System().getAll<«Lazy<Report>»>();`,
  [
    [
      71026,
      `Parameter "a" of App has @Param, but a Maker or a Lazy is not made from a property's text. Write @Component.`,
    ],
    [71026, `Parameter "b" of App ${inCollection}`],
    [71026, `Parameter "c" of App ${nested}`],
    [71026, `Parameter "d" of App ${nested}`],
    [
      71027,
      'Parameter "e" of App is a Scope, which is not a component. Ask for a Maker<() => Scope<T>>, and call it to open one.',
    ],
    [71026, `The type argument of getAll() ${inCollection}`],
  ],
);

reports("a double whose type has no name", `System.builder().replace(«{ size: 1 }»);`, [
  unnamed("The argument of replace()", "{ size: number; }"),
]);

const markers =
  'import type { Builder, Component, Default, Event, Factory, Lazy, Name, Nullable, Observes, Param, Scoped } from "pixie-ts/markers";' +
  'import { System, type PixieClose } from "pixie-ts";';

reports(
  "a mistake with markers is worded with markers",
  `${markers}
  type Log = Component<Cart>;
  type Keyed<K extends string> = Param<string, \`db-\${K}\`>;
  class Cart {
    constructor(
      «plain»: string,
      both: Log & «Name»,
      empty: Param<string | undefined> & «Nullable» & Default<"a">,
      port: Param<number> & «Default<"80px">»,
      «event»: Event<{ cents: number }>,
      key: «Keyed<"url">»,
      «later»: Param<Lazy<Cart>>,
      «{ length }»: Component<Cart[]>,
    ) {}
    open(): «Factory<Cart>» { return this; }
    on(«error»: Observes<Error>, other: string) {}
  }
  class Session implements Scoped { «private» constructor(size: Param<number>) {} «on»(end: Observes<PixieClose>) {} }`,
  [
    [
      71001,
      'Parameter "plain" of Cart has no marker, so the System cannot supply it. Make its type a Param<…>, a Component<…>, Name or an Event<…>.',
    ],
    [71002, 'Parameter "both" of Cart has both Component<…> (written as Log) and Name. Keep one.'],
    [
      71004,
      'Parameter "empty" of Cart has both Nullable and Default<…>, but with a default it is never absent. Keep one.',
    ],
    [
      71006,
      'Parameter "port" of Cart has a Default<…> that cannot be converted to number. Write a number such as 12 or 1.5 that needs no rounding.',
    ],
    [
      71009,
      'Parameter "event" of Cart has Event<…>, but { cents: number; } is not a concrete event type. Name a class, an interface or an alias, as in Event<YourEvent>.',
    ],
    [
      71020,
      'Parameter "key" of Cart has a Param<…> (written as Keyed) whose argument is not known when compiling. Write a string literal, or typeof a const that holds one.',
    ],
    [
      71026,
      `Parameter "later" of Cart has Param<…>, but a Maker or a Lazy is not made from a property's text. Write Component<…>.`,
    ],
    [
      71021,
      'Parameter "{ length }" of Cart is a pattern, so it has no name to use as its key. Give the key, as in Component<YourType, "key">.',
    ],
    [71011, "Cart.open() has Factory<…>, but is not a public static method with a plain name. Make it one."],
    [
      71016,
      `Parameter "error" of Cart.on() has Observes<…>, so it must be its method's only parameter. Inject the others through the constructor.`,
    ],
    [
      71010,
      "The constructor of Session has marked parameters, but is not public. Make it public, or move the markers to a Factory<…>.",
    ],
    [71024, "Session is Scoped, so Session.on() would never hear a built-in event. Move that observer to a singleton."],
  ],
);

const aroundWhole = "A marker goes around the whole type, as in Component<Cart[]> or Factory<Promise<Cart>>.";
const onSupplied =
  "Put it on a parameter of a function at the top of a module, a constructor, a Factory<…> or a Builder<…>, or on the one parameter of a public method " +
  "of a class that has build() or is abstract. Anywhere else, write the plain type.";
const onObserver = "Put it on the one parameter of a public method.";

const atTheTop =
  "Only a function that is declared, or is a const, at the top of a module is a producer. Move it there, or write the plain type.";

reports(
  "a marker where it does nothing",
  `${markers}
  class Cart { items = 0; }
  type Port = Param<number> & Default<"80">;
  type Made = Factory<Cart>;
  class Server { listen(port: «Port») {} }
  interface Listener { on(error: «Observes<Error>»): void }
  type Handler = (error: «Observes<Error>») => void;
  class Buried { constructor(carts: «Component<Cart>»[]) {} static async open(): Promise<«Made»> { return new Cart(); } }
  class Results { cart(): «Component<Cart>» { return new Cart(); } static open = (): «Factory<Cart>» => new Cart(); }
  class Overloaded { constructor(size: «Param<number>»); constructor(size: number) {} }
  declare class Elsewhere { constructor(size: «Param<number>»); }
  class Alone { constructor(size: number & «Default<"1">») {} }
  class Asker { constructor(all: Component<«Scoped»[]>) {} }
  new System().getAll<«Scoped»>();`,
  [
    [71018, `Param<…> (written as Port) does nothing on parameter "port" of Server.listen(). ${onSupplied}`],
    [71018, `Observes<…> does nothing on parameter "error" of on. ${onObserver}`],
    [71018, `Observes<…> does nothing on parameter "error" of a function. ${onObserver}`],
    [71018, `Component<…> does nothing on parameter "carts" of Buried. ${aroundWhole}`],
    [71018, `Factory<…> (written as Made) does nothing on the result of Buried.open(). ${aroundWhole}`],
    [
      71018,
      "Component<…> does nothing on the result of Results.cart(). Only parameters are injected: write the plain type here.",
    ],
    [71018, `Factory<…> does nothing on the result of a function. ${atTheTop}`],
    [
      71018,
      'Param<…> does nothing on parameter "size" of Overloaded. Put it on the implementation, and not on an overload.',
    ],
    [
      71018,
      'Param<…> does nothing on parameter "size" of Elsewhere. What is marked "declare" has no code for the transformer to describe.',
    ],
    [71018, 'Default<…> does nothing on parameter "size" of Alone. Put it once beside Param<…> or Component<…>.'],
    [
      71018,
      `Scoped does nothing on parameter "all" of Asker. Put it after "implements" in a class: the component's own, or the one that has its Factory<…>. A function writes Scoped<…> around its whole return type.`,
    ],
    [
      71019,
      "The type argument of getAll() is Scoped, which marks a lifetime and is no type to match by. Name an interface of your own.",
    ],
  ],
);

reports(
  "a marker on a field, a variable or an alias is just its type",
  `${markers}
  class Cart { items = 0; }
  type Own = Component<Cart>;
  const cart: Own = new Cart();
  class Shop { first: Own = cart; constructor(all: Component<Own[]>) {} }
  function open(options: { cart: Component<Cart> }) {}`,
  [],
);

const ofFunctions = `${markers} import type { Options } from "pixie-ts/markers";`;

reports(
  "a generic or overloaded producer",
  `${ofFunctions}
  export function «first»<T>(size: Param<number>): T[] { return []; }
  export const «second» = <T,>(size: Param<number>) => ({ size });
  export function «third»(size: Param<number>): Date;
  export function third(size: Param<string>): Date;
  export function third(size: Param<string | number>) { return new Date(); }`,
  [
    ...["first", "second"].map((name) => [
      71030,
      `The producer ${name} has type parameters, which are not known at run time. Leave it unmarked, and call it from one marked function for each type.`,
    ]),
    [
      71030,
      "The producer third has overloads, and the System can call it in only one way. Leave it unmarked, and call it from a marked function that has one signature.",
    ],
  ],
);

reports(
  "a marked function that is not at the top of its module",
  `${ofFunctions}
  export function outer() { function inner(size: «Param<number>») { return { size }; } return inner; }
  export let changing = ({ size }: «Options<{ size: number }>») => ({ size });
  export const wrapped = Object.freeze((): «Scoped<Date>» => new Date());
  export namespace Shop { export function open(): «Factory<Date>» { return new Date(); } }
  export function listen(error: «Observes<Error>») {}`,
  [
    [71018, `Param<…> does nothing on parameter "size" of inner. ${atTheTop}`],
    [71018, `Options<…> does nothing on parameter "{ size }" of a function. ${atTheTop}`],
    [71018, `Scoped does nothing on the result of a function. ${atTheTop}`],
    [71018, `Factory<…> does nothing on the result of open. ${atTheTop}`],
    [
      71018,
      'Observes<…> does nothing on parameter "error" of listen. Only a method of a class can have it. A function can produce an object of such a class.',
    ],
  ],
);

reports(
  "options whose members cannot be told",
  `${ofFunctions}
  interface Dependencies { size: number; sizes: Param<number>[]; heard: Observes<Error>; SIZE: string }
  const key = "size";
  export const whole = («all»: Options<Dependencies>) => ({ all });
  export const rest = ({ size, «...others» }: Options<Dependencies>) => ({ size, others });
  export const computed = ({ «[key]: size» }: Options<Dependencies>) => ({ size });
  export const open = ({ «size» }: Options<Record<string, number>>) => ({ size });
  export const unmarked = («{ size }»: Dependencies): Factory<Date> => new Date(size);
  export const idle = ({ «sizes», «heard», size, «SIZE» }: Options<Dependencies>) => ({ sizes, heard, size, SIZE });`,
  [
    [
      71031,
      'Parameter "all" of whole has Options<…>, but is not destructured, so it is not known which members to supply. Name them, as in ({ db, log }: Options<Dependencies>).',
    ],
    [
      71031,
      'Member "others" of rest is a rest element, so it is not known which members to supply. Name each one in the pattern.',
    ],
    [
      71031,
      'Member "[key]" of computed has a computed name, which is not known when compiling. Write the name itself.',
    ],
    [
      71031,
      'Member "size" of open is not declared in Record<string, number>, so it has no type to match by. Declare it there.',
    ],
    [
      71001,
      'Parameter "{ size }" of unmarked has no marker, so the System cannot supply it. Make its type an Options<…> from "pixie-ts/markers".',
    ],
    [71018, `Param<…> does nothing on member "sizes" of idle. ${aroundWhole}`],
    [
      71018,
      'Observes<…> does nothing on member "heard" of idle. A member is a Param<…>, a Component<…>, Name or an Event<…>, or has no marker.',
    ],
    [
      71003,
      'Member "SIZE" of idle repeats the property name "SIZE" of member "size" of idle, and names ignore case. Give it another key.',
    ],
  ],
);

const declareAlias =
  'Use a class or an interface, or declare an alias such as "type Name = …" and write that wherever the type is meant.';
reports(
  "a member or a product with nothing to match by",
  `${ofFunctions}
  export async function openDb(url: Param<string>) { return { url }; }
  interface Dependencies { config: { port: number }; now(): number; db: ReturnType<typeof openDb>; loose: any }
  export const app = ({ «config», «now», «db», «loose» }: Options<Dependencies>) => ({ config, now, db, loose });
  export function «start»(port: Param<number>) {}`,
  [
    [71019, `Member "config" of app has the type { port: number; }, which has no name to match by. ${declareAlias}`],
    [71019, `Member "now" of app has the type () => number, which has no name to match by. ${declareAlias}`],
    [
      71034,
      'Member "db" of app is the promise that a function returns, but the component is what that resolves to. Write Awaited<ReturnType<typeof …>>.',
    ],
    [
      71019,
      'Member "loose" of app has the type any, which says nothing to match by. Name the type, or write "unknown" to take everything.',
    ],
    [
      71019,
      "The result of start is nothing, so that there is no component. Return an object, such as one with a method that does the work. If it is no producer, write plain types.",
    ],
  ],
);

const anothers = (name, other) => [
  71033,
  `The producer ${name} returns what ${other} does, and it is not known whether it is meant to stand for that. ` +
    `If it is, write Factory<ReturnType<typeof ${other}>> as its return type. If not, write an interface of its own there.`,
];
reports(
  "a producer that returns another's product, and does not say so",
  `${ofFunctions}
  const helper = () => ({ count: 1 });
  export const makeUsers = (size: Param<number>) => ({ size });
  export const makeStock = (size: Param<number>) => helper();
  export const «admins» = (size: Param<number>) => makeUsers(size);
  export const «logged» = (users: Component<ReturnType<typeof makeUsers>>) => new Proxy(users, {});
  export const «checked» = ({ stock }: Options<{ stock: ReturnType<typeof makeStock> }>) => stock;
  export const cached = (users: Component<ReturnType<typeof makeUsers>>): Factory<ReturnType<typeof makeUsers>> => users;
  export const extended = (users: Component<ReturnType<typeof makeUsers>>) => ({ ...users, more: 1 });`,
  [anothers("admins", "makeUsers"), anothers("logged", "makeUsers"), anothers("checked", "makeStock")],
);

const CYCLES = {
  "inferred from each other": `
    interface Dependencies { a: ReturnType<typeof makeA>; b: ReturnType<typeof makeB> }
    export function makeA({ b }: Options<Dependencies>) { return { next: b }; }
    export function makeB({ a }: Options<Dependencies>) { return { next: a }; }`,
  "written, of constants": `
    interface Dependencies { a: import("pixie-ts").Lazy<ReturnType<typeof makeA>>; b: ReturnType<typeof makeB> }
    export const makeA = ({ b }: Options<Dependencies>): Factory<{ size: 1 }> => ({ size: 1 });
    export const makeB = ({ a }: Options<Dependencies>): Factory<{ size: 2 }> => ({ size: 2 });`,
};
for (const [title, source] of Object.entries(CYCLES)) {
  const circular = addCase(ofFunctions + source);
  const mended = addCase(
    `${ofFunctions} interface A {}${source.replace("ReturnType<typeof makeA>", "A").replace(/(b }: Options<Dependencies>\))(: Factory<.*?>)?/, "$1: A")}`,
  );
  tests(`a cycle of return types that are ${title}, and its remedy`, () => {
    // Which of them the checker gives up on depends on the order of its questions.
    const ours = circular().filter(isOurs);
    assert.equal([...new Set(ours.map(({ code }) => code))], [71032]);
    for (const { message } of ours)
      assert.match(message, /Declare an interface, and write it as the return type of make[AB]/);
    assert.equal(mended(), []);
  });
}

const neverCalled = (subject) => [
  71019,
  `${subject} has a type argument with no name, so that the observer Audit.on() would never be called. ` +
    'Use a class or an interface, or declare an alias such as "type Name = …" and write that wherever the type is meant.',
];

reports(
  "an inherited observer whose event has no name",
  `
  class Audit<E, Other = string> { other?: Other; on(@Observes event: E) {} }
  const Logged = <B extends new (...args: any[]) => object>(base: B) => class extends base {};
  const audited = <E>() => class extends Audit<E> {};
  type Paid = { cents: number };
  class Direct extends «Audit<{ cents: number }>» {}
  class Mixed extends «Logged(Audit<{ cents: number }>)» {}
  class Made extends «audited<{ cents: number }>()» {}
  new System().addObserver(«new Audit<{ cents: number }>()»);
  class Named extends Audit<Paid, { unused: true }> {}
  class MadeNamed extends audited<Paid>() {}
  const stored = <E, Unused>() => class extends Audit<E> { unused?: Unused; };
  class Stored extends stored<Paid, { id: 1 }>() {}
  class MixedNamed extends Logged(audited<Paid>()) {}
  class Redeclared extends Audit<{ cents: number }> { override on(@Observes event: Paid) {} }`,
  ["Direct", "Mixed", "Made", "The argument of addObserver()"].map(neverCalled),
);

const manual = readFileSync(join(root, "docs/diagnostics.md"), "utf8");
const samples = [...manual.matchAll(/^## TS(\d+)\b(?:(?!^## )[^])*?^```ts-error\n([^]*?)^```/gm)];
for (const [, code, source] of samples) {
  const diagnostics = addCase(source);
  tests(`the manual's sample of TS${code} gives that error alone`, () => {
    const codes = diagnostics().map((diagnostic) => diagnostic.code);
    // What does not resolve is an error of the compiler's too.
    assert.equal(code === "71023" ? codes.filter((each) => isOurs({ code: each })) : codes, [Number(code)]);
  });
}

tests("the manual has a sample of every code", () => {
  const source = readFileSync(join(root, "transformer/analysis/diagnostics.ts"), "utf8");
  assert.equal(
    // That one is about the tsconfig, and flag.test.js shows it.
    [...samples.map(([, code]) => code), "71028"].sort(),
    [...new Set(source.match(/\b71\d{3}\b/g))].sort(),
  );
});

tests("without strictNullChecks @Nullable fits any type", () => {
  const source = withImports("class Cart { constructor(@Component @Nullable next: Cart) {} }");
  assert.equal(compile({ "src/main.ts": source }, { compilerOptions: { strict: false } }).diagnostics, []);
});

tests.run();
