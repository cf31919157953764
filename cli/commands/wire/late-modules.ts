import { isBuiltin } from "node:module";
import { dirname, resolve } from "node:path";
import { filesOf, mayHaveDescriptors, packageAt, isInstalled, type Script } from "./scripts.js";

/** The modules that the project loads by calls that have not run. Nothing is known of the classes in them. */
export interface LateModules {
  readonly files: readonly string[];
  /** The project's files that load a module whose path is computed, or cannot be resolved here. */
  readonly askers: readonly string[];
}

/** The argument of `import()` or `require()`. A method of that name is no call, and nor is a type in a comment. */
const LOAD =
  /(?<![{*@] ?|[\w$]|(?<!\.\.|\bmodule)\.)(?:import|require)\(\s*(?![^()]*\)\s*\{)(["'][^"'\n]*["'](?=\s*[,)])|[^)]+)/g;
const COMMENT_LINE = /^[ \t]*(\/\/|\/?\* ).*/gm;
const DATA = /\.(json|node|wasm|css)["'`]/;

function stemOf(file: string): string {
  return file.replace(/([/\\]index)?\.[cm]?[jt]sx?$/, "");
}

/** The files that the argument may mean, if they may have observers. It is `undefined` if they cannot be told. */
function targetsOf(argument: string, asker: string): string[] | undefined {
  const specifier = /^(["'`])([^"'`$]*)\1\s*$/.exec(argument)?.[2];
  if (specifier === undefined) return undefined;
  if (/^\.\.?\//.test(specifier)) return [resolve(dirname(asker), specifier)];
  if (isBuiltin(specifier)) return [];
  const files = filesOf(specifier, asker);
  return files.length ? files.filter((file) => mayHaveDescriptors(file, packageAt(dirname(file)))) : undefined;
}

export function lateModulesOf(scripts: readonly Script[]): LateModules {
  const loaded = new Set(scripts.map(({ file }) => stemOf(file)));
  const [files, askers] = [new Set<string>(), new Set<string>()];
  for (const { file, code } of scripts.filter((script) => !isInstalled(script.file))) {
    for (const [, argument] of code.replace(COMMENT_LINE, "").matchAll(LOAD)) {
      const targets = DATA.test(argument) ? [] : targetsOf(argument, file);
      if (!targets) askers.add(file);
      else if (targets.length && !targets.some((target) => loaded.has(stemOf(target)))) files.add(targets[0]);
    }
  }
  return { files: [...files].sort(), askers: [...askers].sort() };
}
