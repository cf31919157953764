import { Event, Factory, Observes, Scoped, type AsyncConsumer, type Borrowed } from "pixie-ts";

export const seen: string[] = [];

export class Placed {}
export class Pool {
  [Symbol.dispose](): void {
    seen.push("disposed");
  }
}
export class Lender {
  @Factory static of(): Borrowed<Pool> {
    return new Pool();
  }
}
export class Orders {
  constructor(@Event readonly placed: AsyncConsumer<Placed>) {}
}
export class Outbox {
  async store(@Observes event: Placed): Promise<void> {
    await new Promise((resolve) => setTimeout(resolve));
    seen.push(event.constructor.name);
  }
}
@Scoped
export class Outboxes {
  @Factory static of(): Outbox {
    return new Outbox();
  }
}
