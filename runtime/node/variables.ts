import { UnknownPropertyError, failure } from "../errors.js";
import { didYouMean, few } from "../config/spelling.js";
import type { Entry, Findings } from "./entries.js";
import type { KnownKeys } from "./known-keys.js";
import { MAX_KEY_LENGTH } from "./limits.js";
import { isDeclaration } from "./overrides.js";
import { Spellings, nameFromVariable } from "./spellings.js";

/** A suggestion takes a search, and a search for each of thousands of variables would take quadratic time. */
const MAX_SUGGESTIONS = 50;

function variableFor(key: string, { variable, key: rest }: Entry, dot: string): string {
  const prefix = variable!.slice(0, variable!.length - rest.replace(/^_+/, "").length);
  const words = key.split(".").map((part) => part.replace(/[^\p{L}\p{N}]+/gu, "_"));
  return prefix + words.join(dot).toUpperCase();
}

/** Gives the entry its key, if there is just one. */
function settle(entry: Entry, keys: readonly string[], findings: Findings): boolean {
  if (keys.length === 1) {
    entry.key = keys[0];
    return true;
  }
  const spellings = new Set(keys.map((key) => variableFor(key, entry, "__")));
  findings.strays.push(entry);
  findings.issues.push(
    failure(
      "AMBIGUOUS_VARIABLE",
      `it may set any of ${few(keys)}`,
      spellings.size === keys.length
        ? `Write one of ${few([...spellings])}, where "__" is a dot.`
        : "Set the key in a .properties file, or rename one of them.",
      { origin: entry.origin, property: entry.line ? entry.variable : undefined },
    ),
  );
  return false;
}

/** The names that files use for components without declaring them: in references, and at the start of keys. */
function mentionedNames(entries: readonly Entry[]): string[] {
  return entries.flatMap(({ key, value, variable }) => [
    ...(value.startsWith("@") && value.length <= MAX_KEY_LENGTH ? value.split(/[\s,@]+/) : []),
    ...(variable === undefined && key.includes(".") ? [key.slice(0, key.lastIndexOf("."))] : []),
  ]);
}

/** Names the components that variables declare, and returns the entries that are left. */
export function nameDeclarations(entries: readonly Entry[], findings: Findings): readonly Entry[] {
  const declarations = entries.filter(isDeclaration);
  const variables = new Set(declarations.filter(({ variable }) => variable !== undefined));
  if (!variables.size) return entries;
  const declared = new Spellings(declarations.filter((entry) => !variables.has(entry)).map(({ key }) => key));
  const mentioned = new Spellings(mentionedNames(entries));
  return entries.filter((entry) => {
    if (!variables.has(entry)) return true;
    const { key } = entry;
    const names = [declared.find(key), mentioned.find(key), [nameFromVariable(key)]].find((found) => found.length)!;
    return settle(entry, names, findings);
  });
}

/** Gives each other variable the key that it spells, and returns the entries that are left. */
export function matchVariables(
  entries: readonly Entry[],
  known: KnownKeys,
  findings: Findings,
  warnOnUnknown?: boolean,
): readonly Entry[] {
  const parameters = new Spellings(known.keys);
  const maps = new Spellings(known.maps);
  const faulty = new Spellings(known.faulty);
  const inFiles = new Spellings(entries.filter(({ variable }) => variable === undefined).map(({ key }) => key));
  const declared = new Spellings(entries.filter(isDeclaration).map(({ key }) => key));
  let suggestions = 0;

  return entries.filter((entry) => {
    if (entry.variable === undefined || isDeclaration(entry)) return true;
    const name = entry.key;
    let keys = parameters.find(name);
    if (!keys.length) {
      keys = maps.findBelow(name);
      // An entry of a map that a file has set is overridden, however the file spells it.
      if (keys.length && inFiles.find(name).length) keys = inFiles.find(name);
    }
    if (keys.length) return settle(entry, keys, findings);
    if (faulty.findBelow(name).length) return false;

    const near = suggestions++ < MAX_SUGGESTIONS ? known.keys.map((key) => variableFor(key, entry, "_")) : [];
    const remedy = declared.find(name).length
      ? 'To give that component another class, start the value with "new://".'
      : `${didYouMean(entry.variable, near)}Remove it, or name it after a component and one of its parameters.`;
    const place = { origin: entry.origin, property: entry.line ? entry.variable : undefined };
    findings.strays.push(entry);
    (warnOnUnknown || entry.ifUnused ? findings.warnings : findings.issues).push(
      new UnknownPropertyError("no property has this name", remedy, place),
    );
    return false;
  });
}
