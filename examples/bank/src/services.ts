export * from "./ledger.ts";
export * from "./teller.ts";
export * from "./transfers.ts";
