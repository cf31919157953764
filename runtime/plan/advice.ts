import { showValue } from "../config/secrets.js";
import { didYouMean, few } from "../config/spelling.js";
import { ComponentNotFoundError, NamedComponentNotFoundError, type PixieError, type Place } from "../errors.js";
import { modelOf } from "../types/class-model.js";
import { matches } from "../types/matching.js";
import { showName, showType, supertypesOf, type Class, type Type } from "../types/type.js";
import { tryModelOf, type Catalog } from "./catalog.js";
import type { Component } from "./steps.js";

const OBSTACLES: Record<string, string> = {
  abstract: "is abstract",
  private: "has no public constructor",
  undecorated: "has constructor parameters without decorators",
  unknown: "takes arguments, and was compiled without the pixie-ts transformer",
};

const NOMINAL = ' Shapes are not compared: a class needs "implements", an object add<T>().';

/** Why the System cannot get an instance from a class. */
export function whyNotBuildable(target: Class): string {
  const { name, producer } = modelOf(target);
  return `${name} ${typeof producer === "string" ? OBSTACLES[producer] : `produces ${showType(producer.type)}`}`;
}

/** How a component comes close to a type: with other type arguments, or with another type of the same name. */
function nearMiss({ name, type }: Component, asked: Type): string | undefined {
  const near = supertypesOf(type).find(({ id }) => showName(id) === showName(asked.id));
  return (
    near && `"${name}" is ${showType(near) === showType(asked) ? `${near.key}, not ${asked.key}` : showType(near)}`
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
  const asker = place?.component as Component | undefined;
  const near = neighbours.flatMap((other) => (other !== asker && nearMiss(other, type)) || []);
  const listed = catalog?.list().find((listing) => {
    const producer = tryModelOf(listing.class)?.producer;
    return typeof producer === "object" && producer !== asker?.producer && matches(producer.type, type);
  });
  return new ComponentNotFoundError(
    `no component has the type ${showType(type)}`,
    (near.length ? `Near misses: ${few(near)}. ` : "") +
      (target ? `${whyNotBuildable(target)}, so it cannot be auto-created. ` : "") +
      (listed
        ? `Declare one: "name = new://${listed.path}".`
        : `Declare or add one.${near.length || target ? "" : NOMINAL}`),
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
  const names = neighbours.filter(({ named }) => named).map((component) => component.name);
  return new NamedComponentNotFoundError(
    `no component is named ${showValue(name, place)}`,
    `${didYouMean(name, names)}Declare or add it, or name another.`,
    place,
  );
}
