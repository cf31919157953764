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
  /** As it is written: up to the value, and from there on. Of a `.env` value, only the first line. */
  readonly written: readonly [lead: string, rest: string];
  /** The name of the variable, with its prefix, if the key is spelled as one. */
  readonly variable?: string;
  /** `${...}` in it is plain text: it is from the environment or a folder, or in single quotes in a `.env` file, or filled in. */
  isVerbatim?: boolean;
  /** It is a variable that declares a component or switches one off, and `key` is already the name of that. */
  namesComponent?: boolean;
  /** It starts with `lazy://`, and declares nothing. */
  isText?: boolean;
  /** It is a file in a subfolder, which counts only if a parameter takes it. */
  readonly isNested?: boolean;
  /** Why a file of a folder has no value. That is an error only if it is needed. */
  readonly fault?: PixieError;
  /** The warning that the encoding of a folder's file is a guess. It is given only if the file is needed. */
  readonly guess?: Error;
  /** It is the `$new` of an object: the member's text, without the `new://` that `value` has gained. */
  readonly newMember?: string;
  /** What has been put into its value. Absent if nothing has. */
  placeholders?: readonly Placeholder[];
  /** It is from a folder, is for a `Secret` parameter, or has a secret part. A key that looks secret does not set this. */
  secret?: boolean;
  items?: Property["items"];
  class?: Property["class"];
  ifUnused?: Property["ifUnused"];
}

/** One `${NAME}` of a value. */
export interface Placeholder {
  readonly name: string;
  /** What took its place. */
  readonly text: string;
  /** `variable` is a line of a `.env` file. */
  readonly from: "environment" | "variable" | "property" | "default";
  /** The place of the variable or the property. */
  readonly origin?: string;
  readonly secret: boolean;
}

/** A file, a folder or the environment. */
export interface Source {
  readonly format: "properties" | "json" | "yaml" | "env" | "folder" | "environment";
  /** As the user gave it. */
  readonly path: string;
  /** The absolute folder from which its modules are resolved. */
  readonly base: string;
  /** Its place among the sources. */
  readonly position: number;
  /** Its bytes are not UTF-8, and no mark says what they are. */
  readonly hasGuessedEncoding?: boolean;
}

/** The problems after which reading goes on. */
export class Findings {
  readonly issues: unknown[] = [];
  readonly warnings: Error[] = [];
  /** Lines that an issue is about, and that set no property. */
  readonly strays: Entry[] = [];
  /** The warnings that `strict` leaves as they are. */
  readonly tolerated: Set<Error> = new Set();
  /** Of those, the ones about a variable that fits no key, which a platform may have added. */
  readonly foreign: Set<Error> = new Set();

  /** Turns the warnings into issues, but for the tolerated ones. Foreign variables are spared unless `withForeign`. */
  beStrict(withForeign: boolean = false): void {
    for (const warning of this.warnings.splice(0)) {
      const stays = this.tolerated.has(warning) && !(withForeign && this.foreign.has(warning));
      (stays ? this.warnings : this.issues).push(warning);
    }
  }

  tolerate(warning: Error): void {
    this.warnings.push(warning);
    this.tolerated.add(warning);
  }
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
