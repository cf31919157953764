import { existsSync } from "node:fs";
import { posix } from "node:path";
import { memoize } from "../../compiler/compiler.js";
import { SetupError, configFileAt, type Config, type Installation, type Options } from "./installation.js";
import { findTypeScript, loadTypeScript } from "./load.js";
import { Project } from "./project.js";
import { configFilesOf, referencedConfigs } from "./references.js";
import { compilerPath, filesAbove, isWatchable } from "./sources.js";

export interface WorkspaceOptions {
  /** The tsconfig for every file, in place of the nearest one. */
  readonly tsconfig?: string;
  /** Changes the options of each project. */
  readonly adjust?: (options: Options) => Options;
}

/** For a file with no tsconfig above it. */
const DEFAULT_CONFIG = {
  compilerOptions: { target: "es2022", module: "nodenext", strict: true, experimentalDecorators: true },
  files: [],
};

/** "No inputs were found" and "The 'files' list is empty": a host brings files of its own. */
const HARMLESS = /\bTS1800[23]:/;

/** The projects of the files that a host meets. Each is opened when it is first needed, and again after `close`. */
export class Workspace {
  /** Hears of each file to watch when a project first reads it. */
  onInput?: (fileName: string) => void;
  readonly #options: WorkspaceOptions;
  readonly #installations: Map<string, Installation> = new Map();
  readonly #projects: Map<string, Project> = new Map();
  /** For a tsconfig, itself and those that it references, with the files that each lists. */
  readonly #listings: Map<string, [string, Set<string>][]> = new Map();
  readonly #nearest: Map<string, string | undefined> = new Map();
  readonly #owners: Map<string, Project> = new Map();

  constructor(options: WorkspaceOptions = {}) {
    this.#options = options;
  }

  projectOf(fileName: string): Project {
    const owner = this.#owners.get(fileName);
    if (owner?.has(fileName)) return owner;
    const project = this.#project(this.#configNameOf(fileName));
    if (!project.has(fileName)) project.add(fileName);
    if (!project.has(fileName)) throw new SetupError(`TypeScript cannot read ${fileName}. Check that it is a file.`);
    this.#owners.set(fileName, project);
    return project;
  }

  /** The tsconfig of `projectOf`, without the cost of a program. */
  configOf(fileName: string): [Installation, Config] {
    const name = this.#owners.get(fileName)?.config.fileName ?? this.#configNameOf(fileName);
    const installation = this.#installationFor(name);
    return [installation, this.#projects.get(name)?.config ?? this.#readConfig(installation, name)];
  }

  /** Catches up with the disk, and says whether anything had changed. */
  refresh(): boolean {
    this.#listings.clear();
    this.#nearest.clear();
    return [...this.#projects.values()].map((project) => project.refresh()).includes(true);
  }

  /** The files to watch. */
  inputs(): string[] {
    const inputs = [...this.#projects.values()].flatMap((project) => [
      ...configFilesOf(project.installation, project.config.fileName),
      ...project.inputs(),
    ]);
    return [...new Set(inputs)].filter(isWatchable);
  }

  close(): void {
    for (const installation of this.#installations.values()) installation.close();
    for (const map of [this.#installations, this.#projects, this.#listings, this.#nearest, this.#owners]) map.clear();
  }

  /** The tsconfig that lists a file, or else one whose program imports it, or else the nearest, which takes it in. */
  #configNameOf(fileName: string): string {
    const nearest = this.#configAbove(fileName);
    const listings = nearest === undefined ? [] : this.#listingsOf(nearest);
    return (
      listings.find(([, rootNames]) => rootNames.has(fileName))?.[0] ??
      [...this.#projects].find(([, project]) => project.has(fileName))?.[0] ??
      // A tsconfig that only references others has no options to read a file with.
      listings.find(([, rootNames]) => rootNames.size)?.[0] ??
      nearest ??
      compilerPath("tsconfig.json")
    );
  }

  #configAbove(fileName: string): string | undefined {
    const { tsconfig } = this.#options;
    if (tsconfig === undefined) {
      const find = (directory: string): string | undefined => filesAbove(directory, "tsconfig.json").next().value;
      // An installed package's tsconfig may extend what was not installed with it.
      return memoize(find, this.#nearest)(posix.dirname(fileName).replace(/\/node_modules\/.*/s, ""));
    }
    const given = configFileAt(compilerPath(tsconfig));
    if (!existsSync(given)) throw new SetupError(`The "tsconfig" option of pixie-ts names ${given}, which is missing.`);
    return given;
  }

  #installationFor(configName: string): Installation {
    return memoize(loadTypeScript, this.#installations)(findTypeScript(posix.dirname(configName)));
  }

  #listingsOf(configName: string): [string, Set<string>][] {
    return memoize((name: string): [string, Set<string>][] => {
      const installation = this.#installationFor(name);
      const config = installation.readConfig(name);
      const configs = [config, ...referencedConfigs(installation, config)];
      return configs.map(({ fileName, rootNames }) => [fileName, new Set(rootNames)]);
    }, this.#listings)(configName);
  }

  #project(configName: string): Project {
    return memoize((name: string) => {
      const installation = this.#installationFor(name);
      const tell = (fileName: string): void => void (isWatchable(fileName) && this.onInput?.(fileName));
      configFilesOf(installation, name).forEach(tell);
      return new Project(installation, () => this.#readConfig(installation, name), tell);
    }, this.#projects)(configName);
  }

  #readConfig(installation: Installation, fileName: string): Config {
    const config = installation.readConfig(fileName, existsSync(fileName) ? undefined : DEFAULT_CONFIG);
    const errors = config.errors.map((error) => error.format(false)).filter((text) => !HARMLESS.test(text));
    if (errors.length) throw new SetupError(`pixie-ts cannot use ${fileName}:\n${errors.join("").trimEnd()}`);
    return { ...config, options: this.#options.adjust?.(config.options) ?? config.options };
  }
}
