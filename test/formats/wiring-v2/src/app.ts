import type { Lazy, Maker, Scope } from "pixie-ts";
import type { AsyncEvent, Borrowed, Component, Event, Factory, Name, Observes, Param, Scoped } from "pixie-ts/markers";

export const trace: string[] = [];

export class Placed {
  constructor(readonly id: string) {}
}
export interface Paid {
  readonly cents: number;
}
export interface Refunded {
  readonly reason: string;
}

export class Pool {
  constructor(readonly name: Name) {}
  [Symbol.dispose](): void {
    trace.push(`dispose ${this.name}`);
  }
}
export class Index {
  static async open(folder: Param<string>): Factory<Promise<Index>> {
    trace.push(`open ${folder}`);
    return new Index();
  }
}
export class Ledger {
  note({ id }: Observes<Placed>): void {
    trace.push(`ledger ${id}`);
  }
  book({ cents }: Observes<Paid>): void {
    trace.push(`paid ${cents}`);
  }
}
export class View {
  static of(pool: Component<Pool>): Factory<Borrowed<Pool>> {
    return new Proxy(pool, {});
  }
}
export class Till {
  constructor(
    readonly placed: AsyncEvent<Placed>,
    readonly settled: Event<Paid | Refunded>,
  ) {}
}

export class TenantPool implements Scoped {
  static of(tenant: Param<string>): Factory<Borrowed<Pool>> {
    return new Pool(tenant);
  }
}
export class Transaction implements Scoped {
  constructor(readonly pool: Pool) {}
  static async begin(pool: Component<Pool>): Factory<Promise<Transaction>> {
    return new Transaction(pool);
  }
  async [Symbol.asyncDispose](): Promise<void> {
    trace.push(`end in ${this.pool.name}`);
  }
}
export class Outbox implements Scoped {
  constructor(readonly transaction: Transaction) {}
  static of(transaction: Component<Transaction>): Factory<Outbox> {
    return new Outbox(transaction);
  }
  async store({ id }: Observes<Placed>): Promise<void> {
    if (id === "refused") throw new Error("full");
    trace.push(`outbox ${id} in ${this.transaction.pool.name}`);
  }
}
export class Line {
  constructor(readonly text: Param<string>) {}
}
export class Orders implements Scoped {
  constructor(
    readonly placed: AsyncEvent<Placed>,
    readonly transaction: Component<Lazy<Promise<Transaction>>>,
    readonly newLine: Component<Maker<(text: string) => Line>>,
  ) {}
}
export class Server {
  constructor(
    readonly open: Component<Maker<(tenant: string) => Promise<Scope<Orders>>>>,
    readonly index: Component<Lazy<Promise<Index>>>,
    readonly ledger: Component<Lazy<Ledger>>,
  ) {}
}
export class Warm {
  static async up(): Factory<Promise<Warm>> {
    return new Warm();
  }
}
