import { programs } from "../support/programs.js";

const test = programs("the limits of matching");

test("a class that the file cannot reach as a value is neither auto-created nor made from text", {
  "parts.ts": `
    export class Mailer { host = "localhost"; }
    export class Money { constructor(readonly text: string) {} }
    class Private { hidden = true; }
    export type Public = Private;`,
  "barrel.ts": `export type { Mailer, Money, Public } from "./parts.js";`,
  "main.ts": `
    import type { Mailer, Money, Public } from "./barrel.js";
    class App { constructor(@Component mailer: Mailer, @Component other: Public, @Param @Default("5") price: Money) {} }
    const kinds = issuesOf(() => new System().get(App)).map((issue) => issue.constructor.name);
    assert.deepEqual(kinds.sort(), ["ComponentNotFoundError", "ComponentNotFoundError", "InvalidParamValueError"]);
  `,
});

test(
  "nor is an interface with a constructor variable",
  `
  class App { constructor(@Component collator: Intl.Collator, @Param @Default("en") locale: Intl.Locale) {} }
  const kinds = issuesOf(() => new System().get(App)).map((issue) => issue.constructor.name);
  assert.deepEqual(kinds.sort(), ["ComponentNotFoundError", "InvalidParamValueError"]);
`,
);

test(
  "a query that the compiler does not see as the System's is refused",
  `
  interface Clock { now: number }
  interface Lookup { get<T>(): T }
  class ByProperty extends System { override find = <T>(...args: any[]): T | undefined => (System.prototype.find as any).apply(this, args); }
  const system = System.builder().add<Clock>({ now: 1 }).build();
  const calls: (() => unknown)[] = [
    () => (system as any).get(),
    () => system.get.call(system),
    () => system.get.bind(system)(),
    () => (system as Lookup).get<Clock>(),
    () => new ByProperty().find<Clock>(),
  ];
  for (const call of calls) assert.throws(call, TransformerMissingError);
`,
);

test(
  "a plain object that is added or fired with no usable type is warned of",
  `
  interface Settings { port: number }
  const settings: Settings = { port: 1 };
  const partial: Partial<Settings> = {};
  const viaHelper = <T>(system: System, value: T) => system.fireEvent(value);
  const uses: ((system: System) => unknown)[] = [
    (system) => (system as any).add(settings),
    (system) => system.fireEvent.call(system, settings),
    (system) => system.add({ port: 1 }),
    (system) => system.add(partial),
    (system) => system.fireEvent(partial),
    (system) => viaHelper(system, settings),
  ];
  const isWarnedOf = (use: (system: System) => unknown) => {
    const logger = recordingLogger();
    use(new System({}, { logger }));
    return logger.warnings.length;
  };
  assert.deepEqual(uses.map(isWarnedOf), [1, 1, 1, 1, 1, 1]);
  assert.equal(isWarnedOf((system) => system.add(settings)), 0);
`,
);

test.run();
