import { Component } from "pixie-ts";
import type { AuditEntry } from "./audit.js";
import type { Checkout } from "./checkout.js";
import { OrderPlaced, type Basket, type Order } from "./orders.js";
import type { Repository } from "./repository.js";
import type { Handler, Reply } from "./server.js";

export class PlaceOrder implements Handler {
  readonly route = "POST /orders";

  constructor(@Component private readonly checkout: Checkout) {}

  async handle(body: unknown): Promise<Reply> {
    const basket = readBasket(body);
    if (!basket) return { status: 400, body: { error: "send a customer and a list of items" } };
    const outcome = await this.checkout.place(basket);
    return outcome instanceof OrderPlaced
      ? { status: 201, body: outcome.order }
      : { status: 422, body: { error: outcome.reason } };
  }
}

export class ListOrders implements Handler {
  readonly route = "GET /orders";

  constructor(@Component private readonly orders: Repository<Order>) {}

  async handle(): Promise<Reply> {
    return { status: 200, body: await this.orders.all() };
  }
}

export class ShowAudit implements Handler {
  readonly route = "GET /audit";

  constructor(@Component private readonly entries: Repository<AuditEntry>) {}

  async handle(): Promise<Reply> {
    return { status: 200, body: await this.entries.all() };
  }
}

function readBasket(body: unknown): Basket | undefined {
  const { customer, items } = Object(body) as Record<string, unknown>;
  if (typeof customer !== "string" || !Array.isArray(items) || items.length === 0) return undefined;
  return items.every((item) => typeof item === "string") ? { customer, items } : undefined;
}
