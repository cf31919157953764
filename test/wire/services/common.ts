// What all the random services share: their types, and the notes from which `rules.js` tells what happened.

import { label, note, pause, step } from "../tracing.js";

/** Singletons, scoped components and arguments all have this type. */
export interface Store {
  readonly id: string;
}

export type Region = string & { readonly brand: "Region" };

/** A maker's argument. */
export class GivenStore implements Store {
  readonly id: string = label("GivenStore");
  [Symbol.dispose](): void {
    note("disposing", this);
  }
}

/** An event says which call its sender belongs to. That of a singleton is "none". */
export class Placed {
  readonly id: string = label(this.constructor.name);
  constructor(readonly call: string) {}
}

export class Paid extends Placed {
  readonly isPaid: boolean = true;
}

export class Stray {
  readonly id: string = label("Stray");
  constructor(readonly call: string) {}
}

/** The end of a producer. `given` has its parameters. */
export function built<T>(name: string, product: T, given: object): T {
  step("build", name, product, given);
  note("built", name, product, given);
  return product;
}

/** An object that inherits all but its id, and its disposer too unless it `hasDisposer`. */
export function childOf(parent: Store, hasDisposer: boolean): Store {
  const child = Object.assign(Object.create(parent), { id: label("Child") });
  function dispose(this: Store): void {
    note("disposing", this);
  }
  return hasDisposer ? Object.assign(child, { [Symbol.dispose]: dispose, [Symbol.asyncDispose]: dispose }) : child;
}

export function send<E>(fire: (event: E) => unknown, event: E, moment: string): void {
  note("firing", event, moment, false);
  try {
    const result = fire(event);
    if (result instanceof Promise) result.catch((error: unknown) => note("fire threw", event, error));
  } catch (error) {
    note("fire threw", event, error);
  }
}

export async function sendAndWait<E>(fire: (event: E) => Promise<void>, event: E, moment: string): Promise<void> {
  note("firing", event, moment, true);
  try {
    await fire(event);
    note("fired", event);
  } catch (error) {
    note("fire threw", event, error);
  }
}

export function hear(observer: object, phase: string, event: unknown): void {
  note("hearing", event, observer, phase);
  step("heard", event, observer, phase);
}

export async function hearSlowly(observer: object, phase: string, event: unknown): Promise<void> {
  note("hearing", event, observer, phase);
  await pause(1);
  step("heard", event, observer, phase);
}
