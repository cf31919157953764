import { State } from "../engine/slot.js";
import { invalidArgument } from "../errors.js";
import { ObserverAdded, ObserverRemoved } from "../events/built-in.js";
import { duplicateName } from "../plan/declarations.js";
import { sketch } from "../plan/steps.js";
import { inspectValue, nameOfValue, type Observed } from "../types/class-model.js";
import type { Type } from "../types/type.js";
import { untypedWarning } from "../types/untyped.js";
import { Phase } from "./activity.js";
import type { Core } from "./core.js";
import type { Singleton } from "./holdings.js";

/** The slot now has a ready object, which stays the caller's. */
export function hold(slot: Singleton, value: unknown, observed: readonly Observed[]): void {
  slot.value = value;
  slot.observed = observed;
  slot.state = State.Built;
  slot.holdings.built.push(slot);
}

/** Adds a ready object: to the load whose producer calls this, or else to the System. It stands for all that is a `replaces`. */
export function addComponent(
  core: Core,
  name: string | undefined,
  value: unknown,
  stated?: Type,
  replaces?: Type,
): void {
  const { activity, announcer, doubts } = core;
  activity.check(Phase.Draining);
  if (value == null)
    throw invalidArgument(`A component cannot be ${value}`, "Add any other value.", { property: name });
  if (name !== undefined && activity.visible.registry.named(name)) throw duplicateName({ component: { name } });
  const { type, observed } = inspectValue(value, stated);
  const component = sketch(activity.reserve(1), "added", name ?? nameOfValue(value), type);
  component.named = name !== undefined;
  component.replaces = replaces;
  const warning = untypedWarning("add", value, stated, name);
  // A later load may give a named object the type of its declaration.
  if (warning && (component.named || doubts.isStrict)) doubts.postpone(warning, component.position);
  else if (warning) doubts.log(warning.message);
  const load = activity.caller();
  const slot = (load ?? activity.published).add(component, core.singletons);
  hold(slot, value, observed);
  if (!load) announcer.announce(announcer.admit([slot]));
}

export function addObserver({ activity, announcer }: Core, observer: object, stated?: Type): boolean {
  const { delivery } = announcer;
  activity.check();
  if (!delivery.add(observer, inspectValue(observer, stated).observed, activity.nextPosition - 1)) return false;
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
