import type { Logger } from "pino";
import { Component, Event, Scoped, type AsyncConsumer } from "pixie-ts";
import type { Transaction } from "./store.js";

/** Who sent the request. The server passes one to each scope that it opens. */
export interface Customer {
  readonly email: string;
}

export interface Order {
  readonly id: number;
  readonly customer: string;
  readonly items: readonly string[];
  readonly cents: number;
}

/** Fired in the transaction, which may yet roll back. */
export class OrderSaved {
  constructor(readonly order: Order) {}
}

/** The orders of the request's customer, in the request's transaction. */
@Scoped
export class Orders {
  constructor(
    @Component private readonly transaction: Transaction,
    @Component private readonly customer: Customer,
    @Component private readonly log: Logger,
    @Event private readonly saved: AsyncConsumer<OrderSaved>,
  ) {}

  async add(items: readonly string[], cents: number): Promise<Order> {
    const sql = "insert into orders (customer, items, cents) values ($1, $2, $3) returning *";
    const [order] = await this.transaction.query<Order>(sql, this.customer.email, items, cents);
    // This waits for the observers, and throws if one does.
    await this.saved(new OrderSaved(order));
    return order;
  }

  all(): Promise<Order[]> {
    this.log.info("listing orders");
    return this.transaction.query<Order>("select * from orders where customer = $1 order by id", this.customer.email);
  }
}
