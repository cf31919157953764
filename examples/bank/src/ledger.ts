import type { Factory, Options, Param, Scoped } from "pixie-ts/markers";
import type { Dependencies } from "./dependencies.ts";

export interface Accounts {
  balanceOf(owner: string): number;
  change(owner: string, amount: number): void;
}

export interface Transaction extends Accounts, Disposable {
  commit(): void;
}

export async function openLedger(
  balances: Param<Map<string, number>>,
  { log }: Options<Dependencies>,
): Factory<Promise<Accounts & Disposable>> {
  const balanceOf = (owner: string) => balances.get(owner) ?? 0;
  return {
    balanceOf,
    change: (owner, amount) => void balances.set(owner, balanceOf(owner) + amount),
    [Symbol.dispose]: () => log.info(`closed with ${[...balances].map((entry) => entry.join(" ")).join(", ")}`),
  };
}

/** Keeps a request's changes to itself until they are committed. */
export function begin({ accounts, log, requestId }: Options<Dependencies>): Scoped<Transaction> {
  const changes = new Map<string, number>();
  const changeOf = (owner: string) => changes.get(owner) ?? 0;
  return {
    balanceOf: (owner) => accounts.balanceOf(owner) + changeOf(owner),
    change: (owner, amount) => void changes.set(owner, changeOf(owner) + amount),
    commit() {
      for (const [owner, amount] of changes) accounts.change(owner, amount);
      changes.clear();
    },
    [Symbol.dispose]() {
      if (changes.size) log.info(`${requestId} rolled back`);
    },
  };
}
