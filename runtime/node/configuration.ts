import { Catalog } from "../plan/catalog.js";
import type { SystemOptions } from "../options.js";
import { MissingComponentClassError } from "../errors.js";
import type { Plan } from "../plan/steps.js";
import { dryRun } from "./dry-run.js";
import { Findings, type Entry } from "./entries.js";
import { readEnvironment } from "./environment.js";
import { unreadable } from "./files.js";
import { KnownKeys } from "./known-keys.js";
import { importClass, type Importer } from "./modules.js";
import { checkRepeats, excuseLeftovers, isDeclaration, latestOf } from "./overrides.js";
import { checkSlips } from "./slips.js";
import { readSource } from "./sources.js";
import { matchVariables, nameDeclarations } from "./variables.js";

export interface LoadOptions extends SystemOptions {
  /** Reads the environment variables that start with this, after the sources. It also filters `.env` files. */
  readonly envPrefix?: string;
}

/** Declares a component whose module is at fault, so that what refers to it is not reported as well. */
const NO_CLASS = "new://?";

/** What some sources say, taken together. */
export class Configuration extends Findings {
  /** Every entry that has a key, overridden ones too. */
  entries: readonly Entry[] = [];
  /** The entries that hold. There are none if a source could not be read, since any plan would then mislead. */
  settings: readonly Entry[] = [];
  readonly #options: LoadOptions;
  readonly #unimported: Set<string | undefined> = new Set();

  constructor(options: LoadOptions) {
    super();
    this.#options = options;
  }

  /** Reads the sources and the environment, and imports the modules that they name. Problems are noted, not thrown. */
  async read(paths: readonly string[], load: Importer): Promise<void> {
    const { envPrefix, warnOnUnusedProperties } = this.#options;
    let isWhole = true;
    for (const [position, path] of paths.entries()) {
      try {
        this.entries = this.entries.concat(await readSource(path, position, this, envPrefix));
      } catch (error) {
        this.issues.push(unreadable(error, path));
        isWhole = false;
      }
    }
    if (!isWhole) return;
    if (envPrefix) this.entries = this.entries.concat(readEnvironment(envPrefix, paths.length));

    // Which key a variable spells depends on the classes, and variables may choose those: declarations go first.
    this.entries = nameDeclarations(this.entries, this);
    const declarations = latestOf(
      this.entries.filter((entry) => entry.variable === undefined || isDeclaration(entry)),
    ).filter(isDeclaration);
    await this.#importClasses(declarations, load);
    let known: KnownKeys | undefined;
    const knownKeys = (): KnownKeys => (known ??= new KnownKeys(declarations, this.#options));
    if (this.entries.some(({ variable }) => variable !== undefined)) {
      this.entries = matchVariables(this.entries, knownKeys(), this, warnOnUnusedProperties);
    }

    checkRepeats(this.entries, this);
    excuseLeftovers(this.entries);
    this.settings = latestOf(this.entries);
    checkSlips(this.settings, knownKeys, this);
  }

  /** Plans without constructing, and adds the problems of the plan to those of the sources. */
  plan(): Plan {
    const plan = dryRun(this.settings, this.#options);
    for (const issue of plan.issues) {
      const isKnown = issue instanceof MissingComponentClassError && this.#unimported.has(issue.component);
      if (!isKnown) this.issues.push(issue);
    }
    for (const warning of [...plan.warnings, ...plan.tolerated]) this.warnings.push(warning);
    return plan;
  }

  /** One at a time, so that the modules' own code runs in the order declared. */
  async #importClasses(declarations: readonly Entry[], load: Importer): Promise<void> {
    const catalog = new Catalog(this.#options.classes);
    for (const declaration of declarations) {
      try {
        declaration.class = await importClass(declaration, catalog, load);
      } catch (error) {
        this.issues.push(error);
        this.#unimported.add(declaration.key);
        declaration.value = NO_CLASS;
      }
    }
  }
}
