import { OWN } from "../descriptor.js";
import { inspectValue, modelOf, orLinkedClass } from "../types/class-model.js";
import { matches } from "../types/matching.js";
import { factOf, linkedClass, literalOf, supertypesOf, type Type } from "../types/type.js";
import { Unconvertible, collectionOf, convert, type Converters } from "./conversion.js";

// What a builder is given in place of text is typed `unknown`, so that the compiler has not checked it.

const PRIMITIVE = /^(string|number|bigint|boolean)$/;

/** Whether every value of the primitive is a `type`. That is not so for `Int`, an enum or a literal. */
function takesAll(type: Type, primitive: string): boolean {
  if (type.id === "|") return type.args.some((member) => takesAll(member, primitive));
  const isNarrower = factOf(type)?.choices || literalOf(type) !== undefined;
  const ids = supertypesOf(type).map(({ id }) => id);
  return type.id === "unknown" || (ids.includes(primitive) && !ids.includes(`${OWN}Int`) && !isNarrower);
}

/** The members of an array, a set, a map or a record. */
export function membersOf(collection: object): unknown[] {
  return collection instanceof Map || collection instanceof Set ? [...collection.values()] : Object.values(collection);
}

/** A ready value as a `@Param` of the type takes it. A primitive of another kind is converted as its text would be. */
export function fitValue(type: Type, value: unknown, converters: Converters): unknown {
  if (value === null || takesAll(type, typeof value)) return value;
  if (Object(value) !== value) return convert(type, String(value), converters);
  const memberType = collectionOf(type) && type.args.at(-1);
  const fits = memberType
    ? membersOf(value as object).every((member) => Object.is(fitValue(memberType, member, converters), member))
    : !supertypesOf(type).some(({ id }) => PRIMITIVE.test(id));
  if (fits) return value;
  throw new Unconvertible(Object.prototype.toString.call(value), type, "Give text, or a value of that type.");
}

/** Whether an object is known not to be a `type`. A plain object, or one of a class with no descriptor, may be one. */
export function isOtherThan(type: Type, value: object): boolean {
  const target = value.constructor;
  if (typeof target !== "function" || target === Object || target === Function) return false;
  const isKnown = modelOf(target).described || linkedClass(type);
  return !!isKnown && !matches(inspectValue(value).type, orLinkedClass(type), true);
}
