// Written by "pixie wire". To change it, change the sources or the classes, and wire again.

import * as wired from "pixie-ts/wired";
import { Index, Ledger, Line, Orders, Outbox, Placed, Pool, Server, TenantPool, Transaction } from "./app.js";

if (!(wired.FORMAT >= 2)) {
  throw Object.assign(
    new Error("This wiring has format 2, which the installed pixie-ts is too old for. Upgrade it."),
    { code: "UNSUPPORTED_FORMAT" },
  );
}

export interface Values {
  readonly "index.folder"?: string | undefined;
}

/** What a factory must not return unawares. */
const SIGNS = {
  observing: [[Ledger, "note", "book"], [Outbox, "store"]],
  scoped: [Orders, Outbox, TenantPool, Transaction],
} as const;

export function wire(values: Values = {}, options?: wired.Options) {
  values = wired.readValues(values, { "index.folder": "string" });
  return wired.buildLifetimes(options, (slots, app) => {
    slots.signs = SIGNS;
    slots.borrowed = Object.values(values);

    const ordersRecipe: wired.Recipe = {
      isAsync: true,
      returnsScope: true,
      make(call, tenant: string) {
        wired.required(tenant, "tenant");
        const firePlaced: wired.Fire = wired.heardIn(call, app, wired.byClass(
          [[Placed, Object], () => [{ calls: [[outbox, "store"], [ledger.value, "note"]] }]],
        ));
        const tenantPool = call.add("tenantPool", [], () => TenantPool.of(tenant), { isProduct: true, isBorrowed: true });
        const transaction = call.addAsync(
          "Transaction",
          [tenantPool],
          () => Transaction.begin(tenantPool.value),
          { isProduct: true },
        );
        const outbox = call.add(
          "outbox",
          [transaction],
          () => Outbox.of(transaction.value),
          { isProduct: true, routed: [Outbox] },
        );
        const ordersTransaction: wired.Deferral<() => Promise<Transaction>> = call.lazyAsync(() => [transaction], () => transaction.value);
        const orders = call.add("Orders", [outbox, ordersTransaction], () => new Orders(
          wired.awaiting(call.holding(firePlaced)),
          ordersTransaction.value,
          call.maker(lineRecipe),
        ));
        wired.answer(call, () => [
          { type: Pool, name: "tenantpool", gives: tenantPool },
          { type: Transaction, gives: transaction },
          { type: Outbox, name: "outbox", gives: outbox },
          { type: Orders, gives: orders },
        ]);
        return orders;
      },
    };

    const lineRecipe: wired.Recipe = {
      make(call, text: string) {
        wired.required(text, "text");
        const line = call.keep("Line", new Line(text));
        return line;
      },
    };

    const ledger = slots.add("ledger", [], () => new Ledger());
    const serverOpen = wired.maker(slots, ordersRecipe);
    const serverIndex: wired.Deferral<() => Promise<Index>> = slots.lazyAsync(() => [index], () => index.value);
    const serverLedger: wired.Deferral<() => Ledger> = slots.lazy(() => [ledger], () => ledger.value);
    const server = slots.add(
      "server",
      [serverOpen, serverIndex, serverLedger],
      () => new Server(serverOpen.value, serverIndex.value, serverLedger.value),
    );
    const index = slots.addAsync(
      "index",
      [],
      () => Index.open(values["index.folder"] ?? "data"),
      { isLazy: true, isProduct: true },
    );

    return () => ({
      ledger: ledger.value,
      get index() {
        return slots.getAsync(index);
      },
      server: server.value,
    });
  });
}
