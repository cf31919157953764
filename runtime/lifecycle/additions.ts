import { admit, announce } from "./announcements.js";
import { inspectValue, nameOfValue } from "../types/class-model.js";
import { Phase, type Container } from "./container.js";
import { duplicateName } from "../plan/declarations.js";
import { invalidArgument } from "../errors.js";
import { ObserverAdded, ObserverRemoved } from "../events/built-in.js";
import { Component, State } from "../plan/registry.js";
import type { Type } from "../types/type.js";

export function addComponent(container: Container, name: string | undefined, value: unknown, stated?: Type): void {
  const { registry } = container;
  container.check(Phase.Draining);
  if (value == null)
    throw invalidArgument(`A component cannot be ${value}`, "Add any other value.", { property: name });
  if (name !== undefined && registry.names.has(name.toLowerCase())) throw duplicateName({ component: { name } });
  const { type, observed } = inspectValue(value, stated);
  const component = new Component(name ?? nameOfValue(value), type);
  component.value = value;
  component.observed = observed;
  component.named = name !== undefined;
  component.state = State.Built;
  registry.add(component);
  container.built.push(component);
  const load = container.caller();
  if (load) load.components.push(component);
  else announce(container, admit(container, [component]));
}

export function addObserver(container: Container, observer: object, stated?: Type): boolean {
  container.check();
  if (!container.delivery.add(observer, inspectValue(observer, stated).observed)) return false;
  container.caller()?.undo.push(() => container.delivery.remove(observer));
  announce(container, [[new ObserverAdded(observer)]]);
  return true;
}

export function removeObserver(container: Container, observer: object): boolean {
  container.check();
  const restore = container.delivery.remove(observer);
  if (!restore) return false;
  container.caller()?.undo.push(restore);
  announce(container, [[new ObserverRemoved(observer)]]);
  return true;
}
