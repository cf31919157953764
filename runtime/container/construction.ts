import { collect } from "../plan/collections.js";
import type { Component, Input } from "../plan/steps.js";
import { groupArguments } from "../types/options-objects.js";
import type { Producer } from "../types/class-model.js";

type Methods = Record<string, (...args: unknown[]) => unknown>;

/** Where the arguments of a producer come from: the System, or one call of a maker. */
export interface Site<Holder> {
  instanceOf(component: Component, holder: Holder): unknown;
  /** What it gives for any input but a component or a collection. */
  supply(input: Input, holder: Holder): unknown;
}

export function argumentOf<Holder>(input: Input, site: Site<Holder>, holder: Holder): unknown {
  if (input.kind === "component") return site.instanceOf(input, holder);
  if (input.kind !== "collection") return site.supply(input, holder);
  const values: unknown[] = [];
  for (const member of input.members) values.push(site.instanceOf(member, holder));
  return collect(input.type, input.members, values);
}

function callFactory(producer: Producer, args: readonly unknown[]): unknown {
  const { class: target, parameters, method, isBuilder, isFunction } = producer;
  const own = groupArguments(producer, isBuilder ? args.filter((_, at) => parameters[at].setter === undefined) : args);
  if (isFunction) return target(...own);
  let made = (target as unknown as Methods)[method!](...own) as Methods;
  if (!isBuilder) return made;
  parameters.forEach(({ setter }, index) => {
    if (setter === undefined) return;
    const result = made[setter](args[index]);
    // An immutable builder returns its successor.
    if (result instanceof made.constructor) made = result as Methods;
  });
  return made.build();
}

/** Calls the producer of a component whose needs are built. For an asynchronous one it returns the promise. */
export function produce<Holder>({ producer, inputs }: Component, site: Site<Holder>, holder: Holder): unknown {
  const args = new Array<unknown>(inputs.length);
  for (let index = 0; index < args.length; index++) args[index] = argumentOf(inputs[index], site, holder);
  if (producer!.method !== undefined) return callFactory(producer!, args);
  return Reflect.construct(producer!.class, groupArguments(producer!, args));
}
