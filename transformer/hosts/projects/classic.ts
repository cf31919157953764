import { posix } from "node:path";
import type ts from "typescript";
import { hasEdits, type Diagnostic } from "../../analysis/result.js";
import { classicCompiler, classicDiagnostic, type ClassicTypeScript } from "../../compiler/classic.js";
import type { Compiler } from "../../compiler/compiler.js";
import { editNodes } from "../../emit/nodes.js";
import {
  configFileAt,
  type AnalysisOf,
  type Check,
  type Config,
  type Emitted,
  type Installation,
  type Program,
  type Report,
} from "./installation.js";
import { TRANSFORMER } from "./plugin-entry.js";
import { referencedOutputs } from "./references.js";

function reportsOf(typescript: ClassicTypeScript, diagnostics: readonly ts.Diagnostic[]): Report[] {
  const { sys, formatDiagnostics, formatDiagnosticsWithColorAndContext } = typescript;
  const host: ts.FormatDiagnosticsHost = {
    getCurrentDirectory: () => process.cwd(),
    getCanonicalFileName: (fileName) => (sys.useCaseSensitiveFileNames ? fileName : fileName.toLowerCase()),
    getNewLine: () => sys.newLine,
  };
  return typescript.sortAndDeduplicateDiagnostics(diagnostics).map((diagnostic) => ({
    isError: diagnostic.category === typescript.DiagnosticCategory.Error,
    format: (pretty) =>
      pretty
        ? formatDiagnosticsWithColorAndContext([diagnostic], host) + sys.newLine
        : formatDiagnostics([diagnostic], host),
  }));
}

class ClassicProgram implements Program {
  compiler!: Compiler;
  readonly #installation: ClassicInstallation;
  readonly #typescript: ClassicTypeScript;
  readonly #config: Config;
  readonly #setup: Omit<ts.CreateProgramOptions, "rootNames"> & { host: ts.CompilerHost };
  readonly #texts: Map<string, string> = new Map();
  readonly #parsed: Map<string, ts.SourceFile | undefined> = new Map();
  #program!: ts.Program;

  constructor(installation: ClassicInstallation, config: Config, separate: boolean) {
    const typescript = (this.#typescript = installation.typescript);
    this.#installation = installation;
    this.#config = config;
    const options = config.options as ts.CompilerOptions;
    const host = typescript.createCompilerHost(options);
    const { readFile, getSourceFile } = host;
    host.jsDocParsingMode = typescript.JSDocParsingMode?.ParseForTypeErrors;
    host.readFile = (fileName) => this.#texts.get(fileName) ?? readFile(fileName);
    host.getSourceFile = (fileName, ...rest) => {
      if (!this.#parsed.get(fileName)) this.#parsed.set(fileName, getSourceFile(fileName, ...rest));
      return this.#parsed.get(fileName);
    };
    const projectReferences = separate ? config.references.map((path) => ({ path })) : undefined;
    this.#setup = { options, host, projectReferences };
    this.update(config.rootNames, new Map());
  }

  update(rootNames: readonly string[], texts: ReadonlyMap<string, string>): void {
    for (const [fileName, text] of texts) {
      this.#texts.set(fileName, text);
      this.#parsed.delete(fileName);
    }
    this.#program = this.#typescript.createProgram({ ...this.#setup, rootNames, oldProgram: this.#program });
    this.compiler = {
      ...classicCompiler(this.#typescript, this.#program),
      directory: posix.dirname(this.#config.fileName),
      referencedOutputs: () => referencedOutputs(this.#installation, this.#config),
    };
  }

  check(kind: Check, fileName?: string): Report[] {
    const program = this.#program;
    const file = fileName === undefined ? undefined : program.getSourceFile(fileName);
    const checks: Record<Check, () => readonly ts.Diagnostic[]> = {
      syntax: () => program.getSyntacticDiagnostics(file),
      options: () => [...program.getOptionsDiagnostics(), ...program.getGlobalDiagnostics()],
      types: () => program.getSemanticDiagnostics(file),
      declarations: () => program.getDeclarationDiagnostics(file),
    };
    return reportsOf(this.#typescript, checks[kind]());
  }

  report(diagnostic: Diagnostic): Report {
    const file = this.#program.getSourceFile(diagnostic.fileName)!;
    return reportsOf(this.#typescript, [classicDiagnostic(this.#typescript, file, diagnostic)])[0];
  }

  emit(analysisOf: AnalysisOf, fileName?: string): Emitted {
    const files = new Map<string, string>();
    const keep: ts.WriteFileCallback = (path, text, hasMark) => {
      if (!path.endsWith(".tsbuildinfo")) files.set(path, hasMark ? `\uFEFF${text}` : text);
    };
    const edit: ts.TransformerFactory<ts.SourceFile> = (context) => (file) => {
      const analysis = file.fileName.endsWith(".json") ? undefined : analysisOf(file.fileName);
      return analysis && hasEdits(analysis) ? editNodes(this.#typescript, context, file, analysis) : file;
    };
    const only = fileName === undefined ? undefined : this.#program.getSourceFile(fileName);
    const { diagnostics, emitSkipped } = this.#program.emit(only, keep, undefined, false, { before: [edit] });
    return { files, reports: reportsOf(this.#typescript, diagnostics), skipped: emitSkipped };
  }

  resolve(specifier: string, importer: string): string | undefined {
    const { options, host } = this.#setup;
    return this.#typescript.resolveModuleName(specifier, importer, options, host).resolvedModule?.resolvedFileName;
  }

  dispose(): void {}
}

/** TypeScript 5 or 6. */
export class ClassicInstallation implements Installation {
  readonly major: number;

  constructor(readonly typescript: ClassicTypeScript) {
    this.major = parseInt(typescript.version);
  }

  readConfig(fileName: string, json?: object): Config {
    const { typescript } = this;
    const { sys } = typescript;
    const directory = posix.dirname(fileName);
    const parsed = json
      ? typescript.parseJsonConfigFileContent(json, sys, directory)
      : typescript.parseJsonSourceFileConfigFileContent(
          typescript.readJsonConfigFile(fileName, sys.readFile),
          sys,
          directory,
          undefined,
          fileName,
        );
    // A compiler that ts-patch has patched would apply the transformer a second time.
    const plugins = parsed.options.plugins as { transform?: string }[] | undefined;
    parsed.options.plugins = plugins?.filter((plugin) => plugin.transform !== TRANSFORMER) as [];
    return {
      fileName,
      rootNames: parsed.fileNames,
      options: parsed.options,
      references: parsed.projectReferences?.map(({ path }) => configFileAt(path)) ?? [],
      errors: reportsOf(typescript, typescript.getConfigFileParsingDiagnostics(parsed)),
    };
  }

  basesOf(fileName: string): unknown {
    return this.typescript.readConfigFile(fileName, this.typescript.sys.readFile).config?.extends;
  }

  createProgram(config: Config, separate: boolean): Program {
    return new ClassicProgram(this, config, separate);
  }

  close(): void {}
}
