import { append } from "../../plan/lists.js";
import { factOf, literalOf, supertypesOf, type Type } from "../../types/type.js";
import { doubt, type Entry, type Findings } from "../entries.js";
import type { KnownKeys } from "../known-keys.js";

// Keys ignore case, so that one source overrides another however each spells a key. The exception is a source that sets
// two keys of a map which differ only in case: it can only mean two entries.

/** Gives entries the same text if one overrides the other. */
export type Identify = (entry: Entry) => string;

export const ignoringCase: Identify = ({ key }) => key.toLowerCase();

/** An enum or a union takes its names in any case, so that two spellings are one key of the map. */
function keepsCase(type: Type): boolean {
  const isChoice = literalOf(type) !== undefined || factOf(type)?.choices;
  return !isChoice && supertypesOf(type).some(({ id }) => id === "string");
}

/** The part of the key whose case a map keeps. It is empty for any other key. */
function subKeyOf({ key }: Entry, known: KnownKeys): string {
  const [target] = known.targetsOf(key);
  return target?.subKey !== undefined && keepsCase(target.parameter.type.args[0]) ? target.subKey : "";
}

/** The key in the map that each of `alike` sets. They are in order, and their keys differ only in case. */
function settle(alike: readonly Entry[], known: KnownKeys, findings: Findings): Map<Entry, string> {
  const written = new Map(alike.map((entry) => [entry, subKeyOf(entry, known)]));
  const firsts = new Map(alike.toReversed().map((entry) => [entry.source, written.get(entry)]));
  const respelled = alike.filter((entry) => written.get(entry) !== firsts.get(entry.source));
  const tellsApart = new Set(respelled.map(({ source }) => source));

  const [first] = alike;
  const inMap = new Set([written.get(first)!]);
  const settled = new Map<Entry, string>();
  for (const [entry, subKey] of written) {
    const isExact = inMap.has(subKey) || tellsApart.has(entry.source);
    if (!isExact) {
      const problem = `it overrides ${first.key} of ${first.origin}, since keys ignore case`;
      findings.warnings.push(
        doubt(problem, "Spell both the same. To have two entries, set both in one source.", entry),
      );
    } else if (entry.variable !== undefined && inMap.size > 1) {
      const problem = `it sets ${entry.key}, and not the entry whose key differs from that only in case`;
      findings.warnings.push(doubt(problem, "Set the key in a .properties file, or rename one of them.", entry));
    }
    if (isExact) inMap.add(subKey);
    settled.set(entry, isExact ? subKey : written.get(first)!);
  }
  return settled;
}

/** Settles which entries override which. It asks for the known keys only if some key is spelled in two ways. */
export function identifier(entries: readonly Entry[], known: () => KnownKeys, findings: Findings): Identify {
  const groups = new Map<string, Entry[]>();
  for (const entry of entries) append(groups, ignoringCase(entry), entry);
  const identities = new Map<Entry, string>();
  for (const [key, alike] of groups) {
    if (alike.every((entry) => entry.key === alike[0].key)) continue;
    for (const [entry, subKey] of settle(alike, known(), findings)) identities.set(entry, `${key}\0${subKey}`);
  }
  return (entry) => identities.get(entry) ?? ignoringCase(entry);
}
