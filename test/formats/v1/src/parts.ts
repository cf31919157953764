import { Builder, Component, Default, Duration, Event, Factory, Name, Observes, Param } from "pixie-ts";
import type { Consumer, Extends, Int, System } from "pixie-ts";

export interface Source<out T> {
  read(): T;
}
export interface Plugin {
  readonly id: string;
}
export class Animal {
  legs = 4;
}
export enum Level {
  Low,
  High,
}
export type Change = { kind: "add" } | { kind: "remove" };
export class Tag {
  private constructor(readonly text: string) {}
  static of(text: string): Tag {
    return new Tag(text);
  }
}
export class Clock {}

export abstract class Base<T> {
  changes: string[] = [];
  constructor(
    @Name readonly name: string,
    @Param @Default("low") readonly level: Level,
    @Param readonly tags: Tag[],
    @Param readonly note: string | null,
    @Component readonly clock: Clock,
    @Component readonly own: Source<T>,
    @Component readonly animals: Map<string, Source<Extends<Animal>>>,
    @Event readonly changed: Consumer<Change>,
    @Param readonly retries: Int = 3,
  ) {}
  record(@Observes change: Change): void {
    this.changes.push(change.kind);
  }
}

export class Pool implements Plugin {
  constructor(readonly id: string) {}
  @Factory static async open(@Param id: string): Promise<Plugin> {
    return new Pool(id);
  }
}

class ClientBuilder {
  private wait = 0;
  timeout(@Param timeout: Duration): this {
    this.wait = timeout.milliseconds;
    return this;
  }
  build(): Client {
    return new Client(this.wait);
  }
}
export class Client {
  constructor(readonly wait: number) {}
  @Builder static builder(): ClientBuilder {
    return new ClientBuilder();
  }
}

export function useSystem(system: System): string[] {
  system.add<Plugin>("literal", { id: "literal" });
  system.fireEvent<Change>({ kind: "remove" });
  return [
    system.get<Plugin>("pool").id,
    system.get<Clock>().constructor.name,
    ...system.getAll<Plugin>().map(({ id }) => id),
  ];
}
