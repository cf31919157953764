import { existsSync } from "node:fs";
import { enableCompileCache } from "../../../transformer/hosts/projects/compile-cache.js";
import { SetupError, configFileAt } from "../../../transformer/hosts/projects/installation.js";
import { compilerPath, filesAbove } from "../../../transformer/hosts/projects/sources.js";
import { Solution } from "./solution.js";

export interface BuildOptions {
  /** A tsconfig, or the folder of one. */
  readonly project?: string;
  readonly watch?: boolean;
}

function findConfig(project: string | undefined): string {
  const directory = compilerPath(".");
  const found =
    project === undefined ? filesAbove(directory, "tsconfig.json").next().value : configFileAt(compilerPath(project));
  if (found !== undefined && existsSync(found)) return found;
  throw new SetupError(
    found === undefined
      ? `There is no tsconfig.json in ${directory} or above it. Create one with "npx tsc --init", or name one with -p.`
      : `There is no ${found}. Give -p a tsconfig, or the folder of one.`,
  );
}

/** `pixie build`. It resolves to the exit code; in watch mode, once a signal has stopped it. */
export async function build({ project, watch }: BuildOptions = {}): Promise<number> {
  enableCompileCache();
  let solution: Solution | undefined;
  try {
    solution = new Solution(findConfig(project));
    if (!watch) return solution.build().exitCode;
    await (await import("./watch.js")).buildOnChanges(solution);
    return 0;
  } catch (error) {
    if (!(error instanceof SetupError)) throw error;
    console.error(error.message);
    return 1;
  } finally {
    solution?.close();
  }
}
