import { failure, type PixieError } from "../errors.js";
import type { Property } from "../config/settings.js";

/** One property as a source gives it. */
export interface Entry extends Property {
  /** The name of a variable, until that is matched to a key. */
  key: string;
  value: string;
  readonly origin: string;
  readonly source: Source;
  /** Absent for a variable of the process. */
  readonly file?: string;
  readonly line?: number;
  /** Its first line as it is written: up to the value, and from there on. */
  readonly written: readonly [lead: string, rest: string];
  /** The name of the variable, with its prefix, if the key is spelled as one. */
  readonly variable?: string;
  class?: Property["class"];
  ifUnused?: Property["ifUnused"];
}

/** A file, a folder or the environment. */
export interface Source {
  readonly format: "properties" | "json" | "env" | "folder" | "environment";
  /** As the user gave it. */
  readonly path: string;
  /** The absolute folder from which its modules are resolved. */
  readonly base: string;
  /** Its place among the sources. */
  readonly position: number;
}

/** The problems after which reading goes on. */
export class Findings {
  readonly issues: unknown[] = [];
  readonly warnings: Error[] = [];
  /** Lines that an issue is about, and that set no property. */
  readonly strays: Entry[] = [];
}

export function locate(source: Source, line: number): Pick<Entry, "kind" | "source" | "origin" | "file" | "line"> {
  return { kind: "property", source, origin: `${source.path}:${line}`, file: source.path, line };
}

export function syntaxError(problem: string, remedy: string, origin: string, property?: string): PixieError {
  return failure("INVALID_PROPERTIES", problem, remedy, { origin, property });
}

/** The warning for a value that is read by the rules of its format, and is probably not what its author meant. */
export function doubt(problem: string, remedy: string, { origin, variable, key }: Entry): PixieError {
  return failure("DOUBTFUL_VALUE", problem, remedy, { origin, property: variable ?? key });
}

export function splitLines(text: string): string[] {
  return text.split(/\r\n?|\n/);
}
