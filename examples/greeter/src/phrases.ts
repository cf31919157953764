import type { Default, Param } from "pixie-ts/markers";

export class Phrases {
  readonly #greetings: Map<string, string>;
  readonly #fallback: string;

  constructor(greetings: Param<Map<string, string>>, fallback: Param<string> & Default<"Hi">) {
    this.#greetings = greetings;
    this.#fallback = fallback;
  }

  greetingIn(language: string): string {
    return this.#greetings.get(language) ?? this.#fallback;
  }
}
