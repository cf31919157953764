import type { Diagnostic, FileAnalysis } from "../../analysis/result.js";
import type { Compiler } from "../../compiler/compiler.js";

/** A mistake in how a project is set up. Its message is all that the user needs. */
export class SetupError extends Error {}

export const UPGRADE = 'Run "npm install --save-dev typescript@latest", or install typescript@6 or typescript@5.';

export const OLD_NODE =
  "pixie-ts needs a Node.js that can require an ES module, and this one cannot. Use 20.19 or a later 20, or 22.12 or later.";

/** Parsed compiler options. Those named here mean the same in every version. */
export interface Options {
  readonly [name: string]: unknown;
  readonly module?: number;
  readonly target?: number;
  readonly outDir?: string;
  readonly rootDir?: string;
  readonly declarationDir?: string;
}

/** A diagnostic of the compiler's, or one of ours in the compiler's form. */
export interface Report {
  readonly isError: boolean;
  /** With its line end. `pretty` adds colour and an excerpt of the source. */
  format(pretty: boolean): string;
}

/** A parsed tsconfig. Every path is absolute, with forward slashes. */
export interface Config {
  readonly fileName: string;
  readonly rootNames: readonly string[];
  readonly options: Options;
  /** The tsconfigs of the projects that it references. */
  readonly references: readonly string[];
  readonly errors: readonly Report[];
}

export interface Emitted {
  /** The text of each output, by its path. */
  readonly files: ReadonlyMap<string, string>;
  readonly reports: readonly Report[];
  readonly skipped: boolean;
}

export type AnalysisOf = (fileName: string) => FileAnalysis;

/** The kinds of diagnostic, in the order in which `tsc` looks for them. */
export type Check = "syntax" | "options" | "types" | "declarations";

/** A compiler's program, kept from edit to edit. */
export interface Program {
  /** Another object after each update. */
  readonly compiler: Compiler;
  /** `texts` take the place of those files on disk from now on. */
  update(rootNames: readonly string[], texts: ReadonlyMap<string, string>): void;
  check(kind: Check, fileName?: string): Report[];
  report(diagnostic: Diagnostic): Report;
  /** All that the options ask for, or one file's script and map. It writes nothing. */
  emit(analysisOf: AnalysisOf, fileName?: string): Emitted;
  /** The file that an import in an ES module means to the compiler. */
  resolve(specifier: string, importer: string): string | undefined;
  dispose(): void;
}

/** The TypeScript that a project has installed. */
export interface Installation {
  readonly major: number;
  /** `json` stands in for the file's content. */
  readConfig(fileName: string, json?: object): Config;
  /** The `extends` of a tsconfig, as it is written. */
  basesOf(fileName: string): unknown;
  /** With `separate`, referenced projects are seen through their built declarations, as `tsc` sees them. */
  createProgram(config: Config, separate: boolean): Program;
  close(): void;
}

export function configFileAt(path: string): string {
  return path.endsWith(".json") ? path : `${path}/tsconfig.json`;
}
