import { rmSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import type ts from "typescript";
import { Analyzer } from "../analysis/analyzer.js";
import { formatDiagnostic } from "../analysis/diagnostics.js";
import { hasEdits } from "../analysis/result.js";
import { classicCompiler, classicDiagnostic, type ClassicTypeScript } from "../compiler/classic.js";
import type { SourceFile } from "../compiler/syntax.js";
import { editNodes } from "../emit/nodes.js";

/** What ts-patch passes to a plugin. Other hosts of classic transformers pass nothing. */
interface Extras {
  readonly ts?: ClassicTypeScript;
  addDiagnostic?(diagnostic: ts.Diagnostic): unknown;
}

/** An incremental build asks for a transformer once for each file. */
const analyzers: WeakMap<ts.Program, Analyzer> = new WeakMap();

const spoiledRecords: Set<string> = new Set();

/** The record of an incremental build knows nothing of our diagnostics, so with it the next run would pass. */
function discardBuildRecord(typescript: ClassicTypeScript, program: ts.Program): void {
  const record = typescript.getTsBuildInfoEmitOutputFilePath(program.getCompilerOptions());
  if (record === undefined) return;
  // The compiler has yet to write it.
  if (!spoiledRecords.size) process.once("exit", () => spoiledRecords.forEach((path) => rmSync(path, { force: true })));
  spoiledRecords.add(record);
}

/** The tsconfig plugin: `{ "transform": "pixie-ts/transformer" }`. Without `addDiagnostic` it throws its diagnostics. */
export default function pixie(
  program: ts.Program,
  _config?: unknown,
  extras: Extras = {},
): ts.TransformerFactory<ts.SourceFile> {
  const typescript =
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
    let analyzer = analyzers.get(program);
    if (!analyzer) analyzers.set(program, (analyzer = new Analyzer(classicCompiler(typescript, program))));
    const analysis = analyzer.analyze(original as unknown as SourceFile);
    if (analysis.diagnostics.length && !extras.addDiagnostic) {
      throw new Error(analysis.diagnostics.map((diagnostic) => formatDiagnostic(diagnostic)).join("\n"));
    }
    if (analysis.diagnostics.length) discardBuildRecord(typescript, program);
    for (const diagnostic of analysis.diagnostics)
      extras.addDiagnostic!(classicDiagnostic(typescript, original, diagnostic));
    return hasEdits(analysis) ? editNodes(typescript, context, file, analysis) : file;
  };
}
