import { createRequire } from "node:module";
import { join } from "node:path";
import type ts from "typescript";
import { formatDiagnostic } from "../analysis/diagnostics.js";
import { hasEdits, type FileAnalysis } from "../analysis/result.js";
import { classicCompiler, classicDiagnostic, type ClassicTypeScript } from "../compiler/classic.js";
import { memoize } from "../compiler/compiler.js";
import type { SourceFile } from "../compiler/syntax.js";
import { editNodes } from "../emit/nodes.js";
import { Selection } from "./projects/selection.js";
import { SelectiveAnalyzer } from "./projects/selective-analyzer.js";
import { compilerPath } from "./projects/sources.js";
import { IncrementalPass, discardRecord, touchTriggers } from "./tspc/incremental.js";

/** What ts-patch passes to a plugin. Other hosts of classic transformers pass nothing. */
interface Extras {
  readonly ts?: ClassicTypeScript;
  /** The part of TypeScript that is running: "tsc" for the command. */
  readonly library?: string;
  addDiagnostic?(diagnostic: ts.Diagnostic): unknown;
}

interface Session {
  readonly analysisOf: (file: ts.SourceFile) => FileAnalysis;
  readonly pass: IncrementalPass | undefined;
}

/** An incremental build asks for a transformer once for each file. */
const sessions: WeakMap<ts.Program, Session> = new WeakMap();

function startSession(typescript: ClassicTypeScript, program: ts.Program, config: unknown, extras: Extras): Session {
  const configName = program.getCompilerOptions().configFilePath as string | undefined;
  const selection = new Selection(
    compilerPath(configName ?? join(program.getCurrentDirectory(), "tsconfig.json")),
    config ?? undefined,
  );
  const analyzer = new SelectiveAnalyzer(classicCompiler(typescript, program), selection);
  const analysisOf = memoize((file: ts.SourceFile) => analyzer.analyze(file as unknown as SourceFile));
  const isIncremental = extras.library === "tsc" && IncrementalPass.isNeededFor(program);
  return { analysisOf, pass: isIncremental ? new IncrementalPass(typescript, program, analysisOf) : undefined };
}

/** The tsconfig plugin: `{ "transform": "pixie-ts/transformer" }`. Without `addDiagnostic` it throws its diagnostics. */
export default function pixie(
  program: ts.Program,
  config?: unknown,
  extras: Extras = {},
): ts.TransformerFactory<ts.SourceFile> {
  // To the entry that an incremental pass adds, ts-patch shows each new program, with that entry as the third argument.
  if ("transformProgram" in extras) touchTriggers(program);
  const typescript = (): ClassicTypeScript =>
    extras.ts ??
    (createRequire(join(program.getCurrentDirectory(), "package.json"))("typescript") as ClassicTypeScript);
  return (context) => (file) => {
    const original = program.getSourceFile(file.fileName);
    if (file.isDeclarationFile) return file;
    if (original?.text !== file.text) {
      throw new Error(
        `pixie-ts/transformer was given a program that does not hold this text of ${file.fileName}, so it has no types ` +
          "for it. Pass it the program that is being emitted, and do not compile files in isolation.",
      );
    }
    let session = sessions.get(program);
    if (!session) sessions.set(program, (session = startSession(typescript(), program, config, extras)));
    const analysis = session.analysisOf(original);
    if (analysis.diagnostics.length && !extras.addDiagnostic) {
      throw new Error(analysis.diagnostics.map((diagnostic) => formatDiagnostic(diagnostic)).join("\n"));
    }
    if (analysis.diagnostics.length) discardRecord(typescript(), program);
    const explanations = extras.library === "tsc" && extras.addDiagnostic ? analysis.explanations : [];
    for (const diagnostic of [...analysis.diagnostics, ...explanations])
      extras.addDiagnostic!(classicDiagnostic(typescript(), original, diagnostic));
    session.pass?.onEmit(original);
    return hasEdits(analysis) ? editNodes(typescript(), context, file, analysis) : file;
  };
}
