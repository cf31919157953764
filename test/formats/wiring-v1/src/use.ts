import { ConstructionFailedError } from "pixie-ts";
import type { Route } from "pixie-ts/wired";
import { Refund, Sale, Unheard, trace, type Till } from "./app.js";
import { wire as wireAsync } from "./async.js";
import { wire as wireDirect } from "./direct.js";
import { Ping } from "./ping.js";
import { wire as wireSync } from "./sync.js";

/** The one export that no wiring names. */
export const nobody: Route = () => [];

const key = { "store.key": "k" };
const options = {
  logger: {
    warn: (message: string) => trace.push(`warned: ${message}`),
    error: (message: string, error?: unknown) => trace.push(`logged: ${message}: ${(error as Error).message}`),
  },
};

function trade({ sell, unheard, label }: Till): void {
  trace.push(`label ${label.text}`);
  sell(new Refund());
  unheard(new Unheard());
}

const uses: Record<string, () => unknown> = {
  sync() {
    const app = wireSync({ ...key, "label.text": "Given" }, options);
    trade(app.till);
    app[Symbol.dispose]();
    app.till.sell(new Sale());
  },
  syncClosedWhileStarting: () => wireSync(key, options)[Symbol.asyncDispose](),
  syncFailure: () => wireSync({ ...key, "till.opens": false }, options),
  missingValue: () => wireSync({} as never, options),
  async async() {
    const app = await wireAsync(key, options);
    trade(app.till);
    await app[Symbol.asyncDispose]();
  },
  asyncFailure: () => wireAsync({ ...key, "pool.size": -1 }, options),
  direct: () => wireDirect({}, options).pinger.ping(new Ping()),
};

/** What happens in each use. */
export async function traces(): Promise<Record<string, string[]>> {
  const all: Record<string, string[]> = {};
  for (const [name, use] of Object.entries(uses)) {
    try {
      await use();
    } catch (error) {
      const { code, message } = error as ConstructionFailedError;
      trace.push(`threw ${code}${error instanceof ConstructionFailedError ? ", of its class" : ""}: ${message}`);
    }
    // Queued after the timers of any observer that is still at work.
    await new Promise((resolve) => setTimeout(resolve));
    all[name] = trace.splice(0);
  }
  return all;
}
