import { factOf, supertypesOf, type Type } from "./type.js";

/** Contravariant and self-expanding generics can pose questions that never end. Those have the answer no. */
const MAX_DEPTH = 24;

function isAnything({ id }: Type): boolean {
  return id === "unknown" || id === "any";
}

/** Whether types of other ids can match, so that an index by id cannot answer for it. */
export function isWide(type: Type): boolean {
  return isAnything(type) || type.id === "object" || type.id === "|" || type.id === "&";
}

/** `unknown` and `object` ask for nothing in particular. */
export function isVague(type: Type): boolean {
  return isWide(type) && !type.args.length;
}

function hasWildcard(type: Type): boolean {
  return isAnything(type) || type.id[0] === "#" || type.args.some(hasWildcard);
}

/** Whether only a type with the same key, and its subtypes, can match. */
export function isExact(type: Type): boolean {
  return (type.exact ??= !isWide(type) && !(type.args.length && (factOf(type)?.variance || hasWildcard(type))));
}

function argumentMatches(
  actual: Type,
  asked: Type,
  variance: string | undefined,
  open: boolean,
  depth: number,
): boolean {
  if (isAnything(asked) || (open && actual.id === "any")) return true;
  if (asked.id === "#Extends" || asked.id === "#Super") {
    variance = asked.id === "#Extends" ? "+" : "-";
    if (actual.id === asked.id) actual = actual.args[0];
    asked = asked.args[0];
  }
  if (variance === "+") return matches(actual, asked, open, depth + 1);
  if (variance === "-") return isAnything(asked) || (actual.id !== "any" && matches(asked, actual, open, depth + 1));
  return (
    actual.id === asked.id &&
    actual.args.length === asked.args.length &&
    asked.args.every((arg, index) => argumentMatches(actual.args[index], arg, undefined, open, depth))
  );
}

/**
 * Whether a value of type `actual` may be given where `asked` is wanted.
 * With `open`, a type argument that nobody stated matches any: a reference by name has made the choice already.
 */
export function matches(actual: Type, asked: Type, open: boolean = false, depth: number = 0): boolean {
  if (actual.key === asked.key || isAnything(asked) || actual.id === "never") return true;
  if (asked.id === "object") return !isAnything(actual);
  if (depth > MAX_DEPTH) return false;
  if (asked.id === "&") return asked.args.every((member) => matches(actual, member, open, depth));
  if (actual.id === "|") return actual.args.every((member) => matches(member, asked, open, depth));
  if (asked.id === "|" && asked.args.some((member) => matches(actual, member, open, depth))) return true;
  if (actual.id === "&") return actual.args.some((member) => matches(member, asked, open, depth));
  const variance = factOf(asked)?.variance;
  return supertypesOf(actual).some(
    ({ id, args }) =>
      id === asked.id &&
      // A bare class asks for no arguments at all; tuples differ in length.
      (args.length === asked.args.length || (!asked.args.length && !id.endsWith("]"))) &&
      asked.args.every((arg, index) => argumentMatches(args[index], arg, variance?.[index], open, depth)),
  );
}
