import { System } from "pixie-ts";
import type { Component, Factory, Options, Param, Scoped } from "pixie-ts/markers";

export interface Warehouse {
  readonly city: string;
}

/** It asks for a function that is declared below it. */
export const hoisted: number = new System().get(makeTax).percent;

export function makeTax(percent: Param<number> = 20) {
  return { percent };
}

export async function openWarehouse(city: Param<string>): Factory<Promise<Warehouse>> {
  return { city };
}

export const makeStock = ({ tax, shelves = 3 }: Options<ShopCradle>) => ({ shelves, percent: tax.percent });

export const beginVisit = (warehouse: Component<Warehouse>, guest: Param<string>): Scoped<{ greeting: string }> => ({
  greeting: `${guest} in ${warehouse.city}`,
});

export const makeUnused = (value: Param<string, "nobody-calls-this">) => ({ value });
