import { createHash } from "node:crypto";
import { posix } from "node:path";
import { Analyzer } from "../../analysis/analyzer.js";
import type { FileAnalysis } from "../../analysis/result.js";
import { readText } from "../../identity/packages.js";
import type { Config, Installation, Program } from "./installation.js";
import { outlineOf } from "./outline.js";
import { stampOf } from "./sources.js";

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

function digestOf({ decorators, classes, calls, imports, diagnostics }: FileAnalysis): string {
  const json = JSON.stringify([decorators, classes, calls, imports, diagnostics]);
  return createHash("sha256").update(json).digest("base64url");
}

function sameNames(a: readonly string[], b: readonly string[]): boolean {
  return a.length === b.length && a.every((name, index) => name === b[index]);
}

/**
 * One tsconfig's program and the analyses of its files, kept in step with the disk.
 *
 * What a file's analysis depends on is not tracked, since inference can carry a type along any import. An edit that
 * changes a file's outline discards every analysis instead, and a host compares digests to see what to do again.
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
  #analyzer!: Analyzer;
  #fileNames: readonly string[] = [];
  #namingInputsSeen: number = 0;
  #readAt: number = 0;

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
    this.#extraRoots.add(fileName);
    this.#update(new Map());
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
    const file = this.program.compiler.sourceFile(fileName)!;
    const analysis = this.#analyzer.analyze(file);
    const analyzed = { text: file.text, analysis, digest: digestOf(analysis) };
    this.#analyses.set(fileName, analyzed);
    this.#noteSurroundings();
    return analyzed;
  }

  /** Our diagnostics for a file, as the compiler would print them. */
  errorsOf(fileName: string): string[] {
    const { diagnostics } = this.analyze(fileName).analysis;
    return diagnostics.map((diagnostic) => this.program.report(diagnostic).format(false).trimEnd());
  }

  /** Every file whose change may change an analysis, the tsconfig apart. */
  inputs(): string[] {
    const present = [...this.#surroundings].filter(([, { stamp }]) => stamp !== undefined);
    return [...this.#fileNames, ...present.map(([fileName]) => fileName)];
  }

  /** Catches up with the disk, and says whether anything had changed. */
  refresh(): boolean {
    const now = Date.now();
    const config = this.#readConfig();
    const texts = new Map<string, string>();
    let mustReopen =
      JSON.stringify([config.options, config.references]) !==
      JSON.stringify([this.config.options, this.config.references]);
    for (const inputs of [this.#sources, this.#surroundings]) {
      for (const [fileName, input] of inputs) {
        const stamp = stampOf(fileName, now);
        if (stamp === input.stamp) continue;
        const text = readText(fileName);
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
    if (!mustReopen && !texts.size && !hasNewRoots && this.#hasDiagnostics()) mustReopen = true;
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

  #hasDiagnostics(): boolean {
    return [...this.#analyses.values()].some(({ analysis }) => analysis.diagnostics.length > 0);
  }

  #textOf(fileName: string): string | undefined {
    return this.program.compiler.sourceFile(fileName)?.text;
  }

  #rootNames(): string[] {
    return [...new Set([...this.config.rootNames, ...this.#extraRoots])];
  }

  #open(config: Config): void {
    this.dispose();
    this.config = config;
    this.#readAt = Date.now();
    this.program = this.installation.createProgram({ ...config, rootNames: this.#rootNames() }, false);
    this.#sources.clear();
    this.#surroundings.clear();
    this.#fileNames = [];
    this.#adopt(true);
    this.#noteSurrounding(`${posix.dirname(config.fileName)}/package.json`);
  }

  #update(texts: ReadonlyMap<string, string>): void {
    const outlines = (): string[] =>
      [...texts.keys()].map((fileName) => {
        const { compiler } = this.program;
        const file = compiler.sourceFile(fileName);
        return file ? outlineOf(compiler.syntax, file) : "";
      });
    const before = outlines();
    this.#readAt = Date.now();
    this.program.update(this.#rootNames(), texts);
    for (const fileName of texts.keys()) this.#analyses.delete(fileName);
    this.#adopt(!sameNames(before, outlines()));
  }

  #adopt(hasNewOutline: boolean): void {
    const { compiler } = this.program;
    const fileNames = compiler.fileNames();
    this.#analyzer = new Analyzer(compiler);
    this.#namingInputsSeen = 0;
    const hasSameFiles = sameNames(fileNames, this.#fileNames);
    if (hasNewOutline || !hasSameFiles) this.#analyses.clear();
    if (hasSameFiles) return;
    this.#fileNames = fileNames;
    const present = new Set(fileNames);
    for (const fileName of this.#sources.keys()) if (!present.has(fileName)) this.#sources.delete(fileName);
    for (const fileName of fileNames) {
      this.#surroundings.delete(fileName);
      if (this.#sources.has(fileName)) continue;
      this.#sources.set(fileName, { stamp: stampOf(fileName, this.#readAt) });
      this.#onInput(fileName);
    }
  }

  #noteSurroundings(): void {
    const read = this.program.compiler.filesRead;
    while (this.#namingInputsSeen < read.length) this.#noteSurrounding(read[this.#namingInputsSeen++]);
  }

  #noteSurrounding(fileName: string): void {
    if (this.#sources.has(fileName) || this.#surroundings.has(fileName)) return;
    const input = { stamp: stampOf(fileName, Date.now()), text: readText(fileName) };
    this.#surroundings.set(fileName, input);
    if (input.text !== undefined) this.#onInput(fileName);
  }
}
