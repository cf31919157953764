import type { Node, SourceFile, Syntax } from "../../compiler/syntax.js";

function contains(syntax: Syntax, root: Node, test: (node: Node) => boolean): boolean {
  let found = false;
  syntax.walk(root, (node) => !(found ||= test(node)));
  return found;
}

/** Whether the compiler infers something from a function's body that code outside it can see. */
function isInferredFrom(syntax: Syntax, declaration: Node): boolean {
  if (declaration.type) return false;
  if (syntax.is(declaration, "Constructor"))
    return declaration.parent.members!.some(
      (member) => syntax.is(member, "PropertyDeclaration") && !member.type && !member.initializer,
    );
  // Any other function that cannot end returns `never`, and not `void`.
  const isDeclared = syntax.is(declaration, "FunctionDeclaration") || syntax.isClass(declaration.parent);
  return !isDeclared || yieldsValue(syntax, declaration.body!);
}

/** A nested declaration is numbered among its namesakes in the whole file. */
function declaresType(syntax: Syntax, root: Node): boolean {
  return contains(syntax, root, (node) => syntax.isTypeDeclaration(node));
}

function yieldsValue(syntax: Syntax, body: Node): boolean {
  return contains(syntax, body, (node) => syntax.is(node, "ReturnStatement", "YieldExpression") && !!node.expression);
}

/**
 * A file's text without what no other file can depend on: the comments around declarations, the arguments of
 * decorators, and the bodies of functions from which nothing is inferred.
 * While it stays the same, so does the analysis of every other file.
 */
export function outlineOf(syntax: Syntax, file: SourceFile): string {
  // JavaScript has types in its comments, and declares properties by assigning them.
  if (!/\.([cm]?ts|tsx)$/.test(file.fileName)) return file.text;
  const kept: string[] = [];
  let position = 0;
  const cut = (start: number, end: number): void => {
    kept.push(file.text.slice(position, start));
    position = end;
  };
  syntax.walk(file, (node) => {
    const { parent } = node;
    if (node === file) return true;
    if (parent === file || parent.members?.includes(node)) cut(node.pos, node.getStart());
    if (syntax.is(parent, "Decorator") && syntax.is(node, "CallExpression")) {
      if (!declaresType(syntax, node)) cut(node.arguments!.pos, node.end);
      return false;
    }
    if (node !== parent.body || !syntax.isFunction(parent)) return true;
    if (!isInferredFrom(syntax, parent) && !declaresType(syntax, node)) cut(node.pos, node.end);
    return false;
  });
  cut(file.statements.at(-1)?.end ?? 0, file.text.length);
  return kept.join("\0");
}
