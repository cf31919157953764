import type { Node, SourceFile } from "../../compiler/syntax.js";
import { FUNCTIONS, OFFERS, QUERIES } from "./call-names.js";
import type { Decorator } from "./decorator.js";
import { topFunctionsOf, type TopFunction } from "./top-functions.js";
import type { ProgramContext } from "../program.js";

/** The nodes of a file that concern us. Not every call here is ours. */
export interface Sites {
  readonly classes: readonly Node[];
  /** The functions that have markers. */
  readonly functions: readonly TopFunction[];
  readonly calls: readonly Node[];
  readonly decorators: readonly Decorator[];
  readonly markers: readonly Decorator[];
}

/** Whether the syntax alone suggests one of our methods or functions. Asking the checker may cost it a whole expression. */
function looksOurs({ syntax, recognizer }: ProgramContext, call: Node): boolean {
  const callee = recognizer.calleeOf(call);
  const args = call.arguments!;
  if (!syntax.is(callee, "Identifier", "StringLiteral") || args.length > 2) return false;
  if (FUNCTIONS.has(callee.text!)) return true;
  const isMember = syntax.is(callee.parent, "PropertyAccessExpression", "ElementAccessExpression");
  if (!isMember) return call.typeArguments?.length === 1 && args.length < 2;
  // Strings and schemas have methods of these names too, which are called far more often.
  if (callee.text === "optional") return args.length === 1;
  // A double that is given a name has the type of that declaration, so that it needs a token only if a type is stated.
  if (callee.text === "replace") return args.length === 1 || !!call.typeArguments;
  if (OFFERS.has(callee.text!)) return true;
  return QUERIES.has(callee.text!) && !syntax.is(args[0], "ArrowFunction", "FunctionExpression", "NumericLiteral");
}

/** The calls of imports that are our functions under other names. Each import is looked up once, however often it is called. */
function renamedCalls(program: ProgramContext, { statements }: SourceFile, calls: readonly Node[]): Node[] {
  const { compiler, syntax, recognizer } = program;
  const bindings = [...statements].flatMap(({ importClause: clause }) =>
    clause ? [clause, ...(clause.namedBindings?.elements ?? [clause.namedBindings])] : [],
  );
  const imports = new Map(bindings.flatMap((binding) => (binding?.name ? [[binding.name.text, binding.name]] : [])));
  const candidates = calls.flatMap((call) => {
    const [root, ...members] = call.arguments!.length < 2 ? syntax.pathOf(call.expression) : [];
    const binding = root && imports.get(root.text);
    return binding ? { call, binding, members } : [];
  });
  compiler.prepare([...new Set(candidates.map(({ binding }) => binding))], []);
  return candidates.filter(({ binding, members }) => recognizer.leadsToOurs(binding, members)).map(({ call }) => call);
}

/** The markers on every parameter, return type and class, whether or not they have an effect there. */
function findMarkers({ compiler, syntax, recognizer: { markers } }: ProgramContext, file: SourceFile): Decorator[] {
  if (!markers.areInUse()) return [];
  const holders: Node[] = [];
  syntax.walk(file, (node) => {
    const isAnnotated = node.type && (syntax.is(node, "Parameter") || node.parameters);
    if (isAnnotated || syntax.isClass(node)) holders.push(node);
  });
  compiler.prepare(
    holders.flatMap(({ type }) => (type ? markers.namesIn(type) : [])),
    [],
  );
  return holders.flatMap((holder) => [
    ...markers.markingOf(holder).markers,
    ...(holder.type ? markers.buriedIn(holder) : []),
  ]);
}

/** Finds the sites, and tells the compiler which questions about them are coming. */
export function findSites(program: ProgramContext, file: SourceFile): Sites {
  const { compiler, syntax, recognizer } = program;
  const classes: Node[] = [];
  const likely: Node[] = [];
  const unlikely: Node[] = [];
  const decorations: Node[] = [];
  syntax.walk(file, (node) => {
    switch (syntax.kind(node)) {
      case "ClassDeclaration":
      case "ClassExpression":
        if (!syntax.isAmbient(node)) classes.push(node);
        return true;
      case "CallExpression":
        if (!recognizer.isDecoratorCall(node)) (looksOurs(program, node) ? likely : unlikely).push(node);
        return true;
      case "Decorator":
        decorations.push(node);
        return true;
      case "ImportDeclaration":
      case "InterfaceDeclaration":
      case "TypeAliasDeclaration":
        return false;
      default:
        return true;
    }
  });

  const calls = [...likely, ...renamedCalls(program, file, unlikely)];
  const markers = findMarkers(program, file);
  const decorated = [...new Set(decorations.map(({ parent }) => parent))];
  const parameters = [...decorated, ...markers.map(({ holder }) => holder)].filter((node) =>
    syntax.is(node, "Parameter"),
  );
  compiler.prepare(
    [
      ...[...decorations, ...calls].map((node) => recognizer.calleeOf(node)),
      ...classes.flatMap(({ name }) => name ?? []),
    ],
    [
      ...parameters.flatMap((node) => recognizer.markers.unmarkedTypeOf(node) ?? node.type ?? []),
      ...classes.flatMap((declaration) => syntax.heritageOf(declaration)),
    ],
  );

  // Our decorators are removed, with all that their arguments hold.
  const decorators = decorated.flatMap(recognizer.decoratorsOf).filter(({ isMarker }) => !isMarker);
  const removed = new Set(decorators.map(({ node }) => node));
  const stays = (node: Node): boolean => !removed.size || !syntax.ancestor(node, (step) => removed.has(step));
  const functions = (markers.length ? topFunctionsOf(syntax, file) : []).filter(
    (found) => program.results.isProducer(found) && !syntax.isAmbient(found.node),
  );
  return { classes: classes.filter(stays), functions, calls: calls.filter(stays), decorators, markers };
}
