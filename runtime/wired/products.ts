import type { App } from "./app.js";
import { failure, notWired } from "./errors.js";
import { classOf } from "./events.js";

type Class = { readonly prototype: unknown };

/** How to tell, with no descriptors, that a factory's product observes or is scoped. */
export interface Signs {
  /** Each class that observes, with the methods that do. */
  readonly observing?: readonly (readonly [Class, ...string[]])[];
  /** The observing methods of each class that cannot be imported. */
  readonly methods?: readonly (readonly string[])[];
  readonly scoped?: readonly Class[];
}

/** What is checked of the result of a factory or a builder. */
export interface Expectation {
  readonly signs?: Signs;
  /** The observing classes for which the wiring has routes to this product. */
  readonly routed?: readonly Class[];
  /** The product is someone else's to dispose. */
  readonly isBorrowed?: boolean;
}

function isInstance(value: unknown, { prototype }: Class): boolean {
  return Object.prototype.isPrototypeOf.call(prototype, value as object);
}

function methodOf({ prototype }: Class, name: string): unknown {
  return (prototype as Record<string, unknown> | undefined)?.[name];
}

/** Why a product cannot be taken, if it is not some other component's instance. */
export function objectionTo(
  name: string,
  value: unknown,
  { signs, routed }: Expectation,
  mayBeScoped?: boolean,
): Error | undefined {
  if (!signs) return undefined;
  const isOf = (source: Class): boolean => isInstance(value, source);
  if (!mayBeScoped && signs.scoped?.some(isOf)) {
    const message = `${name}: it is a singleton, but its factory made a scoped class. Make the factory's class scoped too.`;
    return failure("SCOPE_MISMATCH", message, { component: name }, "ScopeMismatch");
  }
  const target = classOf(value) as Class & { name: string };
  if (target === Object || routed?.includes(target)) return undefined;
  const hasMethod = (method: string): boolean => typeof methodOf(target, method) === "function";
  const observesAs = ([source, ...methods]: readonly [Class, ...string[]]): boolean =>
    isOf(source) || methods.some((name) => hasMethod(name) && methodOf(target, name) === methodOf(source, name));
  if (!signs.observing?.some(observesAs) && !signs.methods?.some((methods) => methods.every(hasMethod)))
    return undefined;
  return notWired(
    `${name}: its producer made a ${target.name}, which observes, and the wiring has no routes to it`,
    "Export that class, or a subclass if a mixin made it, let it extend or implement the return type, and wire again. What is lazy cannot observe.",
  );
}

/** Checks what a factory or a builder returned, and returns it. */
export function product<T>(app: App, name: string, value: T, expectation: Expectation = {}): NonNullable<T> {
  if (value == null)
    throw failure("EMPTY_COMPONENT", `${name}: its producer gave ${value}. Return the component, or throw.`);
  const isHeld = (): boolean => app.order().some((other) => other.value === value);
  if (expectation.isBorrowed && !isHeld()) app.borrowed = [...app.borrowed, value];
  const objection = objectionTo(name, value, expectation, expectation.isBorrowed);
  if (!objection || isHeld()) return value;
  app.discard({ component: { name }, value, isOwned: app.owns(value) });
  throw objection;
}

/** Checks that a function with no descriptor made an instance of its own, and returns that. */
export function instance<T>(name: string, target: Class, value: T): T {
  if (isInstance(value, target)) return value;
  throw notWired(
    `${name}: its function made an object of another class, which may take arguments or observe`,
    "Declare that class, or call the function in a factory.",
  );
}

/** An immutable builder returns its successor from each setter. Any other result leaves the builder as it is. */
export function withSetters<B extends object>(builder: B, ...settings: readonly (readonly [string, unknown])[]): B {
  for (const [setter, value] of settings) {
    const result = (builder as Record<string, (value: unknown) => unknown>)[setter](value);
    if (result instanceof builder.constructor) builder = result as B;
  }
  return builder;
}

/**
 * The calls that apply, where some observers are products. A call with a class is for a product of just that class. An
 * object that is two components observes once.
 */
export function ofProducts(
  ...calls: readonly (readonly [observer: unknown, method: string, only?: Class])[]
): [object, string][] {
  const methods = new Map<object, string>();
  for (const [observer, method, only] of calls)
    if ((!only || (observer != null && classOf(observer) === only)) && !methods.has(observer as object))
      methods.set(observer as object, method);
  return [...methods];
}
