// Written by "pixie wire". To change it, change the sources or the classes, and wire again.

import * as wired from "pixie-ts/wired";
import { begin, openLedger } from "./ledger.ts";
import { makeLog } from "./log.ts";
import { makeTeller } from "./teller.ts";
import { makeTransfers } from "./transfers.ts";

if (!(wired.FORMAT >= 2)) {
  throw Object.assign(
    new Error("This wiring has format 2, which the installed pixie-ts is too old for. Upgrade it."),
    { code: "UNSUPPORTED_FORMAT" },
  );
}

export interface Values {
  readonly "makeLog.prefix"?: string | undefined;
  readonly "ledger.balances"?: Parameters<typeof openLedger>[0] | undefined;
  readonly "transfers.limit"?: number | undefined;
}

export async function wire(values: Values = {}, options?: wired.Options) {
  values = wired.readValues(
    values,
    { "makeLog.prefix": "string", "ledger.balances": "any", "transfers.limit": "integer" },
  );
  return wired.buildLifetimesAsync(options, (slots) => {
    slots.borrowed = Object.values(values);

    const transfersRecipe: wired.Recipe = {
      returnsScope: true,
      needs: () => [ledger, makeLogResult],
      make(call, requestId: string) {
        wired.required(requestId, "requestId");
        const transaction = call.add(
          "transaction",
          [ledger, makeLogResult],
          () => begin(wired.members({ accounts: ledger.value as never, log: makeLogResult.value, requestId })),
          { isProduct: true },
        );
        const transfers = call.add(
          "transfers",
          [transaction],
          () => makeTransfers(
            wired.members({ transaction: transaction.value, limit: values["transfers.limit"] ?? 500 }),
          ),
          { isProduct: true },
        );
        wired.answer(call, () => [
          { type: begin, name: "transaction", gives: transaction },
          { type: makeTransfers, name: "transfers", gives: transfers },
          { type: openLedger, name: "ledger", gives: ledger },
          { type: makeLog, gives: makeLogResult },
        ]);
        return transfers;
      },
    };

    const makeLogResult = slots.add(
      "makeLog",
      [],
      () => makeLog(wired.members({ prefix: values["makeLog.prefix"] })),
      { isProduct: true },
    );
    const ledger = slots.addAsync(
      "ledger",
      [makeLogResult],
      () => openLedger(
        values["ledger.balances"] ?? new Map([["ada", 100], ["bo", 20]]),
        wired.members({ log: makeLogResult.value }),
      ),
      { isProduct: true },
    );
    const tellerOpenRequest = wired.maker(slots, transfersRecipe);
    const teller = slots.add(
      "teller",
      [makeLogResult, tellerOpenRequest],
      () => makeTeller(wired.members({ openRequest: tellerOpenRequest.value, log: makeLogResult.value })),
      { isProduct: true },
    );

    return () => ({ ledger: ledger.value, teller: teller.value });
  });
}
