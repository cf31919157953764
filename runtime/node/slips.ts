import type { Parameter } from "../types/class-model.js";
import { collectionOf } from "../config/conversion.js";
import { InvalidParamValueError } from "../errors.js";
import { doubt, type Entry, type Findings, type Source } from "./entries.js";
import type { KnownKeys } from "./known-keys.js";

/** A way of writing a value that another format, or another program, would read differently. */
interface Slip {
  readonly format: Source["format"];
  readonly written: RegExp;
  /** The parameters that take such a value in silence, or whose error would not name the cause. */
  readonly harms: (parameter: Parameter) => boolean;
  readonly problem: string;
  readonly remedy: string;
}

function isString({ descriptor, type }: Parameter): boolean {
  return descriptor.role === "param" && type.id === "string";
}

function isTextual(parameter: Parameter): boolean {
  const { descriptor, type } = parameter;
  return descriptor.role === "component" || (collectionOf(type) ? type.args.at(-1) : type)?.id === "string";
}

const SLIPS: readonly Slip[] = [
  {
    format: "properties",
    written: /^["'“‘].*["'”’]$/,
    harms: isTextual,
    problem: "the quotes are part of the value",
    remedy: "Remove them, or put a backslash before the first.",
  },
  {
    format: "properties",
    written: /\s#\s/,
    harms: isTextual,
    problem: 'the text after "#" is part of the value',
    remedy: "Give a comment a line of its own, or write \\#.",
  },
  {
    format: "properties",
    written: /[^\\][ \t\xa0]$/,
    harms: isString,
    problem: "the value ends with a space",
    remedy: "Remove it, or put a backslash before it.",
  },
  {
    format: "folder",
    written: /[ \t\r\n]$/,
    harms: isString,
    problem: "the value ends with a space or a blank line",
    remedy: "Remove it: only one line break at the end is dropped.",
  },
  {
    format: "folder",
    written: /^$/,
    harms: ({ type }) => type.id !== "string" && !collectionOf(type),
    problem: "the file is empty",
    remedy: "Write a value in it, or remove it.",
  },
];

/** Reports the values that are not what they appear to say. The keys are worked out only if there is a suspect. */
export function checkSlips(settings: readonly Entry[], known: () => KnownKeys, findings: Findings): void {
  for (const entry of settings) {
    const { source, written, items, key, origin } = entry;
    const suspected = SLIPS.filter((slip) => slip.format === source.format && slip.written.test(written[1]));
    const parameter = suspected.length || items ? known().parameterOf(key) : undefined;
    if (!parameter) continue;
    const slip = suspected.find(({ harms }) => harms(parameter));
    if (slip) findings.warnings.push(doubt(slip.problem, slip.remedy, entry));
    if (items && isString(parameter)) {
      const place = { origin, property: key };
      findings.issues.push(new InvalidParamValueError("a list is not a string", "Remove the brackets.", place));
    }
  }
}
