import type { Node } from "../compiler/syntax.js";
import type { ProgramContext } from "./program.js";
import { argsOf, bindingsOf, type Bindings } from "./type-refs.js";

/** A class, and what its type parameters stand for in the class that the lineage starts from. */
export interface Generation {
  readonly declaration: Node;
  readonly bindings: Bindings;
}

/** The class and its ancestors, nearest first. It ends at a parent that is known only at run time, such as a mixin. */
export function lineageOf({ syntax, types }: ProgramContext, start: Node): Generation[] {
  const lineage: Generation[] = [{ declaration: start, bindings: bindingsOf(start) }];
  for (const { declaration, bindings } of lineage) {
    const base = syntax.baseOf(declaration);
    const ref = base && types.readNode(base, bindings);
    const parent = ref === undefined ? undefined : types.classOf(ref)?.declaration;
    if (parent && !lineage.some((known) => known.declaration === parent))
      lineage.push({ declaration: parent, bindings: bindingsOf(parent, argsOf(ref!)) });
  }
  return lineage;
}
