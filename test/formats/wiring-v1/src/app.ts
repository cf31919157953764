import type { AfterEvent, BeforeEvent, ComponentAdded, ComponentRemoved, ObserverAdded } from "pixie-ts";
import type { Int, ObserverFailed, ObserverNotFound, PixieClose, PixieLoad, Secret } from "pixie-ts";
import type { Builder, Component, Event, Factory, Observes, Param } from "pixie-ts/markers";

/** All that happens, in order. */
export const trace: string[] = [];

const turn = (): Promise<void> => new Promise((resolve) => setTimeout(resolve));

export class Sale {
  readonly kind: string = "sale";
}
export class Refund extends Sale {
  override readonly kind = "refund";
  readonly reason = "broken";
}
export class Unheard {
  readonly unheard = 1;
}

export class Store {
  constructor(key: Param<Secret>) {
    trace.push(`store with ${key}`);
  }
  [Symbol.dispose](): void {
    trace.push("store disposed");
  }
}

export class Pool {
  private constructor(readonly size: number) {}
  static async open(size: Param<Int>, _store: Component<Store>): Factory<Promise<Pool>> {
    trace.push("pool opening");
    await turn();
    if (size < 0) throw new Error("no pool");
    return new Pool(size);
  }
  async [Symbol.asyncDispose](): Promise<void> {
    await turn();
    trace.push(`pool of ${this.size} disposed`);
  }
}

export class Reports {
  constructor(pool: Component<Pool>) {
    trace.push(`reports on a pool of ${pool.size}`);
  }
}

export class Label {
  constructor(readonly text: string) {}
  static builder(): Builder<LabelBuilder> {
    return new LabelBuilder();
  }
}
export class LabelBuilder {
  #text = "";
  text(text: Param<string>): this {
    this.#text = text;
    return this;
  }
  build(): Label {
    return new Label(this.#text);
  }
}

export interface Job {
  run(): void;
}
export class Refunder implements Job {
  run(): void {}
  onRefund({ reason }: Observes<Refund>): void {
    trace.push(`refunder hears ${reason}`);
    throw new Error("no money");
  }
}
export class Jobs {
  static create(): Factory<Job> {
    return new Refunder();
  }
}

export const Legacy = function () {} as unknown as new () => object;

export class Ledger {
  before({ event }: Observes<BeforeEvent<Sale>>): void {
    trace.push(`before ${event.kind}`);
  }
  on({ kind }: Observes<Sale>): void {
    trace.push(`ledger hears ${kind}`);
  }
  after({ event }: Observes<AfterEvent<Sale>>): void {
    trace.push(`after ${event.kind}`);
  }
}

export class Monitor {
  async onLoad(_event: Observes<PixieLoad>): Promise<void> {
    trace.push("loading");
    await turn();
    trace.push("loaded");
  }
  onClose(_event: Observes<PixieClose>): void {
    trace.push("closing");
  }
  onAdded({ name }: Observes<ComponentAdded<unknown>>): void {
    trace.push(`added ${name}`);
  }
  onRemoved({ name }: Observes<ComponentRemoved<unknown>>): void {
    trace.push(`removed ${name}`);
  }
  onObserver({ observer }: Observes<ObserverAdded>): void {
    trace.push(`observing ${observer.constructor.name}`);
  }
  onFailure({ error }: Observes<ObserverFailed>): void {
    trace.push(`failed with ${(error as Error).message}`);
  }
  onUnheard({ event }: Observes<ObserverNotFound>): void {
    trace.push(`nobody hears ${(event as object).constructor.name}`);
  }
}

export class Till {
  constructor(
    readonly sell: Event<Sale>,
    readonly unheard: Event<Unheard>,
    readonly label: Component<Label>,
    opens: Param<boolean> = true,
  ) {
    sell(new Sale());
    if (!opens) throw new Error("no till");
  }
}
