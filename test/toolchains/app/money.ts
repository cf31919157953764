export enum Currency {
  Euro = "EUR",
  Dollar = "USD",
}

export class Money {
  readonly cents: number;

  constructor(text: string) {
    this.cents = Math.round(Number(text) * 100);
  }
}
