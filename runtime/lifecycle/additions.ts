import { invalidArgument } from "../errors.js";
import { ObserverAdded, ObserverRemoved } from "../events/built-in.js";
import { duplicateName } from "../plan/declarations.js";
import { sketch, type Component } from "../plan/steps.js";
import { inspectValue, nameOfValue, type Observed } from "../types/class-model.js";
import { unheardWarning } from "../types/copied-observers.js";
import type { Type } from "../types/type.js";
import { untypedWarning } from "../types/untyped.js";
import { Phase } from "./activity.js";
import type { Core } from "./core.js";
import { State, type Holdings, type Slot } from "./holdings.js";

/** Gives a ready object a slot. It stays the caller's. */
export function hold(component: Component, value: unknown, observed: readonly Observed[], holdings: Holdings): Slot {
  const slot = holdings.add(component);
  slot.value = value;
  slot.observed = observed;
  slot.state = State.Built;
  holdings.built.push(slot);
  return slot;
}

/** Adds a ready object: to the load whose producer calls this, or else to the System. It stands for all that is a `replaces`. */
export function addComponent(
  core: Core,
  name: string | undefined,
  value: unknown,
  stated?: Type,
  replaces?: Type,
): void {
  const { activity, announcer, logger, doubts } = core;
  activity.check(Phase.Draining);
  if (value == null)
    throw invalidArgument(`A component cannot be ${value}`, "Add any other value.", { property: name });
  if (name !== undefined && activity.visible.registry.named(name)) throw duplicateName({ component: { name } });
  const { type, observed, unheard } = inspectValue(value, stated);
  const component = sketch(activity.reserve(1), "added", name ?? nameOfValue(value), type);
  component.named = name !== undefined;
  component.replaces = replaces;
  const warning = untypedWarning("add", value, stated, name);
  if (warning && (component.named || core.rules.strict)) doubts.add(warning, component);
  else if (warning) logger.warn(warning.message);
  const deafness = unheardWarning(unheard, { component });
  if (deafness && core.rules.strict) doubts.add(deafness);
  else if (deafness) logger.warn(deafness.message);
  const load = activity.caller();
  const slot = hold(component, value, observed, load ?? activity.published);
  if (!load) announcer.announce(announcer.admit([slot]));
}

export function addObserver({ activity, announcer, logger }: Core, observer: object, stated?: Type): boolean {
  const { delivery } = announcer;
  activity.check();
  const { observed, unheard } = inspectValue(observer, stated);
  const warning = unheardWarning(unheard, { property: nameOfValue(observer) });
  if (warning) logger.warn(warning.message);
  if (!delivery.add(observer, observed)) return false;
  activity.caller()?.undo.push(() => delivery.remove(observer));
  announcer.announce([{ event: new ObserverAdded(observer) }]);
  return true;
}

export function removeObserver({ activity, announcer }: Core, observer: object): boolean {
  activity.check();
  const restore = announcer.delivery.remove(observer);
  if (!restore) return false;
  activity.caller()?.undo.push(restore);
  announcer.announce([{ event: new ObserverRemoved(observer) }]);
  return true;
}
