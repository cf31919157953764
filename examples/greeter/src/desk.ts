import type { Maker, Scope } from "pixie-ts";
import type { Component, Event, Scoped } from "pixie-ts/markers";
import { Greeted } from "./guestbook.ts";
import type { Phrases } from "./phrases.ts";
import type { Signer } from "./signer.ts";

export interface Guest {
  readonly name: string;
  readonly language: string;
}

/** There is one for each guest. */
export class Visit implements Scoped {
  readonly #guest: Guest;
  readonly #phrases: Phrases;
  readonly #greeted: (event: Greeted) => void;

  constructor(guest: Component<Guest>, phrases: Component<Phrases>, greeted: Event<Greeted>) {
    this.#guest = guest;
    this.#phrases = phrases;
    this.#greeted = greeted;
  }

  greet(): string {
    const { name, language } = this.#guest;
    this.#greeted(new Greeted(name));
    return `${this.#phrases.greetingIn(language)}, ${name}!`;
  }
}

type OpenVisit = Maker<(guest: Guest) => Scope<Visit>>;

export class Desk {
  readonly #open: OpenVisit;
  readonly #signer: Signer;

  constructor(open: Component<OpenVisit>, signer: Component<Signer>) {
    this.#open = open;
    this.#signer = signer;
  }

  async welcome(guest: Guest): Promise<string> {
    const visit = this.#open(guest);
    try {
      const greeting = visit.value.greet();
      return `${greeting} (${await this.#signer.sign(greeting)})`;
    } finally {
      visit.close();
    }
  }
}
