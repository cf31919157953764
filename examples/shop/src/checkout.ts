import { randomUUID } from "node:crypto";
import { Component, Event, Param, type Consumer, type Int } from "pixie-ts";
import { OrderDeclined, OrderPlaced, type Basket, type Order, type OrderEvent } from "./orders.js";
import type { PaymentProcessor } from "./payments.js";
import type { Repository } from "./repository.js";

/** Takes the payment, saves the order and announces the outcome. It does not know who listens. */
export class Checkout {
  constructor(
    @Param private readonly prices: Map<string, Int>,
    @Component private readonly processor: PaymentProcessor,
    @Component private readonly orders: Repository<Order>,
    @Event private readonly announce: Consumer<OrderEvent>,
  ) {}

  async place(basket: Basket): Promise<OrderPlaced | OrderDeclined> {
    const outcome = await this.settle(basket);
    this.announce(outcome);
    return outcome;
  }

  private async settle(basket: Basket): Promise<OrderPlaced | OrderDeclined> {
    let cents = 0;
    for (const item of basket.items) {
      const price = this.prices.get(item);
      if (price === undefined) return new OrderDeclined(basket, `we do not sell ${item}`);
      cents += price;
    }

    const payment = await this.processor.charge(cents);
    if (!payment.accepted) return new OrderDeclined(basket, payment.reason);

    const order: Order = { id: randomUUID(), ...basket, cents, terms: payment.terms };
    await this.orders.save(order);
    return new OrderPlaced(order);
  }
}
