import { rmSync } from "node:fs";
import { posix } from "node:path";
import type ts from "typescript";
import { hasEdits, type FileAnalysis } from "../../analysis/result.js";
import type { ClassicTypeScript } from "../../compiler/classic.js";
import { digestOf } from "../projects/digest.js";
import { TRANSFORMER } from "../projects/plugin-entry.js";
import { isSource } from "../projects/sources.js";
import { amendRecord, readDigests, type Digests } from "./build-record.js";

// An incremental or watching `tsc` emits a file again only if its text or a declaration that it imports directly has
// changed, but a descriptor can depend on any file. So whenever the transformer runs, it emits the files whose analysis
// is not the one that they were last emitted with. The compiler may see no reason to run it at all, as when only a
// `.d.ts` has changed, so two small files, the *triggers*, are made to look changed in every build.

/** The hash by which the compiler tells whether a file has changed. It has one only in builds of these kinds. */
type Versioned = ts.SourceFile & { version?: string };

/** The digests of each project that this process has emitted, by its tsconfig. */
const digestsByProject: Map<string, Digests> = new Map();

let touches = 0;

const waiting: (() => void)[] = [];

function runWaiting(): void {
  process.off("exit", runWaiting);
  for (const action of waiting.splice(0)) action();
}

/** Runs `action` once the compiler's present pass is over, whether it then watches or exits. */
function afterPass(action: () => void): void {
  if (waiting.push(action) > 1) return;
  process.on("exit", runWaiting);
  queueMicrotask(runWaiting);
}

/** A build's record knows nothing of our diagnostics, so with it the next run could find nothing to do, and pass. */
export function discardRecord(typescript: ClassicTypeScript, program: ts.Program): void {
  const record = typescript.getTsBuildInfoEmitOutputFilePath(program.getCompilerOptions());
  // The compiler has yet to write it.
  if (record !== undefined) afterPass(() => rmSync(record, { force: true }));
}

function emittedFilesOf(program: ts.Program): Versioned[] {
  const files = program.getSourceFiles();
  return files.filter((file) => isSource(file.fileName) && !program.isSourceFileFromExternalLibrary(file));
}

/** There are two, in case one is deleted. */
function triggersOf(program: ts.Program): Versioned[] {
  return emittedFilesOf(program)
    .sort((a, b) => a.text.length - b.text.length)
    .slice(0, 2);
}

function hashOf({ version = "" }: Versioned): string {
  return version.replace(/~.*/, "");
}

/** Makes the triggers differ from what a watching compiler remembers of them. */
export function touchTriggers(program: ts.Program): void {
  touches++;
  for (const trigger of triggersOf(program)) trigger.version = `${hashOf(trigger)}~${touches}`;
}

/** `--build --watch` reads its files anew for each program, so it must show us each program before it compares them. */
function askForLaterPrograms(options: ts.CompilerOptions): void {
  const plugins = options.plugins as { transform?: string; transformProgram?: boolean }[] | undefined;
  const ours = plugins?.filter(({ transform }) => transform === TRANSFORMER);
  if (ours?.length === 1) plugins!.push({ transform: TRANSFORMER, transformProgram: true });
}

/** One pass of a compiler that may emit only some of a program's files. */
export class IncrementalPass {
  readonly #typescript: ClassicTypeScript;
  readonly #program: ts.Program;
  readonly #analysisOf: (file: ts.SourceFile) => FileAnalysis;
  readonly #record: string | undefined;
  readonly #digests: Digests;
  #mustCatchUp: boolean;

  static isNeededFor(program: ts.Program): boolean {
    return emittedFilesOf(program)[0]?.version !== undefined;
  }

  constructor(typescript: ClassicTypeScript, program: ts.Program, analysisOf: (file: ts.SourceFile) => FileAnalysis) {
    const options = program.getCompilerOptions();
    this.#typescript = typescript;
    this.#program = program;
    this.#analysisOf = analysisOf;
    this.#record = typescript.getTsBuildInfoEmitOutputFilePath(options);
    const project = String(options.configFilePath);
    const known = digestsByProject.get(project) ?? (this.#record === undefined ? undefined : readDigests(this.#record));
    // A bundle is always emitted whole.
    this.#mustCatchUp = known !== undefined && !options.outFile;
    this.#digests = known ?? {};
    digestsByProject.set(project, this.#digests);
    askForLaterPrograms(options);
    afterPass(() => this.#finish());
  }

  /** Notes that the compiler is emitting a file. With the first, it emits those that are out of date. */
  onEmit(file: ts.SourceFile): void {
    // A file with diagnostics is always out of date, so that they are reported again.
    const isMistaken = this.#analysisOf(file).diagnostics.length > 0;
    this.#digests[this.#keyOf(file)] = isMistaken ? "mistaken" : this.#digestOf(file);
    if (!this.#mustCatchUp) return;
    this.#mustCatchUp = false;
    for (const other of emittedFilesOf(this.#program))
      if (other !== file && this.#digests[this.#keyOf(other)] !== this.#digestOf(other)) this.#emitScript(other);
  }

  #keyOf({ fileName }: ts.SourceFile): string {
    return this.#record === undefined ? fileName : posix.relative(posix.dirname(this.#record), fileName);
  }

  #digestOf(file: ts.SourceFile): string {
    const analysis = this.#analysisOf(file);
    return hasEdits(analysis) || analysis.diagnostics.length ? digestOf(analysis) : "";
  }

  /** Declarations are left to the compiler, which rebuilds other projects by their times. */
  #emitScript(file: ts.SourceFile): void {
    this.#program.emit(file, (path, text, hasMark) => {
      if (isSource(path.replace(/\.map$/, ""))) this.#typescript.sys.writeFile(path, text, hasMark);
    });
  }

  #finish(): void {
    const record = this.#record;
    if (record !== undefined) {
      const keys = emittedFilesOf(this.#program).map((file) => this.#keyOf(file));
      const present = Object.fromEntries(keys.map((key) => [key, this.#digests[key]]));
      amendRecord(record, present, triggersOf(this.#program).map(hashOf));
    }
    touchTriggers(this.#program);
  }
}
