import { tryModelOf, type Catalog } from "./catalog.js";
import { modelOf } from "./classes.js";
import { ComponentNotFoundError, NamedComponentNotFoundError, type PixieError, type Place } from "./errors.js";
import { matches } from "./matching.js";
import type { Component, Registry } from "./registry.js";
import { showValue } from "./settings.js";
import { didYouMean, few } from "./spelling.js";
import { linkedClass, makeType, showType, supertypesOf, type Type } from "./types.js";

/** How a component comes close to a type: with other type arguments, or with another type of the same name. */
function nearMiss({ name, type }: Component, asked: Type): string[] {
  const wanted = showType(makeType(asked.id));
  return supertypesOf(type)
    .filter(({ id }) => showType(makeType(id)) === wanted)
    .map(
      (near) => `"${name}" is ${showType(near) === showType(asked) ? `${near.key}, not ${asked.key}` : showType(near)}`,
    )
    .slice(0, 1);
}

const NOMINAL = 'Shapes are not compared: a class needs "implements", an object add<T>().';

/** `registry` and `catalog` are searched for near misses, which is too slow to do for thousands of issues. */
export function notFound(type: Type, registry?: Registry, catalog?: Catalog, place?: Place): PixieError {
  const others = registry?.all.filter((component) => component !== place?.component) ?? [];
  const near = others.flatMap((component) => nearMiss(component, type));
  const listed = catalog?.list().find((listing) => {
    const producer = tryModelOf(listing.class)?.producer;
    return (
      typeof producer === "object" &&
      matches(producer.type, type) &&
      !others.some((other) => other.producer === producer)
    );
  });
  return new ComponentNotFoundError(
    `no component is a ${showType(type)}, and none can be created`,
    (near.length ? `Near misses: ${few(near)}. ` : "") +
      (listed
        ? `Declare one: "name = new://${listed.path}".`
        : `Declare or add one. ${near.length ? "" : NOMINAL}`.trim()),
    place,
  );
}

export function nameNotFound(name: string, type: Type, registry: Registry | undefined, place?: Place): PixieError {
  const found = registry?.names.get(name.toLowerCase());
  if (found) {
    const [near] = nearMiss(found, type);
    return new NamedComponentNotFoundError(
      `"${found.name}" is not a ${showType(type)}`,
      `${near ?? `It is a ${showType(found.type)}`}. Name another component. ${near ? "" : NOMINAL}`.trim(),
      place,
    );
  }
  const names = [...(registry?.names.values() ?? [])].map((component) => component.name);
  return new NamedComponentNotFoundError(
    `no component is named ${showValue(place?.property ?? "", name)}`,
    `${didYouMean(name, names)}Declare or add it, or name another.`,
    place,
  );
}

/** A class of plain JavaScript has no id at run time, so that its instances are known only by the class itself. */
export function orLinkedClass(type: Type): Type {
  const target = linkedClass(type);
  const model = target && modelOf(target);
  return model && !model.described ? makeType("|", [type, model.identity]) : type;
}
