import type { CheckerSymbol, CheckerType, Shape } from "./compiler.js";

type Flags = Readonly<Record<string, number | string>>;

/** How one compiler's types are taken apart. The flags have the same names in all of them. */
export interface TypeParts<T> {
  readonly TypeFlags: Flags;
  readonly ObjectFlags: Flags;
  readonly ElementFlags: Flags;
  symbol(type: T): unknown;
  members(type: T): readonly T[];
  literal(type: T): string | number | bigint | boolean;
  isError(type: T): boolean;
  /** The arguments for the type's own type parameters. */
  args(type: T): readonly T[];
  /** The generic class, interface or tuple that a reference refers to. */
  target(type: T): T & { readonly elementFlags?: readonly number[]; readonly readonly?: boolean };
}

const INTRINSICS: readonly [flag: string, name: string][] = [
  ["Any", "any"],
  ["Unknown", "unknown"],
  ["String", "string"],
  ["Number", "number"],
  ["Boolean", "boolean"],
  ["BigInt", "bigint"],
  ["ESSymbol", "symbol"],
  ["Void", "void"],
  ["Undefined", "undefined"],
  ["Null", "null"],
  ["Never", "never"],
  ["NonPrimitive", "object"],
];

export function shapeOf<T extends { readonly flags: number; readonly objectFlags?: number }>(
  type: T,
  parts: TypeParts<T>,
): Shape {
  const is = (flag: string): boolean => (type.flags & (parts.TypeFlags[flag] as number)) !== 0;
  const isObject = (of: T, flag: string): boolean =>
    ((of.objectFlags ?? 0) & (parts.ObjectFlags[flag] as number)) !== 0;
  const opaque = (types: readonly T[]): readonly CheckerType[] => types as readonly unknown[] as readonly CheckerType[];
  const symbol = (): CheckerSymbol => parts.symbol(type) as CheckerSymbol;

  if (is("Any") && parts.isError(type)) return { kind: "unresolved" };
  if (is("EnumLike"))
    return { kind: "enum", symbol: symbol(), members: is("Union") ? opaque(parts.members(type)) : [] };
  const intrinsic = INTRINSICS.find(([flag]) => is(flag));
  if (intrinsic) return { kind: "intrinsic", name: intrinsic[1] };
  if (is("Literal")) return { kind: "literal", value: parts.literal(type) };
  if (is("UnionOrIntersection"))
    return { kind: is("Union") ? "union" : "intersection", members: opaque(parts.members(type)) };
  if (is("TypeParameter")) return { kind: "parameter", symbol: symbol() };
  if (!is("Object")) return { kind: "anonymous", symbol: undefined };
  if (!isObject(type, "Reference")) {
    return isObject(type, "ClassOrInterface")
      ? { kind: "named", symbol: symbol(), args: [] }
      : { kind: "anonymous", symbol: symbol() };
  }

  const target = parts.target(type);
  const args = opaque(parts.args(type));
  if (!isObject(target, "Tuple")) return { kind: "named", symbol: symbol(), args };
  const { Optional, Variable } = parts.ElementFlags as Record<string, number>;
  const elements = target.elementFlags!.map((flags, index) => ({
    type: args[index],
    marker: flags & Optional ? ("?" as const) : flags & Variable ? ("..." as const) : undefined,
  }));
  return { kind: "tuple", readonly: !!target.readonly, elements };
}
