import { programs } from "../support/programs.js";

const test = programs("an instance of a mixin that copies prototypes");

const parts = `
  export class Ordered {}
  export class Paid {}
  export const log: string[] = [];
  export class Audit<E> { onEvent(@Observes event: E) { log.push("audit"); } }
  export class Ledger { onPaid(@Observes event: Paid) { log.push("ledger"); } }
  export function Mixin<A extends object, B extends object>(a: new () => A, b: new () => B): new () => A & B {
    class Mixed {}
    for (const { prototype } of [a, b]) {
      const { constructor, ...methods } = Object.getOwnPropertyDescriptors(prototype);
      Object.defineProperties(Mixed.prototype, methods);
    }
    return Mixed as any;
  }
  export function heardIn(system: System): string[] {
    system.fireEvent(new Ordered());
    system.fireEvent(new Paid());
    return log.splice(0);
  }`;

test("keeps its observers when it is added, made an observer or produced", {
  "parts.ts": parts,
  "main.ts": `
    import { Audit, Ledger, Mixin, Ordered, heardIn } from "./parts.js";
    const Both = Mixin(Audit<Ordered>, Ledger);
    class Made { @Factory static make(): Audit<Ordered> & Ledger { return new Both(); } }
    const uses: ((system: System) => unknown)[] = [
      (system) => system.add(new (Mixin(Audit<Ordered>, Ledger))()),
      (system) => system.add("both", new Both()),
      (system) => system.addObserver(new Both()),
    ];
    for (const use of uses) {
      const system = new System();
      use(system);
      assert.deepEqual(heardIn(system), ["audit", "ledger"]);
    }
    assert.deepEqual(heardIn(System.builder().add(new Both()).build()), ["audit", "ledger"]);
    assert.deepEqual(heardIn(System.builder().definition(Made).build()), ["audit", "ledger"]);
    assert.deepEqual(heardIn(System.builder({ logger: recordingLogger() }).add<Ledger>(new Both()).build()), ["ledger"]);`,
});

test("also where the file does not import the classes that it is made of", {
  "parts.ts": parts,
  "both.ts": `
    import { Audit, Ledger, Mixin, Ordered } from "./parts.js";
    export { heardIn } from "./parts.js";
    export const Both = Mixin(Audit<Ordered>, Ledger);`,
  "main.ts": `
    import { Both, heardIn } from "./both.js";
    assert.deepEqual(heardIn(System.builder().add(new Both()).build()), ["audit", "ledger"]);`,
});

test("a double with a method of its own does not observe, and a subclass observes once", {
  "parts.ts": parts,
  "main.ts": `
    import { Ledger, heardIn, log } from "./parts.js";
    class Sub extends Ledger {}
    const sub: Ledger = new Sub();
    assert.deepEqual(heardIn(System.builder().add<Ledger>({ onPaid: () => void log.push("double") }).build()), []);
    assert.deepEqual(heardIn(System.builder().add(sub).build()), ["ledger"]);`,
});

test.run();
