import { Component, Observes, Scoped } from "pixie-ts";
import type { OrderSaved } from "./orders.js";
import type { Transaction } from "./store.js";

/** Leaves a message for the warehouse. It shares the request's transaction, so it commits just if the order does. */
@Scoped
export class Outbox {
  constructor(@Component private readonly transaction: Transaction) {}

  async store(@Observes { order }: OrderSaved): Promise<void> {
    await this.transaction.query("insert into outbox (topic, order_id) values ($1, $2)", "pack", order.id);
  }
}
