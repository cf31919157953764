import type { Options } from "pixie-ts/markers";

// This file imports nothing of the functions that it auto-creates.
export const makeCounter = ({ stock, receipt }: Options<ShopCradle>) => ({ ...stock, ...receipt });
