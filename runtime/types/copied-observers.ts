import { OBSERVER_MARK } from "../descriptor.js";
import { failure, type PixieError, type Place } from "../errors.js";
import type { Class } from "./type.js";

/** The methods of a class's instances that were written as observers, whichever class they were copied from. */
export function markedMethodsOf(target: Class): string[] {
  const methods = new Set<string>();
  let holder: unknown = Reflect.get(target, "prototype");
  for (; Object(holder) === holder && holder !== Object.prototype; holder = Object.getPrototypeOf(holder)) {
    for (const key of Object.getOwnPropertyNames(holder))
      if (key.startsWith(OBSERVER_MARK)) methods.add(key.slice(OBSERVER_MARK.length));
  }
  return [...methods];
}

/** The warning for observers that are known only by their marks, which do not say what they observe. */
export function unheardWarning(methods: readonly string[] | undefined, place?: Place): PixieError | undefined {
  if (!methods?.length) return undefined;
  return failure(
    "UNTYPED_VALUE",
    `no event will reach ${methods.join("(), ")}(), copied from a class that the object's type does not name`,
    "Declare a subclass, as in: class Both extends Mixin(A, B) {}",
    place,
  );
}
