import { ANY_ALIAS, type TypeRef } from "../../../runtime/descriptor.js";
import type { Node } from "../../compiler/syntax.js";
import type { ProgramContext } from "../program.js";
import type { TopFunction } from "../recognition/top-functions.js";
import { NO_BINDINGS, argsOf, combine, headOf, isCollection, isUnnamed, mentions } from "./type-refs.js";

// A type with no name may go by several: `ReturnType<typeof makePool>`, and its aliases `Primary` and `Replica`.
// Two aliases are two things. But the bare result is either of them, and each of them serves whoever asks for the bare one.
//
// | Written | Is | Is asked for as |
// |---|---|---|
// | `ReturnType<typeof makePool>` | itself, `~ReturnType<…>`, and the aliases in the function's file | `~ReturnType<…>` |
// | `Primary` | itself and `~ReturnType<…>` | `Primary`, or if that is in another file `Primary | ReturnType<…>` |

/** The head of a type that has a name, and is asked for as the result of a producer. */
export const RESULT_OF = "#Of";

function aliasWithId({ syntax, types }: ProgramContext, ref: TypeRef): Node | undefined {
  const declaration = typeof ref === "string" ? types.declarationOf(types.symbols.get(ref)) : undefined;
  return syntax.is(declaration, "TypeAliasDeclaration") ? declaration : undefined;
}

/** The function whose result a type is, by its own id or by an alias. Of a union, it is that of every member. */
export function functionBehind(program: ProgramContext, ref: TypeRef): TopFunction | undefined {
  const { results } = program;
  if (headOf(ref) === RESULT_OF) return results.withId(argsOf(ref)[1] as string);
  if (headOf(ref) !== "|") return results.withId(ref as string) ?? results.behindAlias(aliasWithId(program, ref));
  const [first, ...others] = argsOf(ref).map((member) => functionBehind(program, member));
  return others.every((other) => other?.declaration === first?.declaration) ? first : undefined;
}

/** An alias of a producer's result, or else that result, where the product could not know to say that it is the alias. */
export function withSynonyms(program: ProgramContext, ref: TypeRef): TypeRef {
  const { results } = program;
  const alias = aliasWithId(program, ref);
  const found = results.behindAlias(alias);
  if (!found || !results.isProducer(found)) return ref;
  const file = alias!.getSourceFile();
  // A bundle of declarations does not show which source each came from.
  const isBeside = found.declaration.getSourceFile() === file && !file.isDeclarationFile;
  return isBeside ? ref : combine("|", [ref, results.idOf(found)]);
}

/** The producer that an annotation mentions, and that returns the type. */
export function producerIn(program: ProgramContext, written: Node | undefined, ref: TypeRef): TopFunction | undefined {
  const { results, types } = program;
  const returnsIt = (found: TopFunction): boolean =>
    JSON.stringify(types.read(results.typeOf(found), NO_BINDINGS, results.signatureOf(found).declaration?.type)) ===
    JSON.stringify(ref);
  return isUnnamed(ref) ? undefined : results.producersIn(written).find(returnsIt);
}

/**
 * A collection or a plain value that is written as the result of a producer is that product. As `Map<string, User>` it
 * would be a new collection of components, and as `string` any text that was added.
 */
export function asResult(program: ProgramContext, ref: TypeRef, written: Node | undefined): string | undefined {
  const saysLittle = isCollection(ref) || !mentions(ref, (id) => program.types.symbols.has(id));
  const found = saysLittle && producerIn(program, written, ref);
  return found ? program.results.idOf(found) : undefined;
}

/** What is looked for when a type is asked for. */
export function soughtFor(program: ProgramContext, ref: TypeRef): TypeRef {
  const found = program.results.withId(ref as string);
  return found ? ANY_ALIAS + program.results.idOf(found) : withSynonyms(program, ref);
}
