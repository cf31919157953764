import { toNumber } from "../../config/conversion.js";
import type { Type } from "../../types/type.js";
import { doubt, type Entry, type Findings } from "../entries.js";
import type { KnownKeys } from "../known-keys.js";

/** Whether a number past 2^53 was written with more digits than it keeps. Without an exponent that is an error. */
function losesDigits(text: string): boolean {
  const size = Math.abs(toNumber(text) ?? 0);
  if (size <= Number.MAX_SAFE_INTEGER) return false;
  const digitsOf = (number: string): string => number.replace(/e.*|\D/gi, "").replace(/^0+|(?<!0)0+$/g, "");
  const kept = [size.toExponential(), size.toPrecision(Math.min(digitsOf(text).length, 100))];
  return !kept.map(digitsOf).includes(digitsOf(text));
}

function holdsNumbers({ id, args }: Type): boolean {
  return id === "number" || args.some(holdsNumbers);
}

/** Warns of each value that a parameter gets rounded. */
export function checkRounding(entries: readonly Entry[], known: () => KnownKeys, findings: Findings): void {
  for (const entry of entries) {
    const { key, value } = entry;
    if (!/[\d.]{16}/.test(value) || !value.split(/[,=\n]/).some((piece) => losesDigits(piece.trim()))) continue;
    const targets = known().targetsOf(key);
    if (!targets.some(({ type }) => holdsNumbers(type))) continue;
    findings.warnings.push(
      doubt("a number cannot hold all its digits", "Write fewer, or take a bigint or a string.", entry),
    );
  }
}
