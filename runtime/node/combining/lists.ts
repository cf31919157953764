import { collectionOf, isKeyed } from "../../config/conversion.js";
import { UnknownPropertyError } from "../../errors.js";
import type { Type } from "../../types/type.js";
import type { Entry, Findings } from "../entries.js";
import type { KnownKeys } from "../known-keys.js";

export const LIST_REMEDY = 'A list is one value, with no index: write its items with commas between, as "a, b".';

export function isList(type: Type): boolean {
  return !!collectionOf(type) && !isKeyed(type);
}

/** The type itself, or that of the items of a collection. */
export function itemTypeOf(type: Type): Type {
  return collectionOf(type) && type.args.length ? itemTypeOf(type.args.at(-1)!) : type;
}

/** Reports keys such as `hosts[0]` and `hosts.0`. The System would only say that nothing takes them. */
export function checkIndexes(
  settings: readonly Entry[],
  known: () => KnownKeys,
  findings: Findings,
  onlyWarns?: boolean,
): void {
  for (const entry of settings) {
    const { key, origin, ifUnused } = entry;
    const list = /(\[\d*\]|\.\d+)$/.exec(key);
    if (!list || ifUnused === "ignore" || known().targetsOf(key).length) continue;
    if (
      !known()
        .targetsOf(key.slice(0, list.index))
        .some(({ type }) => isList(type))
    )
      continue;
    const error = new UnknownPropertyError("no parameter has this key", LIST_REMEDY, { origin, property: key });
    if (onlyWarns || ifUnused) findings.tolerate(error);
    else findings.issues.push(error);
    entry.ifUnused = "ignore";
  }
}
