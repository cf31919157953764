import { UnknownPropertyError, failure } from "../../errors.js";
import { didYouMean, few } from "../../config/spelling.js";
import type { Entry, Findings } from "../entries.js";
import type { KnownKeys } from "../known-keys.js";
import { MAX_KEY_LENGTH } from "../limits.js";
import { skipped } from "../reading/folder.js";
import { LIST_REMEDY } from "./lists.js";
import { isDeclaration, saysOff, type Declarations } from "./overrides.js";
import type { Placeholders } from "./placeholders.js";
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

function nameDeclarations(entries: readonly Entry[], findings: Findings): readonly Entry[] {
  const declarations = entries.filter(isDeclaration);
  const variables = new Set(declarations.filter(({ variable }) => variable !== undefined));
  if (!variables.size) return entries;
  const declared = new Spellings(declarations.filter((entry) => !variables.has(entry)).map(({ key }) => key));
  const mentioned = new Spellings(mentionedNames(entries));
  return entries.filter((entry) => {
    if (!variables.has(entry)) return true;
    const { key } = entry;
    const names = [declared.find(key), mentioned.find(key), [nameFromVariable(key)]].find((found) => found.length)!;
    entry.namesComponent = true;
    return settle(entry, names, findings);
  });
}

/** Names the components that variables declare or switch off, and returns the entries that are left. */
export function nameComponents(all: readonly Entry[], findings: Findings): readonly Entry[] {
  const entries = nameDeclarations(all, findings);
  const switches = new Set(entries.filter((entry) => entry.variable !== undefined && saysOff(entry)));
  if (!switches.size) return entries;
  const declared = new Spellings(entries.filter(isDeclaration).map(({ key }) => key));
  return entries.filter((entry) => {
    const names = switches.has(entry) ? declared.find(entry.key) : [];
    if (!names.length) return true;
    entry.namesComponent = true;
    return settle(entry, names, findings);
  });
}

/** Whether the entry's key is still the name of a variable. */
export function lacksKey({ variable, namesComponent }: Entry): boolean {
  return variable !== undefined && !namesComponent;
}

/** Finds the keys that a variable's name spells. */
export class KeyFinder {
  readonly #whole: Spellings;
  readonly #maps: Spellings;
  readonly #inFiles: Spellings;
  /** A variable has no case, so that two which differ only in that are one entry of a map. */
  readonly #newEntries: Map<string, string> = new Map();

  /** `named` are the keys that placeholders name. */
  constructor(entries: readonly Entry[], known: KnownKeys, named: readonly string[] = []) {
    const keys = entries.filter(({ variable, isNested }) => variable === undefined && !isNested).map(({ key }) => key);
    const withoutEntries = named.filter((key) => known.targetsOf(key)[0]?.subKey === undefined);
    this.#whole = new Spellings([...known.keys, ...withoutEntries]);
    this.#maps = new Spellings(known.maps);
    this.#inFiles = new Spellings(keys);
  }

  find(name: string): string[] {
    const keys = this.#whole.find(name);
    if (keys.length) return keys;
    const below = this.#maps.findBelow(name);
    // An entry of a map that a file has set is overridden, however the file spells it.
    const inFiles = below.length ? this.#inFiles.find(name) : [];
    if (inFiles.length) return inFiles;
    return below.map((key) => {
      if (!this.#newEntries.has(key.toLowerCase())) this.#newEntries.set(key.toLowerCase(), key);
      return this.#newEntries.get(key.toLowerCase())!;
    });
  }
}

/** What a variable is matched against. */
export interface Matching {
  readonly finder: KeyFinder;
  readonly known: KnownKeys;
  readonly declarations: Declarations;
  readonly placeholders: Placeholders | undefined;
  readonly options: { readonly envPrefix?: string; readonly warnOnUnusedProperties?: boolean };
}

function report(entry: Entry, remedy: string, { placeholders, options }: Matching, findings: Findings): void {
  const place = { origin: entry.origin, property: entry.line ? entry.variable : undefined };
  const error = new UnknownPropertyError("no property has this name", remedy, place);
  const { format } = entry.source;
  findings.strays.push(entry);
  if (options.warnOnUnusedProperties) {
    findings.tolerate(error);
  } else if (format === "environment" || (format === "env" && placeholders)) {
    findings.tolerate(error);
    findings.foreign.add(error);
  } else {
    findings.issues.push(error);
  }
}

/** Gives each other variable the key that it spells, and returns the entries that are left. */
export function matchVariables(entries: readonly Entry[], matching: Matching, findings: Findings): readonly Entry[] {
  const { finder, known, declarations, placeholders, options } = matching;
  const unbuilt = new Spellings(known.unbuilt);
  const declared = new Spellings(declarations.all.map(({ key }) => key));
  let suggestions = 0;

  return entries.filter((entry) => {
    if (!lacksKey(entry)) return true;
    const name = entry.key;
    const keys = finder.find(name);
    if (keys.length) return settle(entry, keys, findings);
    if (unbuilt.findBelow(name).length || placeholders?.names(entry)) return false;
    // A file of variables may serve other programs too. Only a prefix says that a line is meant for this one.
    if (placeholders && entry.source.format === "env" && !options.envPrefix) return false;
    if (entry.fault) {
      findings.warnings.push(skipped(entry));
      return false;
    }

    const near = suggestions++ < MAX_SUGGESTIONS ? known.keys.map((key) => variableFor(key, entry, "_")) : [];
    let remedy = `${didYouMean(entry.variable!, near)}Remove it, or name it after a component and one of its parameters.`;
    if (declared.find(name).length) remedy = 'To give that component another class, start the value with "new://".';
    else if (/_\d+_?$/.test(name) && finder.find(name.replace(/_\d+_?$/, "")).length) remedy = LIST_REMEDY;
    report(entry, remedy, matching, findings);
    return false;
  });
}
