import { programs } from "../support/programs.js";

const test = programs("generics");

const animals = `
  class Animal { animal = 1; }
  class Cat extends Animal { cat = 1; }
  class Kitten extends Cat { kitten = 1; }
  class Dog extends Animal { dog = 1; }
  class Box<T> { content?: T; }
`;

/** Each way for a class to be a `Store<T>`: the declarations, and the class's heritage clause. */
const hierarchies = {
  "an interface": ["interface Store<T> { item?: T }", (type) => `implements Store<${type}>`],
  "a superclass": ["abstract class Store<T> { item?: T; }", (type) => `extends Store<${type}>`],
  "several levels": [
    `interface Store<T> { item?: T }
     interface Keyed<K, V> extends Store<V> { key?: K }
     abstract class Table<V, K> implements Keyed<K, V> { item?: V; }
     class Cached<V> extends Table<V, Dog> {}`,
    (type) => `extends Cached<${type}>`,
  ],
};

/** Each way to come by a component: its class, and the statement that gives it to the builder. */
const producers = {
  constructor: (name, type, heritage) => [
    `class Of_${name} ${heritage(type)} {}`,
    `builder.definition(Of_${name}, "${name}");`,
  ],
  factory: (name, type) => [
    `class Of_${name} { @Factory static open(): Made<${type}> { return new Made(); } }`,
    `builder.definition(Of_${name}, "${name}");`,
  ],
  builder: (name, type) => [
    `class Of_${name} { @Builder static builder(): Maker<${type}> { return new Maker(); } }`,
    `builder.definition(Of_${name}, "${name}");`,
  ],
  "added object": (name, type) => ["", `builder.add("${name}", new Made<${type}>());`],
};

const stored = {
  dog: "Dog",
  animal: "Animal",
  cat: "Cat",
  kitten: "Kitten",
  dogs: "Box<Dog>",
  cats: "Box<Cat>",
  kittens: "Box<Kitten>",
};

/** The type argument asked for, and the components that match. No other may. */
const questions = [
  ["Cat", ["cat"]],
  ["Animal", ["animal"]],
  ["string", []],
  ["any", Object.keys(stored)],
  ["unknown", Object.keys(stored)],
  ["Extends<Cat>", ["cat", "kitten"]],
  ["Extends<Animal>", ["dog", "animal", "cat", "kitten"]],
  ["Super<Cat>", ["animal", "cat"]],
  ["Super<Kitten>", ["animal", "cat", "kitten"]],
  ["Box<Cat>", ["cats"]],
  ["Box<Animal>", []],
  ["Box<any>", ["dogs", "cats", "kittens"]],
  ["Extends<Box<Cat>>", ["cats"]],
  ["Extends<Box<Extends<Cat>>>", ["cats", "kittens"]],
  ["Extends<Box<Super<Cat>>>", ["cats"]],
];

for (const [hierarchy, [declarations, heritage]] of Object.entries(hierarchies)) {
  for (const [producer, produce] of Object.entries(producers)) {
    const components = Object.entries(stored).map(([name, type]) => produce(name, type, heritage));
    const checks = questions.map(
      ([type, expected], index) => `
        class Asks${index} {
          constructor(@Component readonly one: Store<${type}> | undefined, @Component readonly all: Store<${type}>[]) {}
        }
        check("${type}", Asks${index}, typeOf<Store<${type}>>(), ${JSON.stringify(expected)});`,
    );
    test(
      `type arguments through ${hierarchy}, from each ${producer}: by type, by name and in a collection`,
      `
      ${animals}
      ${declarations}
      class Made<T> ${heritage("T")} {}
      class Maker<T> { build(): Made<T> { return new Made(); } }
      ${components.map(([declaration]) => declaration).join("\n")}
      const names = ${JSON.stringify(Object.keys(stored))};
      function stores() {
        const builder = System.builder();
        ${components.map(([, statement]) => statement).join("\n")}
        return builder;
      }
      function check(label: string, asker: new (...args: any[]) => { one: unknown; all: unknown[] }, token: Token<unknown>, expected: string[]) {
        const system = stores().definition(asker).build();
        const nameOf = (value: unknown) => names.find((name) => system.get<object>(name) === value);
        const { one, all } = system.get(asker);
        const isInjectedByName = (name: string) => {
          const builder = stores().definition(asker).comp("one", name);
          if (!expected.includes(name)) return issuesOf(() => builder.build())[0] instanceof NamedComponentNotFoundError;
          const named = builder.build();
          return named.get(asker).one === named.get<object>(name);
        };
        assert.deepEqual(
          [label, nameOf(one), nameOf(system.find(token)), all.map(nameOf), system.getAll(token).map(nameOf)],
          [label, expected[0], expected[0], expected, expected],
        );
        assert.deepEqual([label, names.filter((name) => system.find(token, name))], [label, expected]);
        assert.deepEqual([label, names.filter(isInjectedByName)], [label, names]);
      }
      ${checks.join("\n")}
      `,
    );
  }
}

/** A program that adds a `Tag<X>` for each of `offered`, and expects each question to find exactly the listed ones. */
function tagged(declarations, offered, expectations, tag = "interface Tag<T> { label: string }") {
  const quote = JSON.stringify;
  return `
    ${tag}
    ${declarations}
    const system = new System();
    ${offered.map((type) => `system.add<Tag<${type}>>({ label: ${quote(type)} });`).join("\n")}
    ${Object.entries(expectations)
      .map(
        ([type, expected]) =>
          `assert.deepEqual([${quote(type)}, ...system.getAll<Tag<${type}>>().map(({ label }) => label)], ${quote([type, ...expected])});`,
      )
      .join("\n")}
  `;
}

const family = ["Animal", "Cat", "Kitten", "Dog"];

test(
  "an out parameter also matches subtypes",
  tagged(
    animals,
    family,
    { Cat: ["Cat", "Kitten"], Animal: family, "Super<Cat>": ["Animal", "Cat"] },
    "interface Tag<out T> { label: string; give?: () => T }",
  ),
);

test(
  "an in parameter also matches supertypes",
  tagged(
    animals,
    family,
    { Cat: ["Animal", "Cat"], Animal: ["Animal"], "Extends<Cat>": ["Cat", "Kitten"] },
    "interface Tag<in T> { label: string; take?: (item: T) => void }",
  ),
);

test(
  "an in out parameter matches exactly",
  tagged(animals, family, { Cat: ["Cat"] }, "interface Tag<in out T> { label: string }"),
);

test(
  "variance is that of the type asked for, at each level of nesting",
  tagged(
    `${animals} interface Sink<in T> { take(item: T): void }`,
    ["Sink<Animal>", "Sink<Kitten>", "Box<Kitten>"],
    { "Sink<Cat>": ["Sink<Animal>"], "Box<Cat>": [] },
    "interface Tag<out T> { label: string }",
  ),
);

test(
  "a literal is itself, and a subtype of its primitive",
  tagged("", ['"a"', '"1"', "1", "-1.5", "1n", "true", "string", "number", "Int", "boolean"], {
    '"a"': ['"a"'],
    1: ["1"],
    "-1.5": ["-1.5"],
    "1n": ["1n"],
    string: ["string"],
    "true | false": ["boolean"],
    "Extends<string>": ['"a"', '"1"', "string"],
    "Extends<number>": ["1", "-1.5", "number", "Int"],
    "Extends<bigint>": ["1n"],
    "Extends<boolean>": ["true", "boolean"],
    'Super<"a">': ['"a"', "string"],
  }),
);

test(
  "a union is the same in any order, and a supertype of its members",
  tagged(
    `${animals} type Pet = Dog | Cat;`,
    ["Cat | Dog", "Cat", "Kitten", "Cat | null", "Cat | undefined", '"b" | "a"', "Animal"],
    {
      "Dog | Cat": ["Cat | Dog"],
      Pet: ["Cat | Dog"],
      Cat: ["Cat"],
      "null | Cat": ["Cat | null"],
      '"a" | "b"': ['"b" | "a"'],
      '"a" | "b" | "c"': [],
      'Extends<"a" | "b" | "c">': ['"b" | "a"'],
      "Extends<Pet>": ["Cat | Dog", "Cat", "Kitten"],
      "Super<Dog>": ["Cat | Dog", "Animal"],
    },
  ),
);

test(
  "arrays and tuples differ by element, order, length and readonly",
  tagged(
    animals,
    ["Cat[]", "readonly Cat[]", "[Cat]", "[Cat, Dog]", "[Dog, Cat]", "[Cat, Dog?]", "[Cat, ...Dog[]]", "[]"],
    {
      "Array<Cat>": ["Cat[]"],
      "ReadonlyArray<Cat>": ["readonly Cat[]"],
      "Dog[]": [],
      "[first: Cat, second: Dog]": ["[Cat, Dog]"],
      "[Cat, Dog?]": ["[Cat, Dog?]"],
      "[Cat, ...Dog[]]": ["[Cat, ...Dog[]]"],
      "readonly [Cat]": [],
      "[]": ["[]"],
      "[any, any]": ["[Cat, Dog]", "[Dog, Cat]", "[Cat, Dog?]", "[Cat, ...Dog[]]"],
    },
  ),
);

test(
  "enums are named types, and their members are subtypes",
  tagged(
    `enum Suit { Hearts, Spades } enum Fit { Small, Large } const enum Mode { On = "on", Off = "off" } enum Lone { Only }`,
    ["Suit", "Suit.Hearts", "Fit", "0", "Mode", "Mode.On", '"on"', "Suit | null", "Lone"],
    {
      Suit: ["Suit"],
      "Suit.Hearts": ["Suit.Hearts"],
      "Fit.Small": [],
      "Suit.Spades | Suit.Hearts | null": ["Suit | null"],
      "Extends<Suit>": ["Suit", "Suit.Hearts"],
      "Extends<string>": ["Mode", "Mode.On", '"on"'],
      "Mode.On": ["Mode.On"],
      "Lone.Only": ["Lone"],
    },
  ),
);

test(
  "an alias of a named type is that type, and an alias of a shape is a type of its own",
  tagged(
    `${animals}
     type Feline = Cat; type Crate<T> = Box<T>; type CatCrate = Crate<Feline>; type Text = string;
     type Point = { x: number }; type Spot = { x: number }; type Place = Point;
     type Pair<T> = { left: T }; type CatPair = Pair<Cat>;
     type Listener = () => void; type Task = () => void;
     type UserId = string & { readonly brand: "user" }; type OrderId = string & { readonly brand: "order" };
     type Frozen = Readonly<{ x: number }>;`,
    ["Cat", "Box<Cat>", "string", "Point", "Spot", "Pair<Cat>", "Pair<Dog>", "Listener", "UserId", "Frozen"],
    {
      Feline: ["Cat"],
      "Readonly<Cat>": ["Cat"],
      CatCrate: ["Box<Cat>"],
      Text: ["string"],
      Place: ["Point"],
      Spot: ["Spot"],
      CatPair: ["Pair<Cat>"],
      Listener: ["Listener"],
      Task: [],
      UserId: ["UserId"],
      OrderId: [],
      "Extends<string>": ["string", "UserId"],
      Frozen: ["Frozen"],
    },
  ),
);

test(
  "a default type argument is the same as writing it",
  tagged(`${animals} interface Repo<T = Cat, K = T[]> { key?: K }`, ["Repo", "Repo<Dog>"], {
    "Repo<Cat, Cat[]>": ["Repo"],
    "Repo<Dog, Dog[]>": ["Repo<Dog>"],
  }),
);

test(
  "aliases that contain themselves are types, whichever is met first",
  tagged(
    `type Json = string | Json[] | Record<string, number>; type Payload = Json;
     type Even = 0 | Odd[]; type Odd = 1 | Even[];
     type Deep<T> = T | Deep<T[]>[] | Set<Deep<Set<T>>>; type DeepText = Deep<string>;
     class Not<T = Expr> { of?: T; } class Both<T = Expr> { of?: T[]; } class Either<T = Expr> { of?: Set<T>; }
     type Expr = boolean | Not | Both | Either;`,
    ["Json", "Json[]", "Odd", "Even", "Deep<string>", "Deep<number>", "Expr", "Not"],
    {
      Payload: ["Json"],
      "Array<Json>": ["Json[]"],
      Even: ["Even"],
      Odd: ["Odd"],
      DeepText: ["Deep<string>"],
      Expr: ["Expr"],
      "Not<Expr>": ["Not"],
    },
  ),
);

test(
  "a class may implement one interface twice, and a bare class asks for any arguments",
  `
  ${animals}
  interface Feeder<T> { feed(animal: T): void }
  abstract class Handler<I, O> { handle?(input: I): O; }
  class Keeper implements Feeder<Cat>, Feeder<Dog> { feed() {} }
  class Flag<I> extends Handler<I, boolean> {}
  class Flags { @Factory static text(): Flag<string> { return new Flag(); } }
  class Counter extends Handler<Cat, number> {}
  const system = System.builder().definition(Keeper).definition(Flags).definition(Counter).build();
  assert.equal(system.get<Feeder<Cat>>(), system.get<Feeder<Dog>>());
  assert.equal(system.find<Feeder<Kitten>>(), undefined);
  assert.equal(system.getAll<Feeder<any>>().length, 1);
  assert.ok(system.get<Handler<string, boolean>>() instanceof Flag);
  assert.equal(system.find<Handler<boolean, string>>(), undefined);
  assert.deepEqual(system.getAll(Handler).map((handler) => handler.constructor), [Flag, Counter]);
`,
);

test(
  "a generic class declared without arguments matches by name, but not by type",
  `
  ${animals}
  abstract class Repo<T> { items: T[] = []; }
  class MemoryRepo<T> extends Repo<T> {}
  const system = new System("repo = new://MemoryRepo", { classes: [MemoryRepo] });
  assert.equal(system.find<Repo<Cat>>(), undefined);
  assert.equal(system.get<Repo<Cat>>("repo"), system.get(MemoryRepo));
`,
);

test(
  "what is injected for Extends and Super is usable as the plain type",
  `
  ${animals}
  interface Source<T> { next(): T }
  interface Sink<T> { take(item: T): void }
  class Litter implements Source<Kitten> { next() { return new Kitten(); } }
  class Shelter implements Sink<Animal> { taken: Animal[] = []; take(animal: Animal) { this.taken.push(animal); } }
  class Rescue {
    constructor(@Component source: Source<Extends<Cat>>, @Component sink: Sink<Super<Cat>>, @Component readonly cat: Extends<Cat>) {
      const next: Cat = source.next();
      sink.take(next);
    }
  }
  const system = System.builder().definition(Litter).definition(Shelter).definition(Rescue).build();
  assert.deepEqual(system.get(Shelter).taken, [new Kitten()]);
  assert.deepEqual(system.get(Rescue).cat, new Cat());
`,
);

test.run();
