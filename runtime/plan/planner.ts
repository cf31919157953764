import type { Setting } from "../config/settings.js";
import type { Parameter } from "../types/class-model.js";
import { NONE, type Class, type Type } from "../types/type.js";
import { lazyObserver, observedBy } from "./advice.js";
import { autoCreate, sketchOf } from "./auto-creation.js";
import { declare } from "./declarations.js";
import { checkReplacements } from "./doubles.js";
import { Draft, placeOf, valueInput, type Known } from "./draft.js";
import { lifetimesOf, type LifetimePlanning, type Resolver } from "./linked-lifetimes.js";
import { buildOrder } from "./order.js";
import { maybeUntransformed } from "./plain-classes.js";
import { createWrapped, planLateReference, planReference } from "./references.js";
import type { Registry } from "./registry.js";
import { isPostponed, isSystem, type Component, type Input, type Plan, type Sketch } from "./steps.js";
import { checkUnused } from "./unused.js";
import { planValue } from "./values.js";
import { Wrappers, wraps } from "./wrappers.js";

/** Notes who needs a component. Only later ones are claimed, so that the chain of requesters has no loop. */
function claim(need: Sketch, component: Component): void {
  if (need.position > component.position) need.requester ??= component;
}

/** A plan, with its components filed for the System to find. */
export interface FiledPlan extends Plan {
  readonly registry: Registry;
  /** Its warnings fail the load, though the System is not strict. */
  readonly isStrict?: boolean;
}

/** Makes one plan. It converts values, constructs no component, and changes nothing in the System. */
export class Planner implements Resolver {
  readonly draft: Draft;
  /** How many of the draft's components have their inputs. */
  #planned: number = 0;
  /** Those with an input that is postponed. */
  readonly #waiting: Sketch[] = [];
  readonly #wrappers: Wrappers;
  /** The postponed parameters of wrappers, which may yet need something to be auto-created. */
  readonly #wrapping: [Component, Parameter][] = [];
  #lifetimes: LifetimePlanning | undefined;

  constructor(known: Known) {
    this.draft = new Draft(known);
    this.#wrappers = new Wrappers(this.draft.registry, (written) => this.lifetimes()?.behindLazy(written) ?? written);
  }

  /** There is none until the draft has met a maker, a `Lazy` or a scoped class. */
  lifetimes(): LifetimePlanning | undefined {
    const { draft } = this;
    return (this.#lifetimes ??= draft.lifetimes && lifetimesOf<Draft>(draft.lifetimes).plan(draft, this));
  }

  planNew(): void {
    const components: Sketch[] = this.draft.registry.own;
    while (this.#planned < components.length) {
      const component = components[this.#planned++];
      const { producer } = component;
      if (producer?.scoped) {
        this.draft.lifetimes = producer.scoped;
      } else if (producer) {
        this.#planInputs(component, producer.parameters);
      }
    }
  }

  planInput(component: Component, parameter: Parameter): Input {
    switch (parameter.descriptor.role) {
      case "param":
        return planValue(component, parameter, this.draft);
      case "name":
        return valueInput(component.name);
      case "event":
        return { kind: "event", type: parameter.type, isAsync: !!parameter.descriptor.async, listeners: NONE };
    }
    const input = planReference(component, parameter, this.draft);
    if (input.kind === "component") claim(input, component);
    if (input.kind === "collection") for (const member of input.members) claim(member, component);
    if (input.kind === "postponed" && wraps(component, parameter)) this.#wrapping.push([component, parameter]);
    return input;
  }

  planLate(component: Component, parameter: Parameter): Input {
    const { draft } = this;
    try {
      const input = planLateReference(component, parameter, draft, this.#wrappers);
      if (input.kind === "component") claim(input, component);
      return input;
    } catch (error) {
      return draft.fail(error, placeOf(component, parameter));
    }
  }

  choiceFor(component: Component, parameter: Parameter): readonly Component[] {
    try {
      return this.#wrappers.choiceFor(component, parameter);
    } catch {
      // `planLate` meets the same fault, and reports it.
      return NONE;
    }
  }

  sketchOf(target: Class, type: Type, requester?: Component): Sketch | undefined {
    return sketchOf(target, type, this.draft, requester);
  }

  autoCreate(target: Class, type: Type, requester?: Component): Component | undefined {
    return autoCreate(target, type, this.draft, requester);
  }

  /** The plan that builds the roots, with all that they need. The draft's other components are built on first need. */
  finish(roots: Component[]): FiledPlan {
    const { draft } = this;
    const { known, registry, issues, warnings, tolerated, used, guests, doubles, rules } = draft;
    do {
      this.planNew();
      this.lifetimes()?.expand();
    } while (this.#createWrapped());
    const lifetimes = this.lifetimes();
    this.#planPostponed();
    lifetimes?.complete(roots);

    let injectsSystem = false;
    const isSettled = (component: Component): boolean => {
      injectsSystem ||= isSystem(component);
      return !component.producer || component.status === "scoped" || known.isBuilt(component);
    };
    const steps = buildOrder(roots, isSettled, issues);
    const deferred = this.#defer(steps, isSettled);
    lifetimes?.check(steps);
    checkReplacements(draft);
    checkUnused(draft);
    // What else seems wrong may be only an echo of these.
    const lacks = new Set<unknown>();
    used.forEach(({ lack }) => lack && lacks.add(lack));
    return {
      registry,
      components: registry.own,
      steps,
      deferred,
      guests,
      doubles,
      borrowed: draft.borrowed,
      injectsSystem,
      lifetimes: draft.lifetimes,
      shared: registry.shared,
      converters: rules.converters,
      used,
      issues: lacks.size ? [...lacks] : issues,
      warnings,
      tolerated,
    };
  }

  #planInputs(component: Sketch, parameters: readonly Parameter[]): void {
    const inputs = new Array<Input>(parameters.length);
    let isWaiting = false;
    for (let index = 0; index < inputs.length; index++) {
      inputs[index] = this.planInput(component, parameters[index]);
      isWaiting ||= inputs[index].kind === "postponed";
    }
    component.inputs = inputs;
    if (isWaiting) this.#waiting.push(component);
  }

  /** It stops at the first component that it auto-creates, since what that needs bears on the other wrappers. */
  #createWrapped(): boolean {
    for (let next; (next = this.#wrapping.shift());) {
      try {
        if (createWrapped(...next, this.draft, this.#wrappers)) return true;
      } catch (error) {
        this.draft.fail(error, placeOf(...next));
      }
    }
    return false;
  }

  #planPostponed(): void {
    for (const component of this.#waiting) {
      const { parameters } = component.producer!;
      component.inputs = component.inputs.map((input, index) =>
        isPostponed(input) ? this.planLate(component, parameters[index]) : input,
      );
    }
  }

  /** Makes lazy what the steps leave out, and returns that in build order. */
  #defer(steps: readonly Component[], isSettled: (component: Component) => boolean): Sketch[] {
    const { draft } = this;
    const { own } = draft.registry;
    const mayDefer = draft.lifetimes || own.some(({ status }) => status === "lazy");
    if (!mayDefer) return [];
    const eager = new Set(steps);
    const isLeftOut = (component: Component): boolean =>
      !isSettled(component) && !eager.has(component) && component.position >= draft.known.nextPosition;
    const deferred: Sketch[] = buildOrder(own, (component) => !isLeftOut(component), draft.issues);
    for (const component of deferred) component.status = "lazy";
    for (const component of own) {
      if (component.status === "lazy" && observedBy(component).length) draft.fail(lazyObserver(component));
    }
    return deferred;
  }
}

/** What a load of the settings would build. */
export function planLoad(settings: readonly Setting[], known: Known): FiledPlan {
  const planner = new Planner(known);
  declare(settings, planner.draft);
  const isFirstLoad = known.nextPosition === 1;
  const doubt = isFirstLoad && maybeUntransformed(planner.draft.registry.own);
  if (doubt) planner.draft.tolerated.push(doubt);
  return planner.finish(planner.draft.registry.own.filter(({ status }) => status === "eager"));
}

/** What it takes to auto-create a `type`, which is the plan's first component. There is none if the class cannot. */
export function planCreation(target: Class, type: Type, known: Known): FiledPlan | undefined {
  const planner = new Planner(known);
  const created = planner.autoCreate(target, type);
  return created && planner.finish([created]);
}
