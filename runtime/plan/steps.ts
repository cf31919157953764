import type { Converters } from "../config/conversion.js";
import type { Declaration, Offer, Setting } from "../config/settings.js";
import type { SettingTable } from "../config/table.js";
import type { PixieError } from "../errors.js";
import type { Producer } from "../types/class-model.js";
import { NONE, type Type } from "../types/type.js";

/** When a component gets its instance. */
export type Status =
  /** With its load. */
  | "eager"
  /** It came ready-made. */
  | "added"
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
  /** The first component that needed it. */
  readonly requester: Component | undefined;
}

export interface ValueInput {
  readonly kind: "value";
  readonly value: unknown;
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
}

/** The parameter gets nothing, and one of the plan's issues says why. */
export interface FailedInput {
  readonly kind: "failed";
}

/** Where an argument comes from. */
export type Input = Component | ValueInput | CollectionInput | EventInput | FailedInput;

/** What a load would do. Nothing changes it once it is made, and it may run only if it has no issues. */
export interface Plan {
  /** The new components: the declared ones in order, then the auto-created ones. */
  readonly components: readonly Component[];
  /** What to build, each after all that it needs. */
  readonly steps: readonly Component[];
  /** The properties that belong to no component. */
  readonly shared: SettingTable;
  /** The conversions that its values went through. */
  readonly converters: Converters;
  /** The settings that a parameter has taken. */
  readonly used: ReadonlySet<Setting>;
  readonly issues: readonly unknown[];
  readonly warnings: readonly PixieError[];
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
    requester: undefined,
  };
}

/** The components that must be built before an input can be given. */
export function componentsIn(input: Input): readonly Component[] {
  if (input.kind === "component") return [input];
  return input.kind === "collection" ? input.members : NONE;
}

function isComponent(input: Input): input is Component {
  return input.kind === "component";
}

/** The components that must be built before this one. */
export function needsOf({ inputs }: Component): readonly Component[] {
  return inputs.every(isComponent) ? inputs : inputs.flatMap(componentsIn);
}
