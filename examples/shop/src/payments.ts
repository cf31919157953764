import { Default, Param, type Duration, type Int, type Secret } from "pixie-ts";

export class Declined extends Error {}

/** Both processors here are fakes: they decide on the spot and call nobody. */
export interface PaymentProcessor {
  /** Returns the terms of payment, or throws `Declined`. */
  charge(cents: number): Promise<string>;
}

export class CardProcessor implements PaymentProcessor {
  constructor(
    @Param private readonly apiKey: Secret,
    @Param private readonly limitCents: Int,
  ) {}

  async charge(cents: number): Promise<string> {
    if (!this.apiKey.startsWith("test_")) throw new Declined("only test keys are accepted");
    if (cents > this.limitCents) throw new Declined("over the card's limit");
    return "paid by card";
  }
}

const DAY = 24 * 60 * 60 * 1000;

export class InvoiceProcessor implements PaymentProcessor {
  constructor(@Param @Default("14 days") private readonly dueIn: Duration) {}

  async charge(): Promise<string> {
    return `invoice due in ${this.dueIn.milliseconds / DAY} days`;
  }
}
