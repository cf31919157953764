import { OWN, type ClassDescriptor } from "../../../runtime/descriptor.js";
import {
  AfterEvent,
  BeforeEvent,
  PixieLoad,
  ownDescriptor,
  type ObserverFailed,
} from "../../../runtime/events/built-in.js";

/**
 * Learns whether an observer of `PixieLoad` has failed with nothing to observe that. The System logs a failure only if
 * it has no observer, and then announces it. Listening before the event does not count as observing it.
 */
export class StartWatch {
  hasFailed: boolean = false;
  #logged: { readonly error: unknown } | undefined;

  static __pixie(): ClassDescriptor {
    return { ...ownDescriptor("StartWatch"), observers: [["hear", [`${OWN}BeforeEvent`, `${OWN}ObserverFailed`]]] };
  }

  noteLogged(error: unknown): void {
    this.#logged = { error };
  }

  hear({ event: failure }: BeforeEvent<ObserverFailed>): void {
    const { event, error } = failure;
    const inner: unknown = event instanceof BeforeEvent || event instanceof AfterEvent ? event.event : event;
    if (inner instanceof PixieLoad && this.#logged && Object.is(this.#logged.error, error)) this.hasFailed = true;
    this.#logged = undefined;
  }
}
