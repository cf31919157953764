// Runs edits that succeed and fail, all at once, through the recipe that the command line names.

import assert from "node:assert/strict";
import type { Pool } from "pg";
import { loadSystem } from "pixie-ts/node";
import { Database, RootLog } from "./app.js";
import * as drizzle from "./drizzle.js";
import * as kysely from "./kysely.js";

const { Builder, Notebook } = process.argv[2] === "kysely" ? kysely : drizzle;
const system = await loadSystem(["builder.properties"], {
  classes: { Database, RootLog, Builder, Notebook },
  placeholders: true,
  strict: true,
});
const pool = system.get<Pool>();
const notebook = Notebook === kysely.Notebook ? system.get(kysely.Notebook) : system.get(drizzle.Notebook);

const edit = (fate: string, n: number) =>
  notebook.edit({ id: "ann" }, async (notes: { add(text: string): Promise<void> }) => {
    await notes.add(`${fate}-${n}`);
    if (fate === "throws") throw new Error("Refused");
    if (fate === "swallows") await notes.add("unwritable").catch(() => {});
    if (fate === "cut") await notes.add("fatal");
    return n;
  });

const edits = Array.from({ length: 20 }, async (_, n) => {
  const [saved] = await Promise.all([
    edit("saved", n),
    assert.rejects(edit("throws", n), /Refused/),
    assert.rejects(edit("swallows", n)),
    assert.rejects(edit("cut", n)),
  ]);
  assert.equal(saved, n);
});
await Promise.all(edits);

// A connection that is found dead only at `begin`.
pool.once("acquire", (client) => client.connection.stream.destroy());
await assert.rejects(edit("unbegun", 0));
assert.equal(pool.totalCount - pool.idleCount, 0, "a client was not released");

await system.closeAsync();
assert.equal(pool.ended, true);
