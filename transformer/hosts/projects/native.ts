import { posix } from "node:path";
import type MagicString from "magic-string";
import type * as FileSystems from "typescript-7/fs";
import type * as Sync from "typescript-7/sync";
import { hasEdits, type Diagnostic } from "../../analysis/result.js";
import type { Compiler } from "../../compiler/compiler.js";
import { nativeCompiler, type NativeTypeScript } from "../../compiler/native.js";
import { readIfIrregular } from "../../compiler/encoding.js";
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
import { referencedOutputs } from "./references.js";
import { retarget } from "./source-maps.js";
import { isInstalled, isSource } from "./sources.js";
import { editChecked } from "./text-edits.js";

interface Modules extends NativeTypeScript {
  readonly fs: typeof FileSystems;
}

/** The program with our edits in its text. It is not type-correct, and serves only to emit scripts. */
interface EditedProgram {
  readonly snapshot: Sync.Snapshot;
  readonly edits: ReadonlyMap<string, MagicString>;
}

class NativeProgram implements Program {
  compiler!: Compiler;
  readonly #installation: NativeInstallation;
  readonly #config: Config;
  readonly #id: Sync.SyntheticProjectId;
  /** The files whose encoding has been looked at, or whose text came from a host. */
  readonly #decoded: Set<string> = new Set();
  #setup: Sync.CreateSnapshotProgramParams;
  #snapshot!: Sync.Snapshot;
  #program!: Sync.Program;
  #edited?: EditedProgram;

  constructor(installation: NativeInstallation, config: Config, separate: boolean) {
    this.#installation = installation;
    this.#config = config;
    this.#setup = {
      rootFiles: config.rootNames,
      compilerOptions: config.options as Sync.RawCompilerOptions,
      options: separate ? { projectReferences: config.references.map((path) => ({ path })) } : {},
    };
    const snapshot = installation.api.createSnapshot({ createPrograms: [this.#setup] });
    this.#id = snapshot.operation.createdPrograms[0].id;
    this.#adopt(snapshot);
    this.#decodeNewFiles();
  }

  #decodeNewFiles(): void {
    const texts: [string, string][] = [];
    for (const fileName of this.compiler.fileNames()) {
      if (this.#decoded.has(fileName)) continue;
      this.#decoded.add(fileName);
      // Installed declarations are many, and are never edited.
      const text = isInstalled(fileName) && !isSource(fileName) ? undefined : readIfIrregular(fileName);
      if (text !== undefined) texts.push([fileName, text]);
    }
    if (texts.length) this.#adopt(this.#withTexts(texts));
  }

  #adopt(snapshot: Sync.Snapshot): void {
    const installation = this.#installation;
    const project = snapshot.getProject(this.#id)!;
    if (snapshot !== this.#snapshot) this.dispose();
    this.#snapshot = snapshot;
    this.#program = project.program;
    this.compiler = nativeCompiler(installation.modules, installation.api, project, {
      directory: posix.dirname(this.#config.fileName),
      referencedOutputs: () => referencedOutputs(installation, this.#config),
    });
  }

  #withTexts(texts: [string, string][], changes?: Sync.CreateSnapshotParams): Sync.Snapshot {
    const fileSystem = this.#installation.modules.fs.createFileSystemLayer(texts);
    return this.#snapshot.update({ ...changes, fileSystem, ensurePrograms: true });
  }

  update(rootNames: readonly string[], texts: ReadonlyMap<string, string>): void {
    const before = new Set(this.#setup.rootFiles);
    const created = rootNames.filter((name) => !before.has(name));
    const hasNewRoots = created.length > 0 || before.size !== rootNames.length;
    this.#setup = { ...this.#setup, rootFiles: rootNames };
    const changes = { fileNotifications: { created }, reconfigurePrograms: [{ ...this.#setup, id: this.#id }] };
    this.#adopt(this.#withTexts([...texts], hasNewRoots ? changes : undefined));
    for (const fileName of texts.keys()) this.#decoded.add(fileName);
    this.#decodeNewFiles();
  }

  check(kind: Check, fileName?: string): Report[] {
    const program = this.#program;
    const checks: Record<Check, () => readonly Sync.Diagnostic[]> = {
      syntax: () => program.getSyntacticDiagnostics(fileName),
      options: () => {
        const ofOptions = this.#optionDiagnostics();
        // The global ones repeat those of the options, without their places.
        const isNew = ({ code }: Sync.Diagnostic): boolean => !ofOptions.some((other) => other.code === code);
        return [...ofOptions, ...program.getGlobalDiagnostics().filter(isNew)];
      },
      types: () => program.getSemanticDiagnostics(fileName),
      declarations: () => program.getDeclarationDiagnostics(fileName),
    };
    return this.#installation.reportsOf(checks[kind]());
  }

  /** Only a program that was opened from its tsconfig says where in that file a bad option stands. */
  #optionDiagnostics(): readonly Sync.Diagnostic[] {
    const found = this.#program.getProgramDiagnostics();
    if (!found.length) return found;
    const snapshot = this.#installation.api.createSnapshot({ openProjects: [this.#config.fileName] });
    const placed = snapshot.getConfiguredProject(this.#config.fileName)?.program.getProgramDiagnostics() ?? [];
    snapshot.dispose();
    return placed.length === found.length ? placed : found;
  }

  report({ fileName, start, end, code, message }: Diagnostic): Report {
    const file = this.compiler.sourceFile(fileName)!;
    const [startPosition, endPosition] = [start, end].map((position) => file.getLineAndCharacterOfPosition(position));
    const sourceLines = file.text
      .split(/\r\n|[\r\n\u2028\u2029]/)
      .map((text, line) => ({ line, text }))
      .slice(startPosition.line, endPosition.line + 1);
    const category = this.#installation.modules.sync.DiagnosticCategory.Error;
    const place = { fileName: fileName as Sync.RootedFilePath, pos: start, end, startPosition, endPosition };
    return this.#installation.reportsOf([{ ...place, sourceLines, code, category, text: message }])[0];
  }

  /** All files are edited at once, because each new snapshot starts a new checker. */
  #edit(analysisOf: AnalysisOf): EditedProgram {
    const edits = new Map<string, MagicString>();
    for (const fileName of this.compiler.fileNames().filter(isSource)) {
      const analysis = analysisOf(fileName);
      if (!hasEdits(analysis)) continue;
      const edited = editChecked(this, fileName, this.compiler.sourceFile(fileName)!.text, analysis);
      if (edited) edits.set(fileName, edited);
    }
    const texts = [...edits].map(([fileName, text]): [string, string] => [fileName, text.toString()]);
    return { edits, snapshot: this.#withTexts(texts) };
  }

  emit(analysisOf: AnalysisOf, fileName?: string): Emitted {
    const { declaration, composite, emitDeclarationOnly, noEmit } = this.#config.options;
    const { EmitOnly } = this.#installation.modules.sync;
    const outputs: Sync.EmitOutput[] = [];
    if (!noEmit && (declaration || composite)) outputs.push(this.#program.emitToString(EmitOnly.OnlyDts));
    const files = new Map<string, string>([...(outputs[0]?.outputFiles ?? [])].map(([path, { text }]) => [path, text]));
    if (!noEmit && !emitDeclarationOnly) {
      const { snapshot, edits } = (this.#edited ??= this.#edit(analysisOf));
      const sources = fileName ? [fileName] : this.compiler.fileNames();
      const scripts = snapshot.getProgram(this.#id)!.getJavaScriptEmit(sources);
      outputs.push(scripts);
      for (const [path, { text, sourceFileName }] of scripts.outputFiles) {
        const edited = edits.get(sourceFileName!);
        files.set(path, edited ? retarget(path, text, edited) : text);
      }
    }
    return {
      files,
      reports: this.#installation.reportsOf(outputs.flatMap(({ diagnostics }) => diagnostics)),
      skipped: outputs.some(({ emitSkipped }) => emitSkipped),
    };
  }

  resolve(specifier: string, importer: string): string | undefined {
    const resolver = this.#installation.api.createModuleResolver(this.#setup.compilerOptions);
    try {
      return resolver.resolveModuleName(specifier, posix.dirname(importer)).resolvedModule?.resolvedFileName;
    } finally {
      resolver.dispose();
    }
  }

  dispose(): void {
    this.#edited?.snapshot.dispose();
    this.#edited = undefined;
    this.#snapshot?.dispose();
  }
}

/** TypeScript 7: a process of its own, which runs until `close`. */
export class NativeInstallation implements Installation {
  readonly major: number = 7;
  readonly api: Sync.API;

  constructor(readonly modules: Modules) {
    this.api = new modules.sync.API({ cwd: process.cwd() });
  }

  reportsOf(diagnostics: readonly Sync.Diagnostic[]): Report[] {
    const { sync } = this.modules;
    return sync.sortAndDeduplicateDiagnostics(diagnostics).map((diagnostic) => ({
      isError: diagnostic.category === sync.DiagnosticCategory.Error,
      format: (pretty) =>
        pretty
          ? sync.formatDiagnosticsWithColorAndContext([diagnostic], this.api) + this.api.getNewLine()
          : sync.formatDiagnostics([diagnostic], this.api),
    }));
  }

  readConfig(fileName: string, json?: object): Config {
    const { fileNames, options, projectReferences, errors } = json
      ? this.api.parseJsonConfigFileContent(json, { configDirectory: posix.dirname(fileName) })
      : this.api.parseConfigFile(fileName);
    return {
      fileName,
      rootNames: fileNames,
      options: { ...options },
      references: projectReferences?.map(({ path }) => configFileAt(path)) ?? [],
      errors: this.reportsOf(errors),
    };
  }

  basesOf(fileName: string): unknown {
    return (this.api.readConfigFile(fileName).config as { extends?: unknown } | undefined)?.extends;
  }

  createProgram(config: Config, separate: boolean): Program {
    return new NativeProgram(this, config, separate);
  }

  close(): void {
    // The API's own close first sends requests. A Ctrl-C may have ended the process, and its descriptors may by now be
    // closed or belong to other files. Closing the connection ends the process, which frees everything.
    const { client = this.api } = this.api as unknown as { client?: { close(): void } };
    client.close();
  }
}
