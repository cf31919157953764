import { TransformerMissingError, failure } from "../errors.js";
import { isBareFunction, readDefinition, type Description } from "./definition.js";
import type { Class, TypeSource } from "./type.js";

function nearestDescriptor(target: Class): Description | undefined {
  let definition = readDefinition(target);
  while (!definition.link && definition.parentClass) definition = readDefinition(definition.parentClass);
  return definition.link && definition.descriptor;
}

/**
 * Judges a class that `source` saw declared with markers, and that has no descriptor. As a rule its library was not
 * transformed. But one of format 2 or older does not record its `LAYERS`, so this may be the subclass that a decorator
 * returned. Then the class above it has the id that `source` knows this one by.
 */
export function checkUndescribed(target: Class, { link }: TypeSource): void {
  const above = nearestDescriptor(target);
  const id = Array.isArray(above?.type) ? above.type[0] : above?.type;
  if (!above || link!(`=${id}`) !== target)
    throw new TransformerMissingError(`${isBareFunction(target) ? "Function" : "Class"} ${target.name}`);
  // A subclass inherits all else.
  if (above.producer) {
    const problem = `A decorator hides ${above.name}.${above.producer.method}(), which would produce the component`;
    throw failure("TRANSFORMER_MISSING", problem, "Rebuild its library with this version of pixie-ts.");
  }
}
