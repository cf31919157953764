import { LIFETIMES } from "../descriptor.js";
import { failure } from "../errors.js";
import type { Parameter } from "../types/class-model.js";
import type { Class, Type, TypeSource } from "../types/type.js";
import type { Component, Input, Sketch } from "./steps.js";

// Makers, scopes and `Lazy` are planned by code that the System does not import: the descriptors that need it link it.
// This is all that the two sides know of each other.

/** Change it whenever the planner's or the lifecycle's own types change, since a library may link another install. */
export const INTERNALS_VERSION = 2;

/** The System's own planner. A second copy of the package has other class models, and must not use its own. */
export interface Resolver {
  /** Plans the singletons that were auto-created since the last call. */
  planNew(): void;
  planInput(component: Component, parameter: Parameter): Input;
  planLate(component: Component, parameter: Parameter): Input;
  /** What a postponed parameter would get, if nothing more were auto-created. */
  choiceFor(component: Component, parameter: Parameter): readonly Component[];
  sketchOf(target: Class, type: Type, requester?: Component): Sketch | undefined;
  autoCreate(target: Class, type: Type, requester?: Component): Component | undefined;
}

/** The part of one plan that concerns lifetimes. Its methods are called in this order. */
export interface LifetimePlanning {
  /** The parameter of type `T` that a `Lazy<T>` stands for. Any other is itself. */
  behindLazy(parameter: Parameter): Parameter;
  /** Plans what lies behind each maker and `Lazy`, which may auto-create more. It may be called again. */
  expand(): void;
  /** Nothing more is auto-created. It adds to `roots` the singletons that their makers need. */
  complete(roots: Component[]): void;
  /** `steps` are what the load builds. */
  check(steps: readonly Component[]): void;
}

export interface Lifetimes<Draft> {
  readonly version: number;
  plan(draft: Draft, resolver: Resolver): LifetimePlanning;
}

export function isDeferred({ id }: Type): boolean {
  return id === "#Maker" || id === "#Lazy";
}

export function lifetimesOf<Draft>(source: TypeSource): Lifetimes<Draft> {
  const lifetimes = source.link?.(LIFETIMES) as Lifetimes<Draft> | undefined;
  if (lifetimes?.version === INTERNALS_VERSION) return lifetimes;
  throw failure("UNSUPPORTED_FORMAT", "Some code that uses lifetimes imports another pixie-ts", "Install one version.");
}
