import { StoredRepository } from "./repository.js";

export interface Basket {
  readonly customer: string;
  readonly items: readonly string[];
}

export interface Order extends Basket {
  readonly id: string;
  readonly cents: number;
  readonly terms: string;
}

export class OrderRepository extends StoredRepository<Order> {}

/** An observer of this class hears of both its subclasses. */
export abstract class OrderEvent {
  abstract describe(): string;
}

export class OrderPlaced extends OrderEvent {
  constructor(readonly order: Order) {
    super();
  }

  describe(): string {
    return `${this.order.customer} ordered ${this.order.items.join(", ")}`;
  }
}

export class OrderDeclined extends OrderEvent {
  constructor(
    readonly basket: Basket,
    readonly reason: string,
  ) {
    super();
  }

  describe(): string {
    return `${this.basket.customer} was declined: ${this.reason}`;
  }
}
