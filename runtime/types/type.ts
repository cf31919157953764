import { NEWEST_FORMAT_VERSION, OWN, PRODUCED, type Fact, type Facts, type Link, type TypeRef } from "../descriptor.js";
import { failure } from "../errors.js";

/** Any class, abstract and privately constructed ones included. */
// eslint-disable-next-line @typescript-eslint/no-unsafe-function-type
export type Class<T = unknown> = Function & { prototype: T };

/**
 * A function `F` that returns a `T`, and is no class as `Date` is. With two type parameters, an overload that takes it
 * is out of the way of a call such as `get<T>()`.
 */
export type Producing<F, T> = (F extends abstract new (...args: never) => unknown ? never : F) &
  ((...args: never) => T);

/** The descriptor or token that a type was read from. */
export interface TypeSource {
  readonly facts?: Facts;
  readonly link?: Link;
}

/** A `TypeRef` with its type parameters filled in. */
export interface Type {
  readonly id: string;
  readonly args: readonly Type[];
  /** Equal for equal types, whichever descriptor they came from. */
  readonly key: string;
  readonly source: TypeSource;
  /** The id of `ReturnType<typeof f>`, if it was asked for as that. It has no bearing on what matches. */
  readonly resultOf?: string;
  /** The cache of `supertypesOf`. */
  supertypes: readonly Type[] | undefined;
  /** The cache of `isExact`. */
  exact: boolean | undefined;
  /** The cache of `linkedClass`. */
  linked: Class | undefined;
}

export const NONE: readonly never[] = [];
const NO_SOURCE: TypeSource = {};

function spell(id: string, args: readonly string[]): string {
  if (id === "|" || id === "&") return args.join(` ${id} `);
  return id === "[]" ? `[${args.join(", ")}]` : `${id}<${args.join(", ")}>`;
}

export function makeType(id: string, args: readonly Type[] = NONE, source: TypeSource = NO_SOURCE): Type {
  let key = id;
  if (id === "|" || id === "&") {
    const members = new Map(args.flatMap((arg) => (arg.id === id ? arg.args : arg)).map((arg) => [arg.key, arg]));
    args = [...members.keys()].sort().map((member) => members.get(member)!);
    if (args.length === 1) return args[0];
    key = `(${spell(
      id,
      args.map((arg) => arg.key),
    )})`;
  } else if (args.length) {
    key = spell(
      id,
      args.map((arg) => arg.key),
    );
  }
  return { id, args, key, source, supertypes: undefined, exact: undefined, linked: undefined };
}

/** A type parameter that `args` leaves open becomes `any`. */
export function readType(ref: TypeRef, source: TypeSource, args: readonly Type[] = NONE): Type {
  if (typeof ref === "string") return makeType(ref, NONE, source);
  if (typeof ref === "number") return args[ref] ?? makeType("any");
  if (ref[0] === "#Of") return { ...readType(ref[1], source, args), resultOf: ref[2] as string };
  return makeType(
    ref[0],
    ref.slice(1).map((arg) => readType(arg, source, args)),
    source,
  );
}

export function checkVersion(version: number): void {
  if (version > NEWEST_FORMAT_VERSION) {
    throw failure("UNSUPPORTED_FORMAT", `Some code was compiled to descriptor format ${version}`, "Upgrade pixie-ts.");
  }
}

export function factOf({ id, source }: Type): Fact | undefined {
  return source.facts?.[id];
}

export function linkedClass(type: Type): Class | undefined {
  const linked = type.linked ?? type.source.link?.(type.id);
  return typeof linked === "function" ? (type.linked = linked) : undefined;
}

/** What the type is auto-created with: a function that is written for it, or else its class. */
export function creatorOf(type: Type): Class | undefined {
  const linked = type.source.link?.(PRODUCED + (type.resultOf ?? type.key));
  return typeof linked === "function" ? linked : linkedClass(type);
}

/** The value of a literal type. */
export function literalOf({ id }: Type): unknown {
  if (/^-?\d+n$/.test(id)) return BigInt(id.slice(0, -1));
  return /^("|(-?\d[^#]*|true|false)$)/.test(id) ? JSON.parse(id) : undefined;
}

/** The type itself and all that it extends or implements, at any depth. */
export function supertypesOf(type: Type): readonly Type[] {
  if (type.supertypes) return type.supertypes;
  // Only a declared type has a "#" and no quote before it, and most of those extend nothing.
  if (!type.source.facts && type.id[0] !== '"' && type.id.includes("#")) return (type.supertypes = [type]);
  const found = new Map<string, Type>().set(type.key, type);
  for (const next of found.values()) {
    const literal = literalOf(next);
    const refs = literal === undefined ? factOf(next)?.supers : [typeof literal];
    const direct = next.id === "&" ? next.args : refs?.map((ref) => readType(ref, next.source, next.args));
    for (const parent of direct ?? NONE) if (!found.has(parent.key)) found.set(parent.key, parent);
  }
  return (type.supertypes = [...found.values()]);
}

export function showName(id: string): string {
  return id[0] === '"' ? id : id.slice(id.lastIndexOf("#") + 1);
}

/** The type as its user would write it. Classes that it is known by twice, or that all objects have, are left out. */
export function showType({ id, args }: Type): string {
  const shown = args.map(showType);
  if (id === "#Argument") return `${literalOf(args[0])}: ${shown[1]}`;
  if (id === "#Maker") return `Maker<(${shown.slice(1).join(", ")}) => ${shown[0]}>`;
  if (id === "|" || id === "&")
    return spell(
      id,
      [...new Set(shown)].filter((name) => name !== "Object"),
    );
  return args.length ? spell(showName(id), shown) : showName(id);
}

export function ownType(name: string, args?: readonly Type[], source?: TypeSource): Type {
  return makeType(OWN + name, args, source);
}

/** Whether a value of the type is, or holds, a `Secret`. */
export function holdsSecretType(type: Type): boolean {
  return supertypesOf(type).some(({ id }) => id === `${OWN}Secret`) || type.args.some(holdsSecretType);
}
