import type { Parameter } from "../types/class-model.js";
import { matches } from "../types/matching.js";
import { NONE } from "../types/type.js";
import { memberTypeOf } from "./collections.js";
import { isByType } from "./draft.js";
import { isDeferred } from "./linked-lifetimes.js";
import { dependentsOf, usersBelow } from "./order.js";
import { firstMatchOf, matchesOf, soughtFor } from "./nearest.js";
import type { Registry } from "./registry.js";
import { behindLazy, componentsIn, isPostponed, originalOf, type Component } from "./steps.js";

/** How firmly one component needs another. */
const enum Tie {
  /** Through a `Lazy`, with which a cycle may be meant. */
  Lazy,
  Direct,
  /** It is a wrapper around the other, through a `Lazy` or not. */
  Wraps,
}

/** Whether the parameter asks for what its own component is. */
export function wraps(component: Component, { type }: Parameter): boolean {
  return matches(component.type, memberTypeOf(type) ?? type);
}

/**
 * Chooses for the parameters that ask by type for what their own component is. Each passes over the matches that need
 * its component, with the wrappers that are declared before it settled already. That makes a chain of them.
 *
 * It goes by the components as they are declared, so that all makers have the same chain.
 */
export class Wrappers {
  readonly #registry: Registry;
  readonly #behindLazy: (parameter: Parameter) => Parameter;
  /** By component and key. */
  readonly #chosen: Map<Component, Map<string, readonly Component[]>> = new Map();
  /** Components that need no wrapper from that position on, which spares each of those a walk through all below them. */
  readonly #clearFrom: Map<Component, number> = new Map();
  /** Those two hold for as long as the registry has this many components. */
  #size: number = 0;

  constructor(registry: Registry, behindLazy: (parameter: Parameter) => Parameter) {
    this.#registry = registry;
    this.#behindLazy = behindLazy;
  }

  /** What any parameter gets by type, as far as that is known now: all the members of a collection, or one at most. */
  choiceFor(asker: Component, parameter: Parameter): readonly Component[] {
    this.#keepUp();
    const known = this.#chosen.get(asker)?.get(parameter.key);
    if (known) return known;
    const chosen = memberTypeOf(parameter.type) ? this.#membersFor(asker, parameter) : this.#oneFor(asker, parameter);
    this.#chosen.set(asker, (this.#chosen.get(asker) ?? new Map()).set(parameter.key, chosen));
    return chosen;
  }

  /** The components and all that they need, as they are declared, once every wrapper has had its turn. */
  reachedFrom(components: readonly Component[]): Set<Component> {
    return new Set(usersBelow(components, (component) => this.#needsOf(component, Tie.Lazy, Infinity, [])).keys());
  }

  #keepUp(): void {
    if (this.#size === this.#registry.own.length) return;
    this.#size = this.#registry.own.length;
    this.#chosen.clear();
    this.#clearFrom.clear();
  }

  #membersFor(asker: Component, parameter: Parameter): readonly Component[] {
    const found = matchesOf(asker, parameter, this.#registry);
    if (!wraps(asker, parameter)) return found;
    const isLazy = asker.producer!.parameters.some(({ key, type }) => key === parameter.key && isDeferred(type));
    return this.#freeOf(originalOf(asker), isLazy ? Tie.Wraps : Tie.Direct, found);
  }

  #oneFor(asker: Component, parameter: Parameter): readonly Component[] {
    const self = originalOf(asker);
    const first = firstMatchOf(asker, parameter, this.#registry, soughtFor(parameter.type));
    if (!first) return NONE;
    if (!wraps(asker, parameter) || this.#freeOf(self, Tie.Lazy, [first]).length) return [first];
    const found = matchesOf(asker, parameter, this.#registry);
    const free = this.#freeOf(self, Tie.Lazy, found)[0] ?? this.#freeOf(self, Tie.Direct, found)[0];
    return free ? [free] : NONE;
  }

  /** Those that do not need the wrapper at least that firmly. */
  #freeOf(wrapper: Component, least: Tie, found: readonly Component[]): Component[] {
    const turn = wrapper.position;
    const waiting = [wrapper];
    const isEnd = (component: Component): boolean =>
      component === wrapper || (this.#clearFrom.get(component) ?? Infinity) <= turn;
    const users = usersBelow(found, (each) => (isEnd(each) ? NONE : this.#needsOf(each, least, turn, waiting)));
    if (least === Tie.Lazy) {
      const unclear = dependentsOf(waiting, users);
      for (const each of users.keys()) if (!unclear.has(each) && !isEnd(each)) this.#clearFrom.set(each, turn);
    }
    const dependents = dependentsOf([wrapper], users);
    return found.filter((match) => !dependents.has(match));
  }

  /** What a component needs at least that firmly. If it is a wrapper whose `turn` has not come, it joins `waiting`. */
  #needsOf(component: Component, least: Tie, turn: number, waiting: Component[]): Component[] {
    return (component.producer?.parameters ?? NONE).flatMap((written, index) => {
      const parameter = this.#behindLazy(written);
      const byType = isByType(component, parameter, this.#registry.shared) && !isDeferred(parameter.type);
      const isWrapping = byType && wraps(component, parameter);
      const isWaiting = isWrapping && component.position >= turn;
      if (isWaiting) waiting.push(component);
      const isSingle = !memberTypeOf(parameter.type);
      const tie = isWrapping && isSingle ? Tie.Wraps : parameter === written ? Tie.Direct : Tie.Lazy;
      if (tie < least) return NONE;
      const input = component.inputs[index] && behindLazy(component.inputs[index]);
      if (input && !isPostponed(input)) return componentsIn(input);
      return byType && !isWaiting ? this.choiceFor(component, parameter) : NONE;
    });
  }
}
