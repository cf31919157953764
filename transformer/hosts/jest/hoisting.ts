import type MagicString from "magic-string";
import type { Compiler } from "../../compiler/compiler.js";
import type { Node, NodeList, Syntax } from "../../compiler/syntax.js";

/** The methods of `jest` that decide what a later `require` gives. Jest expects a transformer to move them up. */
const HOISTED = ["mock", "unmock", "deepUnmock", "enableAutomock", "disableAutomock"];
const MAY_HOIST = new RegExp(`\\.\\s*(${HOISTED.join("|")})\\s*\\(`);

/** Whether it is such a call, or a chain of them. An imported `jest` has become a property, as in `globals_1.jest`. */
function isHoistedCall(syntax: Syntax, node: Node | undefined): boolean {
  const callee = syntax.is(node, "CallExpression") ? node!.expression! : undefined;
  if (!syntax.is(callee, "PropertyAccessExpression") || !HOISTED.includes(callee!.name!.text!)) return false;
  return syntax.pathOf(callee!.expression).at(-1)?.text === "jest" || isHoistedCall(syntax, callee!.expression);
}

/** Whether it declares what such a call may need, and loads no module of the user's: `jest` itself, or a literal. */
function isHoistedVariable(syntax: Syntax, statement: Node): boolean {
  const { declarationList } = statement as { declarationList?: { declarations: NodeList } };
  const isHarmless = ({ initializer }: Node): boolean => {
    if (syntax.is(initializer, "StringLiteral", "NumericLiteral", "NoSubstitutionTemplateLiteral")) return true;
    const argument = initializer?.arguments?.[0];
    // `import * as` wraps the `require` in a helper.
    return (argument?.arguments?.[0] ?? argument)?.text === "@jest/globals";
  };
  return !!declarationList && [...declarationList.declarations].every(isHarmless);
}

function hoistIn(syntax: Syntax, list: NodeList, edits: MagicString): void {
  const statements = [...list];
  const isCall = (node: Node): boolean =>
    syntax.is(node, "ExpressionStatement") && isHoistedCall(syntax, node.expression);
  if (!statements.some(isCall)) return;
  // "use strict" and the compiler's helpers stay in front.
  const isPreamble = (node: Node): boolean => /^(["']|var __)/.test(edits.original.slice(node.getStart(), node.end));
  const rest = statements.slice(statements.findIndex((node) => !isPreamble(node)));
  const moved = [...rest.filter((node) => isHoistedVariable(syntax, node)), ...rest.filter(isCall)];
  let target = rest[0].pos;
  for (const { pos, end } of moved) {
    if (pos === target) target = end;
    else edits.move(pos, end, target);
  }
}

/** In a CommonJS script, moves the calls such as `jest.mock` to the top of their blocks, before any `require`. */
export function hoistMocks(compiler: Compiler, fileName: string, edits: MagicString): void {
  if (!MAY_HOIST.test(edits.original)) return;
  const { syntax } = compiler;
  const tree = compiler.parse(`${fileName}.js`, edits.original);
  syntax.walk(tree, (node) => void (node.statements && hoistIn(syntax, node.statements, edits)));
}
