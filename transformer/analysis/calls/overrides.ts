import type { Node } from "../../compiler/syntax.js";
import { OFFERS, QUERIES } from "../recognition/call-names.js";
import type { ProgramContext } from "../program.js";
import type { OverrideEdit } from "../result.js";

/** The name of the method of the System that a declaration with a body overrides, if that one takes a token. */
function overriddenBy({ syntax, recognizer }: ProgramContext, method: Node): string | undefined {
  const name = syntax.is(method, "MethodDeclaration") && method.body ? syntax.nameOf(method) : undefined;
  return name && (QUERIES.has(name) || OFFERS.has(name)) && recognizer.isOverride(method) ? name : undefined;
}

/** Whether an argument is one of the method's own, as it came: `event`, `value as T`, `args[0]` or `...args`. */
function isPassedOn({ compiler, syntax }: ProgramContext, argument: Node, method: Node): boolean {
  let root = argument;
  while (
    syntax.isAssertion(root) ||
    syntax.is(root, "ParenthesizedExpression", "NonNullExpression", "SpreadElement", "ElementAccessExpression")
  ) {
    if (syntax.is(root, "ElementAccessExpression") && !syntax.is(root.argumentExpression, "NumericLiteral"))
      return false;
    root = root.expression!;
  }
  const symbol = syntax.is(root, "Identifier") ? compiler.symbolAt(root) : undefined;
  return !!symbol && compiler.declarationsOf(symbol).some((declaration) => method.parameters!.includes(declaration));
}

function hasOwnTypeParameter({ compiler }: ProgramContext, node: Node, method: Node): boolean {
  const shape = compiler.shapeOf(compiler.typeAt(node));
  const declarations = shape.kind === "parameter" && shape.symbol ? compiler.declarationsOf(shape.symbol) : [];
  return declarations.some((declaration) => declaration.parent === method);
}

/** The override that a call stands in, if the call is about the very type that the override's caller stated. */
export function forwarderOf(program: ProgramContext, call: Node, name: string): Node | undefined {
  const method = program.syntax.ancestor(call, (node) => overriddenBy(program, node) !== undefined);
  if (!method || call.pos < method.body!.pos) return undefined;
  const overridden = program.syntax.nameOf(method)!;
  if (QUERIES.has(name) ? !QUERIES.has(overridden) : !OFFERS.has(name) || !OFFERS.has(overridden)) return undefined;
  const [written] = call.typeArguments ?? [];
  if (written) return hasOwnTypeParameter(program, written, method) ? method : undefined;
  const args = call.arguments!;
  const subject = QUERIES.has(name) ? args[0] : args.at(-1);
  if (!subject) return name === overridden ? method : undefined;
  return isPassedOn(program, subject, method) || hasOwnTypeParameter(program, subject, method) ? method : undefined;
}

/** The edits by which a class's overrides take their callers' tokens. `forwarders` are those that pass one on. */
export function readOverrides(
  program: ProgramContext,
  declaration: Node,
  forwarders: ReadonlySet<Node>,
): OverrideEdit[] {
  const { syntax } = program;
  return declaration.members!.flatMap((method): OverrideEdit[] => {
    const name = overriddenBy(program, method);
    if (name === undefined) return [];
    const parameters = syntax.parametersOf(method);
    const rest = parameters.find((parameter) => parameter.dotDotDotToken);
    const isPlain = (parameter: Node): boolean => syntax.is(parameter.name, "Identifier") && !parameter.initializer;
    // What does not pass the token on by name may do so in `arguments` or in its rest parameter, so it must stay there.
    if (!forwarders.has(method) && (rest || QUERIES.has(name))) return [];
    const holders = parameters.slice(1).filter((parameter) => parameter !== rest && isPlain(parameter));
    if (!forwarders.has(method) && !holders.length) return [];
    const last = method.parameters!.at(-1);
    return [
      {
        end: method.end,
        parameterPosition: last?.end ?? method.parameters!.pos,
        hasParameters: !!last,
        bodyPosition: method.body!.statements!.pos,
        holders: holders.map((parameter) => syntax.nameOf(parameter)!),
        rest: rest && { name: syntax.nameOf(rest), keeps: parameters.length > 1 ? 0 : 1 },
      },
    ];
  });
}
