import { readRules } from "../options.js";
import { declaredClassName } from "../config/settings.js";
import { PixieError } from "../errors.js";
import type { Rules } from "../plan/draft.js";
import type { FiledPlan } from "../plan/planner.js";
import { dryRun } from "./dry-run.js";
import { Findings, doubt, type Entry } from "./entries.js";
import { applyPrefix, readEnvironment } from "./reading/environment.js";
import { unreadable } from "./reading/files.js";
import { KnownKeys, isSecretParameter } from "./known-keys.js";
import { checkIndexes } from "./combining/lists.js";
import { checkLoadOptions, type LoadOptions } from "./load-options.js";
import { identifier } from "./combining/map-keys.js";
import { importClass, type Importer } from "./modules.js";
import { admitMounted, isProvisional } from "./combining/mounted.js";
import { readWholeNumbers } from "./combining/numbers.js";
import {
  Declarations,
  checkRepeats,
  excuseLeftovers,
  isDeclaration,
  latestOf,
  markLazyValues,
} from "./combining/overrides.js";
import { Placeholders, checkUnfilled } from "./combining/placeholders.js";
import { checkRounding } from "./doubting/rounding.js";
import { checkParts, checkSlips } from "./doubting/slips.js";
import { pathIn, readSource } from "./reading/sources.js";
import { asPlainMember } from "./reading/tree.js";
import { KeyFinder, lacksKey, matchVariables, nameComponents } from "./combining/variables.js";

/** Declares a component whose class is unknown, so that what refers to it is not reported as well. */
const NO_CLASS = "new://?";

/** What some sources say, taken together. */
export class Configuration extends Findings {
  /** Every entry that has a key, overridden ones too. */
  entries: readonly Entry[] = [];
  /** The entries that hold. There are none if a source could not be read, since any plan would then mislead. */
  settings: readonly Entry[] = [];
  declarations: Declarations = new Declarations([]);
  readonly #options: LoadOptions;
  readonly #rules: Rules;
  #placeholders: Placeholders | undefined;
  #known: KnownKeys | undefined;
  /** The entries that have no usable value or class, and why. What the plan has to say of them is left out. */
  readonly #failures: Map<Entry, unknown> = new Map();

  constructor(options: LoadOptions) {
    super();
    checkLoadOptions(options);
    this.#options = options;
    this.#rules = readRules(options);
  }

  /** Worked out on demand, since that takes a plan of its own. */
  readonly known = (): KnownKeys => {
    const { all, off } = this.declarations;
    return (this.#known ??= new KnownKeys(
      all.flatMap((entry) => (off.has(entry) ? [entry, off.get(entry)!] : entry)),
      this.#options,
    ));
  };

  /** Reads the sources and the environment, and imports the modules that they name. Problems are noted, not thrown. */
  async read(sources: readonly string[], load: Importer): Promise<void> {
    if (!(await this.#readSources(sources))) return;
    const variables = this.#setVariablesApart();
    // Which key a variable spells depends on the classes, and variables may choose those: declarations go first.
    await this.#declare(load);
    this.#giveKeys();

    const identify = identifier(this.entries, this.known, this);
    checkRepeats(this.entries, identify, this);
    excuseLeftovers(this.entries, this.declarations, this.#rules.catalog);
    this.settings = latestOf(this.entries, identify);
    const live = this.settings.filter(({ key }) => !this.declarations.isOff(key));
    this.#fill(live, variables);
    this.#reportFailures(live);
    this.#checkValues(live.filter((entry) => !this.#failures.has(entry)));
  }

  /**
   * If all that is wrong is that some values cannot be had, as where a variable is not set, that is no issue yet. It
   * returns the settings with those marked, for the load to report the ones that it needs.
   */
  postponeLacks(): readonly Entry[] {
    const lacking = this.settings.filter((entry) => this.#failures.has(entry));
    const lacks = new Set(lacking.map((entry) => this.#failures.get(entry)));
    if (lacking.some(isDeclaration) || !this.issues.every((issue) => lacks.has(issue))) return this.settings;
    const reported = new Set(this.issues.splice(0));
    return this.settings.map((entry) => {
      const lack = this.#failures.get(entry);
      return reported.has(lack) ? { ...entry, lack } : entry;
    });
  }

  /** Plans without constructing, and adds the problems of the plan to those of the sources. */
  plan(): FiledPlan {
    const plan = dryRun(this.settings, this.#options);
    const failed = new Set([...this.#failures.keys()].map(({ origin, key }) => `${origin}\n${key}`));
    for (const issue of plan.issues) {
      const isEcho =
        issue instanceof PixieError &&
        issue.code !== "UNKNOWN_PROPERTY" &&
        failed.has(`${issue.origin}\n${issue.property ?? issue.component}`);
      if (!isEcho) this.issues.push(issue);
    }
    for (const warning of plan.warnings) this.warnings.push(warning);
    for (const warning of plan.tolerated) this.tolerate(warning);
    return plan;
  }

  /** Marks what goes to a `Secret` parameter, overridden values too, so that it is hidden wherever it is shown. */
  markSecrets(): void {
    if (!this.entries.length || !this.known().hasSecrets) return;
    for (const entry of this.entries) {
      if (
        this.known()
          .targetsOf(entry.key)
          .some(({ parameter }) => isSecretParameter(parameter))
      )
        entry.secret = true;
    }
  }

  /** False if one of them cannot be read at all. */
  async #readSources(sources: readonly string[]): Promise<boolean> {
    const { envPrefix } = this.#options;
    let isWhole = true;
    for (const [position, source] of sources.entries()) {
      try {
        this.entries = this.entries.concat(await readSource(source, position, this));
      } catch (error) {
        this.issues.push(unreadable(error, pathIn(source)));
        isWhole = false;
      }
    }
    if (envPrefix) this.entries = this.entries.concat(readEnvironment(envPrefix, sources.length));
    return isWhole;
  }

  /** Takes out the lines of `.env` files that set no property. It returns those that would have, but for a placeholder. */
  #setVariablesApart(): Entry[] {
    const placeholders = this.#options.placeholders ? new Placeholders(this.entries) : undefined;
    const isNamed = (entry: Entry): boolean => entry.source.format === "env" && !!placeholders?.names(entry);
    const entries = applyPrefix(this.entries, this.#options.envPrefix);
    this.#placeholders = placeholders;
    this.entries = entries.filter((entry) => !isNamed(entry));
    return entries.filter(isNamed);
  }

  async #declare(load: Importer): Promise<void> {
    for (const [entry, error] of this.#placeholders?.fillDeclarations(this.entries) ?? [])
      this.#failures.set(entry, error);
    markLazyValues(this.entries, this.#rules.catalog);
    this.entries = nameComponents(this.entries, this);
    this.#findDeclarations();
    // One at a time, so that the modules' own code runs in the order declared.
    for (const declaration of this.declarations.all) {
      try {
        if (!this.#failures.has(declaration))
          declaration.class = await importClass(declaration, this.#rules.catalog, load);
      } catch (error) {
        this.#failures.set(declaration, error);
      }
      if (this.#failures.has(declaration) && !this.declarations.off.has(declaration)) declaration.value = NO_CLASS;
    }
    this.#restoreMapEntries();
  }

  #findDeclarations(): void {
    const keyed = this.entries.filter((entry) => !lacksKey(entry) && !isProvisional(entry));
    const names = new Set(keyed.filter(isDeclaration).map(({ key }) => key.toLowerCase()));
    this.declarations = new Declarations(latestOf(keyed.filter(({ key }) => names.has(key.toLowerCase()))));
    this.#known = undefined;
  }

  /** In JSON, a `$new` that names no class and is within a map is an entry of that map. */
  #restoreMapEntries(): void {
    const isClassless = (entry: Entry): boolean =>
      !entry.class && !this.#rules.catalog.find(declaredClassName(entry) ?? "").length;
    const restored = new Set(
      this.entries
        .filter((entry) => entry.newMember !== undefined && entry.source.format === "json" && isClassless(entry))
        .filter((entry) => this.known().targetsOf(asPlainMember(entry).key).length),
    );
    if (!restored.size) return;
    this.entries = this.entries.map((entry) => (restored.has(entry) ? asPlainMember(entry) : entry));
    this.#findDeclarations();
  }

  /** Matches variables, and the files of subfolders, to keys. */
  #giveKeys(): void {
    if (!this.entries.some((entry) => lacksKey(entry) || isProvisional(entry))) return;
    const [known, placeholders] = [this.known(), this.#placeholders];
    const finder = new KeyFinder(this.entries, known, placeholders?.keys);
    const matching = { finder, known, declarations: this.declarations, placeholders, options: this.#options };
    this.entries = admitMounted(matchVariables(this.entries, matching, this), matching, this);
  }

  #fill(live: readonly Entry[], variables: readonly Entry[]): void {
    const placeholders = this.#placeholders;
    if (!placeholders) {
      if (this.#options.placeholders === undefined) checkUnfilled(live, this);
      return;
    }
    this.markSecrets();
    placeholders.checkHabits([...live, ...variables], this);
    for (const [entry, error] of placeholders.fill(live, this.entries)) {
      // What is left over from another class needs no value.
      const isLeftover = entry.ifUnused && !this.known().targetsOf(entry.key).length;
      if (!isLeftover) this.#failures.set(entry, error);
    }
    const settled = new Set(this.entries);
    checkParts(
      [...placeholders.parts].filter((entry) => !settled.has(entry) && !entry.fault),
      this,
    );
    this.#checkBypassed(variables);
  }

  /** A `.env` line that a placeholder names no longer sets the key that it spells. That must not go unnoticed. */
  #checkBypassed(variables: readonly Entry[]): void {
    if (!variables.length) return;
    const finder = new KeyFinder(this.entries, this.known());
    const set = new Set(this.settings.map(({ key }) => key.toLowerCase()));
    for (const entry of variables) {
      const key = finder
        .find(entry.key)
        .find((each) => this.declarations.ownerOf(each) && !set.has(each.toLowerCase()));
      if (key === undefined || this.declarations.isOff(key)) continue;
      const problem = `a placeholder names it, so it is only a variable, and does not set ${key}`;
      this.warnings.push(doubt(problem, `To set that too, add the property ${key} = \${${entry.variable}}.`, entry));
    }
  }

  /** Only what holds is reported: an entry that is overridden or switched off needs neither a value nor a class. */
  #reportFailures(live: readonly Entry[]): void {
    for (const entry of live) if (entry.fault) this.#failures.set(entry, entry.fault);
    const errors = new Set(live.filter((entry) => this.#failures.has(entry)).map((entry) => this.#failures.get(entry)));
    for (const error of errors) this.issues.push(error);
    for (const { guess } of new Set([...live, ...(this.#placeholders?.parts ?? [])]))
      if (guess) this.warnings.push(guess);
  }

  #checkValues(entries: readonly Entry[]): void {
    checkIndexes(entries, this.known, this, this.#options.warnOnUnusedProperties);
    readWholeNumbers(entries, this.known, this.#rules.converters);
    checkRounding(entries, this.known, this);
    checkSlips(entries, this.known, this);
  }
}
