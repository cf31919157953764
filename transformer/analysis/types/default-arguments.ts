import type { Facts, TypeRef } from "../../../runtime/descriptor.js";
import { readType, supertypesOf, type Type } from "../../../runtime/types/type.js";
import type { CheckerType } from "../../compiler/compiler.js";
import type { ProgramContext } from "../program.js";
import { NO_BINDINGS, UNNAMED, headOf, isDefaultArgument, isUnnamed, mentions } from "./type-refs.js";

// `type Db = Sql` keeps the id that it had before a default argument could be named, and to the checker it is a type of its
// own. So an `Sql`, and a transaction that extends that, have to say that they are a `Db` too.

/** The type itself, and then all that it extends. */
function lineOf({ facts }: ProgramContext, ref: TypeRef): readonly Type[] {
  const known: Facts = {};
  const ids = new Set([String(headOf(ref))]);
  for (const id of ids) {
    known[id] = facts.factOf(id);
    for (const parent of known[id].supers ?? []) ids.add(String(headOf(parent)));
  }
  return supertypesOf(readType(ref, { facts: known }));
}

function aliasesOf({ askers }: ProgramContext, types: readonly Type[]): TypeRef[] {
  const keys = types.filter(({ args }) => args.some(({ id }) => isDefaultArgument(id))).map(({ key }) => key);
  return keys.length ? askers.aliasesOf((aliased) => keys.includes(readType(aliased, {}).key)) : [];
}

/** For a value that is written or inferred as `Sql`: the aliases of that, and of all that it extends. */
export function aliasesOfSpelt(program: ProgramContext, ref: TypeRef): TypeRef[] {
  return mentions(ref, isDefaultArgument) ? aliasesOf(program, lineOf(program, ref)) : [];
}

/** The aliases of what a type extends, however it is written. Another alias of the type itself is another thing. */
export function aliasesOfParents(program: ProgramContext, type: CheckerType): TypeRef[] {
  const ref = program.compiler.shapeOf(type).kind === "named" ? program.types.read(type, NO_BINDINGS) : UNNAMED;
  return isUnnamed(ref) ? [] : aliasesOf(program, lineOf(program, ref).slice(1));
}
