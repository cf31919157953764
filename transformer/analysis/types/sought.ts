import { ANY_ALIAS, type TypeRef } from "../../../runtime/descriptor.js";
import type { CheckerType } from "../../compiler/compiler.js";
import type { Node } from "../../compiler/syntax.js";
import type { ProgramContext } from "../program.js";
import type { TopFunction } from "../recognition/top-functions.js";
import { NO_BINDINGS, UNNAMED, argsOf, combine, headOf, isCollection, isUnnamed, mentions } from "./type-refs.js";

// A type with no name may go by several: `ReturnType<typeof makePool>`, and its aliases `Primary` and `Replica`.
// Two aliases are two things. But the bare result is either of them, and each of them serves whoever asks for the bare one.
//
// | Written | Is | Is asked for as |
// |---|---|---|
// | `ReturnType<typeof makePool>` | itself, `~ReturnType<…>`, and the aliases in the function's file | `~ReturnType<…>` |
// | `Primary` | itself and `~ReturnType<…>` | `Primary`, or if that is in another file `Primary | ReturnType<…>` |

function aliasWithId({ syntax, types }: ProgramContext, ref: TypeRef): Node | undefined {
  const declaration = typeof ref === "string" ? types.declarationOf(types.symbols.get(ref)) : undefined;
  return syntax.is(declaration, "TypeAliasDeclaration") ? declaration : undefined;
}

/** The function whose result a type is, by its own id or by an alias. Of a union, it is that of every member. */
export function functionBehind(program: ProgramContext, ref: TypeRef): TopFunction | undefined {
  const { results } = program;
  if (headOf(ref) !== "|") return results.withId(ref as string) ?? results.behindAlias(aliasWithId(program, ref));
  const [first, ...others] = argsOf(ref).map((member) => functionBehind(program, member));
  return others.every((other) => other?.declaration === first?.declaration) ? first : undefined;
}

/**
 * A class or an interface without its alias, if it can be written so. `type Db = Sql` has an id of its own, since a default
 * argument is named last of all. By that id alone, whoever asks for a `Db` would miss a transaction that extends `Sql`.
 */
export function speltOut({ compiler, types }: ProgramContext, type: CheckerType): TypeRef[] {
  const ref = compiler.shapeOf(type).kind === "named" ? types.read(type, NO_BINDINGS) : UNNAMED;
  return isUnnamed(ref) ? [] : [ref];
}

/** What an alias stands for, where a component that is one of those could not know to say that it is the alias too. */
export function withSynonyms(program: ProgramContext, ref: TypeRef): TypeRef {
  const { compiler, results } = program;
  const alias = aliasWithId(program, ref);
  if (!alias) return ref;
  const found = results.behindAlias(alias);
  const file = alias.getSourceFile();
  // A bundle of declarations does not show which source each came from.
  const isBeside = found?.declaration.getSourceFile() === file && !file.isDeclarationFile;
  const result = found && results.isProducer(found) && !isBeside ? [results.idOf(found)] : [];
  return combine("|", [ref, ...result, ...speltOut(program, compiler.typeAt(alias.type!))]);
}

/** The producer that an annotation mentions, and that returns the type. */
function producerIn(program: ProgramContext, written: Node | undefined, ref: TypeRef): TopFunction | undefined {
  const { results, types } = program;
  const names = (headOf(ref) === "|" ? [ref, ...argsOf(ref)] : [ref]).map((name) => JSON.stringify(name));
  const returnsIt = (found: TopFunction): boolean =>
    names.includes(JSON.stringify(types.read(results.typeOf(found), NO_BINDINGS)));
  return results.producersIn(written).find(returnsIt);
}

/**
 * A collection or a plain value that is written as the result of a producer is that product. As `Map<string, User>` it
 * would be a new collection of components, and as `string` any text that was added.
 */
export function asResult(program: ProgramContext, ref: TypeRef, written: Node | undefined): string | undefined {
  const saysLittle = isCollection(ref) || !mentions(ref, (id) => program.types.symbols.has(id));
  const found = saysLittle && !isUnnamed(ref) && producerIn(program, written, ref);
  return found ? program.results.idOf(found) : undefined;
}

/** What is looked for when a type is asked for. */
export function soughtFor(program: ProgramContext, ref: TypeRef): TypeRef {
  const found = program.results.withId(ref as string);
  return found ? ANY_ALIAS + program.results.idOf(found) : withSynonyms(program, ref);
}

/** The function to auto-create a type with. One that returns a named type counts only where it is written for that. */
export function producerOf(program: ProgramContext, ref: TypeRef, written: Node | undefined): TopFunction | undefined {
  return functionBehind(program, ref) ?? producerIn(program, written, ref);
}
