import { convert, type Converters } from "../config/conversion.js";
import type { Type } from "../types/type.js";
import { doubt, type Entry, type Findings } from "./entries.js";
import type { KnownKeys } from "./known-keys.js";
import { itemTypeOf } from "./lists.js";

/** The digits of `1500.0` or `1.5e3`, with no rounding, or `undefined` if the text is no such whole number. */
function wholeNumberIn(text: string): string | undefined {
  const [, sign, whole, fraction = "", exponent] =
    /^(-?)(\d{1,99})(?:\.(\d{1,99}))?(?:e([+-]?\d\d?))?$/i.exec(text) ?? [];
  if (!fraction && !exponent) return undefined;
  const shift = Number(exponent ?? 0) - fraction.length;
  const [digits, scale] = [BigInt(sign + whole + fraction), 10n ** BigInt(Math.abs(shift))];
  if (shift >= 0) return String(digits * scale);
  return digits % scale ? undefined : String(digits / scale);
}

function accepts(type: Type, text: string, converters: Converters): boolean {
  try {
    convert(type, text, converters);
    return true;
  } catch {
    return false;
  }
}

/**
 * JSON has one kind of number, and many programs write 1500 as `1500.0`. It loses its point only for a parameter that
 * would refuse it, so that a string keeps the digits that were written.
 */
export function readWholeNumbers(settings: readonly Entry[], known: () => KnownKeys, converters: Converters): void {
  for (const entry of settings) {
    const { source, written, items, value, key, placeholders } = entry;
    const isBare = (source.format === "json" || source.format === "yaml") && !/^["']/.test(written[1]) && !placeholders;
    if (!isBare || !(items ?? [value]).some(wholeNumberIn)) continue;
    const types = known()
      .targetsOf(key)
      .map(({ type }) => itemTypeOf(type));
    const texts = (items ?? [value]).map((text) => {
      const whole = wholeNumberIn(text);
      const needsIt = (type: Type): boolean => !accepts(type, text, converters) && accepts(type, whole!, converters);
      return whole !== undefined && types.some(needsIt) ? whole : text;
    });
    entry.value = texts.join(", ");
    entry.items &&= texts;
  }
}

/** Whether the text is a number past 2^53 with more digits than it keeps. With no point or exponent, that is an error. */
function losesDigits(text: string): boolean {
  const size = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(text) ? Math.abs(Number(text)) : 0;
  if (size <= Number.MAX_SAFE_INTEGER || size === Infinity || /^[+-]?\d+(\.0*)?$/.test(text)) return false;
  const digitsOf = (number: string): string => number.replace(/e.*|\D/gi, "").replace(/^0+|(?<!0)0+$/g, "");
  const digits = digitsOf(text);
  return ![size.toExponential(), size.toPrecision(Math.min(digits.length, 100))].map(digitsOf).includes(digits);
}

/** Warns of each value that a `number` parameter gets rounded. */
export function checkRounding(settings: readonly Entry[], known: () => KnownKeys, findings: Findings): void {
  for (const entry of settings) {
    const { key, value } = entry;
    if (!/[\d.]{16}/.test(value) || !value.split(/[,=\n]/).some((piece) => losesDigits(piece.trim()))) continue;
    if (
      known()
        .targetsOf(key)
        .some(({ type }) => itemTypeOf(type).id === "number")
    )
      findings.warnings.push(doubt("a number cannot hold all its digits", "Write fewer, or use a bigint.", entry));
  }
}
