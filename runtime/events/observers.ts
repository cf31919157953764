import type { Observed } from "../types/class-model.js";
import { OWN } from "../descriptor.js";
import { AmbiguousObserverError, type PixieError } from "../errors.js";
import { isWide, matches } from "../types/matching.js";
import { Namesakes } from "../types/namesakes.js";
import { NONE, showType, supertypesOf, type Type } from "../types/type.js";

/** One observer method. */
interface Call {
  readonly observer: object;
  readonly method: string;
  readonly run: (event: unknown) => unknown;
  /** The event's type, without the wrapper of the phase. */
  readonly type: Type;
  readonly phase: keyof Route;
}

/** The calls of one phase. A linked list is walked without the bounds checks of an array. */
export interface Calls extends Pick<Call, "observer" | "method" | "run"> {
  readonly next: Calls | undefined;
}

/** The calls for one type of event. */
export interface Route {
  readonly before: Calls | undefined;
  readonly during: Calls | undefined;
  readonly after: Calls | undefined;
}

interface Observer {
  readonly position: number;
  readonly calls: readonly Call[];
}

/** Where observers of wide types are filed. */
const WIDE = "*";

function filingOf({ type }: Call): string {
  return isWide(type) ? WIDE : type.id;
}

function mostSpecific(calls: readonly Call[], event: Type): Call {
  const best = calls.filter((call) => calls.every((other) => matches(call.type, other.type)));
  if (best.length === 1) return best[0];
  throw new AmbiguousObserverError(
    `${calls.map(({ method, type }) => `${method}(${showType(type)})`).join(" and ")} of ${calls[0].observer.constructor.name} ` +
      `match the event ${showType(event)} equally well`,
    "Remove one, or add a method for the event's own type.",
  );
}

/** The observers of a System, by the types that they observe. */
export class Observers {
  readonly #all: Map<object, Observer> = new Map();
  readonly #byType: Map<string, Set<Observer>> = new Map();
  readonly #namesakes: Namesakes = new Namesakes();
  #added: number = 0;

  add(observer: object, observed: readonly Observed[]): boolean {
    if (!observed.length) return false;
    const calls = observed.map(([method, type]): Call => {
      const phase = type.id === `${OWN}BeforeEvent` ? "before" : type.id === `${OWN}AfterEvent` ? "after" : "during";
      let event = phase === "during" ? type : type.args[0];
      if (event.id === "#Extends") event = event.args[0];
      this.#namesakes.add(event, `${observer.constructor?.name}.${method}`);
      return { observer, method, run: Reflect.get(observer, method), type: event, phase };
    });
    return this.insert({ position: this.#added++, calls });
  }

  insert(entry: Observer): boolean {
    const { calls } = entry;
    if (this.#all.has(calls[0].observer)) return false;
    this.#all.set(calls[0].observer, entry);
    for (const id of calls.map(filingOf))
      this.#byType.set(id, (this.#byType.get(id) ?? new Set<Observer>()).add(entry));
    return true;
  }

  remove(observer: object): Observer | undefined {
    const entry = this.#all.get(observer);
    for (const id of entry?.calls.map(filingOf) ?? NONE) this.#byType.get(id)!.delete(entry!);
    this.#all.delete(observer);
    return entry;
  }

  clear(): void {
    this.#all.clear();
    this.#byType.clear();
    this.#namesakes.clear();
  }

  /** Whether anyone observes a type with just this id. */
  observes(id: string): boolean {
    return !!this.#byType.get(id)?.size;
  }

  /** Whether anyone may observe a type with this id and no supertypes. */
  mayObserve(id: string): boolean {
    return this.#byType.has(id) || this.#byType.has(WIDE);
  }

  /** The warning for an observer that misses the event because it has the event's type under another id. */
  warningFor(event: Type): PixieError | undefined {
    const isMissed = (observed: Type): boolean => this.observes(observed.id) && !matches(event, observed);
    return supertypesOf(event)
      .map((type) => this.#namesakes.warningFor(type, isMissed))
      .find(Boolean);
  }

  route(event: Type): Route {
    // An event typed as a union is whatever all its members are, so that the first member's supertypes cover it.
    const types = supertypesOf(event).flatMap((type) => (type.id === "|" ? supertypesOf(type.args[0]) : type));
    const candidates = new Set(
      [WIDE, ...types.map(({ id }) => id)].flatMap((id) => [...(this.#byType.get(id) ?? NONE)]),
    );
    const ordered = [...candidates].sort((a, b) => a.position - b.position);
    const callsOf = (phase: keyof Route): Calls | undefined =>
      ordered
        .map(({ calls }) => calls.filter((call) => call.phase === phase && matches(event, call.type)))
        .flatMap((matching) => (matching.length ? mostSpecific(matching, event) : []))
        .reduceRight<Calls | undefined>(
          (next, { observer, method, run }) => ({ observer, method, run, next }),
          undefined,
        );
    return { before: callsOf("before"), during: callsOf("during"), after: callsOf("after") };
  }
}
