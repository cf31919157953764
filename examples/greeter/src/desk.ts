import type { Component, Event } from "pixie-ts/markers";
import { Greeted } from "./guestbook.ts";
import type { Phrases } from "./phrases.ts";
import type { Signer } from "./signer.ts";

export interface Guest {
  readonly name: string;
  readonly language: string;
}

export class Desk {
  readonly #phrases: Phrases;
  readonly #signer: Signer;
  readonly #greeted: (event: Greeted) => void;

  constructor(phrases: Component<Phrases>, signer: Component<Signer>, greeted: Event<Greeted>) {
    this.#phrases = phrases;
    this.#signer = signer;
    this.#greeted = greeted;
  }

  async welcome({ name, language }: Guest): Promise<string> {
    this.#greeted(new Greeted(name));
    const greeting = `${this.#phrases.greetingIn(language)}, ${name}!`;
    return `${greeting} (${await this.#signer.sign(greeting)})`;
  }
}
