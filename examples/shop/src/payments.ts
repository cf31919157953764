import { Default, Param, type Duration, type Int, type Secret } from "pixie-ts";

export type Payment = { accepted: true; terms: string } | { accepted: false; reason: string };

/** Both processors here are fakes: they decide on the spot and call nobody. */
export interface PaymentProcessor {
  charge(cents: number): Promise<Payment>;
}

export class CardProcessor implements PaymentProcessor {
  constructor(
    @Param private readonly apiKey: Secret,
    @Param private readonly limitCents: Int,
  ) {}

  async charge(cents: number): Promise<Payment> {
    if (!this.apiKey.startsWith("test_")) return { accepted: false, reason: "only test keys are accepted" };
    if (cents > this.limitCents) return { accepted: false, reason: "over the card's limit" };
    return { accepted: true, terms: "paid by card" };
  }
}

const DAY = 24 * 60 * 60 * 1000;

export class InvoiceProcessor implements PaymentProcessor {
  constructor(@Param @Default("14 days") private readonly dueIn: Duration) {}

  async charge(): Promise<Payment> {
    return { accepted: true, terms: `invoice due in ${this.dueIn.milliseconds / DAY} days` };
  }
}
