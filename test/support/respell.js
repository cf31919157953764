import MagicString from "magic-string";
import ts from "typescript";

const DECORATOR = /@(Param|Component|Default|Nullable|Name|Event|Observes|Factory|Builder|Scoped)\b/;

export function hasDecorators(source) {
  return typeof source === "string" && DECORATOR.test(source);
}

/** The name in pixie-ts of what a file imports from there as `local`. */
function importedAs(local, { statements }) {
  const imports = statements.filter(({ moduleSpecifier }) => moduleSpecifier?.text === "pixie-ts");
  const elements = imports.flatMap(({ importClause }) => importClause?.namedBindings?.elements ?? []);
  const element = elements.find(({ name }) => name.text === local);
  return (element?.propertyName ?? element?.name)?.text;
}

/** The decorators that a node has from pixie-ts, each with its argument as a type. */
function decoratorsOf(node) {
  return (ts.getDecorators(node) ?? []).flatMap((decorator) => {
    const { expression } = decorator;
    const callee = ts.isCallExpression(expression) ? expression.expression : expression;
    const name = importedAs(callee.getText(), node.getSourceFile());
    const [argument] = expression.arguments ?? [];
    const text =
      argument && (ts.isStringLiteralLike(argument) ? JSON.stringify(argument.text) : `typeof ${argument.getText()}`);
    return hasDecorators(`@${name}`) ? [{ decorator, name, text }] : [];
  });
}

/** The annotation of a parameter, or the type of its initializer where the syntax tells it. */
function typeOfParameter({ type, initializer }) {
  if (type) return type.getText();
  if (initializer && ts.isNumericLiteral(initializer)) return "number";
  return initializer && ts.isStringLiteral(initializer) ? "string" : undefined;
}

/** The return type of a method, or the class that its one statement makes. */
function typeOfResult({ type, body, modifiers }) {
  if (type) return type.getText();
  const [statement, ...others] = body.statements;
  const made = !others.length && statement && ts.isReturnStatement(statement) && statement.expression;
  if (!made || !ts.isNewExpression(made) || made.typeArguments || !ts.isIdentifier(made.expression)) return undefined;
  const isAsync = modifiers?.some(({ kind }) => kind === ts.SyntaxKind.AsyncKeyword);
  return isAsync ? `Promise<${made.expression.text}>` : made.expression.text;
}

/** The type with one more marker, or `undefined` if no marker says the same. */
function marked(type, { name, text }) {
  if (name === "Default") return `(${type}) & Markers.Default<${text}>`;
  if (name === "Nullable") return `(${type}) & Markers.Nullable`;
  if (name === "Name") return type === "string" ? "Markers.Name" : undefined;
  if (name === "Event")
    return /^(Async)?Consumer<.*>$/s.test(type) ? type.replace(/(Async)?Consumer/, "Markers.$1Event") : undefined;
  return `Markers.${name}<${type}${text ? `, ${text}` : ""}>`;
}

function respellAnnotation(edited, node, written, end) {
  let type = written;
  for (const found of written ? decoratorsOf(node) : []) {
    const next = marked(type, found);
    if (next) edited.remove(found.decorator.getStart(), found.decorator.end);
    type = next ?? type;
  }
  if (type === written) return;
  if (node.type) edited.overwrite(node.type.getStart(), node.type.end, type);
  else edited.appendLeft(end, `: ${type}`);
}

function respellClass(edited, node) {
  const scoped = decoratorsOf(node).find(({ name }) => name === "Scoped");
  if (!scoped) return;
  const hasClause = node.heritageClauses?.some(({ token }) => token === ts.SyntaxKind.ImplementsKeyword);
  edited.remove(scoped.decorator.getStart(), scoped.decorator.end);
  edited.appendLeft(node.members.pos - 1, hasClause ? ", Markers.Scoped " : " implements Markers.Scoped ");
}

function respell(name, source) {
  const edited = new MagicString(source);
  const visit = (node) => {
    if (ts.isParameter(node)) respellAnnotation(edited, node, typeOfParameter(node), node.name.end);
    if (ts.isMethodDeclaration(node) && node.body) respellAnnotation(edited, node, typeOfResult(node), node.body.pos);
    if (ts.isClassLike(node)) respellClass(edited, node);
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile(name, source, ts.ScriptTarget.Latest, true));
  return edited.hasChanged() ? `${edited}\nimport type * as Markers from "pixie-ts/markers";` : source;
}

/** The files with markers for their decorators. A decorator stays where the type that it needs is not written. */
export function withMarkers(files) {
  const isRespelled = (name, source) => /(?<!\.d)\.[cm]?tsx?$/.test(name) && hasDecorators(source);
  return Object.fromEntries(
    Object.entries(files).map(([name, source]) => [name, isRespelled(name, source) ? respell(name, source) : source]),
  );
}
