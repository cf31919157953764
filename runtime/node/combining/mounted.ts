import { failure } from "../../errors.js";
import type { Entry, Findings } from "../entries.js";
import { skipped } from "../reading/folder.js";
import type { Matching } from "./variables.js";

/** A file in a subfolder or one that is not text, and whose name is a key. Those named as variables are matched as such. */
export function isProvisional({ variable, isNested, fault }: Entry): boolean {
  return variable === undefined && (!!isNested || !!fault);
}

/** Keeps the nested and the binary files that something takes, and warns of the others. */
export function admitMounted(entries: readonly Entry[], matching: Matching, findings: Findings): readonly Entry[] {
  const { finder, known, declarations } = matching;
  const idOf = ({ source }: Entry, key: string): string => `${source.position} ${key.toLowerCase()}`;
  const flat = new Map(
    entries
      .filter(({ source, isNested }) => source.format === "folder" && !isNested)
      .map((entry) => [idOf(entry, entry.key), entry]),
  );
  return entries.filter((entry) => {
    if (!isProvisional(entry)) return true;
    if (declarations.isOff(entry.key)) return false;
    const keys = known.targetsOf(entry.key).length ? [entry.key] : finder.find(entry.key);
    if (keys.length !== 1) {
      findings.warnings.push(skipped(entry));
      return false;
    }
    const rival = entry.isNested ? flat.get(idOf(entry, keys[0])) : undefined;
    if (rival) {
      const place = { origin: entry.origin, property: keys[0] };
      findings.warnings.push(
        failure("DUPLICATE_PROPERTY", `${rival.origin} sets it too, and wins`, "Remove one of them.", place),
      );
      return false;
    }
    entry.key = keys[0];
    return true;
  });
}
