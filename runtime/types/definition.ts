import { DESCRIPTOR_METHOD, LAYERS, type ClassDescriptor, type Link } from "../descriptor.js";
import { TransformerMissingError } from "../errors.js";
import { checkVersion, type Class } from "./type.js";

/** A descriptor, or the stand-in for one. That cannot tell what its class takes. */
export interface Description extends Omit<ClassDescriptor, "params" | "local"> {
  local?: boolean;
  params?: ClassDescriptor["params"] | "unknown";
}

/** What one class says of itself, apart from its ancestors. */
export interface Definition {
  readonly descriptor: Description;
  /** None if the class has no descriptor, and a stand-in was made. */
  readonly link: Link | undefined;
  /** The class that this one stands for, as the result of a decorator does. */
  readonly wrapped: Class | undefined;
  /** The class that it extends. A function or a proxy that wraps a class counts as extending it. */
  readonly parentClass: Class | undefined;
}

type Marked = Class & { readonly [DESCRIPTOR_METHOD]?: () => ClassDescriptor; readonly [LAYERS]?: readonly Class[] };

/** Classes whose decorators ran, which they do only without the transformer. */
export const untransformed: WeakSet<object> = new WeakSet();

/** Whether it is neither a `class` nor built in. */
export function isWrittenAsFunction(target: Class): boolean {
  return !/^class\b|\[native code\]/.test(sourceOf(target));
}

/** Whether it was written as a function and has no methods, so that it is probably not meant for `new`. */
export function isBareFunction(target: Class): boolean {
  return isWrittenAsFunction(target) && Reflect.ownKeys(Object(target.prototype)).length < 2;
}

export function sourceOf(target: Class): string {
  return Function.prototype.toString.call(target);
}

/** A class of plain JavaScript. A global one, such as `Error`, is known by its name. */
function standIn(target: Class, inside: Class | undefined): Description {
  const isGlobal = (globalThis as Record<string, unknown>)[target.name] === target;
  // One that has no function above it is made of copies of other classes, which may take arguments.
  const mayTakeArguments = target.length || typeof Object.getPrototypeOf(target) !== "function";
  const isCallOnly = !target.prototype && isBareFunction(target);
  const params = (mayTakeArguments || isCallOnly) && !inside ? "unknown" : undefined;
  return { pixie: 0, name: target.name, type: target.name, params, local: !isGlobal };
}

/**
 * `holder[key]`, for code that meets each class once. A property access would miss the engine's inline cache for every
 * class and then fill it, which takes several times as long as the look-up.
 */
export function read<T extends object, K extends keyof T>(holder: T, key: K): T[K] {
  return Reflect.get(holder, key);
}

/** The class that a decorator was given when it returned `target`, or that a function shares its prototype with. */
function classInside(target: Marked): Marked | undefined {
  const layers = read(target, LAYERS);
  if (layers?.includes(target)) return layers[layers.lastIndexOf(target) + 1];
  const prototype: unknown = read(target, "prototype");
  const owner = read(Object(prototype), "constructor") as Marked | undefined;
  return owner !== target && owner?.prototype === prototype ? owner : undefined;
}

export function readDefinition(target: Marked): Definition {
  const inside = classInside(target);
  const method = read(target, DESCRIPTOR_METHOD);
  // Its own: not its parent's, nor a copy of that of the class inside it.
  const link = Object.hasOwn(target, DESCRIPTOR_METHOD) && method !== inside?.[DESCRIPTOR_METHOD] ? method : undefined;
  if (!link && untransformed.has(target)) throw new TransformerMissingError(`Class ${target.name}`);
  const descriptor = link ? link() : standIn(target, inside);
  checkVersion(descriptor.pixie);
  // A decorator may also return a class that was there before, which stays what it is.
  const wrapped = descriptor.local ? inside : undefined;
  const above: unknown = Object.getPrototypeOf(target);
  const extended = typeof above === "function" && above.prototype ? above : undefined;
  return { descriptor, link, wrapped, parentClass: (link && extended) ?? wrapped ?? extended };
}
