import { OWN, type ClassDescriptor } from "../descriptor.js";
import { AfterEvent, BeforeEvent, PixieLoad, ownDescriptor, type ObserverFailed } from "../events/built-in.js";

/**
 * Learns which observers of `PixieLoad` have failed. The System logs a failure only if it has no observer, and then
 * announces it. Listening before the event does not count as observing it.
 */
export class StartWatch {
  /** What they threw. Unless `isStrict`, a failure that is observed is left out. */
  readonly failures: unknown[] = [];
  #logged: { readonly error: unknown } | undefined;

  constructor(readonly isStrict: boolean) {}

  static __pixie(): ClassDescriptor {
    return { ...ownDescriptor("StartWatch"), observers: [["hear", [`${OWN}BeforeEvent`, `${OWN}ObserverFailed`]]] };
  }

  noteLogged(error: unknown): void {
    this.#logged = { error };
  }

  hear({ event: failure }: BeforeEvent<ObserverFailed>): void {
    const { event, error } = failure;
    const inner: unknown = event instanceof BeforeEvent || event instanceof AfterEvent ? event.event : event;
    const isUnobserved = this.#logged && Object.is(this.#logged.error, error);
    if (inner instanceof PixieLoad && (this.isStrict || isUnobserved)) this.failures.push(error);
    this.#logged = undefined;
  }
}
