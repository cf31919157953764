import { posix, relative, resolve } from "node:path";
import { parse, type ParseError } from "jsonc-parser";
import type * as Sync from "typescript-7/sync";
import { formatDiagnostic } from "../../../analysis/diagnostics.js";
import type { Diagnostic } from "../../../analysis/result.js";
import type { Compiler } from "../../../compiler/compiler.js";
import type { NativeTypeScript } from "../../../compiler/native.js";
import type { SourceFile } from "../../../compiler/syntax.js";
import { readIfIrregular, readSource } from "../../../compiler/encoding.js";
import {
  SetupError,
  UPGRADE,
  configFileAt,
  type Check,
  type Config,
  type Installation,
  type Program,
  type Report,
} from "../installation.js";
import { referencedOutputs } from "../references.js";
import { compilerPath, isInstalled, isSource } from "../sources.js";
import { sevenZeroCompiler } from "./compiler.js";
import { Server } from "./server.js";

interface ConfigJson {
  readonly extends?: unknown;
  readonly references?: readonly { readonly path: string }[];
}

function errorOf(text: string): Report {
  return { isError: true, format: () => `${text}\n` };
}

/** The name of a tsconfig that exists only in memory, in the folder of a real one so that paths mean the same. */
function standInFor(configName: string): string {
  return `${configName}.pixie-ts.json`;
}

class SevenZeroProgram implements Program {
  compiler!: Compiler;
  readonly #installation: SevenZeroInstallation;
  readonly #config: Config;
  readonly #base: object;
  readonly #server: Server;
  #rootNames: ReadonlySet<string>;
  #program!: Sync.Program;

  constructor(installation: SevenZeroInstallation, config: Config, base: object) {
    this.#installation = installation;
    this.#config = config;
    this.#base = base;
    this.#rootNames = new Set(config.rootNames);
    this.#server = new Server(installation.modules, (fileName) =>
      isInstalled(fileName) || !isSource(fileName) ? undefined : readIfIrregular(fileName),
    );
    this.update(config.rootNames, new Map());
    // 7.0 reports a tsconfig's errors only through a program. 18002 and 18003 say that it has no files.
    const errors = this.#program
      .getConfigFileParsingDiagnostics()
      .filter(({ code }) => code !== 18002 && code !== 18003);
    if (!errors.length) return;
    this.dispose();
    throw new SetupError(`pixie-ts cannot use ${config.fileName}:\n${errors.map(({ text }) => text).join("\n")}`);
  }

  update(rootNames: readonly string[], texts: ReadonlyMap<string, string>): void {
    const installation = this.#installation;
    const config = this.#config;
    const created = rootNames.filter((name) => !this.#rootNames.has(name));
    this.#rootNames = new Set(rootNames);
    const json = { ...this.#base, files: rootNames, include: [] };
    const project = this.#server.open(standInFor(config.fileName), json, texts, created);
    const layout = {
      directory: posix.dirname(config.fileName),
      referencedOutputs: () => referencedOutputs(installation, config),
    };
    this.#program = project.program;
    this.compiler = sevenZeroCompiler(installation.modules, project, layout, installation.parse);
  }

  check(kind: Check, fileName?: string): Report[] {
    if (kind !== "syntax") throw this.#installation.refusal();
    return this.#program.getSyntacticDiagnostics(fileName).map(({ fileName, pos, end, code, text }) => {
      const { line, character } = this.compiler.sourceFile(fileName!)!.getLineAndCharacterOfPosition(pos);
      const place = { fileName: fileName!, start: pos, end, line: line + 1, column: character + 1 };
      return this.report({ ...place, code, message: text });
    });
  }

  report(diagnostic: Diagnostic): Report {
    return errorOf(formatDiagnostic(diagnostic, relative(process.cwd(), diagnostic.fileName)));
  }

  emit(): never {
    throw this.#installation.refusal();
  }

  resolve(): never {
    throw this.#installation.refusal();
  }

  dispose(): void {
    this.#installation.programs.delete(this);
    this.#server.close();
  }
}

/** TypeScript 7.0. Its API reads types but emits nothing, so it serves the hosts that only edit text. */
export class SevenZeroInstallation implements Installation {
  readonly major: number = 7;
  /** Each has a process of its own. */
  readonly programs: Set<Program> = new Set();
  readonly #location: string;
  /** For tsconfigs, and for files outside any program. */
  readonly #server: Server;
  /** The content that was given for a tsconfig in place of its file. */
  readonly #given: Map<string, object | undefined> = new Map();

  constructor(
    readonly modules: NativeTypeScript,
    location: string,
  ) {
    this.#location = location;
    this.#server = new Server(modules);
  }

  refusal(): SetupError {
    return new SetupError(
      "TypeScript 7.0 can serve the bundler plugins, the loader, Bun and ESLint. To compile, pixie-ts needs 7.1, " +
        `but ${this.#location}. ${UPGRADE}`,
    );
  }

  readonly parse: Compiler["parse"] = (fileName, text) => {
    const json = { compilerOptions: { allowJs: true, noLib: true, noResolve: true, types: [] }, files: [fileName] };
    const { program } = this.#server.open(standInFor(fileName), json, [[fileName, text]]);
    return program.getSourceFile(fileName) as unknown as SourceFile;
  };

  readConfig(fileName: string, json?: object): Config {
    const server = this.#server;
    const standIn = standInFor(fileName);
    const { options, fileNames } = json
      ? server.withText(standIn, JSON.stringify(json), () => server.api.parseConfigFile(standIn))
      : server.api.parseConfigFile(fileName);
    this.#given.set(fileName, json);
    const faults: ParseError[] = [];
    const { references } = (json as ConfigJson | undefined) ?? this.#read(fileName, faults);
    return {
      fileName,
      rootNames: fileNames ?? [],
      options: { ...options },
      references: (references ?? []).map(({ path }) =>
        configFileAt(compilerPath(resolve(posix.dirname(fileName), path))),
      ),
      errors: faults.length ? [errorOf(`It is not valid JSON. Run "npx tsc -p ${fileName}" to see where.`)] : [],
    };
  }

  basesOf(fileName: string): unknown {
    return this.#read(fileName).extends;
  }

  createProgram(config: Config, separate: boolean): Program {
    if (separate) throw this.refusal();
    const base = this.#given.get(config.fileName) ?? { extends: config.fileName };
    const program = new SevenZeroProgram(this, config, base);
    this.programs.add(program);
    return program;
  }

  close(): void {
    for (const program of this.programs) program.dispose();
    this.#server.close();
  }

  #read(fileName: string, faults: ParseError[] = []): ConfigJson {
    const options = { allowTrailingComma: true, allowEmptyContent: true };
    return (parse(readSource(fileName) ?? "", faults, options) as ConfigJson | undefined) ?? {};
  }
}
