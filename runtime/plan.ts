import { declare } from "./declarations.js";
import { buildOrder, needsOf } from "./order.js";
import type { Planning } from "./planning.js";
import { planLateReference, planReference } from "./references.js";
import { State, type Component, type Input } from "./registry.js";
import type { Setting } from "./settings.js";
import { checkUnused } from "./strictness.js";
import { planValue } from "./values.js";

/** Gives each parameter of each new component its input. Auto-creation adds to the list on the way. */
function planInputs(planning: Planning): void {
  const { components } = planning;
  const late: [Component, number][] = [];
  for (let next = 0; next < components.length; next++) {
    const component = components[next];
    const parameters = component.producer?.parameters;
    if (!parameters?.length) continue;
    component.inputs = parameters.map((parameter, index): Input => {
      const { role } = parameter.descriptor;
      if (role !== "component")
        return { value: role === "param" ? planValue(component, parameter, planning) : component.name };
      const input = planReference(component, parameter, planning);
      if (!input) late.push([component, index]);
      return input ?? {};
    });
    // Only later components are claimed, so that the chain of requesters has no loop.
    for (const need of needsOf(component)) {
      if (need.position > component.position && need.state === State.Planned) need.requester ??= component;
    }
  }
  for (const [component, index] of late) {
    component.inputs[index] = planLateReference(component, component.producer!.parameters[index], planning);
  }
}

/**
 * Works out what the settings declare and what everything is given, and returns the order to build in.
 * It constructs no component. It adds the new ones to the registry, and every problem to `planning.issues`.
 */
export function plan(settings: readonly Setting[], planning: Planning, warnOnUnused?: boolean): Component[] {
  const shared = declare(settings, planning);
  planInputs(planning);
  checkUnused(shared, planning, warnOnUnused);
  return buildOrder(planning.components, planning.issues);
}
