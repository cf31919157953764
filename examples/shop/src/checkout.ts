import type { Logger } from "pino";
import { Component, Event, Param, Scoped, type Consumer, type Int } from "pixie-ts";
import type { Order, Orders } from "./orders.js";
import { Declined, type PaymentProcessor } from "./payments.js";
import type { Transaction } from "./store.js";

/** Fired after the commit. */
export class OrderPlaced {
  constructor(
    readonly order: Order,
    readonly terms: string,
  ) {}
}

/** Saves the order, takes the payment and announces it. It does not know who listens. */
@Scoped
export class Checkout {
  constructor(
    @Param private readonly prices: Map<string, Int>,
    @Component private readonly processor: PaymentProcessor,
    @Component private readonly orders: Orders,
    @Component private readonly transaction: Transaction,
    @Component private readonly log: Logger,
    @Event private readonly announce: Consumer<OrderPlaced>,
  ) {}

  async place(items: readonly string[]): Promise<OrderPlaced> {
    const cents = items.reduce((sum, item) => sum + this.priceOf(item), 0);
    const order = await this.orders.add(items, cents);
    // If this throws, nothing commits, and the order is rolled back.
    const placed = new OrderPlaced(order, await this.processor.charge(cents));
    await this.transaction.commit();
    this.log.info({ order: order.id }, "order placed");
    this.announce(placed);
    return placed;
  }

  private priceOf(item: string): number {
    const price = this.prices.get(item);
    if (price === undefined) throw new Declined(`we do not sell ${item}`);
    return price;
  }
}
