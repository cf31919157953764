import * as pixie from "pixie-ts";
import { Builder, Default, Factory, Observes, Param as Setting, type Duration, type Int } from "pixie-ts";
import type { Currency, Money } from "./money.js";
import type { Pool, Processor, Sale } from "./ports.js";

export class Adyen implements Processor<Currency.Euro> {
  readonly label: string = "adyen 💶";
}

export class Stripe implements Processor<Currency.Dollar> {
  constructor(
    @pixie.Name readonly label: string,
    @Setting readonly fee: Money,
    @Setting @Default("dollar") readonly payout: Currency,
    @Setting readonly regions: Set<"eu" | "us">,
  ) {}
}

export class Pools {
  @Factory
  static open(@Setting @Default("4") size: Int): Pool {
    return { size };
  }
}

export class Client {
  constructor(readonly wait: number) {}

  @Builder
  static builder(): ClientBuilder {
    return new ClientBuilder();
  }
}

class ClientBuilder {
  private wait: number = 0;

  timeout(@Setting @Default("2 seconds") timeout: Duration): this {
    this.wait = timeout.milliseconds;
    return this;
  }

  build(): Client {
    return new Client(this.wait);
  }
}

export class Ledger {
  readonly sales: number[] = [];

  record(@Observes sale: Sale): void {
    this.sales.push(sale.cents);
  }
}

export class Unused {
  constructor(@Setting("nobody-asks-for-this") readonly value: string) {}
}
