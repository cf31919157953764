import { collectionOf } from "../config/conversion.js";
import type { Type } from "../types/type.js";

/** What a map knows a member by. */
export interface Member {
  readonly name: string;
  readonly named: boolean;
}

/** The type of the members, if a `@Component` of this type is a collection. */
export function memberTypeOf(type: Type): Type | undefined {
  return type.args.length && collectionOf(type) && type.id !== "Record" ? type.args.at(-1) : undefined;
}

/** The keys of a map of components. Those without a name of their own may share their class's, and are then numbered. */
export function keysOf(members: readonly Member[]): string[] {
  const taken = new Set(members.filter(({ named }) => named).map(({ name }) => name));
  return members.map(({ name, named }, index) => {
    const key = named || !taken.has(name) ? name : `${name}#${index + 1}`;
    taken.add(name);
    return key;
  });
}

/** A collection of the type, with one of `values` for each member. */
export function collect(type: Type, members: readonly Member[], values: unknown[]): unknown {
  const kind = collectionOf(type);
  if (kind === "Map") return new Map(keysOf(members).map((key, index) => [key, values[index]]));
  return kind === "Set" ? new Set(values) : values;
}
