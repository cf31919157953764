import type { SourceFile, Syntax } from "../compiler/syntax.js";

// At target ES5 the compiler turns a static method into an assignment, which `Object.keys` would show. So each class
// also gains a static block, ahead of its own static members, that makes the descriptor's method non-enumerable.

const ES2015 = 2;
const NODE_MODULES = { first: 100, last: 199 };

/** Whether the compiler turns classes into functions. TypeScript 5 does so by default, unless `module` is one of Node's. */
export function lowersClasses({ target, module = 0 }: { target?: number; module?: number }, major: number): boolean {
  if (target !== undefined) return target < ES2015;
  return major === 5 && (module < NODE_MODULES.first || module > NODE_MODULES.last);
}

/** The name of each class declaration, by its end. In one that has a decorator, a static block's `this` is undefined. */
export function classNamesIn(syntax: Syntax, file: SourceFile): Map<number, string> {
  const names = new Map<number, string>();
  syntax.walk(file, (node) => {
    if (syntax.is(node, "ClassDeclaration") && node.name) names.set(node.end, node.name.text!);
    return true;
  });
  return names;
}
