import { failure, type PixieError } from "../errors.js";
import type { Component } from "../plan/steps.js";
import type { Producer } from "../types/class-model.js";

type Methods = Record<string, (...args: unknown[]) => unknown>;

/** Calls a producer with one argument for each of its parameters. For an asynchronous one it returns the promise. */
export function produce(producer: Producer, args: readonly unknown[]): unknown {
  const { class: target, parameters, method, isBuilder } = producer;
  if (method === undefined) return Reflect.construct(target, args);
  const own = args.filter((_, index) => parameters[index].setter === undefined);
  let made = (target as unknown as Methods)[method](...own) as Methods;
  if (!isBuilder) return made;
  parameters.forEach(({ setter }, index) => {
    if (setter === undefined) return;
    const result = made[setter](args[index]);
    // An immutable builder returns its successor.
    if (result instanceof made.constructor) made = result as Methods;
  });
  return made.build();
}

export function emptyComponent(component: Component, value: unknown): PixieError {
  const problem = `${component.producer!.method}() produced ${value}`;
  return failure("EMPTY_COMPONENT", problem, "Return the component, or throw.", { component });
}
