import type { Observed } from "../types/class-model.js";
import { AmbiguousObserverError } from "../errors.js";
import { isWide, matches } from "../types/matching.js";
import { eventOf, phaseOf, type Phase } from "../types/observed.js";
import { NONE, showType, supertypesOf, type Type } from "../types/type.js";

/** One observer method. */
interface Call {
  readonly observer: object;
  readonly method: string;
  readonly run: (event: unknown) => unknown;
  /** The event's type, without the wrapper of the phase. */
  readonly type: Type;
  readonly phase: Phase;
  /** The position of its component, or where that would be. */
  readonly rank: number;
}

/** The calls of one phase. A linked list is walked without the bounds checks of an array. */
export interface Calls extends Pick<Call, "observer" | "method" | "run" | "rank"> {
  readonly next: Calls | undefined;
}

/** The calls for one type of event. */
export interface Route {
  readonly before: Calls | undefined;
  readonly during: Calls | undefined;
  readonly after: Calls | undefined;
}

export function listOf(first: Calls | undefined): Calls[] {
  const calls: Calls[] = [];
  for (let call = first; call; call = call.next) calls.push(call);
  return calls;
}

function linked(calls: readonly Omit<Calls, "next">[]): Calls | undefined {
  return calls.reduceRight<Calls | undefined>(
    (next, { observer, method, run, rank }) => ({ observer, method, run, rank, next }),
    undefined,
  );
}

export function routeOf(callsOf: (phase: Phase) => readonly Omit<Calls, "next">[]): Route {
  return { before: linked(callsOf("before")), during: linked(callsOf("during")), after: linked(callsOf("after")) };
}

export function isEmpty({ before, during, after }: Route): boolean {
  return !(before ?? during ?? after);
}

/** The same route, in which `around` makes each call. */
export function wrapRoute(route: Route, around: (call: Calls, event: unknown) => unknown): Route {
  return routeOf((phase) => listOf(route[phase]).map((call) => ({ ...call, run: (event) => around(call, event) })));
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
  #added: number = 0;

  add(observer: object, observed: readonly Observed[], rank: number): boolean {
    if (!observed.length) return false;
    const calls = observed.map(([method, type]): Call => {
      return { observer, method, run: Reflect.get(observer, method), type: eventOf(type), phase: phaseOf(type), rank };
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
  }

  /** Whether anyone observes a type with just this id. */
  observes(id: string): boolean {
    return !!this.#byType.get(id)?.size;
  }

  /** Whether anyone may observe a type with this id and no supertypes. */
  mayObserve(id: string): boolean {
    return this.#byType.has(id) || this.#byType.has(WIDE);
  }

  route(event: Type): Route {
    // An event typed as a union is whatever all its members are, so that the first member's supertypes cover it.
    const types = supertypesOf(event).flatMap((type) => (type.id === "|" ? supertypesOf(type.args[0]) : type));
    const candidates = new Set(
      [WIDE, ...types.map(({ id }) => id)].flatMap((id) => [...(this.#byType.get(id) ?? NONE)]),
    );
    const ordered = [...candidates].sort((a, b) => a.position - b.position);
    return routeOf((phase) =>
      ordered
        .map(({ calls }) => calls.filter((call) => call.phase === phase && matches(event, call.type)))
        .flatMap((matching) => (matching.length ? mostSpecific(matching, event) : [])),
    );
  }
}
