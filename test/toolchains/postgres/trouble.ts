// Declared beside a recipe's own components, to make requests go wrong and to tell the test what the process does.

import { subscribe } from "node:diagnostics_channel";
import { EventEmitter, once } from "node:events";
import type { Pool } from "pg";
import { Component, Observes, Scoped, type PixieLoad } from "pixie-ts";
import type { NoteAdded } from "./app.js";
import type { Transaction } from "./database.js";

const tell = (message: object) => process.send!(message);

/** The test sends the text of a note to let its request go on. */
const permits = new EventEmitter();
process.on("message", (text: string) => permits.emit(text));

subscribe("http.server.request.start", () => tell({ kind: "arrived" }));

/** Holds each request after its note and its outbox row are written. Then it does what the note's first word says. */
@Scoped
export class Trouble {
  constructor(@Component private transaction: Transaction) {}

  async cause(@Observes { text }: NoteAdded) {
    const { rows } = await this.transaction.query<{ pid: number }>("select pg_backend_pid() as pid");
    const permitted = once(permits, text);
    tell({ kind: "held", text, pid: rows[0].pid });
    await permitted;

    const [fate] = text.split("-");
    if (fate === "throws") throw new Error("Refused");
    if (fate === "swallows") await this.transaction.query("select 1 / 0").catch(() => {});
    if (fate === "cutInStatement") await this.transaction.query("select pg_terminate_backend(pg_backend_pid())");
    if (fate === "cutInCommit") await this.transaction.query("insert into fatal_at_commit default values");
  }
}

export class Witness {
  constructor(@Component pool: Pool) {
    // The end of the process closes its connections anyway, so only the pool can say that it was ended.
    process.on("exit", () => console.log(JSON.stringify({ pool: { ended: pool.ended, clients: pool.totalCount } })));
  }

  // eslint-disable-next-line @typescript-eslint/no-unused-vars
  loaded(@Observes event: PixieLoad) {
    tell({ kind: "loaded" });
  }
}
