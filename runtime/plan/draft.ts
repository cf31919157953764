import type { Converters } from "../config/conversion.js";
import { isSecret } from "../config/secrets.js";
import type { Double, Setting } from "../config/settings.js";
import type { SettingTable } from "../config/table.js";
import { TransformerMissingError, type PixieError, type Place } from "../errors.js";
import type { Parameter, Producer } from "../types/class-model.js";
import { NONE, holdsSecretType, makeType, type Type, type TypeSource } from "../types/type.js";
import type { Catalog } from "./catalog.js";
import { matches } from "../types/matching.js";
import { memberTypeOf } from "./collections.js";
import { Registry } from "./registry.js";
import {
  sketch,
  type Component,
  type FailedInput,
  type PostponedInput,
  type Sketch,
  type Status,
  type ValueInput,
} from "./steps.js";

/** The options of a System that bear on its plans. */
export interface Rules {
  readonly catalog: Catalog;
  readonly converters: Converters;
  readonly warnOnUnused: boolean | undefined;
}

/** All that planning reads of a System. */
export interface Known {
  readonly rules: Rules;
  readonly registry: Registry;
  /** The position of the first new component. */
  readonly nextPosition: number;
  /** That of an earlier plan, if one had any: a new singleton may need one of its scoped components. */
  readonly lifetimes?: TypeSource;
  /** What the makers that the System has given out so far can make. */
  readonly made?: ReadonlySet<Component>;
  isBuilt(component: Component): boolean;
}

export const FAILED: FailedInput = { kind: "failed" };
export const POSTPONED: PostponedInput = { kind: "postponed" };

/** A search for each of thousands of issues, or through every component for each of thousands of loads, is quadratic. */
const MAX_ADVISED_ISSUES = 50;
const MAX_EARLIER_NEIGHBOURS = 200;

/** A plan while it is being made. */
export class Draft {
  /** The new components, which lie on those of the System. */
  readonly registry: Registry;
  readonly rules: Rules;
  readonly issues: unknown[] = [];
  readonly warnings: PixieError[] = [];
  readonly tolerated: PixieError[] = [];
  /** A descriptor that links the code for lifetimes, once one has been met. */
  lifetimes: TypeSource | undefined;
  readonly used: Set<Setting> = new Set();
  readonly guests: Map<unknown, Type | undefined> = new Map();
  readonly doubles: Map<Component, Double> = new Map();
  readonly borrowed: unknown[] = [];

  constructor(readonly known: Known) {
    this.registry = new Registry(known.registry);
    this.rules = known.rules;
    this.lifetimes = known.lifetimes;
  }

  /** A component for the next position. It is found once it is added to the registry. */
  sketch(status: Status, name: string, type: Type, producer?: Producer): Sketch {
    return sketch(this.known.nextPosition + this.registry.own.length, status, name, type, producer);
  }

  /** As `sketch`, of a producer's product. It is scoped if its class is, and replaced if a double has its type. */
  sketchProduct(status: Status, name: string, type: Type, producer: Producer): Sketch {
    const double = this.registry.doubleFor(type);
    if (double) return Object.assign(this.sketchReplaced(name, type, double.type, producer), { double });
    return this.sketch(producer.scoped ? "scoped" : status, name, type, producer);
  }

  /** The double keeps its own type, and takes this place and `type` too. */
  sketchReplaced(name: string, type: Type, typeOfDouble: Type, real?: Producer): Sketch {
    const component = this.sketch("replaced", name, makeType("&", [typeOfDouble, type]));
    component.real = real;
    if (real?.scoped) this.lifetimes = real.scoped;
    return component;
  }

  /** Notes an issue. One that does not know its place is given `place`. */
  fail(error: unknown, place?: Place): FailedInput {
    const lacksPlace = place && error instanceof TransformerMissingError;
    this.issues.push(lacksPlace ? new TransformerMissingError(error.subject, place) : error);
    return FAILED;
  }

  canAdvise(): boolean {
    return this.issues.length + this.warnings.length + this.tolerated.length < MAX_ADVISED_ISSUES;
  }

  /** The components among which advice looks for a close spelling or a near miss. */
  neighbours(): readonly Component[] {
    return this.canAdvise() ? this.registry.all(MAX_EARLIER_NEIGHBOURS) : NONE;
  }
}

/** The keys among the shared defaults that set a parameter, the closest first. */
export function sharedKeysFor({ named, name }: Component, { key }: Parameter): string[] {
  return named ? [key] : [`${name.toLowerCase()}.${key}`, key];
}

/** The property of a parameter: the component's own, or else a shared default. */
export function settingFor(component: Component, parameter: Parameter, shared: SettingTable): Setting | undefined {
  const { key } = parameter;
  const own = component.settings?.get(key);
  if (own || shared.isEmpty()) return own;
  const [closest] = sharedKeysFor(component, parameter);
  return shared.get(closest) ?? shared.get(key);
}

/** The objects of `comp(object)` that the parameter takes. A key of its own goes before them. */
export function offersFor(component: Component, { type, key }: Parameter): readonly Setting[] {
  if (component.settings?.get(key)) return [];
  const memberType = memberTypeOf(type);
  const offers = component.offers.filter((offer) => matches(offer.type, memberType ?? type, true));
  return memberType ? offers : offers.slice(0, 1);
}

/** Whether a property, a `@Default` or a builder says what a parameter gets. */
export function isChosen(component: Component, parameter: Parameter, shared: SettingTable): boolean {
  const isSet = settingFor(component, parameter, shared) ?? parameter.descriptor.default;
  return isSet !== undefined || offersFor(component, parameter).length > 0;
}

/** Whether the parameter is a `@Component` that its type alone decides. */
export function isByType(component: Component, parameter: Parameter, shared: SettingTable): boolean {
  return parameter.descriptor.role === "component" && !isChosen(component, parameter, shared);
}

export function placeOf(component: Component, parameter: Parameter, setting?: Setting): Place {
  return {
    component,
    property: setting?.key ?? `${component.name}.${parameter.descriptor.key}`,
    origin: setting?.origin,
    secret:
      holdsSecretType(parameter.type) ||
      setting?.secret ||
      (typeof setting?.value === "string" && isSecret("", setting.value)),
  };
}

export function valueInput(value: unknown, again?: () => unknown): ValueInput {
  return { kind: "value", value, again };
}

/** What a parameter that may be absent is given when it is. */
export function absentInput({ descriptor }: Parameter): ValueInput {
  return valueInput(descriptor.absent === "null" ? null : undefined);
}
