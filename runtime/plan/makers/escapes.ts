import type { PixieError } from "../../errors.js";
import type { Parameter } from "../../types/class-model.js";
import { isVague } from "../../types/matching.js";
import { memberTypeOf } from "../collections.js";
import { isByType, type Draft } from "../draft.js";
import { append } from "../lists.js";
import { isInScope, isScoped, matchesOf } from "../nearest.js";
import type { Registry } from "../registry.js";
import { componentsIn, intendedProducer, originalOf, type Argument, type Component, type Input } from "../steps.js";
import { wraps } from "../wrappers.js";
import { missedArgument } from "./arguments.js";
import { escape, explain, forgottenScoped, lateScoped } from "./faults.js";
import { couldHear, declaredObserversAmong } from "./listeners.js";
import {
  consumersOf,
  inletsOf,
  isAutoCreated,
  makersOf,
  neededBy,
  reachedFrom,
  singletonsAbove,
  type Inlet,
} from "./reach.js";
import { showArgument } from "./signature.js";

// The singletons that a call uses, and that go past what it has: a repository that writes outside the transaction.

/** The parameters of the singletons among the components and all that they are given. */
export function inletsOfSingletons(components: readonly Component[]): Inlet[] {
  return [...reachedFrom(components)].filter((component) => !isInScope(component)).flatMap(inletsOf);
}

/** The scoped component that the parameter would have got, had its component been made by the call. */
export function missedScoped({ component, parameter, input }: Inlet, registry: Registry): Component | undefined {
  const sought = memberTypeOf(parameter.type) ?? parameter.type;
  if (!isByType(component, parameter, registry.shared) || isVague(sought)) return undefined;
  // One that is given a scoped component, or nothing where it needs something, has an error already.
  if (input.kind === "failed" || input.kind === "maker" || componentsIn(input).some(isScoped)) return undefined;
  const self = originalOf(component);
  const isAround = (scoped: Component): boolean => wraps(component, parameter) && neededBy(scoped, registry).has(self);
  return matchesOf({ ...component, status: "made", original: self }, parameter, registry).find(
    (match) => isScoped(match) && !intendedProducer(match)!.borrowed && !isAround(match),
  );
}

/** Whether all that the singleton has in the argument's place is nothing, or an object that nobody asked to share. */
function hasNoMatch(singleton: Component, { descriptor }: Parameter, input: Input): boolean {
  if (input.kind === "failed") return true;
  return descriptor.role === "component" && (input.kind === "value" || [singleton, input].every(isAutoCreated));
}

/** Gathers them for all the makers of a plan, so that each argument and each scoped component has one warning. */
export class Escapes {
  readonly #draft: Draft;
  /** All that the makers make. */
  readonly #made: Component[];
  readonly #warned: ReadonlySet<Component>;
  /** By the scoped component, or by the argument in words. */
  readonly #found: Map<Component | string, Inlet[]> = new Map();
  /** The keys of the parameters that miss an argument, which goes before any scoped component. */
  readonly #missingArguments: Map<Component, string[]> = new Map();

  /** All that is reached from `earlier` has had its warning from another plan. */
  constructor(draft: Draft, made: readonly Component[], earlier: readonly Component[]) {
    this.#warned = reachedFrom(earlier);
    this.#draft = draft;
    this.#made = [...made];
  }

  /** Checks the singletons behind what one maker makes. It returns whether any of them misses an argument. */
  checkArguments(made: readonly Component[], args: readonly Argument[]): boolean {
    let isMissed = false;
    for (const inlet of args.length ? inletsOfSingletons(made) : []) {
      const { component, parameter, input } = inlet;
      const argument = missedArgument(args, component, parameter, this.#draft);
      if (!argument || this.#warned.has(component)) continue;
      isMissed = true;
      append(this.#missingArguments, component, parameter.key);
      if (hasNoMatch(component, parameter, input))
        explain(forgottenScoped(inlet, argument, singletonsAbove([component], made), this.#draft), this.#draft);
      else append(this.#found, `the maker's argument ${showArgument(argument)}`, inlet);
    }
    return isMissed;
  }

  /** Call it once the arguments of every maker are checked. */
  warnings(): PixieError[] {
    const { known, registry } = this.#draft;
    this.#checkScoped(this.#made, (_, singleton) => !this.#warned.has(singleton));
    // What earlier makers make is settled, so that it goes past the scoped components that this plan adds.
    const added = new Set(registry.own.filter(isScoped));
    const settled = added.size ? [...(known.made ?? [])] : [];
    this.#checkScoped(settled, (scoped) => added.has(scoped));
    this.#made.push(...settled);
    return [
      ...this.#lateWarnings(settled, added),
      ...[...this.#found].map(([missed, inlets]) => this.#warningOf(missed, inlets)),
    ];
  }

  #checkScoped(made: readonly Component[], isNews: (scoped: Component, singleton: Component) => boolean): void {
    for (const inlet of inletsOfSingletons(made)) {
      if (this.#missingArguments.get(inlet.component)?.includes(inlet.parameter.key)) continue;
      const scoped = missedScoped(inlet, this.#draft.registry);
      if (scoped && isNews(scoped, inlet.component)) append(this.#found, scoped, inlet);
    }
  }

  /** For the scoped components that came too late for the copies that would have got them, or been heard by them. */
  #lateWarnings(settled: readonly Component[], added: ReadonlySet<Component>): PixieError[] {
    const observers = declaredObserversAmong(added);
    return settled.flatMap((copy) => {
      const missed = inletsOf(copy)
        .filter(({ input }) => input.kind === "component" && input.status !== "made")
        .flatMap((inlet) => missedScoped(inlet, this.#draft.registry) ?? [])
        .filter((scoped) => added.has(scoped));
      const deaf = observers.filter((observer) => consumersOf(copy).some((each) => couldHear(observer, each)));
      return [...missed, ...deaf].map((scoped) => lateScoped(scoped, copy));
    });
  }

  /** A singleton has to stay one if the scoped component needs it, or if it has a maker. */
  #warningOf(missed: Component | string, inlets: readonly Inlet[]): PixieError {
    const draft = this.#draft;
    const isArgument = typeof missed === "string";
    const singletons = inlets.map(({ component }) => component);
    const above = singletonsAbove(singletons, this.#made);
    const needed = isArgument ? undefined : neededBy(missed, draft.registry);
    const mustStay = above.some((singleton) => needed?.has(singleton) || makersOf(singleton).length > 0);
    return escape(isArgument ? missed : `the scoped "${missed.name}"`, inlets, mustStay ? [] : above, draft);
  }
}
