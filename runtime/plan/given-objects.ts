import { isOtherThan, membersOf } from "../config/ready-values.js";
import type { Setting } from "../config/settings.js";
import { failure, type Place } from "../errors.js";
import { nameOfValue, type Parameter } from "../types/class-model.js";
import { showType, type Type } from "../types/type.js";
import { collect, memberTypeOf } from "./collections.js";
import { placeOf, valueInput, type Draft } from "./draft.js";
import type { Component, Input } from "./steps.js";

/** Warns of an object of another class. It is still given: it may be a test double of the right shape. */
export function checkClass(value: unknown, type: Type, place: Place, draft: Draft): void {
  if (!isOtherThan(type, value)) return;
  const problem = `it is given a ${value === null ? "null" : nameOfValue(value)}, which does not have the type ${showType(type)}`;
  draft.warnings.push(
    failure("DOUBTFUL_VALUE", problem, 'Give another object, or let its class say "implements".', place),
  );
}

/** The input of objects that a builder gave to one definition. They observe, but are in no registry. */
export function byObjects(
  settings: readonly Setting[],
  component: Component,
  parameter: Parameter,
  draft: Draft,
): Input {
  const memberType = memberTypeOf(parameter.type);
  const values = settings.map(({ value }) => value);
  const isWholeCollection = memberType && settings[0].kind !== "offer" && Symbol.iterator in Object(values[0]);
  for (const setting of settings) {
    draft.used.add(setting);
    const isOffer = setting.kind === "offer";
    const stated = isOffer ? setting.stated : undefined;
    const place = placeOf(component, parameter, setting);
    for (const value of isWholeCollection ? membersOf(setting.value as object) : [setting.value]) {
      const isLeftEmpty = value === null && parameter.descriptor.absent;
      if (!isOffer && !isLeftEmpty) checkClass(value, memberType ?? parameter.type, place, draft);
      draft.guests.set(value, stated);
    }
  }
  if (!memberType || isWholeCollection) return valueInput(values[0]);
  const members = settings.map(({ key }) => ({ name: key, named: false }));
  const make = (): unknown => collect(parameter.type, members, [...values]);
  return valueInput(make(), make);
}
