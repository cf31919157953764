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

test.run();
