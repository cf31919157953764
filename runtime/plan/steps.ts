import type { Converters } from "../config/conversion.js";
import type { Declaration, Double, Offer, Setting } from "../config/settings.js";
import type { SettingTable } from "../config/table.js";
import type { PixieError } from "../errors.js";
import type { Producer } from "../types/class-model.js";
import { NONE, type Type, type TypeSource } from "../types/type.js";

/** When a component gets its instance. */
export type Status =
  /** With its load. */
  | "eager"
  /** On first need. */
  | "lazy"
  /** Never itself: each maker that needs it has a copy, which is `made`. */
  | "scoped"
  /** Anew in each call of a maker. It is in no registry, and has no position. */
  | "made"
  /** Never: a later source has switched it off. */
  | "off"
  /** It came ready-made. */
  | "added"
  /** It came ready-made for one definition, and cannot be found. */
  | "given"
  /** Never: a double stands for it. */
  | "replaced"
  /** Never: its declaration is at fault, and the load fails. */
  | "broken";

/** How one object is made, and how it is found. It holds no instance, so that one plan can run many times. */
export interface Component {
  readonly kind: "component";
  /** Its place in the order added or declared, which is also the number of its slot. */
  readonly position: number;
  readonly status: Status;
  readonly name: string;
  /** Whether `@name` finds it. */
  readonly named: boolean;
  readonly type: Type;
  readonly producer: Producer | undefined;
  /** One for each parameter of the producer. */
  readonly inputs: readonly Input[];
  /** Added and auto-created components have none. */
  readonly declaration: Declaration | undefined;
  readonly settings: SettingTable | undefined;
  readonly offers: readonly Offer[];
  /** Of one that is `replaced`: the added object that stands for it. With none, the plan's `doubles` have the object. */
  readonly double: Component | undefined;
  /** Of one that `replace` has replaced: the producer that it would have had, whose lifetime it keeps. */
  readonly real: Producer | undefined;
  /** Of an added object: it stands for every component of this type. */
  readonly replaces: Type | undefined;
  /** Of one that is `made`: the declared or scoped component that it is a copy of. */
  readonly original: Component | undefined;
  /** The first component that needed it. */
  readonly requester: Component | undefined;
}

export interface ValueInput {
  readonly kind: "value";
  readonly value: unknown;
  /** For an object that the plan made: makes another, so that two instances never share it. */
  readonly again: (() => unknown) | undefined;
}

export interface CollectionInput {
  readonly kind: "collection";
  readonly type: Type;
  readonly members: readonly Component[];
}

/** A function that fires events of the type. */
export interface EventInput {
  readonly kind: "event";
  readonly type: Type;
  readonly isAsync: boolean;
  /** In a call of a maker: the scoped observers that could hear it, and do not need its holder. They are built first. */
  readonly listeners: readonly Component[];
}

/** The parameter gets nothing, and one of the plan's issues says why. */
export interface FailedInput {
  readonly kind: "failed";
}

/**
 * Not settled yet: a collection, or a parameter that cannot create its own match, has to find what is auto-created for
 * the components after it. In a finished plan only a `scoped` component has these, since each maker settles its own.
 */
export interface PostponedInput {
  readonly kind: "postponed";
}

/** An argument of the maker's call. */
export interface ArgumentInput {
  readonly kind: "argument";
  readonly index: number;
  /** What stands in if the caller leaves it out. Without this, that is an error. */
  readonly fallback?: ValueInput;
  /** Otherwise `null` counts as left out. */
  readonly takesNull?: boolean;
}

export interface LazyInput {
  readonly kind: "lazy";
  readonly target: Input;
  readonly isAsync: boolean;
}

export interface Argument {
  readonly name: string;
  readonly type: Type;
}

/** A maker, and what each call of it does. */
export interface MakerInput {
  readonly kind: "maker";
  readonly type: Type;
  readonly args: readonly Argument[];
  readonly isAsync: boolean;
  readonly returnsScope: boolean;
  /** It is `made`, unless a double stands for it. A bare `Scope` has none. */
  readonly root: Component | undefined;
  /** All that a call may make, at once or later, each after what it needs. */
  readonly made: readonly Component[];
  /** What each call makes at once, in order. */
  readonly steps: readonly Component[];
  /** The scoped components that hear the events of a call if they match, in the order declared. It may not make all. */
  readonly observers: readonly Component[];
}

/** Where an argument comes from. */
export type Input =
  | Component
  | ValueInput
  | CollectionInput
  | EventInput
  | LazyInput
  | MakerInput
  | ArgumentInput
  | PostponedInput
  | FailedInput;

/** What a load would do. Nothing changes it once it is made, and it may run only if it has no issues. */
export interface Plan {
  /** The new components: the declared ones in order, then the auto-created ones. */
  readonly components: readonly Component[];
  /** What to build, each after all that it needs. */
  readonly steps: readonly Component[];
  /** The new components that are built on first need, each after all that it needs. */
  readonly deferred: readonly Component[];
  /** If it has a maker, a `Lazy` or a scoped class: a descriptor that links the code for those. */
  readonly lifetimes: TypeSource | undefined;
  /** The objects that a builder gave to single definitions, with the types stated for them. */
  readonly guests: ReadonlyMap<unknown, Type | undefined>;
  /** The objects that replace declarations by name. */
  readonly doubles: ReadonlyMap<Component, Double>;
  /** The values that stay someone else's: objects that a builder gave, and disposable ones that were converted. */
  readonly borrowed: readonly unknown[];
  /** The properties that belong to no component. */
  readonly shared: SettingTable;
  /** Whether a component is given the System itself. */
  readonly injectsSystem: boolean;
  /** The conversions that its values went through. */
  readonly converters: Converters;
  /** The settings that a parameter has taken. */
  readonly used: ReadonlySet<Setting>;
  readonly issues: readonly unknown[];
  /** What fails a `strict` load, and is logged by any other. */
  readonly warnings: readonly PixieError[];
  /** What is only ever logged. */
  readonly tolerated: readonly PixieError[];
}

/** A component whose plan is still being made. */
export type Sketch = { -readonly [Key in keyof Component]: Component[Key] };

/** Every field is set here, so that all components have one shape in the engine. */
export function sketch(position: number, status: Status, name: string, type: Type, producer?: Producer): Sketch {
  return {
    kind: "component",
    position,
    status,
    name,
    named: false,
    type,
    producer,
    inputs: NONE,
    declaration: undefined,
    settings: undefined,
    offers: NONE,
    double: undefined,
    real: undefined,
    replaces: undefined,
    original: undefined,
    requester: undefined,
  };
}

/** The components that must be built before an input can be given. */
export function componentsIn(input: Input): readonly Component[] {
  if (input.kind === "component") return [input];
  if (input.kind === "event") return input.listeners;
  return input.kind === "collection" ? input.members : NONE;
}

/** The input itself, or what its `Lazy` gives. */
export function behindLazy(input: Input): Input {
  return input.kind === "lazy" ? input.target : input;
}

/** The component itself, unless it is a maker's copy of another. */
export function originalOf(component: Component): Component {
  return component.original ?? component;
}

/** Its producer, or the one that it would have had without its double. */
export function intendedProducer({ producer, real }: Component): Producer | undefined {
  return producer ?? real;
}

export function isPostponed(input: Input): boolean {
  return input.kind === "postponed";
}

/** The components that must be built before this one. */
export function needsOf({ inputs }: Component): readonly Component[] {
  for (let index = 0; index < inputs.length; index++) {
    if (inputs[index].kind !== "component") return inputs.flatMap(componentsIn);
  }
  return inputs as readonly Component[];
}

/** Each object once: a double may match both as itself and as a declaration. With `byName`, once for each name. */
export function distinct(components: readonly Component[], byName?: boolean): Component[] {
  const keyOf = ({ named, name, double, position }: Component): unknown =>
    byName && named ? name.toLowerCase() : (double?.position ?? position);
  return [...new Map(components.map((component) => [keyOf(component), component])).values()];
}

/** Compares by the order in which components were added or declared. */
export function byPosition(a: Component, b: Component): number {
  return a.position - b.position;
}

/** A System adds itself before all else. */
export function isSystem({ position }: Component): boolean {
  return position === 0;
}
