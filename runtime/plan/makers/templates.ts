import { MissingRequiredParamError } from "../../errors.js";
import type { Parameter } from "../../types/class-model.js";
import { POSTPONED, isByType, type Draft } from "../draft.js";
import { isDeferred, type Resolver } from "../linked-lifetimes.js";
import type { Component, Input, Sketch } from "../steps.js";

/** Plans what is the same for a scoped component in every scope: all that its properties say. */
export class Templates {
  readonly #draft: Draft;
  readonly #resolver: Resolver;
  readonly #planned: Set<Component> = new Set();

  constructor(draft: Draft, resolver: Resolver) {
    this.#draft = draft;
    this.#resolver = resolver;
  }

  /** It does nothing for a component of an earlier plan, or the second time. */
  plan(component: Sketch): void {
    if (component.position < this.#draft.known.nextPosition || this.#planned.has(component)) return;
    this.#planned.add(component);
    component.inputs = component.producer!.parameters.map((parameter) => this.#inputFor(component, parameter));
  }

  #inputFor(component: Component, parameter: Parameter): Input {
    const { issues, registry } = this.#draft;
    if (isByType(component, parameter, registry.shared)) return POSTPONED;
    const before = issues.length;
    const input = this.#resolver.planInput(component, parameter);
    if (isDeferred(parameter.type) || !(issues[before] instanceof MissingRequiredParamError)) return input;
    // An argument may give the value, also that of a maker which is asked for later. Each maker says what it lacks.
    issues.length = before;
    return POSTPONED;
  }
}
