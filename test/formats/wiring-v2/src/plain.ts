// Written by "pixie wire". To change it, change the sources or the classes, and wire again.

import * as wired from "pixie-ts/wired";
import { Ledger, Orders, Outbox, Placed, Pool, TenantPool, Till, Transaction, View } from "./app.js";

if (!(wired.FORMAT >= 2)) {
  throw Object.assign(
    new Error("This wiring has format 2, which the installed pixie-ts is too old for. Upgrade it."),
    { code: "UNSUPPORTED_FORMAT" },
  );
}

const NAMES = ["pool", "view", "ledger", "till"];

/** What a factory must not return unawares. */
const SIGNS = {
  observing: [[Ledger, "note", "book"], [Outbox, "store"]],
  scoped: [Orders, Outbox, TenantPool, Transaction],
} as const;

export function wire(_values?: Record<string, never>, options?: wired.Options) {
  return wired.build(NAMES, options, (built, app) => {
    const sendPlaced: wired.Fire = wired.awaitable(app, wired.byClass([[Placed, Object], () => [{ calls: [[ledger, "note"]] }]]));
    const fireEvent: wired.Consumer = wired.warningOfPlain(
      app,
      "a plain object that is fired as Paid | Refunded does not reach the observers of Paid. Narrow it before it is fired, observe the union, or use classes.",
      wired.consumer(app, wired.byClass([[Object], () => []])),
    );

    const pool = (built[0] = new Pool("pool"));
    const view = (built[1] = wired.product(app, "view", View.of(pool), { signs: SIGNS, isBorrowed: true }));
    const ledger = (built[2] = new Ledger());
    const till = (built[3] = new Till(wired.awaiting(sendPlaced), fireEvent));

    return { pool, view, ledger, till };
  });
}
