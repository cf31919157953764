import type ts from "typescript";
import { LAYERS } from "../../runtime/descriptor.js";
import { LAYER_RECORDER, type LayerEdit } from "../analysis/result.js";

/** The modifiers of a class, with those that `emit/text.ts` adds around its decorators. `endOf` is in the source. */
export function withRecorders(
  factory: ts.NodeFactory,
  modifiers: readonly ts.ModifierLike[],
  { variable, wrappers, annotations }: LayerEdit,
  endOf: (modifier: ts.Node) => number,
): ts.ModifierLike[] {
  const repeated = modifiers.filter((modifier) => annotations.some(({ end }) => end === endOf(modifier)));
  const recorder = (isFirst: boolean): ts.ModifierLike[] => {
    const name = factory.createIdentifier(variable);
    const list = isFirst ? factory.createAssignment(name, factory.createArrayLiteralExpression()) : name;
    const call = factory.createCallExpression(factory.createIdentifier(LAYER_RECORDER), undefined, [list]);
    return [factory.createDecorator(call), ...repeated];
  };
  return modifiers.flatMap((modifier) => {
    const index = wrappers.findIndex(({ end }) => end === endOf(modifier));
    return index < 0 ? [modifier] : [...(index ? [] : recorder(true)), modifier, ...recorder(false)];
  });
}

/** The function that `emit/text.ts` has as `RECORDER_TEXT`. */
export function recorderFunction(factory: ts.NodeFactory): ts.Statement {
  const name = (text: string): ts.Identifier => factory.createIdentifier(text);
  const parameter = (text: string): ts.ParameterDeclaration =>
    factory.createParameterDeclaration(undefined, undefined, text);
  const call = (object: string, method: string, ...args: ts.Expression[]): ts.Statement =>
    factory.createExpressionStatement(
      factory.createCallExpression(factory.createPropertyAccessExpression(name(object), method), undefined, args),
    );
  const property = factory.createObjectLiteralExpression([
    factory.createPropertyAssignment("value", name("layers")),
    factory.createPropertyAssignment("configurable", factory.createTrue()),
  ]);
  const body = factory.createBlock([
    call("layers", "unshift", name("layer")),
    call("Reflect", "defineProperty", name("layer"), factory.createStringLiteral(LAYERS), property),
  ]);
  const decorator = factory.createArrowFunction(undefined, undefined, [parameter("layer")], undefined, undefined, body);
  return factory.createFunctionDeclaration(
    undefined,
    undefined,
    LAYER_RECORDER,
    undefined,
    [parameter("layers")],
    undefined,
    factory.createBlock([factory.createReturnStatement(decorator)]),
  );
}
