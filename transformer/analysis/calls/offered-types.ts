import type { TypeRef } from "../../../runtime/descriptor.js";
import type { CheckerType } from "../../compiler/compiler.js";
import type { Node } from "../../compiler/syntax.js";
import type { ProgramContext } from "../program.js";
import { asResult } from "../types/sought.js";
import { NO_BINDINGS, UNNAMED, argsOf, combine, headOf, isUnnamed, mentions } from "../types/type-refs.js";

/** A value that is an `Extends<X>` or a `Super<X>` to the checker is an `X`. */
function withoutBound(ref: TypeRef): TypeRef {
  if (headOf(ref) === "|") return combine("|", argsOf(ref).map(withoutBound));
  return headOf(ref) === "#Extends" || headOf(ref) === "#Super" ? withoutBound(argsOf(ref)[0]) : ref;
}

/** Every name that an asker may know a type by, where the type has none that they would all agree on. */
function namesOf(program: ProgramContext, type: CheckerType, written?: Node): TypeRef[] {
  const { compiler, types, askers } = program;
  const shape = compiler.shapeOf(type);
  if (shape.kind === "parameter" || shape.kind === "unresolved") return [];
  const ref = types.read(type, NO_BINDINGS, written);
  // Every `const options = {…}` has the type `typeof options`. That is a name only if someone writes it.
  const isUnasked = (id: string): boolean => types.values.variables.has(id) && !askers.uses(id);
  const isMadeUp = !mentionsTypeof(program, written) && mentions(ref, isUnasked);
  const members = shape.kind === "intersection" ? shape.members : [];
  return [
    ...(isUnnamed(ref) || isMadeUp ? [] : [ref]),
    ...askers.namesOf(type),
    ...members.map((member) => readOffered(program, member)).filter((part) => !isUnnamed(part)),
  ];
}

function mentionsTypeof({ syntax }: ProgramContext, written: Node | undefined): boolean {
  let found = false;
  if (written) syntax.walk(written, (node) => !(found ||= syntax.is(node, "TypeQuery")));
  return found;
}

/** Reads the type that a value has. Of an intersection, such as `Object.assign` returns, the named parts are enough. */
export function readOffered(program: ProgramContext, type: CheckerType, written?: Node): TypeRef {
  const declared = program.types.readDeclared(type, NO_BINDINGS, written);
  const result = asResult(program, declared, written);
  if (result) return combine("&", [declared, result]);
  if (!isUnnamed(declared)) return withoutBound(declared);
  const names = namesOf(program, type, written);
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
