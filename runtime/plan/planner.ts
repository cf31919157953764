import { declare } from "./declarations.js";
import { buildOrder } from "./order.js";
import type { Planning } from "./draft.js";
import { planLateReference, planReference } from "./references.js";
import { State, type Component, type Input } from "./registry.js";
import type { Setting } from "../config/settings.js";
import { checkUnused } from "./unused.js";
import { planValue } from "./values.js";

/** Notes who needs a component. Only later ones are claimed, so that the chain of requesters has no loop. */
function claim(need: Component, component: Component): void {
  if (need.state === State.Planned && need.position > component.position) need.requester ??= component;
}

/** Gives each parameter of each new component its input, and returns the order to build in. Auto-creation adds to the list. */
export function planDependencies(planning: Planning): Component[] {
  const { components } = planning;
  const late: [Component, number][] = [];
  for (let next = 0; next < components.length; next++) {
    const component = components[next];
    const parameters = component.producer?.parameters;
    if (!parameters?.length) continue;
    const inputs = (component.inputs = new Array<Input>(parameters.length));
    for (let index = 0; index < inputs.length; index++) {
      const parameter = parameters[index];
      const { role } = parameter.descriptor;
      const input =
        role === "component"
          ? planReference(component, parameter, planning)
          : { value: role === "param" ? planValue(component, parameter, planning) : component.name };
      if (!input) late.push([component, index]);
      else if (input.members) for (const member of input.members) claim(member, component);
      else claim(input as Component, component);
      inputs[index] = input!;
    }
  }
  for (const [component, index] of late) {
    component.inputs[index] = planLateReference(component, component.producer!.parameters[index], planning);
  }
  return buildOrder(components, planning.issues);
}

/**
 * Works out what the settings declare and what everything is given, and returns the order to build in.
 * It constructs no component. It adds the new ones to the registry, and every problem to `planning.issues`.
 */
export function plan(settings: readonly Setting[], planning: Planning, warnOnUnused?: boolean): Component[] {
  const shared = declare(settings, planning);
  const order = planDependencies(planning);
  checkUnused(shared, planning, warnOnUnused);
  return order;
}
