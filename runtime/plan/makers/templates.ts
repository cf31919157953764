import { MissingRequiredParamError } from "../../errors.js";
import type { Parameter } from "../../types/class-model.js";
import { POSTPONED, settingFor, type Draft } from "../draft.js";
import { offersFor } from "../given-objects.js";
import { isDeferred, type Resolver } from "../linked-lifetimes.js";
import type { Component, Input, Sketch } from "../steps.js";

/** Whether a property, a `@Default` or a builder says what a `@Component` gets, so that its type does not decide. */
export function isChosen(component: Component, parameter: Parameter, { registry }: Draft): boolean {
  const isSet = settingFor(component, parameter, registry.shared) ?? parameter.descriptor.default;
  return isSet !== undefined || offersFor(component, parameter).length > 0;
}

/** Whether the parameter is a `@Component` that its type alone decides. */
export function isByType(component: Component, parameter: Parameter, draft: Draft): boolean {
  return parameter.descriptor.role === "component" && !isChosen(component, parameter, draft);
}

/** Plans what is the same for a scoped component in every scope: all that its properties say. */
export class Templates {
  readonly #draft: Draft;
  readonly #resolver: Resolver;
  readonly #planned: Set<Component> = new Set();
  /** The errors for values that no property gives. A maker's argument may yet give them. */
  readonly #missing: Map<Component, unknown[]> = new Map();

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

  /** A maker has a copy of the component, and says itself what that lacks. */
  excuse(component: Component): void {
    this.#missing.delete(component);
  }

  reportMissing(): void {
    for (const errors of this.#missing.values()) this.#draft.issues.push(...errors);
  }

  #inputFor(component: Component, parameter: Parameter): Input {
    const { issues } = this.#draft;
    if (isByType(component, parameter, this.#draft)) return POSTPONED;
    const before = issues.length;
    const input = this.#resolver.planInput(component, parameter);
    if (isDeferred(parameter.type) || !(issues[before] instanceof MissingRequiredParamError)) return input;
    this.#missing.set(component, [...(this.#missing.get(component) ?? []), ...issues.splice(before)]);
    return POSTPONED;
  }
}
