import type { Logger } from "../errors.js";
import type { Fire } from "../lifecycle/awaiting.js";

/** Holds the events of something that is being built, until that has succeeded. */
export class Gate {
  readonly #logger: Logger;
  /** There is no list once the gate is open. */
  #held: (() => void)[] | undefined = [];

  constructor(logger: Logger) {
    this.#logger = logger;
  }

  guard<E>(fire: Fire<E>): Fire<E> {
    return (event, manner) => (this.#held ? this.#hold(fire, event) : fire(event, manner));
  }

  /** Lets new events through, and returns a function that delivers those that have waited. */
  open(): () => void {
    const held = this.#held!;
    this.#held = undefined;
    return () => {
      for (const fire of held) {
        try {
          fire();
        } catch (error) {
          // Its sender has long gone on.
          this.#logger.error("An event was not delivered", error);
        }
      }
    };
  }

  #hold<E>(fire: Fire<E>, event: E): void {
    this.#held!.push(() => fire(event));
  }
}
