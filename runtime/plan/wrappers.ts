import type { Parameter } from "../types/class-model.js";
import { matches } from "../types/matching.js";
import { NONE } from "../types/type.js";
import { memberTypeOf } from "./collections.js";
import { isByType } from "./draft.js";
import { isDeferred } from "./linked-lifetimes.js";
import { dependentsOf } from "./order.js";
import { matchesOf } from "./nearest.js";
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
  /** By component and key, for as long as the registry has `#size` components. */
  readonly #chosen: Map<Component, Map<string, readonly Component[]>> = new Map();
  #size: number = 0;

  constructor(registry: Registry, behindLazy: (parameter: Parameter) => Parameter) {
    this.#registry = registry;
    this.#behindLazy = behindLazy;
  }

  /** What any parameter gets by type, as far as that is known now: all the members of a collection, or one at most. */
  choiceFor(asker: Component, parameter: Parameter): readonly Component[] {
    const registry = this.#registry;
    if (this.#size !== registry.own.length) this.#chosen.clear();
    this.#size = registry.own.length;
    const known = this.#chosen.get(asker)?.get(parameter.key);
    if (known) return known;
    const found = matchesOf(asker, parameter.type, registry);
    if (!wraps(asker, parameter)) return memberTypeOf(parameter.type) ? found : found.slice(0, 1);
    const chosen = this.#passOver(found, originalOf(asker), parameter);
    this.#chosen.set(asker, (this.#chosen.get(asker) ?? new Map()).set(parameter.key, chosen));
    return chosen;
  }

  #passOver(found: readonly Component[], wrapper: Component, { type, key }: Parameter): Component[] {
    const freeOf = (tie: Tie, among: readonly Component[] = found): Component[] => {
      const dependents = dependentsOf(wrapper, among, (component) => this.#needsOf(component, tie, wrapper));
      return among.filter((match) => !dependents.has(match));
    };
    if (memberTypeOf(type)) {
      const isLazy = wrapper.producer!.parameters.some((written) => written.key === key && isDeferred(written.type));
      return freeOf(isLazy ? Tie.Wraps : Tie.Direct);
    }
    // Most often the first will do, which spares a walk through all that the others need.
    const free = freeOf(Tie.Lazy, found.slice(0, 1))[0] ?? freeOf(Tie.Lazy)[0] ?? freeOf(Tie.Direct)[0];
    return free ? [free] : [];
  }

  /** What a component needs at least that firmly, while `wrapper` has its turn. */
  #needsOf(component: Component, least: Tie, wrapper: Component): Component[] {
    return (component.producer?.parameters ?? NONE).flatMap((written, index) => {
      const parameter = this.#behindLazy(written);
      const byType = isByType(component, parameter, this.#registry.shared) && !isDeferred(parameter.type);
      const isWrapping = byType && wraps(component, parameter);
      const isSingle = !memberTypeOf(parameter.type);
      const tie = isWrapping && isSingle ? Tie.Wraps : parameter === written ? Tie.Direct : Tie.Lazy;
      if (tie < least) return NONE;
      const input = component.inputs[index] && behindLazy(component.inputs[index]);
      if (input && !isPostponed(input)) return componentsIn(input);
      const hasHadTurn = !isWrapping || component.position < wrapper.position;
      return byType && hasHadTurn ? this.choiceFor(component, parameter) : NONE;
    });
  }
}
