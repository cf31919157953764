import { Component, Event, type Consumer } from "pixie-ts";
import type { Currency } from "./money.js";
import type { Client } from "./parts.js";
import type { Pool, Processor, Sale } from "./ports.js";

abstract class Till<C> {
  constructor(
    @Component readonly processor: Processor<C>,
    @Component readonly all: Processor<Currency>[],
    @Component readonly client: Client,
    @Event readonly sold: Consumer<Sale>,
    @Component readonly pool?: Pool,
  ) {}
}

export class Cart extends Till<Currency.Dollar> {}
