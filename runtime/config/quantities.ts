import { failure, type PixieError } from "../errors.js";

/** A unit of time. A property may give its name in any case. */
export enum TimeUnit {
  NANOSECONDS = "nanoseconds",
  MICROSECONDS = "microseconds",
  MILLISECONDS = "milliseconds",
  SECONDS = "seconds",
  MINUTES = "minutes",
  HOURS = "hours",
  DAYS = "days",
}

/** The spellings of each unit, and its worth. */
type Units = readonly (readonly [spellings: RegExp, worth: number])[];

const NANOSECONDS: Units = [
  [/^(ns|nanos?|nanoseconds?)$/, 1],
  [/^([uµμ]s|micros?|microseconds?)$/, 1e3],
  [/^(ms|millis?|milliseconds?)$/, 1e6],
  [/^(s|secs?|seconds?)$/, 1e9],
  [/^(m|mins?|minutes?)$/, 6e10],
  [/^(h|hrs?|hours?)$/, 36e11],
  [/^(d|days?)$/, 864e11],
  [/^(w|weeks?)$/, 6048e11],
];

const BYTES: Units = [
  [/^(b|bytes?)$/, 1],
  [/^(k|ki?b|kilobytes?)$/, 1024],
  [/^(m|mi?b|megabytes?)$/, 1048576],
  [/^(g|gi?b|gigabytes?)$/, 1073741824],
  [/^(t|ti?b|terabytes?)$/, 1099511627776],
];

/** Adds up terms such as `1 day and 5 hours`. It gives `NaN` unless the whole text is such terms, or a bare zero. */
function sum(text: string, units: Units): number {
  const terms = text.trim().toLowerCase();
  if (terms === "0") return 0;
  const term = /(\d+(?:\.\d+)?|\.\d+)\s*([a-zµμ]+)(?:$|\s*(?:,\s*)?(?:and\s+)?(?=[\d.]))/y;
  let total = 0;
  do {
    const found = term.exec(terms);
    if (!found) return NaN;
    total += Number(found[1]) * (units.find(([spellings]) => spellings.test(found[2]))?.[1] ?? NaN);
  } while (term.lastIndex < terms.length);
  return total;
}

function invalid(kind: string, examples: string): PixieError {
  return failure("INVALID_QUANTITY", `A ${kind} is a number and a unit`, `Write it as ${examples}.`);
}

/** A length of time, such as `500ms` or `1 day and 5 hours`. */
export class Duration {
  constructor(readonly milliseconds: number) {}

  static parse(text: string): Duration {
    const milliseconds = Math.round(sum(text, NANOSECONDS)) / 1e6;
    if (!(milliseconds <= Number.MAX_SAFE_INTEGER)) throw invalid("duration", "500ms, 30 seconds or 1 day and 5 hours");
    return new Duration(milliseconds);
  }

  toString(): string {
    return `${this.milliseconds}ms`;
  }
}

/** An amount of data, such as `512 bytes` or `2.5 gb`. Units are powers of 1024, rounded to whole bytes. */
export class Size {
  constructor(readonly bytes: number) {}

  static parse(text: string): Size {
    const bytes = Math.round(sum(text, BYTES));
    if (!Number.isSafeInteger(bytes)) throw invalid("size", "512 bytes, 64 kb or 2.5 gb");
    return new Size(bytes);
  }

  toString(): string {
    return `${this.bytes} bytes`;
  }
}
