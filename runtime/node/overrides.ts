import { declaredClassName } from "../config/settings.js";
import { failure } from "../errors.js";
import type { Entry, Findings } from "./entries.js";

export function isDeclaration(entry: Entry): boolean {
  return declaredClassName(entry) !== undefined;
}

/** The last entry for each key, in the place of the first. */
export function latestOf(entries: readonly Entry[]): Entry[] {
  const latest = new Map<string, Entry>();
  for (const entry of entries) {
    const key = entry.key.toLowerCase();
    // The first spelling stays too: `@Name` and the keys of maps show it.
    entry.key = latest.get(key)?.key ?? entry.key;
    latest.set(key, entry);
  }
  return [...latest.values()];
}

/** Reports each key that one source sets twice. */
export function checkRepeats(entries: readonly Entry[], findings: Findings): void {
  const seen = new Map<string, Entry>();
  for (const entry of entries) {
    const key = entry.key.toLowerCase();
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
 * A source that gives a component another class cannot remove what earlier sources set for the old one.
 * So those properties only warn if the new class does not take them.
 */
export function excuseLeftovers(entries: readonly Entry[]): void {
  const classes = new Map<string, string>();
  const swaps = new Map<string, number>();
  for (const { key, value, source } of entries.filter(isDeclaration)) {
    const name = key.toLowerCase();
    if ((classes.get(name) ?? value) !== value) swaps.set(name, source.position);
    classes.set(name, value);
  }
  if (!swaps.size) return;
  const lengths = new Set([...classes.keys()].map((name) => name.length));
  for (const entry of entries) {
    const key = entry.key.toLowerCase();
    let dot = key.lastIndexOf(".");
    while (dot > 0 && !(lengths.has(dot) && classes.has(key.slice(0, dot)))) dot = key.lastIndexOf(".", dot - 1);
    if (dot > 0 && entry.source.position < (swaps.get(key.slice(0, dot)) ?? 0)) entry.ifUnused = "warn";
  }
}
