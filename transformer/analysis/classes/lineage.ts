import type { TypeRef } from "../../../runtime/descriptor.js";
import type { Node } from "../../compiler/syntax.js";
import type { ProgramContext } from "../program.js";
import { argsOf, bindingsOf, type Bindings } from "../types/type-refs.js";

/** A class, and what its type parameters stand for in the class that the lineage starts from. */
export interface Generation {
  readonly declaration: Node;
  readonly bindings: Bindings;
  /** It is reached through a mixin, which decides only at run time what overrides what. */
  readonly isMixedIn: boolean;
}

/** The class and its ancestors, nearest first. The classes that a mixin is made of count, in their written order. */
export function mixedLineageOf(
  { compiler, syntax, types }: ProgramContext,
  start: Node,
  args?: readonly TypeRef[],
): Generation[] {
  const lineage: Generation[] = [{ declaration: start, bindings: bindingsOf(start, args), isMixedIn: false }];
  for (const { declaration, bindings, isMixedIn } of lineage) {
    const base = syntax.baseOf(declaration);
    if (!base) continue;
    const type = compiler.typeAt(base);
    const shape = compiler.shapeOf(type);
    for (const part of shape.kind === "intersection" ? shape.members : [type]) {
      const ref = types.read(part, bindings, base);
      const parent = types.classOf(ref)?.declaration;
      if (parent && !lineage.some((known) => known.declaration === parent))
        lineage.push({
          declaration: parent,
          bindings: bindingsOf(parent, argsOf(ref)),
          isMixedIn: isMixedIn || part !== type,
        });
    }
  }
  return lineage;
}

/** As `mixedLineageOf`, but it ends at a mixin. */
export function lineageOf(program: ProgramContext, start: Node): Generation[] {
  return mixedLineageOf(program, start).filter(({ isMixedIn }) => !isMixedIn);
}
