import { collectionOf } from "../conversion.js";
import { InvalidParamValueError } from "../errors.js";
import { doubt, type Entry, type Findings } from "./entries.js";
import type { KnownKeys } from "./known-keys.js";

/** What other formats would leave out of a value. Only a string takes it without complaint. */
const SLIPS: readonly [written: RegExp, problem: string, remedy: string][] = [
  [/^["'“‘].*["'”’]$/, "the quotes are part of the value", "Remove them, or put a backslash before the first."],
  [/\s#\s/, 'the text after "#" is part of the value', "Give a comment a line of its own, or write \\#."],
  [/[^\\][ \t\xa0]$/, "the value ends with a space", "Remove it, or put a backslash before it."],
];

function slipIn({ source, written }: Entry): (typeof SLIPS)[number] | undefined {
  return source.format === "properties" ? SLIPS.find(([slip]) => slip.test(written[1])) : undefined;
}

/** Reports the values that would convert, but not to what they appear to say. */
export function checkSlips(settings: readonly Entry[], known: () => KnownKeys, findings: Findings): void {
  for (const entry of settings) {
    const slip = slipIn(entry);
    const parameter = slip || entry.items ? known().parameterOf(entry.key) : undefined;
    if (parameter?.descriptor.role !== "param") continue;
    const { type } = parameter;
    if (slip && type.id === "string") {
      findings.warnings.push(doubt(slip[1], slip[2], entry));
    } else if (entry.items && type.id === "string") {
      const place = { origin: entry.origin, property: entry.key };
      findings.issues.push(new InvalidParamValueError("a list is not a string", "Remove the brackets.", place));
    } else if (slip && !/\s$/.test(entry.value) && collectionOf(type) && type.args.at(-1)?.id === "string") {
      findings.warnings.push(doubt(slip[1], slip[2], entry));
    }
  }
}
