import { disposeWith } from "pixie-ts";
import type { Component, Maker, Param, Scope } from "pixie-ts/markers";
import { loadSystem } from "pixie-ts/node";
import type { App } from "./scenario.js";
import { Pool } from "./services/pool.js";
import type { User } from "./services/ports.js";
import begin from "./services/transaction.js";

type Open = Maker<(requestId: string, currentUser: User) => Scope<Cradle["orders"]>>;

const openPool = (url: Param<string>): Pool => disposeWith(new Pool(url), (pool) => pool.end());

const makeRequests = (open: Component<Open>): Pick<App, "inRequest"> => ({
  async inRequest(requestId, user, work) {
    await using scope = open(requestId, user);
    return await work(scope.value);
  },
});

export async function start(modules: object): Promise<App> {
  const classes = [modules, begin, openPool, makeRequests];
  const system = await loadSystem("app.properties", { classes, strict: true });
  return { ...system.get(makeRequests), close: () => system.closeAsync() };
}
