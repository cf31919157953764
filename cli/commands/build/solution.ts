import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { posix } from "node:path";
import {
  SetupError,
  type Config,
  type Installation,
  type Report,
} from "../../../transformer/hosts/projects/installation.js";
import { findTypeScript, loadTypeScript } from "../../../transformer/hosts/projects/load.js";
import { configFilesOf } from "../../../transformer/hosts/projects/references.js";
import { compile } from "./compilation.js";

/** The exit codes of `tsc`. */
const EXIT = { success: 0, outputsSkipped: 1, outputsGenerated: 2 };

export interface Outcome {
  readonly exitCode: number;
  readonly errorCount: number;
}

/** An output that has not changed keeps its time, so that whatever watches it stays quiet. */
function write(path: string, text: string): void {
  try {
    if (existsSync(path) && readFileSync(path, "utf8") === text) return;
    mkdirSync(posix.dirname(path), { recursive: true });
    writeFileSync(path, text);
  } catch (cause) {
    throw new SetupError(`Cannot write ${path}: ${(cause as Error).message}`, { cause });
  }
}

function print(reports: readonly Report[], { options }: Config): void {
  const pretty = (options.pretty as boolean | undefined) ?? (!!process.stdout.isTTY && !process.env.NO_COLOR);
  process.stdout.write(reports.map((report) => report.format(pretty)).join(""));
}

/** A project and those that it references. */
export class Solution {
  /** What the builds so far have read and written. */
  readonly inputs: Set<string> = new Set();
  readonly outputs: Set<string> = new Set();
  readonly #installation: Installation;

  constructor(readonly configName: string) {
    this.#installation = loadTypeScript(findTypeScript(posix.dirname(configName)));
  }

  /** Builds every project, each after those that it references, and prints the diagnostics. */
  build(): Outcome {
    let exitCode = EXIT.success;
    let errorCount = 0;
    for (const config of this.#order(this.configName, [], new Map()).values()) {
      const { reports, skipped } = this.#buildProject(config);
      const errors = reports.filter(({ isError }) => isError).length;
      print(reports, config);
      if (errors) exitCode = skipped ? EXIT.outputsSkipped : EXIT.outputsGenerated;
      errorCount += errors;
    }
    return { exitCode, errorCount };
  }

  close(): void {
    this.#installation.close();
  }

  #buildProject(config: Config): { reports: readonly Report[]; skipped: boolean } {
    if (!config.rootNames.length && config.references.length) return { reports: config.errors, skipped: true };
    const program = this.#installation.createProgram(config, true);
    try {
      const { files, reports, skipped } = compile(config, program);
      for (const fileName of [...program.compiler.fileNames(), ...program.compiler.filesRead])
        this.inputs.add(fileName);
      for (const [path, text] of files) {
        this.outputs.add(path);
        write(path, text);
      }
      return { reports, skipped };
    } finally {
      program.dispose();
    }
  }

  #order(name: string, path: readonly string[], ordered: Map<string, Config>): Map<string, Config> {
    if (ordered.has(name)) return ordered;
    if (path.includes(name))
      throw new SetupError(`These projects reference each other: ${[...path, name].join(" -> ")}. Remove a reference.`);
    if (!existsSync(name))
      throw new SetupError(`${name} is missing. Check the "references" of ${path.at(-1) ?? "it"}.`);
    for (const fileName of configFilesOf(this.#installation, name)) this.inputs.add(fileName);
    const config = this.#installation.readConfig(name);
    for (const reference of config.references) this.#order(reference, [...path, name], ordered);
    return ordered.set(name, config);
  }
}
