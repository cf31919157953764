import { Unconvertible, convert, isKeyed, splitPairs } from "../../../runtime/config/conversion.js";
import { OWN, type Facts, type TypeRef } from "../../../runtime/descriptor.js";
import { Duration, Size } from "../../../runtime/config/quantities.js";
import { factOf, literalOf, readType, showType, type Type } from "../../../runtime/types/type.js";

const QUANTITIES: Readonly<Record<string, unknown>> = { [`${OWN}Duration`]: Duration, [`${OWN}Size`]: Size };

function isBuiltIn(type: Type): boolean {
  if (type.id === "|") return type.args.every(isBuiltIn);
  return (
    /^(string|number|bigint|boolean|URL|RegExp|Date|pixie-ts#(Int|Secret|Duration|Size))$/.test(type.id) ||
    literalOf(type) !== undefined ||
    !!factOf(type)?.choices
  );
}

/** Tries a `@Default` with the runtime's own conversions. Users' classes and converters are left to the load. */
export function checkDefault(
  ref: TypeRef,
  text: string,
  facts: Facts | undefined,
): [type: string, remedy: string] | undefined {
  const type = readType(ref, { facts, link: (id) => QUANTITIES[id] });
  const pairs = isKeyed(type) ? splitPairs(text) : undefined;
  if (isKeyed(type) && !pairs) return [showType(type), "Write key=value lines."];
  try {
    if (pairs) for (const pair of pairs) pair.forEach((piece, side) => convert(type.args[side], piece, new Map()));
    else convert(type, text, new Map());
  } catch (error) {
    if (!(error instanceof Unconvertible)) throw error;
    if (isBuiltIn(error.type)) return [showType(error.type), error.explain()];
  }
  return undefined;
}
