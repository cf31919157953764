import { PixieError } from "../../errors.js";
import { doubt, type Entry, type Findings } from "../entries.js";
import { Expander, type Expansion } from "./expansion.js";
import { isDeclaration } from "./overrides.js";
import { Spellings } from "./spellings.js";
import { hasPlaceholders, namesIn } from "./template.js";

/** The entries whose placeholders could not be filled in, and why. */
type Failures = Map<Entry, PixieError>;

function apply(entry: Entry, { value, items, placeholders }: Expansion): void {
  // What has been put in is never expanded again.
  Object.assign(entry, { value, items, isVerbatim: true });
  if (placeholders.length) entry.placeholders = placeholders;
  if (placeholders.some(({ secret }) => secret)) entry.secret = true;
}

/** Warns of each `${NAME}` in a configuration that is read without the option. */
export function checkUnfilled(settings: readonly Entry[], findings: Findings): void {
  for (const entry of settings) {
    if (!hasPlaceholders(entry) || !/\$\{[^\s${}]/.test(entry.value) || !entry.value.includes("}")) continue;
    const remedy =
      'To fill it in, set the option "placeholders: true" (--placeholders). If it is meant as text, set that to false.';
    findings.warnings.push(doubt("the value holds a ${...}, which is kept as text", remedy, entry));
  }
}

/** What the names in placeholders stand for, given all that the sources hold. */
export class Placeholders {
  /** The names that may be keys of properties, whether or not a parameter takes them. */
  readonly keys: readonly string[];
  /** The entries that have been put into others. */
  readonly parts: Set<Entry> = new Set();
  readonly #names: Set<string> = new Set();
  /** The last line of that name in the `.env` sources. */
  readonly #variables: Map<string, Entry> = new Map();
  /** For a line, the one of the same name that it overrides. */
  readonly #overridden: Map<Entry, Entry | undefined> = new Map();
  /** The files of folders that are named as variables are. */
  readonly #mounted: Map<string, Entry> = new Map();
  /** The keys as the files spell them. */
  readonly #spelled: Set<string> = new Set();

  constructor(entries: readonly Entry[]) {
    for (const entry of entries) {
      const { variable, source, key, value } = entry;
      if (hasPlaceholders(entry))
        for (const name of namesIn(value)) if (name !== (variable ?? key)) this.#names.add(name);
      if (variable === undefined) {
        this.#spelled.add(key);
      } else if (source.format === "folder") {
        this.#mounted.set(variable, entry);
      } else if (source.format === "env") {
        this.#overridden.set(entry, this.#variables.get(variable));
        this.#variables.set(variable, entry);
      }
    }
    this.keys = [...this.#names].filter((name) => name.includes(".") || this.#spelled.has(name));
  }

  /** Whether a placeholder names the variable, so that it need fit no key. */
  names({ variable }: Entry): boolean {
    return variable !== undefined && this.#names.has(variable);
  }

  /**
   * Fills in the values that declare, or may turn out to. That has to be done before variables are given their keys,
   * which depend on the classes. So here a variable counts for each name that it spells.
   */
  fillDeclarations(entries: readonly Entry[]): Failures {
    const failures: Failures = new Map();
    const candidates = entries.filter(
      (entry) => hasPlaceholders(entry) && (isDeclaration(entry) || entry.value.trimStart().startsWith("${")),
    );
    if (!candidates.length) return failures;
    const spellings = new Spellings(entries.some(({ variable }) => variable !== undefined) ? this.keys : []);
    const expander = this.#expander(entries, ({ key, variable }) => (variable ? spellings.find(key) : [key]));
    const outcomes = candidates.map((entry) => expander.expand(entry));
    candidates.forEach((entry, index) => {
      const outcome = outcomes[index];
      if (outcome instanceof PixieError) {
        if (isDeclaration(entry)) failures.set(entry, outcome);
      } else if (/^\s*(new|lazy|off):\/\//i.test(outcome.value) && !entry.items) {
        apply(entry, outcome);
      }
    });
    return failures;
  }

  /** Fills in the entries that hold. A name may stand for any of `entries`, of which the last with its key counts. */
  fill(settings: readonly Entry[], entries: readonly Entry[]): Failures {
    const failures: Failures = new Map();
    const expander = this.#expander(entries, ({ key }) => [key]);
    const pending = settings.filter(hasPlaceholders);
    const outcomes = pending.map((entry) => expander.expand(entry));
    pending.forEach((entry, index) => {
      const outcome = outcomes[index];
      if (outcome instanceof PixieError) failures.set(entry, outcome);
      else apply(entry, outcome);
    });
    const named = new Set(this.keys.map((key) => key.toLowerCase()));
    for (const entry of settings) if (named.has(entry.key.toLowerCase())) entry.ifUnused = "ignore";
    return failures;
  }

  /** Warns of what other programs would expand or leave alone, and this does not. It needs the values as they are written. */
  checkHabits(settings: readonly Entry[], findings: Findings): void {
    for (const entry of settings) {
      const { key, value, isVerbatim } = entry;
      if (key.includes("${"))
        findings.warnings.push(doubt("a placeholder in a key is kept as text", "Write the key in full.", entry));
      if (isVerbatim || entry.source.format !== "env") continue;
      if (value.includes("\\${")) {
        findings.warnings.push(doubt("a backslash does not keep a placeholder as text", "Write $${ for that.", entry));
      }
      for (const [, name] of value.matchAll(/\$([A-Z][A-Z\d_]+)\b/g)) {
        if (!Object.hasOwn(process.env, name) && !this.#variables.has(name)) continue;
        const remedy = "Write ${NAME}. For the text itself, use single quotes.";
        findings.warnings.push(doubt("a $NAME without braces is kept as text", remedy, entry));
        break;
      }
    }
  }

  #expander(entries: readonly Entry[], keysOf: (entry: Entry) => readonly string[]): Expander {
    const latest = new Map<string, Entry>();
    for (const entry of entries) for (const key of keysOf(entry)) latest.set(key.toLowerCase(), entry);
    return new Expander((name, user) => {
      const found = this.#variable(name, user) ?? this.#property(name, user, latest) ?? this.#mounted.get(name);
      if (found) this.parts.add(found);
      return found;
    });
  }

  /** A line that names itself means the line before it, as in a shell. */
  #variable(name: string, user: Entry): Entry | undefined {
    return user.variable === name ? this.#overridden.get(user) : this.#variables.get(name);
  }

  #property(name: string, user: Entry, latest: ReadonlyMap<string, Entry>): Entry | undefined {
    const key = name.toLowerCase();
    if (name.includes(".")) return latest.get(key);
    return this.#spelled.has(name) && key !== user.key.toLowerCase() ? latest.get(key) : undefined;
  }
}
