import { InvalidConstructorError, failure, type PixieError } from "../errors.js";
import type { Component } from "../plan/steps.js";
import { modelOf, type Producer } from "../types/class-model.js";
import type { Core } from "./core.js";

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

/**
 * A function with no descriptor has made an object of a class that has one, and so is a wrapper that hid what the class
 * takes and observes. A field that is `undefined` shows that the wrapper did not supply the arguments itself.
 */
export function checkNotWrapped(component: Component, value: object, { rules, logger }: Core): void {
  const { class: wrapper, parameters: given } = component.producer!;
  if (typeof value.constructor !== "function" || value.constructor === wrapper) return;
  const { name, described, parameters, observed } = modelOf(value.constructor);
  const lacksArguments = typeof parameters === "object" && parameters.length > given.length;
  if (!described || !(lacksArguments || observed.length)) return;
  const remedy = "Apply the wrapper as a decorator, with @, or use a @Factory.";
  const error = new InvalidConstructorError(`a function hides the decorators of ${name}`, remedy, { component });
  if (rules.strict || (lacksArguments && Object.values(value).includes(undefined))) throw error;
  logger.warn(error.message);
}
