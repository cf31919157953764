import type { Compiler } from "../compiler/compiler.js";
import type { SourceFile } from "../compiler/syntax.js";
import { readCall } from "./calls/calls.js";
import { readClass } from "./classes/classes.js";
import { FileContext } from "./context.js";
import type { Decorator } from "./recognition/decorator.js";
import { DemandReader } from "./links/demands.js";
import { problems } from "./diagnostics.js";
import { readFunction } from "./functions/functions.js";
import { reportIdle } from "./recognition/idle.js";
import { readOverrides } from "./calls/overrides.js";
import { ProgramContext } from "./program.js";
import type { CallEdit, Diagnostic, FileAnalysis, Span } from "./result.js";
import { findSites } from "./recognition/sites.js";

function spanOf({ node }: Decorator): Span {
  return { start: node.getStart(), end: node.end };
}

/** Once for a file, since the compiler has an error at every such decorator and the remedy is the same. */
function explainFlag(context: FileContext, decorators: readonly Decorator[]): Diagnostic[] {
  const { compiler, syntax } = context.program;
  const first = compiler.refusesParameterDecorators && decorators.find(({ holder }) => syntax.is(holder, "Parameter"));
  return first ? [context.place(first.node, problems.missingFlag(first))] : [];
}

/** Reads the files of one program. It changes nothing: a host applies what it returns. */
export class Analyzer {
  readonly #program: ProgramContext;
  readonly #demands: DemandReader;

  constructor(compiler: Compiler) {
    this.#program = new ProgramContext(compiler);
    this.#demands = new DemandReader(this.#program);
  }

  analyze(file: SourceFile): FileAnalysis {
    const program = this.#program;
    const context = new FileContext(program, this.#demands, file);
    const sites = findSites(program, file);
    const { decorators, markers } = sites;
    const classes = sites.classes.map((declaration, index) => readClass(context, declaration, index));
    const functions = sites.functions.flatMap((found) => readFunction(context, found) ?? []);
    const calls: CallEdit[] = [];
    for (const call of sites.calls) {
      const edit = readCall(context, call, calls.length);
      if (edit) calls.push(edit);
    }
    reportIdle(context, [...decorators, ...markers]);

    return {
      decorators: decorators.map(spanOf),
      markers: [...new Map(markers.map((marker) => [marker.node, spanOf(marker)])).values()],
      classes,
      functions,
      calls,
      overrides: sites.classes.flatMap((declaration) => readOverrides(program, declaration, context.forwarders)),
      imports: context.linker.imports,
      diagnostics: context.diagnostics.sort((a, b) => a.start - b.start || a.code - b.code),
      explanations: explainFlag(context, decorators),
    };
  }
}
