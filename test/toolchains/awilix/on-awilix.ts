import { DisposalMode, Lifetime, aliasTo, asFunction, asValue, createContainer } from "awilix";
import { play } from "./scenario.js";
import { Pool } from "./services/pool.js";
import begin from "./services/transaction.js";

const pool = (url: string) =>
  asFunction(() => new Pool(url))
    .singleton()
    .disposer((pool) => pool.end());

const dispose = (service: Partial<AsyncDisposable>) => service[Symbol.asyncDispose]?.();

// The default mode does not wait for one disposer before it calls the next.
const inOrder = { mode: DisposalMode.SERIAL };

await play(async () => {
  const container = createContainer<Cradle>({ strict: true });
  container.register({
    appName: asValue("shop"),
    maxQuantity: asValue(5),
    readDb: pool("replica"),
    writeDb: pool("primary"),
    db: aliasTo("writeDb"),
    mailer: aliasTo("smtpMailer"),
    transaction: asFunction(begin).scoped().disposer(dispose),
  });
  await container.loadModules(
    [
      ["services/shared/*.js", Lifetime.SINGLETON],
      ["services/request/*.js", Lifetime.SCOPED],
    ],
    { cwd: import.meta.dirname, esModules: true, formatName: "camelCase", resolverOptions: { dispose } },
  );
  return {
    async inRequest(requestId, user, work) {
      const scope = container.createScope();
      scope.register({ requestId: asValue(requestId), currentUser: asValue(user) });
      try {
        return await work(scope.cradle.orders);
      } finally {
        await scope.dispose(inOrder);
      }
    },
    close: () => container.dispose(inOrder),
  };
});
