import { memoize } from "../../../transformer/compiler/compiler.js";
import type { Config, Emitted, Program, Report } from "../../../transformer/hosts/projects/installation.js";
import { Selection } from "../../../transformer/hosts/projects/selection.js";
import { SelectiveAnalyzer } from "../../../transformer/hosts/projects/selective-analyzer.js";
import { isInstalled, isSource } from "../../../transformer/hosts/projects/sources.js";

const hasErrors = (reports: readonly Report[]): boolean => reports.some(({ isError }) => isError);

/** Checks and emits one project as `tsc` would, with our diagnostics and our edits. */
export function compile({ fileName: configName, options, errors, rootNames }: Config, program: Program): Emitted {
  const { compiler } = program;
  const analyzer = new SelectiveAnalyzer(compiler, new Selection(configName));
  const analysisOf = memoize((fileName: string) => analyzer.analyze(compiler.sourceFile(fileName)!));

  // Like `tsc`, it stops at the first kind of error, since that may be the cause of the later kinds.
  let found = program.check("syntax");
  if (!found.length) found = program.check("options");
  if (!found.length) found = program.check("types");
  const checksDeclarations = (options.declaration || options.composite) && (options.noEmit || options.noEmitOnError);
  if (!found.length && checksDeclarations) found = program.check("declarations");

  const roots = new Set(rootNames);
  const own = compiler.fileNames().filter((name) => isSource(name) && (roots.has(name) || !isInstalled(name)));
  compiler.anticipate(own);
  const ours = own.flatMap((fileName) => [...analysisOf(fileName).diagnostics, ...analysisOf(fileName).explanations]);
  const reports = [...errors, ...found, ...ours.map((diagnostic) => program.report(diagnostic))];
  if (options.noEmitOnError && !options.noEmit && hasErrors(reports))
    return { files: new Map(), reports, skipped: true };
  if (options.noEmit) return { files: new Map(), reports, skipped: false };
  const emitted = program.emit(analysisOf);
  return { ...emitted, reports: [...reports, ...emitted.reports] };
}
