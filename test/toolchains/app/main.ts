import { System, typeOf } from "pixie-ts";
import { Cart } from "./cart.js";
import { functions, runFunctions } from "./functions.js";
import type { Currency } from "./money.js";
import { Adyen, Client, Ledger, Pools, Stripe } from "./parts.js";
import type { Processor, Sale } from "./ports.js";

const classes = { Adyen, Cart, Client, Ledger, Pools, Stripe };
const system = new System(
  `
  adyen = new://Adyen
  card = new://Stripe
  card.fee = 0.30
  card.regions = eu, us
  pool = new://Pools
  cart = new://Cart
  ledger = new://Ledger
  `,
  { classes },
);
const cart = system.get(Cart);
const stripe = system.get(Stripe);
cart.sold({ cents: 500 });
system.fireEvent<Sale>({ cents: 700 });

const results = {
  processor: cart.processor.label,
  all: cart.all.map(({ label }) => label),
  euro: system.get<Processor<Currency.Euro>>().label,
  byToken: system.get(typeOf<Processor<Currency.Dollar>>()).label,
  settings: [stripe.fee.cents, stripe.payout, [...stripe.regions]],
  pool: cart.pool?.size,
  wait: cart.client.wait,
  sales: system.get(Ledger).sales,
};
const producers = [...Object.values(classes), Object.getPrototypeOf(Cart), ...Object.values(functions)];
const descriptors = producers.map((producer) => producer.__pixie());
void runFunctions().then((more) => console.log(JSON.stringify({ results: { ...results, ...more }, descriptors })));
