import { failure } from "./errors.js";

/** What `typeof` must say of a value, or `integer`, or `any` if the type checker alone can tell. */
export type ValueKind = "string" | "number" | "integer" | "bigint" | "boolean" | "any";

function fits(value: unknown, kind: ValueKind): boolean {
  return kind === "any" || (kind === "integer" ? Number.isInteger(value) : typeof value === kind);
}

/** A copy of the values, checked before anything is built. No message shows a value, since it may be a secret. */
export function readValues<T extends object>(
  values: T,
  kinds: Readonly<Record<string, ValueKind>>,
  required: readonly string[] = [],
): T {
  const copy = { ...values } as Record<string, unknown>;
  const missing = required.filter((key) => copy[key] == null);
  for (const [property, value] of Object.entries(copy)) {
    if (!Object.hasOwn(kinds, property)) {
      const message = `${property}: no parameter has this key. Remove it, or check its spelling and case.`;
      throw failure("UNKNOWN_PROPERTY", message, { property }, "UnknownProperty");
    }
    if (value != null && !fits(value, kinds[property])) {
      const message = `${property}: the value is no ${kinds[property]}. Convert it before you give it to wire().`;
      throw failure("INVALID_PARAM_VALUE", message, { property }, "InvalidParamValue");
    }
  }
  if (!missing.length) return copy as T;
  const message = `${missing.join(", ")}: a value is required, and is not in the wiring. Give it to wire().`;
  throw failure("MISSING_REQUIRED_PARAM", message, { property: missing[0] }, "MissingRequiredParam");
}
