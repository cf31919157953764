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
  return /^(unknown|any)$/.test(type.id) || (ids.includes(primitive) && !ids.includes(`${OWN}Int`) && !isNarrower);
}

/** The members of an array, a set, a map or a record. */
export function membersOf(collection: object): unknown[] {
  return collection instanceof Map || collection instanceof Set ? [...collection.values()] : Object.values(collection);
}

/** Whether the number is made of the bits of an enum's members, as `Read | Write` is. */
function isFlags(type: Type, value: unknown): boolean {
  const bits = factOf(type)?.choices?.reduce((all, [, choice]) => all | (choice as number), 0);
  return !!bits && typeof value === "number" && (value & bits) === value;
}

function isPrimitive(type: Type): boolean {
  return type.id === "|" ? type.args.every(isPrimitive) : supertypesOf(type).some(({ id }) => PRIMITIVE.test(id));
}

/** `kind` is what `collectionOf` says. */
function isCollectionOf(kind: string, value: object): boolean {
  if (kind === "Iterable") return Symbol.iterator in value;
  return kind === "Record" ? !(Symbol.iterator in value) : tagOf(value) === `[object ${kind}]`;
}

function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value);
}

/** A ready value as a `@Param` of the type takes it. A primitive of another kind is converted as its text would be. */
export function fitValue(type: Type, value: unknown, converters: Converters): unknown {
  if (value === null || takesAll(type, typeof value) || isFlags(type, value)) return value;
  if (Object(value) !== value) return convert(type, String(value), converters);
  const kind = collectionOf(type);
  const isMember = (member: unknown): boolean => Object.is(fitValue(type.args.at(-1)!, member, converters), member);
  const object = value as object;
  if (kind ? isCollectionOf(kind, object) && membersOf(object).every(isMember) : !isPrimitive(type)) return value;
  throw new Unconvertible(tagOf(value), type, "Give text, or a value of that type.");
}

/** Whether a value is known not to be a `type`. A plain object, or one of a class with no descriptor, may be one. */
export function isOtherThan(type: Type, value: unknown): boolean {
  if (Object(value) !== value) return !isPrimitive(type) && !takesAll(type, typeof value);
  const target = (value as object).constructor;
  if (target === Function) return value === linkedClass(type);
  if (typeof target !== "function" || target === Object) return false;
  const isKnown = modelOf(target).described || linkedClass(type);
  return !!isKnown && !matches(inspectValue(value).type, orLinkedClass(type), true);
}
