import { collectionOf, isKeyed, splitPairs } from "../../config/conversion.js";
import { InvalidParamValueError } from "../../errors.js";
import { makeType, supertypesOf, factOf, type Type } from "../../types/type.js";
import { dropsBackslash, hasRareControl, hasStrayBreak, swallowsLine } from "./backslashes.js";
import { doubt, type Entry, type Findings, type Source } from "../entries.js";
import type { KnownKeys } from "../known-keys.js";
import { isList, itemTypeOf } from "../combining/lists.js";

/** What a value is read as. */
interface Use {
  readonly type: Type;
  readonly isReference: boolean;
}

/** A way of writing a value that another format, or another program, would read differently. */
interface Slip {
  /** All, if absent. */
  readonly formats?: readonly Source["format"][];
  readonly appears: (entry: Entry) => boolean;
  /** The uses that take such a value in silence, or whose error would not name the cause. Any, if absent. */
  readonly harms?: (use: Use, entry: Entry) => boolean;
  readonly problem: string;
  readonly remedy: string;
}

/** The use of a value that is there for placeholders to name. */
const AS_TEXT: Use = { type: makeType("string"), isReference: false };

const QUOTED = /^["'“‘].*["'”’]$/s;

function takesText(type: Type): boolean {
  if (type.id === "|") return type.args.some(({ id }) => id === "string");
  return !/^["\d]/.test(type.id) && !factOf(type)?.choices && supertypesOf(type).some(({ id }) => id === "string");
}

function isString({ type, isReference }: Use): boolean {
  return !isReference && takesText(type);
}

function isOf(id: string): (use: Use) => boolean {
  return ({ type }) => itemTypeOf(type).id === id;
}

function isTextual(use: Use): boolean {
  return use.isReference || takesText(itemTypeOf(use.type)) || isOf("URL")(use) || isOf("RegExp")(use);
}

function written(pattern: RegExp): Slip["appears"] {
  return (entry) => pattern.test(entry.written[1]);
}

/** `[::1]` is an address, and `[a-z]` a pattern. */
function hasBrackets(use: Use, { value }: Entry): boolean {
  if (/^\s*\[\s*["'\]]/.test(value)) return true;
  return !isOf("RegExp")(use) && /^\s*\[[^[\]]*\]\s*$/.test(value) && !/^\s*\[[\da-f]*:[\da-f:.]*\]/i.test(value);
}

/** In a pattern, a tab matches what its escape would. And the lines of a map are written with `\n`. */
function mindsBreaks(use: Use, { value }: Entry): boolean {
  const isLinesOfMap = isKeyed(use.type) && !value.includes("\t") && !!splitPairs(value);
  return !isOf("RegExp")(use) && !isLinesOfMap;
}

function controlSlips(formats: Slip["formats"], remedy: string): Slip[] {
  const problem = "a backslash and the letter after it are read as one control character";
  return [
    { formats, appears: hasRareControl, problem, remedy },
    { formats, appears: hasStrayBreak, harms: mindsBreaks, problem, remedy },
  ];
}

const WITH_BACKSLASHES = "a Windows path, an account's name or a pattern";
const FOR_BREAKS = "For a tab or a line break, write \\u0009 or \\u000a.";

/** A value is reported for the first that fits. */
const SLIPS: readonly Slip[] = [
  {
    formats: ["properties"],
    appears: swallowsLine,
    problem: "the backslash at the end of the line makes the next line a part of the value",
    remedy: "In a Windows path, double each backslash or use forward slashes.",
  },
  {
    formats: ["properties"],
    appears: dropsBackslash,
    problem: "a single backslash is an escape, and is not kept",
    remedy: `In ${WITH_BACKSLASHES}, double each backslash.`,
  },
  ...controlSlips(["properties", "json"], `In ${WITH_BACKSLASHES}, double each backslash. ${FOR_BREAKS}`),
  ...controlSlips(["yaml"], `Put ${WITH_BACKSLASHES} in single quotes. ${FOR_BREAKS}`),
  ...controlSlips(["env"], `Put ${WITH_BACKSLASHES} in single quotes. For a line break, start a new line.`),
  {
    appears: ({ items, value }) => !items && /^\s*\[/.test(value) && value.trimEnd().endsWith("]"),
    harms: (use, entry) => isList(use.type) && hasBrackets(use, entry),
    problem: "the brackets are part of the first and the last item",
    remedy: "Write the items with only commas between, as: a, b",
  },
  {
    appears: ({ items, value }) => !items && /["'”’] ?,|, ?["'“‘]/.test(value),
    harms: (use) => isList(use.type),
    problem: "the quotes are part of the items, and do not keep a comma from splitting one",
    remedy:
      "Write the items with only commas between, as: a, b. For items that hold commas or quotes, use a JSON or YAML list.",
  },
  {
    formats: ["env"],
    appears: ({ written: [, rest] }) =>
      !/^\s*["'`]/.test(rest) && /^\S?#|\S#/.test(rest.slice(0, rest.indexOf("#") + 1)),
    problem: '"#" starts a comment, and cuts the value short',
    remedy: "Put the value in quotes.",
  },
  {
    formats: ["env"],
    appears: ({ value, written: [, rest] }) => /^\s*"/.test(rest) && value.includes('\\"'),
    problem: 'the backslash of \\" is kept here, whereas Docker Compose drops it',
    remedy: "Put the value in single quotes, with no backslash before its double quotes.",
  },
  {
    formats: ["properties"],
    appears: written(QUOTED),
    harms: isTextual,
    problem: "the quotes are part of the value",
    remedy: "Remove them, or put a backslash before the first.",
  },
  {
    formats: ["properties"],
    appears: written(/=[ \t]?["'“‘]/),
    harms: (use, { value }) =>
      isKeyed(use.type) && isTextual(use) && !!splitPairs(value)?.some(([, text]) => QUOTED.test(text)),
    problem: "the quotes are part of an entry's value",
    remedy: "Remove them, or put a backslash before the first.",
  },
  {
    formats: ["properties"],
    appears: written(/\s#/),
    harms: (use, entry) => isOf("URL")(use) || (isTextual(use) && /\s#\s/.test(entry.written[1])),
    problem: 'the text after "#" is part of the value',
    remedy: "Give a comment a line of its own, or write \\#.",
  },
  {
    appears: ({ value }) => /\s#|["'”’]$/.test(value),
    harms: (use, { value, items }) => isOf("URL")(use) && (items ?? [value]).some((text) => /\s#|"$/.test(text)),
    problem: "a quote or a comment is part of the URL",
    remedy: "Remove it, or write it as %22 or %20.",
  },
  {
    formats: ["properties"],
    appears: written(/[^\\][ \t\xa0]$/),
    harms: isString,
    problem: "the value ends with a space",
    remedy: "Remove it, or put a backslash before it.",
  },
  {
    appears: ({ items }) => !!items,
    harms: (use) => use !== AS_TEXT && isString(use),
    problem: "a list is not a string, so that its items are joined with commas",
    remedy: "Remove the brackets.",
  },
  {
    formats: ["folder"],
    appears: written(/[ \t\r\n]$/),
    harms: isString,
    problem: "the value ends with a space or a blank line",
    remedy: "Remove it: only one line break at the end is dropped.",
  },
  {
    formats: ["folder"],
    appears: written(/^$/),
    harms: ({ type }) => !takesText(type) && !collectionOf(type),
    problem: "the file is empty",
    remedy: "Write a value in it, or remove it.",
  },
];

function usesOf({ key, ifUnused }: Entry, known: KnownKeys): Use[] {
  const uses = known
    .targetsOf(key)
    .map(({ type, parameter }) => ({ type, isReference: parameter.descriptor.role === "component" }));
  return uses.length || ifUnused !== "ignore" ? uses : [AS_TEXT];
}

function report(entry: Entry, uses: () => readonly Use[], findings: Findings): void {
  const slip = SLIPS.find(
    ({ formats, appears, harms }) =>
      (formats?.includes(entry.source.format) ?? true) &&
      appears(entry) &&
      (!harms || uses().some((use) => harms(use, entry))),
  );
  if (slip) findings.warnings.push(doubt(slip.problem, slip.remedy, entry));
}

/** Reports the values that are not what they appear to say. The keys are worked out only if there is a suspect. */
export function checkSlips(settings: readonly Entry[], known: () => KnownKeys, findings: Findings): void {
  for (const entry of settings) {
    const { items, key, origin } = entry;
    const targets = items ? known().targetsOf(key) : [];
    if (targets.length && targets.every(({ parameter }) => parameter.type.id === "string")) {
      const place = { origin, property: key };
      findings.issues.push(new InvalidParamValueError("a list is not a string", "Remove the brackets.", place));
    } else {
      report(entry, () => usesOf(entry, known()), findings);
    }
  }
}

/** As `checkSlips`, for the variables that set no key and that placeholders have put into other values. */
export function checkParts(variables: readonly Entry[], findings: Findings): void {
  for (const entry of variables) report(entry, () => [AS_TEXT], findings);
}
