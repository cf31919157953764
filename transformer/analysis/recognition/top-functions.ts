import type { Node, SourceFile, Syntax } from "../../compiler/syntax.js";

/** A function at the top of a file: declared, held by a `const`, or the default export. Only these can be producers. */
export interface TopFunction {
  /** What gives it its name. */
  readonly declaration: Node;
  /** What has its parameters. For a `const` in a declaration file, that is its type. */
  readonly node: Node;
}

/** Whether a declaration stands at the top of its file, and means the same function for ever. */
function isFixed(syntax: Syntax, declaration: Node): boolean {
  const { parent } = declaration;
  const file = declaration.getSourceFile();
  if (syntax.is(declaration, "FunctionDeclaration", "ExportAssignment"))
    return parent === file && !declaration.isExportEquals;
  const isVariable = syntax.is(declaration, "VariableDeclaration") && syntax.is(declaration.name, "Identifier");
  return isVariable && parent.parent.parent === file && file.text.startsWith("const", parent.getStart());
}

export function topFunctionAt(syntax: Syntax, declaration: Node): TopFunction | undefined {
  const isDeclared = syntax.is(declaration, "FunctionDeclaration");
  const held = declaration.initializer ?? declaration.expression ?? declaration.type;
  const node = isDeclared ? declaration : held && syntax.withoutAssertions(held);
  const isFunction = isDeclared || syntax.is(node, "ArrowFunction", "FunctionExpression", "FunctionType");
  return isFunction && isFixed(syntax, declaration) ? { declaration, node: node! } : undefined;
}

/** The one that a node is a part of. */
export function topFunctionAround(syntax: Syntax, node: Node): TopFunction | undefined {
  const declaration = syntax.ancestor(node, (step) => !!topFunctionAt(syntax, step));
  return declaration && topFunctionAt(syntax, declaration);
}

/** The one whose `node` this is. */
export function asTopFunction(syntax: Syntax, node: Node): TopFunction | undefined {
  const found = topFunctionAround(syntax, node);
  return found?.node === node ? found : undefined;
}

export function topFunctionsOf(syntax: Syntax, { statements }: SourceFile): TopFunction[] {
  return [...statements]
    .flatMap((statement) => [...(statement.declarationList?.declarations ?? [statement])])
    .flatMap((declaration) => topFunctionAt(syntax, declaration) ?? []);
}
