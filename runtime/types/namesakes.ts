import { failure, type PixieError, type Place } from "../errors.js";
import { showName, showType, type Type } from "./type.js";

// A library's code holds the ids of its source, and an app forms them from its declarations. A declaration bundler can
// make the two differ. Most types that share a name are simply different types, so only that pattern is looked for.

function packageOf(id: string | undefined): string | undefined {
  return /^(@[^/]+\/)?[^"/:#]+(?=.*#)/.exec(id ?? "")?.[0];
}

/** The package of the class whose descriptor mentions the type. A token does not say where it is from. */
function speakerOf({ source }: Type): string | undefined {
  return packageOf(source.identity?.id);
}

/** Whether `inside` is what a library calls a type, and `outside` what code elsewhere takes for that library's own. */
function isSeenAs(inside: Type, outside: Type): boolean {
  const [library, speaker] = [speakerOf(inside), speakerOf(outside)];
  // As a rule, a type that is named by its path is mentioned only within its package.
  const isOutside = speaker ? speaker !== library : !outside.id.includes(":");
  return !!library && library === packageOf(outside.id) && isOutside;
}

/** The two ids, in types that are written alike, that are probably those of one type. */
function conflictOf(one: Type, other: Type): readonly [string, string] | undefined {
  if (one.id !== other.id) return isSeenAs(one, other) || isSeenAs(other, one) ? [one.id, other.id] : undefined;
  return one.args.map((arg, index) => other.args[index] && conflictOf(arg, other.args[index])).find(Boolean);
}

/** Types by how they are written, each with the name of the first component or observer that has it. */
export class Namesakes {
  readonly #written: Map<string, Map<string, readonly [Type, string]>> = new Map();

  add(type: Type, holder: string): void {
    const [written, key] = [showType(type), `${speakerOf(type)} ${type.key}`];
    const types = this.#written.get(written) ?? new Map<string, readonly [Type, string]>();
    if (!types.has(key)) this.#written.set(written, types.set(key, [type, holder]));
  }

  clear(): void {
    this.#written.clear();
  }

  /** The warning for a holder that is missed because it has `sought` under another id. */
  warningFor(sought: Type, isMissed: (type: Type, holder: string) => boolean, place?: Place): PixieError | undefined {
    for (const [type, holder] of this.#written.get(showType(sought))?.values() ?? []) {
      const ids = conflictOf(sought, type);
      if (!ids || !isMissed(type, holder)) continue;
      return failure(
        "CONFLICTING_IDS",
        `"${holder}" is not matched, since its ${showName(ids[1])} is ${ids[1]} and not ${ids[0]}`,
        "If those are one type, have the library's declarations export what its source does, and copy in no other package.",
        place,
      );
    }
    return undefined;
  }
}
