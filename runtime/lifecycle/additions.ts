import { invalidArgument } from "../errors.js";
import { ObserverAdded, ObserverRemoved } from "../events/built-in.js";
import { duplicateName } from "../plan/declarations.js";
import { sketch } from "../plan/steps.js";
import { inspectValue, nameOfValue } from "../types/class-model.js";
import type { Type } from "../types/type.js";
import { Phase } from "./activity.js";
import type { Core } from "./core.js";
import { State } from "./holdings.js";

/** Adds a ready object: to the load whose producer calls this, or else to the System. */
export function addComponent(core: Core, name: string | undefined, value: unknown, stated?: Type): void {
  const { activity, announcer } = core;
  activity.check(Phase.Draining);
  if (value == null)
    throw invalidArgument(`A component cannot be ${value}`, "Add any other value.", { property: name });
  if (name !== undefined && activity.visible.registry.named(name)) throw duplicateName({ component: { name } });
  const { type, observed } = inspectValue(value, stated);
  const component = sketch(activity.reserve(1), "added", name ?? nameOfValue(value), type);
  component.named = name !== undefined;
  const load = activity.caller();
  const holdings = load ?? activity.published;
  const slot = holdings.add(component);
  slot.value = value;
  slot.observed = observed;
  slot.state = State.Built;
  holdings.built.push(slot);
  if (!load) announcer.announce(announcer.admit([slot]));
}

export function addObserver({ activity, announcer }: Core, observer: object, stated?: Type): boolean {
  const { delivery } = announcer;
  activity.check();
  if (!delivery.add(observer, inspectValue(observer, stated).observed)) return false;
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
