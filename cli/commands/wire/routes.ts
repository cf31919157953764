import { DESCRIPTOR_METHOD, isBuiltInEvent } from "../../../runtime/descriptor.js";
import { AmbiguousObserverError } from "../../../runtime/errors.js";
import { Observers, listOf, type Calls } from "../../../runtime/events/observers.js";
import { observedBy } from "../../../runtime/plan/advice.js";
import { tryModelOf } from "../../../runtime/plan/catalog.js";
import { buildOrder } from "../../../runtime/plan/order.js";
import type { Component, Plan } from "../../../runtime/plan/steps.js";
import { inspectValue, modelOf, type ClassModel, type Observed } from "../../../runtime/types/class-model.js";
import { isVague, isWide, matches } from "../../../runtime/types/matching.js";
import { eventOf } from "../../../runtime/types/observed.js";
import { showName, supertypesOf, type Class, type Type } from "../../../runtime/types/type.js";
import { unionWarning, untypedWarning } from "../../../runtime/types/untyped.js";
import { withoutResults } from "../../components.js";
import type { WiringFile } from "./file.js";

/** A component that observes. A factory's product does so only if it is of the class `only`. */
export interface Listener {
  readonly component: Component;
  readonly only?: Class;
}

export interface ListenerCall extends Listener {
  readonly method: string;
}

export type Route = Readonly<Record<"before" | "during" | "after", readonly ListenerCall[]>>;

/** The route of the events of some classes. Without `classes` it is that of every event of the type. */
export interface Branch {
  readonly classes?: readonly Class[];
  readonly route: Route;
}

const PRIMITIVES: readonly [Class, unknown][] = [
  [String, ""],
  [Number, 0],
  [Boolean, true],
  [BigInt, 0n],
];
const GLOBALS: readonly Class[] = [
  Array,
  Date,
  Map,
  Set,
  URL,
  Error,
  AggregateError,
  EvalError,
  RangeError,
  ReferenceError,
  SyntaxError,
  TypeError,
  URIError,
];

export function isEmpty({ before, during, after }: Route): boolean {
  return !before.length && !during.length && !after.length;
}

function instanceOf(target: Class): unknown {
  return PRIMITIVES.find(([each]) => each === target)?.[1] ?? Object.create(target.prototype as object);
}

function mentions(type: Type, name: string): boolean {
  const isCompound = type.id === "|" || type.id === "&";
  return isCompound
    ? type.args.some((member) => mentions(member, name))
    : supertypesOf(type).some(({ id }) => showName(id) === name);
}

/** Works out who hears what, by asking the System's own `Observers` with stand-ins for the instances. */
export class Routes {
  /** In the order declared. */
  readonly listeners: Listener[] = [];
  /** The importable classes that have descriptors, or ancestors with those. */
  readonly models: ReadonlyMap<Class, ClassModel>;
  readonly #file: WiringFile;
  readonly #observers: Observers = new Observers();
  readonly #standIns: Map<object, Listener> = new Map();
  readonly #observed: Type[] = [];

  /** `scoped` are the observers of a maker's calls, for the routes within those. */
  constructor(file: WiringFile, plan: Plan, scoped: readonly Component[] = []) {
    this.#file = file;
    const described = file.classes.all.filter((target) => DESCRIPTOR_METHOD in target && tryModelOf(target));
    this.models = new Map(described.map((target) => [target, modelOf(target)]));
    const observing = [...this.models].filter(([, { observed }]) => observed.length);
    for (const component of plan.components.filter((each) => each.status === "eager" || scoped.includes(each))) {
      const observed = component.status === "scoped" ? observedBy(component) : component.producer!.observed;
      if (observed) this.#listen({ component }, observed);
      else if (observing.length) this.#listenAsProduct(component, observing);
    }
  }

  /** The route of one event, which was fired as `stated`. */
  of(event: unknown, stated?: Type): Route {
    return this.#ofType(inspectValue(event, stated).type);
  }

  /** Whether an event that is a `stated` could reach more observers by what else it is. */
  dependsOnClass(stated: Type, among: (observed: Type) => boolean): boolean {
    return this.#observed.some((observed) => among(observed) && !matches(stated, observed));
  }

  /** The calls of scoped observers that a consumer of the type may lead to. */
  scopedCallsOf(stated: Type): ListenerCall[] {
    const calls = this.branchesOf(stated).flatMap(({ route }) => Object.values(route).flat());
    return calls.filter(({ component }) => component.status === "scoped");
  }

  /** What a System would say of a plain object that is fired as a `stated`. */
  warningOfPlain(stated: Type): string | undefined {
    const warning =
      untypedWarning("fireEvent", {}, stated) ?? unionWarning({}, stated, (id) => this.#observers.observes(id));
    return warning?.message;
  }

  /** The routes of the events that a consumer of the type may be given. */
  branchesOf(stated: Type): Branch[] {
    // No event of the user's is a built-in one, but a consumer of a wide type may be handed one to pass on.
    const isPossible = ({ id }: Type): boolean => isWide(stated) || !isBuiltInEvent(id);
    if (!this.dependsOnClass(stated, isPossible)) return [{ route: this.#ofType(stated) }];
    const branches = new Map<string, { classes: Class[]; route: Route }>();
    for (const target of this.#classesOf(stated)) {
      const route = this.of(instanceOf(target), stated);
      const key = JSON.stringify(
        Object.values(route).map((calls) =>
          calls.map(({ component, method, only }) => [
            component.position,
            method,
            only && this.#file.classes.all.indexOf(only),
          ]),
        ),
      );
      branches.set(key, { classes: [...(branches.get(key)?.classes ?? []), target], route });
    }
    return [...branches.values()];
  }

  #classesOf(stated: Type): Class[] {
    const isAnything = isVague(stated);
    const fits = (target: Class): boolean => {
      const model = tryModelOf(target);
      if (!model) return false;
      // A class of plain JavaScript has no id, and is known by its name.
      if (!this.models.has(target) && !GLOBALS.includes(target)) return !isAnything && mentions(stated, target.name);
      return (
        matches(model.type, stated, true) ||
        (!!stated.args.length && !isWide(stated) && model.identity.id === stated.id)
      );
    };
    const primitives = PRIMITIVES.filter(([, value]) => isAnything || mentions(stated, typeof value)).map(
      ([target]) => target,
    );
    const own = this.#file.classes.all.filter((target) => !(isAnything && "pixieKind" in target));
    return [...new Set([...own, ...GLOBALS].filter(fits)), ...primitives, Object];
  }

  /** A factory may return any class of its return type, or something that it was given, whatever that is declared as. */
  #listenAsProduct(component: Component, observing: readonly (readonly [Class, ClassModel])[]): void {
    // An object observes in the place of the first component that it is.
    const later = buildOrder([component], ({ producer }) => !producer).filter(
      ({ position }) => position > component.position,
    );
    const mayBe = (type: Type, target: Class): boolean =>
      matches(type, withoutResults(component.type), true) ||
      later.some((need) =>
        need.producer!.observed ? need.producer!.class === target : matches(type, withoutResults(need.type), true),
      );
    for (const [only, { type }] of observing)
      if (mayBe(type, only)) this.#listen({ component, only }, inspectValue(instanceOf(only), component.type).observed);
  }

  #listen(listener: Listener, observed: readonly Observed[]): void {
    if (!observed.length) return;
    const standIn = { constructor: { name: modelOf(listener.only ?? listener.component.producer!.class).name } };
    this.listeners.push(listener);
    this.#standIns.set(standIn, listener);
    this.#observers.add(standIn, observed, listener.component.position);
    this.#observed.push(...observed.map(([, type]) => eventOf(type)));
  }

  #ofType(type: Type): Route {
    const callsOf = (first: Calls | undefined): ListenerCall[] =>
      listOf(first).map(({ observer, method }) => ({ ...this.#standIns.get(observer)!, method }));
    try {
      const { before, during, after } = this.#observers.route(type);
      return { before: callsOf(before), during: callsOf(during), after: callsOf(after) };
    } catch (error) {
      if (!(error instanceof AmbiguousObserverError)) throw error;
      this.#file.refuseWith(error);
      return { before: [], during: [], after: [] };
    }
  }
}
