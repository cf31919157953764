import { trace, type User } from "./services/ports.js";

type Orders = Cradle["orders"];

/** What the two wirings have in common. */
export interface App {
  /** Does the work in a scope of its own, and then disposes that. */
  inRequest<T>(requestId: string, user: User, work: (orders: Orders) => Promise<T>): Promise<T>;
  close(): Promise<void>;
}

const ann = { email: "ann@shop.test" };
const bob = { email: "bob@shop.test" };

/** The dependencies of Orders that two open requests have in common. */
function sharedParts(app: App): Promise<string[]> {
  return app.inRequest("r3", ann, ({ parts: first }) =>
    app.inRequest("r4", bob, async ({ parts: second }) =>
      (Object.keys(first) as (keyof Orders["parts"])[]).filter((name) => first[name] === second[name]),
    ),
  );
}

/** Prints a line of JSON for each step, with its result and what it added to the trace. */
export async function play(start: () => Promise<App>): Promise<void> {
  const report = (step: string, result?: unknown) =>
    console.log(JSON.stringify({ step, result, trace: trace.splice(0) }));
  const app = await start();
  report("start");
  report("order", await app.inRequest("r1", ann, (orders) => orders.place("tea", 2)));
  report("refusal", await app.inRequest("r2", bob, (orders) => orders.place("tea", 6)).catch(String));
  report("sharing", await sharedParts(app));
  report("close", await app.close());
}
