import type { TypeRef } from "../../../runtime/descriptor.js";
import type { CheckerType } from "../../compiler/compiler.js";
import type { Node } from "../../compiler/syntax.js";
import type { ProgramContext } from "../program.js";
import type { TopFunction } from "../recognition/top-functions.js";
import { aliasesOfSpelt } from "../types/default-arguments.js";
import { asResult, functionBehind, withSynonyms } from "../types/sought.js";
import {
  NO_BINDINGS,
  UNNAMED,
  argsOf,
  combine,
  headOf,
  isDefaultArgument,
  isUnnamed,
  mentions,
} from "../types/type-refs.js";

/** A value that is an `Extends<X>` or a `Super<X>` to the checker is an `X`. */
function withoutBound(ref: TypeRef): TypeRef {
  if (headOf(ref) === "|") return combine("|", argsOf(ref).map(withoutBound));
  return headOf(ref) === "#Extends" || headOf(ref) === "#Super" ? withoutBound(argsOf(ref)[0]) : ref;
}

/** Producers that share a helper return one type, and are still two. A value is the result of one of them at most. */
function ofOneProducer(program: ProgramContext, names: readonly TypeRef[], origin: TopFunction | undefined): TypeRef[] {
  const producerOf = (name: TypeRef): Node | undefined => {
    const found = functionBehind(program, name);
    return found && program.results.isProducer(found) ? found.node : undefined;
  };
  const producers = new Set(names.flatMap((name) => producerOf(name) ?? []));
  const meant = origin?.node ?? (producers.size === 1 ? [...producers][0] : undefined);
  return names.filter((name) => [undefined, meant].includes(producerOf(name)));
}

/** Every name that an asker may know a type by, where the type has none that they would all agree on. */
function namesOf(program: ProgramContext, type: CheckerType, written?: Node, origin?: TopFunction): TypeRef[] {
  const { compiler, types, askers, results } = program;
  const shape = compiler.shapeOf(type);
  if (shape.kind === "parameter" || shape.kind === "unresolved") return [];
  const ref = types.read(type, NO_BINDINGS, written);
  // Every `const options = {…}` has the type `typeof options`. That is a name only if someone writes it.
  const isUnasked = (id: string): boolean => types.values.variables.has(id) && !askers.uses(id);
  const isMadeUp = !mentionsTypeof(program, written) && mentions(ref, isUnasked);
  const members = shape.kind === "intersection" ? shape.members : [];
  const names = [
    ...(isUnnamed(ref) || isMadeUp ? [] : [ref]),
    ...(origin ? [results.idOf(origin)] : []),
    ...askers.namesOf(type),
    ...aliasesOfSpelt(program, ref),
    ...members.map((member) => readOffered(program, member)).filter((part) => !isUnnamed(part)),
  ];
  return ofOneProducer(
    program,
    names,
    results.producersIn(written).find((found) => results.returns(found, type)) ?? origin,
  );
}

function mentionsTypeof({ syntax }: ProgramContext, written: Node | undefined): boolean {
  let found = false;
  if (written) syntax.walk(written, (node) => !(found ||= syntax.is(node, "TypeQuery")));
  return found;
}

/**
 * Reads the type that a value has. Of an intersection, such as `Object.assign` returns, the named parts are enough.
 * `origin` is the producer that returned the value, if that is known.
 */
export function readOffered(program: ProgramContext, type: CheckerType, written?: Node, origin?: TopFunction): TypeRef {
  const declared = program.types.readDeclared(type, NO_BINDINGS, written);
  const result = asResult(program, declared, written ?? origin?.declaration.name);
  if (result) return combine("&", [declared, result]);
  if (!isUnnamed(declared)) return withoutBound(declared);
  const names = namesOf(program, type, written, origin);
  return names.length ? combine("&", names.map(withoutBound)) : declared;
}

/**
 * Adds `?`, for the runtime to warn of, to a type such as `Partial<X>` or `Omit<X, "id">` that nothing asks for.
 * The checker gives such a name to many a plain object whose user takes it for an `X`.
 */
export function markIfUnsought({ syntax, types, askers, recognizer }: ProgramContext, ref: TypeRef): TypeRef {
  const alias = argsOf(ref).length ? types.declarationOf(types.symbols.get(headOf(ref) as string)) : undefined;
  const isUtility =
    syntax.is(alias, "TypeAliasDeclaration") &&
    syntax.is(syntax.unwrap(alias!.type!), "MappedType", "TypeLiteral", "TypeReference") &&
    alias!.getSourceFile().isDeclarationFile &&
    !recognizer.hidesDecorators(alias!);
  return isUtility && !askers.asksFor(ref) ? combine("&", [ref, UNNAMED]) : ref;
}

/**
 * What a double replaces: all that has each of its names. A component that is written as an alias may lack a name from
 * `Reach.All`, so those count only if there are no others.
 */
export function replacedBy(program: ProgramContext, ref: TypeRef): TypeRef {
  const isLate = (id: string): boolean => {
    const found = program.results.withId(id);
    return found ? !program.results.isProducer(found) : isDefaultArgument(id);
  };
  const early = headOf(ref) === "&" ? argsOf(ref).filter((name) => !mentions(name, isLate)) : [];
  return withSynonyms(program, early.length ? combine("&", early) : ref);
}
