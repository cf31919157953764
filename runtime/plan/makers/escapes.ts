import type { PixieError } from "../../errors.js";
import type { Parameter } from "../../types/class-model.js";
import { memberTypeOf } from "../collections.js";
import { isByType, type Draft } from "../draft.js";
import { isScoped, isViewOf, matchesOf } from "../nearest.js";
import { componentsIn, originalOf, type Argument, type Component, type Input } from "../steps.js";
import { wraps } from "../wrappers.js";
import { isVague, missedArgument } from "./arguments.js";
import { escape, explain, forgottenScoped, lateScoped } from "./faults.js";
import { couldHear, isScopedObserver } from "./listeners.js";
import { consumersOf, inletsOf, isAutoCreated, makersOf, reachedFrom, singletonsAbove, type Inlet } from "./reach.js";
import { showArgument } from "./signature.js";

/** The singletons that take something shared, where a call has one argument or scoped component of its own. */
interface Escape {
  readonly missed: string;
  readonly inlets: Inlet[];
  /** Those singletons and the ones above them, all of which would have to be scoped. */
  readonly unscoped: Set<Component>;
  /** One of them has to stay a singleton: the scoped component needs it, or it has a maker. */
  mustStay: boolean;
}

/** Whether all that the singleton has in the argument's place is nothing, or an object that nobody asked to share. */
function hasNoMatch(singleton: Component, { descriptor }: Parameter, input: Input): boolean {
  if (input.kind === "failed") return true;
  return descriptor.role === "component" && (input.kind === "value" || [singleton, input].every(isAutoCreated));
}

/** Finds the singletons that a call uses, and that go past what it has: a repository that writes outside the transaction. */
export class Escapes {
  readonly #draft: Draft;
  /** By the scoped component, or by the argument in words. */
  readonly #found: Map<Component | string, Escape> = new Map();

  constructor(draft: Draft) {
    this.#draft = draft;
  }

  /** Checks the singletons behind what a maker makes. It returns whether any of them misses an argument. */
  check(made: readonly Component[], args: readonly Argument[], counts?: (scoped: Component) => boolean): boolean {
    let missesArgument = false;
    for (const component of reachedFrom(made)) {
      if (component.status === "made" || component.status === "scoped") continue;
      for (const inlet of inletsOf(component)) {
        const { parameter, input } = inlet;
        const argument = missedArgument(args, component, parameter, this.#draft);
        missesArgument ||= !!argument;
        if (!argument) {
          const scoped = this.#missedScoped(inlet, made);
          if (scoped && (counts?.(scoped) ?? true)) this.#note(scoped, inlet, made);
        } else if (hasNoMatch(component, parameter, input)) {
          explain(forgottenScoped(inlet, argument, singletonsAbove(component, made)), this.#draft);
        } else {
          this.#note(`the maker's argument ${showArgument(argument)}`, inlet, made);
        }
      }
    }
    return missesArgument;
  }

  /** What earlier makers make is settled, so that it goes past the scoped components that this plan adds. */
  checkEarlierMakers(): void {
    const { known, registry, warnings } = this.#draft;
    const added = registry.own.filter(isScoped);
    if (!added.length || !known.made?.size) return;
    const isAdded = (scoped: Component): boolean => added.includes(scoped);
    const observers = added.filter((scoped) => scoped.declaration && isScopedObserver(scoped));
    for (const copy of known.made) {
      const missed = inletsOf(copy)
        .filter(({ input }) => input.kind === "component" && input.status !== "made")
        .flatMap((inlet) => this.#missedScoped(inlet, []) ?? []);
      const deaf = observers.filter((observer) => consumersOf(copy).some((each) => couldHear(observer, each)));
      for (const scoped of [...missed.filter(isAdded), ...deaf]) warnings.push(lateScoped(scoped, copy));
    }
    this.check([...known.made], [], isAdded);
  }

  warnings(): PixieError[] {
    return [...this.#found.values()].map(({ missed, inlets, unscoped, mustStay }) =>
      escape(missed, inlets, mustStay ? [] : [...unscoped]),
    );
  }

  /** The scoped component that the parameter would have got, had its component been made by the call. */
  #missedScoped({ component, parameter, input }: Inlet, made: readonly Component[]): Component | undefined {
    const { registry } = this.#draft;
    const sought = memberTypeOf(parameter.type) ?? parameter.type;
    const given = componentsIn(input);
    // One that is given a scoped component, or nothing where it needs something, has an error already.
    if (!isByType(component, parameter, registry.shared) || isVague(sought)) return undefined;
    if (input.kind === "failed" || input.kind === "maker" || given.some(isScoped)) return undefined;
    const inScope: Component = { ...component, status: "made", original: originalOf(component) };
    const isAround = (scoped: Component): boolean =>
      wraps(component, parameter) && (isViewOf(scoped, sought) || this.#needs(scoped, component, made));
    return matchesOf(inScope, parameter.type, registry).find(
      (match) => isScoped(match) && !(match.producer ?? match.real)!.borrowed && !isAround(match),
    );
  }

  #needs(scoped: Component, singleton: Component, made: readonly Component[]): boolean {
    return reachedFrom(made.filter(({ original }) => original === scoped)).has(singleton);
  }

  #note(subject: Component | string, inlet: Inlet, made: readonly Component[]): void {
    const isArgument = typeof subject === "string";
    const missed = isArgument ? subject : `the scoped "${subject.name}"`;
    const found = this.#found.get(subject) ?? { missed, inlets: [], unscoped: new Set(), mustStay: false };
    this.#found.set(subject, found);
    found.inlets.push(inlet);
    if (found.unscoped.has(inlet.component)) return;
    found.mustStay ||= !isArgument && this.#needs(subject, inlet.component, made);
    for (const user of singletonsAbove(inlet.component, made)) {
      found.unscoped.add(user);
      found.mustStay ||= makersOf(user).length > 0;
    }
  }
}
