import { declaredClassName, isLazy, isOff } from "../../config/settings.js";
import { failure } from "../../errors.js";
import type { Catalog } from "../../plan/catalog.js";
import type { Entry, Findings } from "../entries.js";
import { ignoringCase, type Identify } from "./map-keys.js";
import { Spellings } from "./spellings.js";

const PLAINLY_A_MODULE = /^\.\.?[/\\]|\S#[A-Z][\w$]*$|\.[cm]?[jt]sx?$/;

export function isDeclaration(entry: Entry): boolean {
  return !entry.isNested && declaredClassName(entry) !== undefined;
}

/** It switches a component off only if a declaration of its key comes before it. */
export function saysOff(entry: Entry): boolean {
  return isOff(entry);
}

/**
 * Marks each `lazy://` that is a value, as the System tells them: it names no listed class, and a listed class has a
 * parameter for the key. So may the class of a component that the key lies below, which need not be listed. One that is
 * plainly a module stays a declaration.
 */
export function markLazyValues(entries: readonly Entry[], catalog: Catalog): void {
  if (!entries.some(isLazy)) return;
  const owners = new Spellings(entries.filter(isDeclaration).map(({ key }) => key));
  let spellings: Spellings | undefined;
  const isParameter = (key: string): boolean => catalog.keys().find(key.toLowerCase()).length > 0;
  const spellsParameter = (name: string): boolean => {
    spellings ??= new Spellings(catalog.keys().all.keys());
    return spellings.find(name).length > 0 || spellings.findBelow(name).some(isParameter);
  };
  for (const entry of entries) {
    const name = isLazy(entry) ? declaredClassName(entry) : undefined;
    if (name === undefined || catalog.find(name).length || PLAINLY_A_MODULE.test(name)) continue;
    // What comes before the parameter's key is the name of a component.
    const [separator, fits] = entry.variable === undefined ? [".", isParameter] : ["_", spellsParameter];
    const parts = entry.key.split(separator);
    const isOwned = parts.length > 1 && owners.findBelow(entry.key).length > 0;
    entry.isText = isOwned || parts.some((_, start) => fits(parts.slice(start).join(separator)));
  }
}

/** The last entry for each key, in the place of the first. An `off://` follows the declaration that it takes back. */
export function latestOf(entries: readonly Entry[], identify: Identify = ignoringCase): Entry[] {
  const latest = new Map<string, Entry>();
  const declarations = new Map<string, Entry>();
  for (const entry of entries) {
    const identity = identify(entry);
    // The first spelling stays too: `@Name` shows it.
    entry.key = latest.get(identity)?.key ?? entry.key;
    latest.set(identity, entry);
    if (isDeclaration(entry)) declarations.set(identity, entry);
  }
  return [...latest].flatMap(([identity, entry]) =>
    saysOff(entry) && declarations.has(identity) ? [declarations.get(identity)!, entry] : entry,
  );
}

/** The declarations among the result of `latestOf`, by the names of their components. */
export class Declarations {
  /** In order, those that are switched off too. */
  readonly all: Entry[] = [];
  /** For each one that is switched off, the entry that does that. */
  readonly off: Map<Entry, Entry> = new Map();
  readonly #byName: Map<string, Entry> = new Map();
  readonly #lengths: Set<number> = new Set();

  constructor(settings: readonly Entry[]) {
    for (const entry of settings) {
      const name = entry.key.toLowerCase();
      if (isDeclaration(entry)) {
        this.all.push(entry);
        this.#byName.set(name, entry);
        this.#lengths.add(name.length);
      } else if (this.#byName.has(name)) {
        this.off.set(this.#byName.get(name)!, entry);
      }
    }
  }

  /** The declaration that has the key, or else the one with the longest name that starts it. */
  ownerOf(key: string): Entry | undefined {
    const lower = key.toLowerCase();
    for (let end = lower.length; end > 0; end = lower.lastIndexOf(".", end - 1)) {
      const owner = this.#lengths.has(end) ? this.#byName.get(lower.slice(0, end)) : undefined;
      if (owner) return owner;
    }
    return undefined;
  }

  /** Whether the key is that of a component that is switched off, or of one of its properties. */
  isOff(key: string): boolean {
    return this.off.size > 0 && this.off.has(this.ownerOf(key)!);
  }
}

/** Reports each key that one source sets twice. */
export function checkRepeats(entries: readonly Entry[], identify: Identify, findings: Findings): void {
  const seen = new Map<string, Entry>();
  for (const entry of entries) {
    const key = identify(entry);
    const earlier = seen.get(key);
    seen.set(key, entry);
    if (earlier?.source !== entry.source) continue;
    const place = { origin: entry.origin, property: entry.key };
    if (entry.line) {
      const problem = `it is set on line ${earlier.line} and again on line ${entry.line}, which wins`;
      findings.warnings.push(failure("DUPLICATE_PROPERTY", problem, "Remove one of them.", place));
    } else if (earlier.value !== entry.value) {
      // Variables and the files of a folder have no order that could decide.
      const problem = `${earlier.origin} sets it to another value`;
      findings.issues.push(failure("DUPLICATE_PROPERTY", problem, "Remove one of them.", place));
    }
  }
}

/**
 * A source that gives a component another class cannot remove what earlier sources set for the old one, and a file
 * that leaves the class to a placeholder holds the properties of each choice. So those properties only warn if the
 * class does not take them.
 */
export function excuseLeftovers(entries: readonly Entry[], declarations: Declarations, catalog: Catalog): void {
  const classes = new Map<string, string | undefined>();
  const swaps = new Map<string, number>();
  for (const entry of entries.filter(isDeclaration)) {
    const name = entry.key.toLowerCase();
    const className = declaredClassName(entry);
    if ((classes.get(name) ?? className) !== className) swaps.set(name, entry.source.position);
    classes.set(name, className);
  }
  if (!swaps.size && !declarations.all.some(({ placeholders }) => placeholders)) return;
  for (const entry of entries) {
    const owner = declarations.ownerOf(entry.key);
    const rest = owner && entry.key.slice(owner.key.length + 1).toLowerCase();
    if (!rest) continue;
    const isOlder = entry.source.position < (swaps.get(owner.key.toLowerCase()) ?? 0);
    if (isOlder || (owner.placeholders && catalog.keys().find(rest).length)) entry.ifUnused ??= "warn";
  }
}
