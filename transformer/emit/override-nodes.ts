import type ts from "typescript";
import { CALLERS_TOKEN, type OverrideEdit } from "../analysis/result.js";

/** The statements with which an override takes its caller's token out of its parameters. */
function prologueOf(factory: ts.NodeFactory, { holders, rest }: OverrideEdit): ts.Statement[] {
  const name = (text: string): ts.Identifier => factory.createIdentifier(text);
  const member = factory.createPropertyAccessExpression;
  const number = factory.createNumericLiteral;
  const take = (holder: () => ts.Expression, removal: ts.Expression, ...guards: ts.Expression[]): ts.Statement => {
    const isToken = factory.createGreaterThan(member(holder(), "pixie"), number(0));
    const tests = [factory.createLogicalNot(name(CALLERS_TOKEN)), ...guards, holder(), isToken];
    const steps = [factory.createAssignment(name(CALLERS_TOKEN), holder()), removal];
    return factory.createIfStatement(
      tests.reduce((left, right) => factory.createLogicalAnd(left, right)),
      factory.createBlock(steps.map((step) => factory.createExpressionStatement(step))),
    );
  };

  const statements: ts.Statement[] = [];
  if (rest)
    statements.push(factory.createVariableStatement(undefined, [factory.createVariableDeclaration(CALLERS_TOKEN)]));
  if (rest?.name) {
    const list = rest.name;
    const length = (): ts.Expression => member(name(list), "length");
    const last = (): ts.Expression =>
      factory.createElementAccessExpression(name(list), factory.createSubtract(length(), number(1)));
    const pop = factory.createCallExpression(member(name(list), "pop"), undefined, []);
    statements.push(take(last, pop, factory.createGreaterThan(length(), number(rest.keeps))));
  }
  for (const holder of holders)
    statements.push(take(() => name(holder), factory.createAssignment(name(holder), factory.createVoidZero())));
  return statements;
}

/** Makes an override take its caller's token, as `emit/text.ts` does in text. */
export function editOverride(factory: ts.NodeFactory, method: ts.MethodDeclaration, edit: OverrideEdit): ts.Node {
  const added = edit.rest ? [] : [factory.createParameterDeclaration(undefined, undefined, CALLERS_TOKEN)];
  return factory.updateMethodDeclaration(
    method,
    method.modifiers,
    method.asteriskToken,
    method.name,
    method.questionToken,
    method.typeParameters,
    [...method.parameters, ...added],
    method.type,
    factory.updateBlock(method.body!, [...prologueOf(factory, edit), ...method.body!.statements]),
  );
}
