import type { Int, Maker, Scope } from "pixie-ts/markers";
import type { Accounts, Transaction } from "./ledger.ts";
import type { makeLog } from "./log.ts";
import type { Transfers } from "./transfers.ts";

/** One type for the whole app. Each function is given only the members that it names. */
export interface Dependencies {
  log: ReturnType<typeof makeLog>;
  accounts: Accounts;
  transaction: Transaction;
  openRequest: Maker<(requestId: string) => Scope<Transfers>>;
  requestId: string;
  limit: Int;
  prefix: string;
}
