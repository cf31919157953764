import { memoize, type Compiler } from "../../compiler/compiler.js";
import type { Node } from "../../compiler/syntax.js";
import type { TypeReader } from "../types/type-reader.js";

/** Finds the classes of a program that extend a class. The first question reads every source file, so ask last. */
export function subclassFinder(compiler: Compiler, types: TypeReader): (declaration: Node) => readonly Node[] {
  const index = memoize((): Map<Node | undefined, Node[]> => {
    const { syntax } = compiler;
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
