import type { Int } from "pixie-ts";
import type { Observes, Param } from "pixie-ts/markers";

export class Greeted {
  readonly name: string;

  constructor(name: string) {
    this.name = name;
  }
}

export class Guestbook {
  readonly names: string[] = [];
  isOpen = true;
  readonly #capacity: number;

  constructor(capacity: Param<Int>) {
    this.#capacity = capacity;
  }

  note(event: Observes<Greeted>): void {
    if (this.names.length < this.#capacity) this.names.push(event.name);
  }

  [Symbol.dispose](): void {
    this.isOpen = false;
  }
}
