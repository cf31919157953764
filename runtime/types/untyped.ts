import { failure, type PixieError } from "../errors.js";
import { showType, type Type } from "./type.js";

export function lacksName({ id, args }: Type): boolean {
  return args.length ? args.some(lacksName) : id === "?";
}

/** Whether the value is an object or a function that no class made. */
function isPlain(value: unknown): boolean {
  const prototype: unknown = Object(value) === value && (Object.getPrototypeOf(value) ?? Object.prototype);
  return typeof value === "function" || prototype === Object.prototype;
}

/** The warning for a value that nobody can ask for, since neither its class nor the call to `method` tells its type. */
export function untypedWarning(method: string, value: unknown, stated?: Type, name?: string): PixieError | undefined {
  const isLost = stated && !/^(unknown|any)$/.test(stated.id) ? lacksName(stated) : isPlain(value);
  if (!isLost) return undefined;
  return failure(
    "UNTYPED_VALUE",
    `${method}() was given a value whose type has no name, so that no type of yours matches it`,
    `Declare a type for { ${Object.keys(value as object).slice(0, 5)} }, and state it: ${method}<T>(...).`,
    { property: name },
  );
}

/** The warning for a plain object that is fired as a union, while someone observes just one of the members. */
export function unionWarning(
  event: unknown,
  stated: Type | undefined,
  isObserved: (id: string) => boolean,
): PixieError | undefined {
  const member = stated?.id === "|" && isPlain(event) ? stated.args.find(({ id }) => isObserved(id)) : undefined;
  if (!member) return undefined;
  const problem = `a plain object that is fired as ${showType(stated!)} does not reach the observers of ${showType(member)}`;
  return failure("UNTYPED_VALUE", problem, "Narrow it before it is fired, observe the union, or use classes.");
}
