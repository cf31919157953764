import { existsSync, readdirSync } from "node:fs";
import { posix } from "node:path";
import { getNodeValue } from "jsonc-parser";
import { SetupError, type Config, type Installation } from "../../../transformer/hosts/projects/installation.js";
import { referencedConfigs } from "../../../transformer/hosts/projects/references.js";
import { isTypeScript } from "../../../transformer/hosts/projects/sources.js";
import { readTextFile } from "./files.js";
import { parseObject } from "./insertion.js";

interface Manifest {
  readonly type?: string;
  readonly scripts?: Record<string, unknown>;
  readonly dependencies?: object;
  readonly devDependencies?: object;
}

/** "No inputs were found" and "The 'files' list is empty": the sample will be the first. */
const NO_SOURCES = /\bTS1800[23]:/;

/** The files of a tsconfig that are the application's, and not the configuration of a tool. */
export function sourcesOf({ rootNames }: Config): string[] {
  return rootNames.filter((name) => isTypeScript(name) && !/\.config\.[cm]?ts$/.test(name));
}

/** What is in a project's folder before `pixie init` changes it. */
export class Survey {
  readonly manifest: Manifest;
  /** `tsconfig.json`, and those inside the folder that it references. */
  readonly configs: Config[];
  readonly #names: string[];

  constructor(
    readonly folder: string,
    readonly installation: Installation,
  ) {
    this.#names = readdirSync(folder).sort();
    const tree = this.has("package.json") ? parseObject(readTextFile(this.path("package.json"))) : undefined;
    this.manifest = tree ? (getNodeValue(tree) as Manifest) : {};
    this.configs = this.has("tsconfig.json") ? this.#readConfigs() : [];
  }

  path(name: string): string {
    return posix.join(this.folder, name);
  }

  has(name: string): boolean {
    return existsSync(this.path(name));
  }

  dependsOn(...packages: string[]): boolean {
    const all = { ...this.manifest.dependencies, ...this.manifest.devDependencies };
    return packages.some((name) => name in all);
  }

  /** The names of the scripts that run a command. */
  scriptsWith(command: RegExp): string[] {
    return Object.entries(this.manifest.scripts ?? {})
      .filter(([, script]) => command.test(String(script)))
      .map(([name]) => name);
  }

  /** The files such as `vite.config.ts` for a tool. */
  configFilesOf(tool: string): string[] {
    const pattern = new RegExp(`^${tool}\\.config\\.([cm]?[jt]s|json)$`);
    return this.#names.filter((name) => pattern.test(name));
  }

  /** Whether the project has a file of its own with such a name, at any depth. */
  holds(pattern: RegExp, directory: string = this.folder): boolean {
    return readdirSync(directory, { withFileTypes: true })
      .filter(({ name }) => name !== "node_modules" && !name.startsWith("."))
      .some((entry) =>
        entry.isDirectory() ? this.holds(pattern, posix.join(directory, entry.name)) : pattern.test(entry.name),
      );
  }

  #readConfigs(): Config[] {
    const root = this.installation.readConfig(this.path("tsconfig.json"));
    const configs = [root, ...referencedConfigs(this.installation, root)];
    const own = configs.filter(({ fileName }) => fileName.startsWith(posix.join(this.folder, "/")));
    for (const { fileName, errors } of own) {
      const faults = errors.map((error) => error.format(false)).filter((text) => !NO_SOURCES.test(text));
      if (faults.length) throw new SetupError(`pixie-ts cannot use ${fileName}:\n${faults.join("").trimEnd()}`);
    }
    return own;
  }
}
