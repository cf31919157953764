import { System, type Maker } from "pixie-ts";
import { makeCounter } from "./counter.js";
import label from "./label.js";
import receipt from "./receipt.js";
import { beginVisit, hoisted, makeStock, makeTax, openWarehouse } from "./stock.js";

export const functions = { beginVisit, label, makeCounter, makeStock, makeTax, openWarehouse, receipt };

export async function runFunctions(): Promise<object> {
  const system = await System.create(
    `
    warehouse = new://openWarehouse
    warehouse.city = Oslo
    visit = new://beginVisit
    sticker = new://label
    counter = new://makeCounter
    makeStock.shelves = 5
    `,
    { classes: { beginVisit, label, makeCounter, openWarehouse } },
  );
  const visit = system.get<Maker<(guest: string) => ReturnType<typeof beginVisit>>>();
  return {
    hoisted,
    counter: system.get(makeCounter),
    label: system.get<ReturnType<typeof label>>().name,
    visits: [visit("Ada").greeting, visit("Bo").greeting],
  };
}
