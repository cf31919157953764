import { convert, type Converters } from "../../config/conversion.js";
import type { Type } from "../../types/type.js";
import type { Entry } from "../entries.js";
import type { KnownKeys } from "../known-keys.js";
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
