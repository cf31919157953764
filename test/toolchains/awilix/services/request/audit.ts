import type { Options, Scoped } from "pixie-ts/markers";

export default function makeAudit({
  transaction,
  currentUser,
}: Options<Cradle>): Scoped<{ record(what: string): void }> {
  return { record: (what) => transaction.write(`audit ${what} by ${currentUser.email}`) };
}

declare global {
  interface Cradle {
    audit: ReturnType<typeof makeAudit>;
  }
}
