import type { Options, Scoped } from "pixie-ts/markers";

export interface Transaction extends AsyncDisposable {
  write(sql: string): void;
  commit(): Promise<void>;
}

export default function begin({ db, requestLogger }: Options<Cradle>): Scoped<Transaction> {
  const pending: string[] = [];
  return {
    write: (sql) => void pending.push(sql),
    commit: () => db.query(pending.splice(0).join(", ")),
    async [Symbol.asyncDispose]() {
      requestLogger.info(pending.length ? "rollback" : "release");
    },
  };
}

declare global {
  interface Cradle {
    transaction: Transaction;
  }
}
