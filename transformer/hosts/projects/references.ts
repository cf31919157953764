import { existsSync } from "node:fs";
import { posix } from "node:path";
import { outputOf, type ProjectOutput } from "../../compiler/compiler.js";
import type { Config, Installation } from "./installation.js";

/** The projects that a tsconfig references at any depth, nearest first. */
export function referencedConfigs(installation: Installation, config: Config): Config[] {
  const names = new Set(config.references);
  const configs: Config[] = [];
  for (const name of names) {
    if (name === config.fileName || !existsSync(name)) continue;
    configs.push(installation.readConfig(name));
    configs.at(-1)!.references.forEach((nested) => names.add(nested));
  }
  return configs;
}

export function referencedOutputs(installation: Installation, config: Config): ProjectOutput[] {
  return referencedConfigs(installation, config).map(({ fileName, options }) => outputOf(fileName, options));
}

/** A tsconfig and those that it extends by a relative path. */
export function configFilesOf(installation: Installation, fileName: string): string[] {
  const names = new Set(existsSync(fileName) ? [fileName] : []);
  for (const name of names) {
    for (const base of [installation.basesOf(name)].flat()) {
      if (typeof base !== "string" || !base.startsWith(".")) continue;
      const path = posix.join(posix.dirname(name), base);
      const found = [path, `${path}.json`].find((candidate) => candidate.endsWith(".json") && existsSync(candidate));
      if (found) names.add(found);
    }
  }
  return [...names];
}
