import type { Options, Scoped } from "pixie-ts/markers";
import type { Dependencies } from "./dependencies.ts";

export interface Transfers {
  move(from: string, to: string, amount: number): void;
}

export const makeTransfers = ({ transaction, limit }: Options<Dependencies>): Scoped<Transfers> => ({
  move(from, to, amount) {
    if (amount > limit) throw new Error(`the limit is ${limit}`);
    transaction.change(to, amount);
    transaction.change(from, -amount);
    if (transaction.balanceOf(from) < 0) throw new Error(`${from} has too little`);
    transaction.commit();
  },
});
