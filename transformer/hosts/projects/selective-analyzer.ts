import { Analyzer } from "../../analysis/analyzer.js";
import type { Diagnostic, FileAnalysis, Span } from "../../analysis/result.js";
import type { Compiler } from "../../compiler/compiler.js";
import type { SourceFile, Syntax } from "../../compiler/syntax.js";
import type { Selection } from "./selection.js";

const EXCLUDED_USE = 71090;

/** Something that does not work unless its file is transformed. */
interface Use extends Span {
  readonly kind: string;
}

function usesIn(syntax: Syntax, file: SourceFile, { decorators, markers, calls }: FileAnalysis): Use[] {
  const uses: Use[] = decorators.map((span) => ({ ...span, kind: "decorator" }));
  uses.push(...markers.map((span) => ({ ...span, kind: "marker" })));
  const ends = new Set(calls.map(({ end }) => end));
  syntax.walk(file, (node) => {
    if (syntax.is(node, "CallExpression") && ends.has(node.end)) {
      const callee = node.expression!.name ?? node.expression!;
      uses.push({ start: callee.getStart(), end: node.end, kind: "call" });
    }
    return ends.size > 0;
  });
  return uses.sort((a, b) => a.start - b.start);
}

function refusal(file: SourceFile, { start, end, kind }: Use, rule: string): Diagnostic {
  const { line, character } = file.getLineAndCharacterOfPosition(start);
  const message =
    `This ${kind} needs the transformer, but its file is left out by ${rule}. ` +
    `Change that setting, or move the ${kind} to a file that is transformed.`;
  return { code: EXCLUDED_USE, message, fileName: file.fileName, start, end, line: line + 1, column: character + 1 };
}

/** The analysis that every host applies. A file that is left out gets no edits, and an error for each use of ours. */
export class SelectiveAnalyzer {
  readonly #syntax: Syntax;
  readonly #analyzer: Analyzer;
  readonly #selection: Selection;

  constructor(compiler: Compiler, selection: Selection) {
    this.#syntax = compiler.syntax;
    this.#analyzer = new Analyzer(compiler);
    this.#selection = selection;
  }

  analyze(file: SourceFile): FileAnalysis {
    const analysis = this.#analyzer.analyze(file);
    const rule = this.#selection.ruleAgainst(file.fileName);
    if (rule === undefined) return analysis;
    const diagnostics = usesIn(this.#syntax, file, analysis).map((use) => refusal(file, use, rule));
    const none = { decorators: [], classes: [], functions: [], calls: [], overrides: [], imports: [] };
    return { ...analysis, ...none, diagnostics };
  }
}
