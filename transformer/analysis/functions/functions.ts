import { posix } from "node:path";
import { FUNCTIONS_FORMAT_VERSION, type ClassDescriptor } from "../../../runtime/descriptor.js";
import type { Node } from "../../compiler/syntax.js";
import { stemOf } from "../../identity/packages.js";
import { readParameters } from "../classes/parameters.js";
import type { FileContext } from "../context.js";
import { problems } from "../diagnostics.js";
import { Draft } from "../draft.js";
import type { ProgramContext } from "../program.js";
import type { TopFunction } from "../recognition/top-functions.js";
import type { FunctionEdit } from "../result.js";
import { NO_BINDINGS } from "../types/type-refs.js";
import { readFunctionProduct } from "./products.js";

/** A default export with no name is called after its file: `usersService` for `users.service.ts`. */
function nameOf({ syntax }: ProgramContext, { declaration, node }: TopFunction): string {
  const stem = stemOf(node.getSourceFile().fileName).replace(/\/index$/, "");
  const ofFile = posix.basename(stem).replace(/[^\p{L}\p{N}_]+(.?)/gu, (_, next: string) => next.toUpperCase());
  return syntax.nameOf(declaration) ?? syntax.nameOf(node) ?? ofFile;
}

/** Each declaration of a function. There are several if it has overloads. */
function overloadsOf({ compiler, syntax }: ProgramContext, { declaration, node }: TopFunction): Node[] {
  if (node !== declaration) return [node];
  const symbol = node.name && compiler.symbolAt(node.name);
  const namesakes = symbol
    ? compiler.declarationsOf(symbol)
    : node.getSourceFile().statements.filter((statement) => syntax.has(statement, "DefaultKeyword"));
  return namesakes.filter((other) => syntax.is(other, "FunctionDeclaration"));
}

/** Reports a function that cannot be told at compile time to take one list of types, and returns whether it is one. */
function isRefused(context: FileContext, found: TopFunction): boolean {
  const { program } = context;
  const { node, declaration } = found;
  const overloads = overloadsOf(program, found);
  if (overloads.length === 1 && !node.typeParameters) return false;
  const markers = overloads.flatMap((overload) => program.recognizer.markersOfFunction(overload));
  const isReported = markers.some((marker) => context.understood.has(marker));
  for (const marker of markers) context.understood.add(marker);
  const problem = overloads.length > 1 ? problems.overloadedProducer : problems.genericProducer;
  if (!isReported) context.report(declaration.name ?? markers[0].node, problem(context.subjectOf(node)));
  return true;
}

function placeOf({ syntax }: ProgramContext, { declaration, node }: TopFunction): FunctionEdit["place"] {
  if (node !== declaration) {
    const statement = syntax.ancestor(declaration, ({ parent }) => syntax.is(parent, "SourceFile"))!;
    const name = node.name ? undefined : (syntax.nameOf(declaration) ?? "default");
    return { kind: "expression", start: node.getStart(), name, endsStatement: statement.end === node.end };
  }
  const { statements } = node.getSourceFile();
  const position = statements[syntax.firstAfterDirectives(statements)].getStart();
  return { kind: "declaration", position, name: syntax.nameOf(node), namePosition: node.parameters!.pos - 1 };
}

/** Reads a function that has markers. */
export function readFunction(context: FileContext, found: TopFunction): FunctionEdit | undefined {
  const { program } = context;
  const { node } = found;
  if (isRefused(context, found)) return undefined;
  // Its descriptor stands outside it, where none of its own names shadows anything.
  const draft = new Draft(context, context.file);
  const marks = program.recognizer.decoratorsOf(node).filter(({ name }) => name === "Factory" || name === "Scoped");
  for (const mark of marks) context.understood.add(mark);
  const isScoped = marks.some(({ name }) => name === "Scoped");
  draft.needVersion(FUNCTIONS_FORMAT_VERSION);
  if (isScoped) draft.needLifetimes();

  const name = nameOf(program, found);
  const params = readParameters(draft, node, NO_BINDINGS);
  const product = readFunctionProduct(draft, found, isScoped);
  const descriptor: ClassDescriptor = {
    pixie: draft.version,
    name,
    type: program.results.idOf(found),
    ...(isScoped && { scoped: true }),
    producer: { method: name, function: true, params, ...product },
    ...draft.facts(),
  };
  return { end: node.end, place: placeOf(program, found), descriptor, links: draft.links };
}
