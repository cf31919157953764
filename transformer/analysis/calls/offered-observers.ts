import type { TypeRef } from "../../../runtime/descriptor.js";
import type { Node } from "../../compiler/syntax.js";
import { isLocal } from "../classes/construction.js";
import type { Draft } from "../draft.js";
import { mixedLineageOf } from "../classes/lineage.js";
import { observingParameters } from "../classes/observers.js";
import type { ProgramContext } from "../program.js";
import { argsOf, headOf } from "../types/type-refs.js";

/** A declaration file hides `@Observes`, so that any class of a library that uses pixie-ts may have it. */
function mayObserve(program: ProgramContext, start: Node): boolean {
  return mixedLineageOf(program, start).some(
    ({ declaration }) =>
      observingParameters(program, declaration).length > 0 ||
      (program.recognizer.hidesDecorators(declaration) && !program.identities.ownName(declaration)),
  );
}

/** Whether an expression is `new` of a declared class, which then tells all that there is to know of the value. */
export function isInstantiation({ compiler, syntax, types }: ProgramContext, value: Node): boolean {
  const isNew = syntax.is(value, "NewExpression") && syntax.pathOf(value.expression).length > 0;
  return isNew && syntax.isClass(types.declarationOf(compiler.symbolAt(value.expression!)));
}

/**
 * Sees to it that a value which is added or produced keeps the observers that its type has. Its class may not tell
 * them: that of `new (Mixin(A, B))()` has copies of their methods, and no descriptor.
 * `isExact` if the value is known to be made by the very class that `ref` names.
 */
export function linkObservers(draft: Draft, ref: TypeRef, written: Node | undefined, isExact: boolean): void {
  const { program } = draft.context;
  const isMixed = headOf(ref) === "&";
  for (const part of isMixed ? argsOf(ref) : [ref]) {
    const found = program.types.classOf(part);
    if (!found || !mayObserve(program, found.declaration)) continue;
    draft.sideLinks.linkMarked(part, written);
    if (isExact) continue;
    const count = draft.links.length;
    if (isMixed) draft.sideLinks.linkIngredient(found, written);
    else draft.sideLinks.linkCopied(found, written);
    draft.hasLocalLink ||= draft.links.length > count && isLocal(program, found.declaration);
  }
}
