import type ts from "typescript";
import { DESCRIPTOR_METHOD } from "../../runtime/descriptor.js";
import {
  CALLERS_TOKEN,
  lostNameOf,
  type FunctionEdit,
  type CallEdit,
  type ClassEdit,
  type ClassLink,
  type FileAnalysis,
  type ImportEdit,
} from "../analysis/result.js";
import type { ClassicTypeScript } from "../compiler/classic.js";
import { lowersClasses } from "./es5.js";
import { recorderFunction, withRecorders } from "./layer-nodes.js";
import { editOverride } from "./override-nodes.js";

/** Makes the syntax that `emit/text.ts` writes as text. */
class NodeWriter {
  /** `reference` gives the identifier for a name of the file. */
  constructor(
    readonly factory: ts.NodeFactory,
    readonly reference: (name: string) => ts.Identifier,
  ) {}

  literal(value: unknown): ts.Expression {
    const { factory } = this;
    if (typeof value === "string") return factory.createStringLiteral(value);
    if (typeof value === "boolean") return value ? factory.createTrue() : factory.createFalse();
    if (typeof value === "number")
      return value < 0
        ? factory.createPrefixMinus(this.literal(-value))
        : factory.createNumericLiteral(Math.abs(value));
    if (Array.isArray(value))
      return factory.createArrayLiteralExpression(value.map((element) => this.literal(element)));
    return factory.createObjectLiteralExpression(this.properties(value as object));
  }

  properties(object: object): ts.PropertyAssignment[] {
    const { factory } = this;
    return Object.entries(object).map(([key, value]) =>
      factory.createPropertyAssignment(factory.createStringLiteral(key), this.literal(value)),
    );
  }

  linkParameters(links: readonly ClassLink[]): ts.ParameterDeclaration[] {
    return links.length ? [this.factory.createParameterDeclaration(undefined, undefined, "__id")] : [];
  }

  linkStatements(links: readonly ClassLink[]): ts.Statement[] {
    const { factory } = this;
    const member = (object: ts.Expression, name: string): ts.Expression =>
      /^[A-Za-z_$][\w$]*$/.test(name)
        ? factory.createPropertyAccessExpression(object, name)
        : factory.createElementAccessExpression(object, this.literal(name));
    const cases = links.map(({ id, path: [root, ...rest] }) =>
      factory.createCaseClause(this.literal(id), [
        factory.createReturnStatement(rest.reduce(member, this.reference(root))),
      ]),
    );
    return [factory.createSwitchStatement(factory.createIdentifier("__id"), factory.createCaseBlock(cases))];
  }

  descriptorMethod(
    name: string,
    { descriptor, links }: ClassEdit | FunctionEdit,
    modifiers?: ts.Modifier[],
  ): ts.MethodDeclaration {
    const { factory } = this;
    const answer = factory.createReturnStatement(this.literal(descriptor));
    const hasNoId = factory.createLogicalNot(factory.createIdentifier("__id"));
    const body = links.length
      ? factory.createBlock([...this.linkStatements(links), factory.createIfStatement(hasNoId, answer)], true)
      : factory.createBlock([answer]);
    return factory.createMethodDeclaration(
      modifiers,
      undefined,
      name,
      undefined,
      undefined,
      this.linkParameters(links),
      undefined,
      body,
    );
  }

  /** The call that attaches a descriptor to a function, and returns that. */
  describedFunction(target: ts.Expression, edit: FunctionEdit): ts.Expression {
    const { factory } = this;
    const lostName = lostNameOf(edit);
    const method = factory.createObjectLiteralExpression([this.descriptorMethod("value", edit)]);
    const properties = factory.createObjectLiteralExpression([
      ...(lostName === undefined ? [] : this.properties({ name: { value: lostName } })),
      factory.createPropertyAssignment(DESCRIPTOR_METHOD, method),
    ]);
    const object = factory.createPropertyAccessExpression(factory.createIdentifier("globalThis"), "Object");
    const define = factory.createPropertyAccessExpression(object, "defineProperties");
    return factory.createCallExpression(define, undefined, [target, properties]);
  }

  /** See `es5.ts`. */
  hidingBlock(self: ts.Expression): ts.ClassStaticBlockDeclaration {
    const { factory } = this;
    const define = factory.createPropertyAccessExpression(factory.createIdentifier("Object"), "defineProperty");
    const args = [self, this.literal(DESCRIPTOR_METHOD), this.literal({ enumerable: false })];
    const statement = factory.createExpressionStatement(factory.createCallExpression(define, undefined, args));
    return factory.createClassStaticBlockDeclaration(factory.createBlock([statement]));
  }

  argument(call: CallEdit): ts.Expression {
    if (!call.isForwarded) return this.token(call);
    const forwarded = this.factory.createIdentifier(CALLERS_TOKEN);
    return call.token ? this.factory.createLogicalOr(forwarded, this.token(call)) : forwarded;
  }

  token({ token, links, variable }: CallEdit): ts.Expression {
    const { factory } = this;
    const properties = this.properties(token!);
    if (links.length) {
      const body = factory.createBlock(this.linkStatements(links));
      properties.push(
        factory.createPropertyAssignment(
          "link",
          factory.createArrowFunction(undefined, undefined, this.linkParameters(links), undefined, undefined, body),
        ),
      );
    }
    const object = factory.createObjectLiteralExpression(properties);
    if (!variable) return object;
    return factory.createLogicalOr(
      factory.createIdentifier(variable),
      factory.createAssignment(factory.createIdentifier(variable), object),
    );
  }

  /** A namespace import is the one form whose uses need no rewriting, whatever the module format. */
  import({ name, specifier, isRequire }: ImportEdit): ts.Statement {
    const { factory } = this;
    if (isRequire)
      return factory.createImportEqualsDeclaration(
        undefined,
        false,
        name,
        factory.createExternalModuleReference(this.literal(specifier)),
      );
    const clause = factory.createImportClause(
      false,
      undefined,
      factory.createNamespaceImport(factory.createIdentifier(name)),
    );
    return factory.createImportDeclaration(undefined, clause, this.literal(specifier));
  }
}

/**
 * In CommonJS an exported `const` may exist only as a property of `exports`. The compiler rewrites an identifier to that if
 * it can tell which declaration is meant.
 */
function referencesIn(typescript: ClassicTypeScript, file: ts.SourceFile): (name: string) => ts.Identifier {
  const variables = file.statements
    .filter(typescript.isVariableStatement)
    .flatMap(({ declarationList }) => declarationList.declarations.map(({ name }) => name))
    .filter(typescript.isIdentifier);
  const declared = new Map(variables.map((name) => [name.text, name]));
  return (name) => typescript.setOriginalNode(typescript.factory.createIdentifier(name), declared.get(name));
}

/** A default export with no name gets the one that the compiler would give it. */
function withName(factory: ts.NodeFactory, declaration: ts.FunctionDeclaration): ts.FunctionDeclaration {
  const { modifiers, asteriskToken, name, typeParameters, parameters, type, body } = declaration;
  if (name) return declaration;
  const generated = factory.getGeneratedNameForNode(declaration);
  return factory.updateFunctionDeclaration(
    declaration,
    modifiers,
    asteriskToken,
    generated,
    typeParameters,
    parameters,
    type,
    body,
  );
}

/** Applies an analysis to a syntax tree of TypeScript 5 or 6. */
export function editNodes(
  typescript: ClassicTypeScript,
  context: ts.TransformationContext,
  file: ts.SourceFile,
  analysis: FileAnalysis,
): ts.SourceFile {
  const { factory } = context;
  const writer = new NodeWriter(factory, referencesIn(typescript, file));
  const decorators = new Set(analysis.decorators.map(({ end }) => end));
  const classes = new Map(analysis.classes.map((edit) => [edit.end, edit]));
  const functions = new Map(analysis.functions.map((edit) => [edit.end, edit]));
  const calls = new Map(analysis.calls.map((edit) => [edit.end, edit]));
  const overrides = new Map(analysis.overrides.map((edit) => [edit.end, edit]));
  const ends = [...decorators, ...overrides.keys(), ...classes.keys(), ...functions.keys(), ...calls.keys()];
  ends.sort((a, b) => a - b);

  const isEs5 = lowersClasses(context.getCompilerOptions(), parseInt(typescript.version));

  const selfOf = (declaration: ts.ClassLikeDeclaration | ts.FunctionDeclaration): ts.Expression => {
    if (typescript.isClassExpression(declaration)) return factory.createThis();
    const { name } = declaration;
    return name ? factory.createIdentifier(name.text) : factory.getGeneratedNameForNode(declaration);
  };

  const holdsEdit = ({ pos, end }: ts.Node): boolean => {
    let low = 0;
    for (let high = ends.length; low < high;) {
      const middle = (low + high) >> 1;
      if (ends[middle] <= pos) low = middle + 1;
      else high = middle;
    }
    return ends[low] <= end;
  };

  /** An arrow function may end where another does, which is its body. */
  const editFunction = (node: ts.Node, original: ts.Node, edit: FunctionEdit): ts.Node => {
    if (typescript.isFunctionDeclaration(node)) return withName(factory, node);
    if (edit.place.kind !== "expression" || original.getStart() !== edit.place.start) return node;
    const call = writer.describedFunction(node as ts.Expression, edit);
    return typescript.addSyntheticLeadingComment(call, typescript.SyntaxKind.MultiLineCommentTrivia, "#__PURE__");
  };

  const visit = (node: ts.Node): ts.Node | undefined => {
    // An earlier transformer may have wrapped or replaced the node that was analysed.
    const original = typescript.getOriginalNode(node);
    if (original.pos >= 0 && !holdsEdit(original)) return node;
    if (typescript.isDecorator(node) && decorators.has(original.end)) return undefined;
    const visited = typescript.visitEachChild(node, visit, context);
    const call = typescript.isCallExpression(visited) && calls.get(original.end);
    if (call) {
      const args = [...visited.arguments, writer.argument(call)];
      return factory.updateCallExpression(visited, visited.expression, visited.typeArguments, args);
    }
    const described = typescript.isFunctionLike(visited) && functions.get(original.end);
    if (described) return editFunction(visited, original, described);
    const override = typescript.isMethodDeclaration(visited) && overrides.get(original.end);
    if (override) return editOverride(factory, visited, override);
    const edit = typescript.isClassLike(visited) && classes.get(original.end);
    if (!edit) return visited;
    const method = writer.descriptorMethod(DESCRIPTOR_METHOD, edit, [
      factory.createModifier(typescript.SyntaxKind.StaticKeyword),
    ]);
    const added: ts.ClassElement[] = [method];
    if (isEs5) added.push(writer.hidingBlock(selfOf(visited)));
    const members = typescript.setTextRange(factory.createNodeArray([...added, ...visited.members]), visited.members);
    const { name, typeParameters, heritageClauses } = visited;
    const endOf = (modifier: ts.Node): number => typescript.getOriginalNode(modifier).end;
    const modifiers = edit.layers
      ? withRecorders(factory, visited.modifiers ?? [], edit.layers, endOf)
      : visited.modifiers;
    return typescript.isClassDeclaration(visited)
      ? factory.updateClassDeclaration(visited, modifiers, name, typeParameters, heritageClauses, members)
      : factory.updateClassExpression(visited, modifiers, name, typeParameters, heritageClauses, members);
  };

  const statements: ts.Statement[] = [];
  const pending = [
    ...analysis.imports.map((edit) => ({ position: edit.position, statement: writer.import(edit) })),
    ...file.statements.filter(typescript.isFunctionDeclaration).flatMap((declaration) => {
      const edit = functions.get(typescript.getOriginalNode(declaration).end);
      if (edit?.place.kind !== "declaration") return [];
      const call = writer.describedFunction(selfOf(declaration), edit);
      return { position: edit.place.position, statement: factory.createExpressionStatement(call) };
    }),
  ].sort((a, b) => a.position - b.position);
  for (const statement of file.statements) {
    while (pending.length && pending[0].position < typescript.getOriginalNode(statement).end)
      statements.push(pending.shift()!.statement);
    statements.push(visit(statement) as ts.Statement);
  }
  statements.push(...pending.map(({ statement }) => statement));
  const layers = analysis.classes.flatMap((edit) => edit.layers ?? []);
  if (layers.length) statements.push(recorderFunction(factory));
  const variables = [...analysis.calls, ...layers].flatMap(({ variable }) =>
    variable ? [factory.createVariableDeclaration(variable)] : [],
  );
  if (variables.length) statements.push(factory.createVariableStatement(undefined, variables));
  return factory.updateSourceFile(file, typescript.setTextRange(factory.createNodeArray(statements), file.statements));
}
