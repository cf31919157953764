import { isBuiltin } from "node:module";
import { dirname, resolve } from "node:path";
import { loadsIn, type Load } from "./load-calls.js";
import { filesOf, mayHaveDescriptors, packageAt, isInstalled, type Script } from "./scripts.js";

/** The modules that the project loads by calls that have not run. Nothing is known of the classes in them. */
export interface LateModules {
  readonly files: readonly string[];
  /** The project's files that load a module whose path is computed, or cannot be resolved here. */
  readonly askers: readonly string[];
  /** The project's files that the parser cannot read, so that they may load anything. */
  readonly unreadable: readonly string[];
}

function stemOf(file: string): string {
  return file.replace(/([/\\]index)?\.[cm]?[jt]sx?$/, "");
}

/** The files that a call may load, if they may have observers. It is `undefined` if they cannot be told. */
function targetsOf(load: Load, asker: string): string[] | undefined {
  if (load.kind === "data") return [];
  if (load.kind === "computed") return undefined;
  const { specifier } = load;
  if (/^\.\.?\//.test(specifier)) return [resolve(dirname(asker), specifier)];
  if (isBuiltin(specifier)) return [];
  const files = filesOf(specifier, asker);
  return files.length ? files.filter((file) => mayHaveDescriptors(file, packageAt(dirname(file)))) : undefined;
}

export function lateModulesOf(scripts: readonly Script[]): LateModules {
  const loaded = new Set(scripts.map(({ file }) => stemOf(file)));
  const files = new Set<string>();
  const askers = new Set<string>();
  const unreadable = new Set<string>();
  for (const { file, code } of scripts.filter((script) => !isInstalled(script.file))) {
    const loads = loadsIn(code);
    if (loads === "unreadable") {
      unreadable.add(file);
      continue;
    }
    for (const load of loads) {
      const targets = targetsOf(load, file);
      if (!targets) askers.add(file);
      else if (targets.length && !targets.some((target) => loaded.has(stemOf(target)))) files.add(targets[0]);
    }
  }
  return { files: [...files].sort(), askers: [...askers].sort(), unreadable: [...unreadable].sort() };
}
