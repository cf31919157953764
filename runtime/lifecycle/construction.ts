import type { Producer } from "../types/class-model.js";
import { collectionOf } from "../config/conversion.js";
import type { Component } from "../plan/registry.js";
import type { Type } from "../types/type.js";

type Methods = Record<string, (...args: unknown[]) => unknown>;

function collect(type: Type, members: readonly Component[]): unknown {
  const kind = collectionOf(type);
  if (kind !== "Map") {
    const values = members.map((member) => member.value);
    return kind === "Set" ? new Set(values) : values;
  }
  const taken = new Set(members.filter(({ named }) => named).map(({ name }) => name));
  const byName = new Map<string, unknown>();
  for (const { name, named, value } of members) {
    // Components without a name of their own may share their class's.
    byName.set(named || !taken.has(name) ? name : `${name}#${byName.size + 1}`, value);
    taken.add(name);
  }
  return byName;
}

/** Calls the component's producer. All that it needs must be built. For an async producer it returns the promise. */
export function construct(component: Component, consumerOf: (event: Type) => unknown): unknown {
  const { class: target, parameters, method } = component.producer!;
  const args = new Array<unknown>(parameters.length);
  for (let index = 0; index < args.length; index++) {
    const { value, members } = component.inputs[index];
    const { descriptor, type } = parameters[index];
    args[index] = members ? collect(type, members) : descriptor.role === "event" ? consumerOf(type) : value;
  }
  return method === undefined ? Reflect.construct(target, args) : callProducer(component.producer!, args);
}

function callProducer({ class: target, parameters, method, isBuilder }: Producer, args: readonly unknown[]): unknown {
  let made = (target as unknown as Methods)[method!](
    ...args.filter((_, index) => parameters[index].setter === undefined),
  ) as Methods;
  if (!isBuilder) return made;
  parameters.forEach(({ setter }, index) => {
    if (setter === undefined) return;
    const result = made[setter](args[index]);
    // An immutable builder returns its successor.
    if (result instanceof made.constructor) made = result as Methods;
  });
  return made.build();
}
