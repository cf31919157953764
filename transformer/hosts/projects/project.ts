import { posix } from "node:path";
import type { FileAnalysis } from "../../analysis/result.js";
import { digestOf } from "./digest.js";
import { readSource } from "../../compiler/encoding.js";
import { ImportGraph, isGlobal } from "./import-graph.js";
import type { Config, Installation, Program } from "./installation.js";
import { outlineOf } from "./outline.js";
import { Selection } from "./selection.js";
import { SelectiveAnalyzer } from "./selective-analyzer.js";
import { isInstalled, isTypeScript, stampOf } from "./sources.js";

/** The analysis of a file, with the text that its positions refer to. */
export interface AnalyzedFile {
  readonly text: string;
  readonly analysis: FileAnalysis;
  /** Equal digests mean equal results for equal texts, in any process. */
  readonly digest: string;
}

/** A file as it was on disk when the program last read it. */
interface Input {
  stamp: number | undefined;
  /** Absent while it is the text that the program holds. */
  text?: string;
}

/** Once a host has asked for this share of a project's files, it is likely to ask for the rest. */
const SHARE_BEFORE_BULK = 0.05;

function sameNames(a: readonly string[], b: readonly string[]): boolean {
  return a.length === b.length && a.every((name, index) => name === b[index]);
}

/**
 * One tsconfig's program and the analyses of its files, kept in step with the disk.
 *
 * Inference can carry a type along any import, so an edit that changes a file's outline discards the analyses of all
 * that import it at any depth. Most come out as they were: a host compares digests to see what it must do again.
 */
export class Project {
  config!: Config;
  program!: Program;
  readonly #readConfig: () => Config;
  readonly #onInput: (fileName: string) => void;
  readonly #extraRoots: Set<string> = new Set();
  readonly #analyses: Map<string, AnalyzedFile> = new Map();
  readonly #sources: Map<string, Input> = new Map();
  /** Files outside the program that bear on it: manifests, and entry points that name its types. */
  readonly #surroundings: Map<string, Input> = new Map();
  /** Entry points and what they export: an edit of one may rename a type for files that do not import it. */
  readonly #namingFiles: Set<string> = new Set();
  #selection!: Selection;
  #analyzer!: SelectiveAnalyzer;
  #graph!: ImportGraph;
  #readAt: number = 0;
  /** How many files have been analysed since the program last changed. */
  #analysisCount: number = 0;
  /** The compiler remembers a file that has left the program, but no stamp covers it any more. */
  #hasLostFile: boolean = false;

  constructor(
    readonly installation: Installation,
    readConfig: () => Config,
    onInput: (fileName: string) => void,
  ) {
    this.#onInput = onInput;
    this.#readConfig = readConfig;
    this.#open(readConfig());
  }

  has(fileName: string): boolean {
    return this.#sources.has(fileName);
  }

  /** Makes a file a root, though the tsconfig does not list it. */
  add(fileName: string): void {
    const known = new Set(this.#sources.keys());
    const analyses = [...this.#analyses];
    this.#extraRoots.add(fileName);
    this.#update(new Map());
    // A test runner adds its files one by one, and the files that were there import none of them.
    const { compiler } = this.program;
    const added = compiler.fileNames().filter((name) => !known.has(name));
    if (analyses.length && !added.some((name) => isGlobal(compiler, compiler.sourceFile(name)!)))
      for (const [name, analyzed] of analyses)
        if (!analyzed.analysis.diagnostics.length) this.#analyses.set(name, analyzed);
  }

  /** `text` is what a host holds for the file, which an earlier plugin may have changed. */
  analyze(fileName: string, text?: string): AnalyzedFile {
    const known = this.#analyses.get(fileName);
    if (known && (text === undefined || text === known.text)) return known;
    const held = this.#textOf(fileName);
    if (text !== undefined && text !== held) {
      this.#sources.get(fileName)!.text ??= held;
      this.#update(new Map([[fileName, text]]));
    }
    if (++this.#analysisCount === Math.ceil(this.#sources.size * SHARE_BEFORE_BULK))
      this.program.compiler.anticipate(this.#ownFiles().filter((name) => !this.#analyses.has(name)));
    const file = this.program.compiler.sourceFile(fileName)!;
    const analysis = this.#analyzer.analyze(file);
    const analyzed = { text: file.text, analysis, digest: digestOf(analysis) };
    this.#analyses.set(fileName, analyzed);
    for (const read of this.program.compiler.filesRead.splice(0)) {
      this.#namingFiles.add(read);
      this.#noteSurrounding(read);
    }
    return analyzed;
  }

  /** Our diagnostics for a file, as the compiler would print them. */
  errorsOf(fileName: string): string[] {
    const { diagnostics } = this.analyze(fileName).analysis;
    return diagnostics.map((diagnostic) => this.program.report(diagnostic).format(false).trimEnd());
  }

  /** Our diagnostics for all of the project's own files. */
  allErrors(): string[] {
    return this.#ownFiles().flatMap((fileName) => this.errorsOf(fileName));
  }

  /** Every file whose change may change an analysis, the tsconfig apart. */
  inputs(): string[] {
    const present = [...this.#surroundings].filter(([, { stamp }]) => stamp !== undefined);
    return [...this.#sources.keys(), ...present.map(([fileName]) => fileName)];
  }

  /** Catches up with the disk, and says whether anything had changed. */
  refresh(): boolean {
    const now = Date.now();
    const config = this.#readConfig();
    const texts = new Map<string, string>();
    let mustReopen =
      this.#hasLostFile ||
      !new Selection(config.fileName).equals(this.#selection) ||
      JSON.stringify([config.options, config.references]) !==
        JSON.stringify([this.config.options, this.config.references]);
    for (const inputs of [this.#sources, this.#surroundings]) {
      for (const [fileName, input] of inputs) {
        const stamp = stampOf(fileName, now);
        if (stamp === input.stamp) continue;
        const text = readSource(fileName);
        input.stamp = stamp;
        if (text === (inputs === this.#sources ? (input.text ?? this.#textOf(fileName)) : input.text)) continue;
        if (text === undefined) this.#extraRoots.delete(fileName);
        if (text === undefined || inputs === this.#surroundings) mustReopen = true;
        else texts.set(fileName, text);
        input.text = undefined;
      }
    }
    const hasNewRoots = !sameNames(config.rootNames, this.config.rootNames);
    // A type that did not resolve may be in a file that has come since, and that no stamp covers.
    if (!mustReopen && !texts.size && !hasNewRoots && this.#mistaken().length) mustReopen = true;
    if (mustReopen) this.#open(config);
    else if (texts.size || hasNewRoots) {
      this.config = config;
      this.#update(texts);
    }
    return mustReopen || texts.size > 0 || hasNewRoots;
  }

  dispose(): void {
    this.program?.dispose();
  }

  #ownFiles(): string[] {
    return [...this.#sources.keys()].filter((fileName) => isTypeScript(fileName) && !isInstalled(fileName));
  }

  #mistaken(): string[] {
    return [...this.#analyses].filter(([, { analysis }]) => analysis.diagnostics.length).map(([fileName]) => fileName);
  }

  #textOf(fileName: string): string | undefined {
    return this.program.compiler.sourceFile(fileName)?.text;
  }

  #rootNames(): string[] {
    return [...new Set([...this.config.rootNames, ...this.#extraRoots])];
  }

  #open(config: Config): void {
    this.#selection = new Selection(config.fileName);
    this.dispose();
    this.config = config;
    this.#readAt = Date.now();
    this.program = this.installation.createProgram({ ...config, rootNames: this.#rootNames() }, false);
    this.#hasLostFile = false;
    this.#sources.clear();
    this.#surroundings.clear();
    this.#adopt();
    this.#noteSurrounding(`${posix.dirname(config.fileName)}/package.json`);
  }

  #update(texts: ReadonlyMap<string, string>): void {
    const edited = [...texts.keys()];
    const before = edited.map((fileName) => this.#exteriorOf(fileName));
    this.#readAt = Date.now();
    this.program.update(this.#rootNames(), texts);
    if (this.#adopt()) return;
    for (const fileName of edited) this.#graph.forget(fileName);
    // The repair of a mistake may be anywhere, as when a class gets its first subclass.
    for (const fileName of this.#mistaken()) this.#analyses.delete(fileName);
    const reshaped = edited.filter((fileName, index) => this.#exteriorOf(fileName).outline !== before[index].outline);
    const reachesAll = reshaped.some((name) => this.#namingFiles.has(name) || before[edited.indexOf(name)].isGlobal);
    const reached = reachesAll ? undefined : this.#graph.dependentsOf(this.program.compiler, reshaped);
    for (const fileName of [...edited, ...(reached ?? this.#analyses.keys())]) this.#analyses.delete(fileName);
  }

  #exteriorOf(fileName: string): { outline?: string; isGlobal?: boolean } {
    const { compiler } = this.program;
    const file = compiler.sourceFile(fileName);
    return file ? { outline: outlineOf(compiler.syntax, file), isGlobal: isGlobal(compiler, file) } : {};
  }

  /** Takes up the program's new state. If its set of files has changed, it discards every analysis and says so. */
  #adopt(): boolean {
    const { compiler } = this.program;
    const fileNames = compiler.fileNames();
    this.#analyzer = new SelectiveAnalyzer(compiler, this.#selection);
    this.#analysisCount = 0;
    if (fileNames.length === this.#sources.size && fileNames.every((name) => this.has(name))) return false;
    this.#analyses.clear();
    this.#graph = new ImportGraph();
    const present = new Set(fileNames);
    for (const fileName of [...this.#sources.keys()].filter((name) => !present.has(name))) {
      this.#sources.delete(fileName);
      this.#hasLostFile = true;
    }
    for (const fileName of fileNames) {
      this.#surroundings.delete(fileName);
      if (this.#sources.has(fileName)) continue;
      this.#sources.set(fileName, { stamp: stampOf(fileName, this.#readAt) });
      this.#onInput(fileName);
    }
    return true;
  }

  #noteSurrounding(fileName: string): void {
    if (this.#sources.has(fileName) || this.#surroundings.has(fileName)) return;
    const input = { stamp: stampOf(fileName, Date.now()), text: readSource(fileName) };
    this.#surroundings.set(fileName, input);
    if (input.text !== undefined) this.#onInput(fileName);
  }
}
