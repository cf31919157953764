import type { Setting } from "../config/settings.js";
import type { Parameter } from "../types/class-model.js";
import type { Class, Type } from "../types/type.js";
import { autoCreate } from "./auto-creation.js";
import { declare } from "./declarations.js";
import { Draft, valueInput, type Known } from "./draft.js";
import { buildOrder } from "./order.js";
import { POSTPONED, planLateReference, planReference } from "./references.js";
import type { Component, Input, Plan, Sketch } from "./steps.js";
import { checkUnused } from "./unused.js";
import { planValue } from "./values.js";

/** Notes who needs a component. Only later ones are claimed, so that the chain of requesters has no loop. */
function claim(need: Sketch, component: Component): void {
  if (need.position > component.position) need.requester ??= component;
}

function planInput(component: Component, parameter: Parameter, draft: Draft): Input {
  switch (parameter.descriptor.role) {
    case "param":
      return planValue(component, parameter, draft);
    case "name":
      return valueInput(component.name);
    case "event":
      return { kind: "event", type: parameter.type };
  }
  const input = planReference(component, parameter, draft);
  if (input.kind === "component") claim(input, component);
  if (input.kind === "collection") for (const member of input.members) claim(member, component);
  return input;
}

/** Gives each parameter of each new component its input. Auto-creation adds to the list on the way. */
function planInputs(draft: Draft): void {
  const components: Sketch[] = draft.registry.own;
  const waiting: Sketch[] = [];
  for (let next = 0; next < components.length; next++) {
    const component = components[next];
    if (!component.producer) continue;
    component.inputs = component.producer.parameters.map((parameter) => planInput(component, parameter, draft));
    if (component.inputs.includes(POSTPONED)) waiting.push(component);
  }
  for (const component of waiting) {
    component.inputs = component.inputs.map((input, index) =>
      input === POSTPONED ? planLateReference(component, component.producer!.parameters[index], draft) : input,
    );
  }
}

function finish(draft: Draft): Plan {
  const { known, registry, issues, warnings, used } = draft;
  planInputs(draft);
  const steps = buildOrder(registry.own, (component) => !component.producer || known.isBuilt(component), issues);
  checkUnused(draft);
  return {
    components: registry.own,
    steps,
    shared: registry.shared,
    converters: known.rules.converters,
    used,
    issues,
    warnings,
  };
}

/** What a load of the settings would build. It converts values, constructs no component, and changes nothing. */
export function planLoad(settings: readonly Setting[], known: Known): Plan {
  const draft = new Draft(known);
  declare(settings, draft);
  return finish(draft);
}

/** What it takes to auto-create a `type`. That is the plan's first component: there is none if the class cannot. */
export function planCreation(target: Class, type: Type, known: Known): Plan {
  const draft = new Draft(known);
  autoCreate(target, type, draft);
  return finish(draft);
}
