import { programs } from "../support/programs.js";

const test = programs("overview");

test(
  "properties wire a generic interface, a converted value and an observer",
  `
  interface Processor<Currency> { charge(cents: number): void }
  class Adyen implements Processor<"EUR"> { charge() {} }
  class Stripe implements Processor<"USD"> {
    constructor(@Param("apiKey") readonly key: string, @Param("retries") @Default("3") readonly retries: number) {}
    charge() {}
  }
  class Ordered { constructor(readonly cents: number) {} }
  class Cart {
    constructor(@Name readonly name: string, @Component readonly processor: Processor<"USD">, @Event readonly ordered: Consumer<Ordered>) {}
  }
  class Receipts { sent: number[] = []; send(@Observes event: Ordered) { this.sent.push(event.cents); } }

  const system = new System(\`
    adyen = new://Adyen
    stripe = new://Stripe
    stripe.apiKey = sk_test
    cart = new://Cart
    receipts = new://Receipts
  \`, { classes: { Adyen, Stripe, Cart, Receipts } });
  const cart = system.get(Cart);
  cart.ordered(new Ordered(500));
  assert.equal(cart.name, "cart");
  assert.deepEqual(cart.processor, new Stripe("sk_test", 3));
  assert.equal(system.get<Processor<"EUR">>(), system.get(Adyen));
  assert.deepEqual(system.get(Receipts).sent, [500]);
`,
);

test("imported types are auto-created, built by producers and converted", {
  "parts.ts": `
    export enum Level { Low, High }
    export class Money { constructor(readonly text: string) {} }
    export class Store<T> { items: T[] = []; }
    export interface Pool { size: number }
    class RealPool implements Pool { constructor(readonly size: number) {} }
    export class Pools { @Factory static async open(@Param size: Int): Promise<Pool> { return new RealPool(size); } }
    export class Client { private constructor(readonly wait: Duration) {} static of(wait: Duration) { return new Client(wait); }
      @Builder static builder() { return new ClientBuilder(); } }
    class ClientBuilder { wait!: Duration; timeout(@Param @Default("2 s") timeout: Duration) { this.wait = timeout; return this; } build() { return Client.of(this.wait); } }
    export type Change = { kind: "a" } | { kind: "b"; n: number };
  `,
  "main.ts": `
    import { Level, Pools } from "./parts.js";
    import type { Change, Client, Money, Pool, Store } from "./parts.js";
    class Cat { cat = 1; }
    class Dog { dog = 1; }
    class App {
      seen: Change[] = [];
      constructor(
        @Component readonly cats: Store<Cat>, @Component readonly dogs: Store<Dog>, @Component readonly pool: Pool,
        @Component readonly client: Client, @Param readonly level: Level | undefined, @Param readonly prices: Record<string, Money>,
        @Component readonly stores: Store<Extends<Cat>>[],
      ) {}
      on(@Observes change: Change) { this.seen.push(change); }
    }
    export default async () => {
      await using system = await System.create("app = new://App\\napp.level = high\\napp.prices.Tea = 2\\npool = new://Pools\\nsize = 4", { classes: [App, Pools] });
      const app = system.get(App);
      assert.notEqual(app.cats, app.dogs);
      assert.equal(app.pool.size, 4);
      assert.equal(app.client.wait.milliseconds, 2000);
      assert.equal(app.level, Level.High);
      assert.equal(app.prices.Tea.text, "2");
      assert.deepEqual(app.stores.map((store) => store === app.cats), [true]);
      const change: Change = { kind: "a" };
      system.fireEvent(change);
      assert.deepEqual(app.seen, [change]);
    };
  `,
});

test.run();
