import { Placed, Transaction, trace, type Server } from "./app.js";
import { wire as wirePlain } from "./plain.js";
import { wire as wireScopes } from "./scopes.js";
import { wire as wireWaiting } from "./waiting.js";

const options = {
  logger: {
    warn: (message: string) => trace.push(`warned: ${message}`),
    error: (message: string) => trace.push(`logged: ${message}`),
  },
};

async function serve({ open, index, ledger }: Server): Promise<void> {
  const scope = await open("north");
  const { placed, transaction, newLine } = scope.value;
  await placed(new Placed("a"));
  await placed(new Placed("refused")).catch((error: Error) => trace.push(`rejected: ${error.message}`));
  trace.push(`one transaction: ${(await transaction()) === scope.get(Transaction)}`, newLine("line").text);
  await scope.closeAsync();
  await open(undefined as never).catch((error: { code: string }) => trace.push(error.code));
  await Promise.all([index(), index(), open("left open")]);
  ledger().note(new Placed("direct"));
}

const uses: Record<string, () => Promise<void>> = {
  async plain() {
    const app = wirePlain({}, options);
    await app.till.placed(new Placed("a"));
    app.till.settled({ cents: 5 });
    app[Symbol.dispose]();
  },
  async scopes() {
    const app = wireScopes({}, options);
    await serve(app.server);
    await app.index;
    await app[Symbol.asyncDispose]();
  },
  async waiting() {
    const app = await wireWaiting({ "index.folder": "given" }, options);
    await serve(app.server);
    await app[Symbol.asyncDispose]();
  },
};

export async function traces(): Promise<Record<string, string[]>> {
  const all: Record<string, string[]> = {};
  for (const [name, use] of Object.entries(uses)) {
    await use();
    all[name] = trace.splice(0);
  }
  return all;
}
