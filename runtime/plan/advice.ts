import { showValue } from "../config/secrets.js";
import { didYouMean, few } from "../config/spelling.js";
import {
  ComponentNotFoundError,
  NamedComponentNotFoundError,
  type PixieError,
  failure,
  type Place,
} from "../errors.js";
import { modelOf, type Observed, type Producer } from "../types/class-model.js";
import { isBareFunction } from "../types/definition.js";
import { matches } from "../types/matching.js";
import { NONE, factOf, showName, showType, supertypesOf, type Class, type Type } from "../types/type.js";
import { labelOf, tryModelOf, type Catalog } from "./catalog.js";
import { isSwitchedOff } from "./registry.js";
import type { Component } from "./steps.js";

const OBSTACLES: Record<string, string> = {
  abstract: "is abstract",
  private: "has no public constructor",
  undecorated: "has constructor parameters without decorators",
  unknown: "takes arguments, and was compiled without the pixie-ts transformer",
  unreachable: 'is not imported as a value: it is behind an "export type", is not exported, or is shadowed',
  "not-a-class": "is not declared as a class",
  unmarked: "comes from a function with no marker",
};

export const ADD_MARKER =
  'Add one from "pixie-ts/markers", as in ({ db }: Options<Dependencies>) or (): Factory<Users>, and build with the transformer.';

const NOMINAL = ' Shapes are not compared: a class needs "implements", a function a return type, an object add<T>().';

export function isUnmarked(target: Class): boolean {
  return !modelOf(target).described && isBareFunction(target);
}

/** Why the System cannot get an instance from a class. */
export function whyNotBuildable(target: Class): string {
  const { name, producer } = modelOf(target);
  if (isUnmarked(target)) return `${name} is a function with no marker, and is given no arguments`;
  return `${name} ${typeof producer === "string" ? OBSTACLES[producer] : `produces ${showType(producer.type)}`}`;
}

/** How a component comes close to a type: with other type arguments, or with another type of the same name. */
function nearMiss({ name, type }: Component, asked: Type): string | undefined {
  const near = supertypesOf(type).find(({ id }) => showName(id) === showName(asked.id));
  return (
    near && `"${name}" is ${showType(near) === showType(asked) ? `${near.key}, not ${asked.key}` : showType(near)}`
  );
}

/** Whether the product is an instance of the producer's own class, so that a plan can learn about it from that. */
export function makesOwnClass({ class: target, method, type, isFunction }: Producer): boolean {
  return !method || (!isFunction && matches(type, modelOf(target).identity));
}

/** What an instance observes, as far as a plan can tell. A factory's product may turn out to observe more. */
export function observedBy({ producer }: Component): readonly Observed[] {
  if (!producer || producer.observed) return producer?.observed ?? NONE;
  if (producer.borrowed) return NONE;
  return producer.promised ?? (makesOwnClass(producer) ? modelOf(producer.class).observed : NONE);
}

export function lazyObserver(component: Component): PixieError {
  const problem = "it has @Observes methods, but is built only on first need";
  return failure("CANNOT_OBSERVE", problem, 'Declare it with "new://".', { component });
}

/** The problem and the remedy, if what is sought has been switched off. */
function switchedOff(sought: string | Type, neighbours: readonly Component[]): [string, string] | undefined {
  const off = neighbours.find((other) => isSwitchedOff(other, sought));
  return (
    off && [
      `"${off.name}" is switched off by ${off.declaration!.origin ?? "off://"}`,
      "Switch it on, declare another, or make the parameter optional.",
    ]
  );
}

/** `target` is the class that could not be auto-created. The advice is looked for among `neighbours` and in `catalog`. */
export function notFound(
  type: Type,
  target: Class | undefined,
  neighbours: readonly Component[],
  catalog: Catalog | undefined,
  place?: Place,
): PixieError {
  const off = switchedOff(type, neighbours);
  if (off) return new ComponentNotFoundError(...off, place);
  const asker = place?.component as Component | undefined;
  // A class of plain JavaScript is asked for as a union of its id and the class itself.
  const unlinked = (type.id === "|" ? type.args : [type]).map((part) => factOf(part)?.unlinked).find(Boolean);
  const obstacle = target ? whyNotBuildable(target) : unlinked && `${showType(type)} ${OBSTACLES[unlinked]}`;
  const near = neighbours.flatMap((other) => (other !== asker && nearMiss(other, type)) || []);
  const listed = catalog?.list().find((listing) => {
    const producer = tryModelOf(listing.class)?.producer;
    return typeof producer === "object" && producer !== asker?.producer && matches(producer.type, type);
  });
  return new ComponentNotFoundError(
    `no component has the type ${showType(type)}`,
    (near.length ? `Near misses: ${few(near)}. ` : "") +
      (obstacle ? `${obstacle}, so it cannot be auto-created. ` : "") +
      (asker?.status === "made" ? "Give the maker an argument of that type, unless it is shared. " : "") +
      (listed
        ? `Declare one: "name = new://${labelOf(listed)}".`
        : `Declare or add one.${near.length || obstacle ? "" : NOMINAL}`),
    place,
  );
}

/** `found` is the component of that name, if there is one of another type. */
export function nameNotFound(
  name: string,
  type: Type,
  found: Component | undefined,
  neighbours: readonly Component[],
  place?: Place,
): PixieError {
  if (found) {
    const near = nearMiss(found, type);
    return new NamedComponentNotFoundError(
      `"${found.name}" does not have the type ${showType(type)}`,
      `${near ?? `"${found.name}" is ${showType(found.type)}`}. Name another component.${near ? "" : NOMINAL}`,
      place,
    );
  }
  const off = switchedOff(name, neighbours);
  if (off) return new NamedComponentNotFoundError(...off, place);
  const names = neighbours.filter(({ named }) => named).map((component) => component.name);
  return new NamedComponentNotFoundError(
    `no component is named ${showValue(name, place)}`,
    `${didYouMean(name, names)}Declare or add it, or name another ${showType(type)}.`,
    place,
  );
}
