import { failure, type PixieError, type Place } from "../../runtime/errors.js";
import { observedBy } from "../../runtime/plan/advice.js";
import { memberTypeOf } from "../../runtime/plan/collections.js";
import { isByType, placeOf } from "../../runtime/plan/draft.js";
import { append } from "../../runtime/plan/lists.js";
import { inletsOf } from "../../runtime/plan/makers/reach.js";
import { componentsIn, originalOf, type Component, type Input, type Plan } from "../../runtime/plan/steps.js";
import { ClassModel, type Parameter } from "../../runtime/types/class-model.js";
import { matches } from "../../runtime/types/matching.js";
import { eventOf } from "../../runtime/types/observed.js";
import { showName, showType, supertypesOf, type Type } from "../../runtime/types/type.js";
import { askersIn } from "../components.js";

// Matches that may have been missed, where only a shared name suggests it.

/** A type, and the component or the observer that has it. */
interface Namesake {
  readonly type: Type;
  readonly holder: string;
  readonly component: Component;
}

// A library's code holds the ids of its source, and an app forms them from its declarations. A declaration bundler can
// make the two differ. Most types that share a name are simply different types, so only that pattern is looked for.

function packageOf(id: string | undefined): string | undefined {
  return /^(@[^/]+\/)?[^"/:#]+(?=.*#)/.exec(id ?? "")?.[0];
}

/** The package of the class whose descriptor mentions the type. */
function speakerOf({ source }: Type): string | undefined {
  return source instanceof ClassModel ? packageOf(source.identity.id) : undefined;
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

function underOtherId(sought: Type, missed: readonly Namesake[], place: Place): PixieError | undefined {
  for (const { type, holder } of missed) {
    const ids = showType(type) === showType(sought) && conflictOf(sought, type);
    if (!ids) continue;
    return failure(
      "CONFLICTING_IDS",
      `"${holder}" is not matched, since its ${showName(ids[1])} is ${ids[1]} and not ${ids[0]}`,
      "If those are one type, have the library's declarations export what its source does, and copy in no other package.",
      place,
    );
  }
  return undefined;
}

/** A class of plain JavaScript is given a number for an id, and is recognised only where the class itself is linked. */
function withoutId(missed: readonly Namesake[], place: Place): PixieError | undefined {
  const hasNoId = ({ type }: Namesake): boolean => /^\d+#/.test(type.id);
  const described = new Set(missed.filter((each) => !hasNoId(each)).map(({ component }) => component));
  const plain = missed.find(({ component }) => component.producer && !described.has(component));
  if (!plain) return undefined;
  return failure(
    "UNTYPED_VALUE",
    `"${plain.holder}" is a ${showName(plain.type.id)} with no descriptor, which is not recognised here`,
    "Compile it with the transformer, import its module as a value where it is asked for, or produce it with a @Factory.",
    place,
  );
}

/** The types of a plan's components, and those that they observe, by their names. */
class Namesakes {
  readonly #components: Map<string, Namesake[]> = new Map();
  readonly #observers: Map<string, Namesake[]> = new Map();

  constructor({ components }: Plan) {
    for (const component of components.filter(({ status }) => status !== "off")) {
      for (const type of supertypesOf(component.type))
        append(this.#components, showName(type.id), { type, holder: component.name, component });
      for (const observed of observedBy(component)) {
        const type = eventOf(observed[1]);
        append(this.#observers, showName(type.id), { type, holder: `${component.name}.${observed[0]}`, component });
      }
    }
  }

  /** For a parameter that asks by type, and has got a collection or nothing. */
  missedBy(asker: Component, { type }: Parameter, input: Input, place: Place): PixieError | undefined {
    const asked = memberTypeOf(type) ?? type;
    const found = new Set([asker, ...componentsIn(input)].map(originalOf));
    const missed = this.#components.get(showName(asked.id))?.filter(({ component }) => !found.has(component)) ?? [];
    return withoutId(missed, place) ?? underOtherId(asked, missed, place);
  }

  deafTo(event: Type, place: Place): PixieError | undefined {
    const missedAs = (sought: Type): PixieError | undefined => {
      const missed = this.#observers.get(showName(sought.id))?.filter(({ type }) => !matches(event, type));
      return underOtherId(sought, missed ?? [], place);
    };
    return supertypesOf(event).map(missedAs).find(Boolean);
  }
}

export function missedNamesakes(plan: Plan): PixieError[] {
  const namesakes = new Namesakes(plan);
  return askersIn(plan)
    .flatMap(inletsOf)
    .flatMap(({ component, parameter, input }) => {
      if (input.kind === "event") return namesakes.deafTo(input.type, placeOf(component, parameter)) ?? [];
      const mayMiss = input.kind === "collection" || input.kind === "value" || input.kind === "failed";
      if (!mayMiss || !isByType(component, parameter, plan.shared)) return [];
      return namesakes.missedBy(component, parameter, input, placeOf(component, parameter)) ?? [];
    });
}
