import { memoize } from "../compiler/compiler.js";
import type { Node } from "../compiler/syntax.js";
import type { ProgramContext } from "./context.js";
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

/** Finds the classes of a program that extend a class. The first question reads every source file, so ask last. */
export function subclassFinder(program: ProgramContext): (declaration: Node) => readonly Node[] {
  const index = memoize((): Map<Node | undefined, Node[]> => {
    const { compiler, syntax, types } = program;
    const subclasses = new Map<Node | undefined, Node[]>();
    for (const fileName of compiler.fileNames().filter((name) => !/\.d\.[cm]?ts$/.test(name))) {
      const file = compiler.sourceFile(fileName)!;
      if (!file.text.includes("extends")) continue;
      syntax.walk(file, (node) => {
        const base = syntax.isClass(node) && syntax.baseOf(node);
        if (!base) return;
        const shape = compiler.shapeOf(compiler.typeAt(base));
        // A mixin's result is an intersection that holds the class that it was given.
        for (const part of shape.kind === "intersection" ? shape.members.map(compiler.shapeOf) : [shape]) {
          const parent = part.kind === "named" ? types.declarationOf(part.symbol) : undefined;
          if (!subclasses.has(parent)) subclasses.set(parent, []);
          subclasses.get(parent)!.push(node);
        }
      });
    }
    return subclasses;
  });
  return (declaration) => index(undefined).get(declaration) ?? [];
}
