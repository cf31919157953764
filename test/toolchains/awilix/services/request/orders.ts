import type { Options, Scoped } from "pixie-ts/markers";

type Needs = Pick<
  Cradle,
  "audit" | "catalog" | "currentUser" | "mailer" | "maxQuantity" | "requestLogger" | "transaction"
>;

export default class Orders implements Scoped {
  readonly parts: Needs;

  constructor({ audit, catalog, currentUser, mailer, maxQuantity, requestLogger, transaction }: Options<Needs>) {
    this.parts = { audit, catalog, currentUser, mailer, maxQuantity, requestLogger, transaction };
  }

  async place(item: string, quantity: number): Promise<number> {
    const { audit, catalog, currentUser, mailer, maxQuantity, transaction } = this.parts;
    audit.record("order");
    if (quantity > maxQuantity) throw new RangeError(`at most ${maxQuantity}`);
    const total = quantity * (await catalog.priceOf(item));
    transaction.write(`insert ${quantity} ${item}`);
    await transaction.commit();
    mailer.send(currentUser.email, `${total} cents`);
    return total;
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await new Promise((resolve) => setImmediate(resolve));
    this.parts.requestLogger.info("done");
  }
}

declare global {
  interface Cradle {
    orders: Orders;
  }
}
