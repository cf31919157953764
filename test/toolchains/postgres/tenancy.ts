// Writes for two tenants at once, through more scopes than a pool has clients.

import assert from "node:assert/strict";
import { Component, type Maker, type Scope } from "pixie-ts";
import { loadSystem } from "pixie-ts/node";
import * as app from "./app.js";
import { Transaction } from "./database.js";
import { TenantPool, Tenants, UnknownTenant } from "./tenants.js";

class Desk {
  constructor(
    @Component private open: Maker<(requestId: string, tenant: string, user: app.User) => Promise<Scope<app.Notes>>>,
  ) {}

  async add(tenant: string, text: string) {
    await using scope = await this.open(text, tenant, { id: "ann" });
    await scope.value.add(text);
    await scope.get(Transaction).commit();
  }
}

const system = await loadSystem(["app.properties", "tenants.properties", "desk.properties"], {
  classes: { ...app, TenantPool, Tenants, Desk },
  placeholders: true,
  strict: true,
});
const desk = system.get(Desk);
const notes = ["north", "south"].flatMap((tenant) => Array.from({ length: 25 }, (_, n) => ({ tenant, n })));
await Promise.all(notes.map(({ tenant, n }) => desk.add(tenant, `${tenant}-${n}`)));
await assert.rejects(desk.add("west", "west-0"), UnknownTenant);

const pools = [...system.get(Tenants).pools.values()];
const endedPools = () => pools.filter((pool) => pool.ended).length;
assert.equal(endedPools(), 0);
await system.closeAsync();
assert.equal(endedPools(), 2);
