import { Observes, Param } from "pixie-ts";
import type { OrderPlaced } from "./checkout.js";

/** Prints the receipt that a real shop would mail. */
export class Receipts {
  constructor(@Param private readonly sender: string) {}

  send(@Observes { order, terms }: OrderPlaced): void {
    const total = (order.cents / 100).toFixed(2);
    console.log(`receipt: from ${this.sender} to ${order.customer}, $${total}, ${terms}`);
  }
}
