import type { Event, Observes } from "pixie-ts/markers";

export class Ping {
  readonly ping = 1;
}

export class Pinger {
  constructor(readonly ping: Event<Ping>) {}
}

export class Throws {
  on(_event: Observes<Ping>): void {
    throw new Error("no pong");
  }
}

export class Rejects {
  async on(_event: Observes<Ping>): Promise<void> {
    throw new Error("no pong later");
  }
}
