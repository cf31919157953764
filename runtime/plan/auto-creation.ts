import { CircularReferencesError } from "../errors.js";
import { modelOf, type Producer } from "../types/class-model.js";
import { matches } from "../types/matching.js";
import { makeType, type Class, type Type } from "../types/type.js";
import type { Draft } from "./draft.js";
import { hasOtherArguments } from "./plain-classes.js";
import type { Component, Sketch } from "./steps.js";

/** A generic class may ask for itself with ever larger type arguments. This many nested copies count as a cycle. */
const MAX_NESTED_COPIES = 8;

/** Throws if the class is auto-created only because it needs itself. */
function checkNotEndless(producer: Producer, requester: Component | undefined): void {
  const copies: Component[] = [];
  for (let step = requester; step && !step.declaration; step = step.requester) {
    if (step.producer?.class === producer.class) copies.push(step);
  }
  if (copies.length > MAX_NESTED_COPIES || copies[0]?.type.key === producer.type.key)
    throw new CircularReferencesError([copies[0]]);
}

/** A component of the class that is in no registry yet, or `undefined` if the class cannot produce a `type`. */
export function sketchOf(target: Class, type: Type, draft: Draft, requester?: Component): Sketch | undefined {
  const { name, producer, described } = modelOf(target, type.id === "|" ? undefined : type.args);
  // A component that is switched off is not to come back by auto-creation.
  if (draft.registry.switchedOff(type)) return undefined;
  if (typeof producer === "string" || (described && !matches(producer.type, type))) return undefined;
  // Of a class without a descriptor, only whoever asks knows the id.
  const component = draft.sketchProduct(
    "eager",
    name,
    described ? producer.type : makeType("&", [producer.type, type]),
    producer,
  );
  component.requester = requester;
  return component;
}

/** Adds a component of the class, if the class can produce a `type`. */
export function autoCreate(target: Class, type: Type, draft: Draft, requester?: Component): Component | undefined {
  const { described, identity } = modelOf(target);
  // A class of plain JavaScript may have a component already, which its id did not find.
  const declared = described
    ? undefined
    : draft.registry.matching(identity).find((other) => other !== requester && !hasOtherArguments(other, type));
  if (declared) return declared;
  const component = sketchOf(target, type, draft, requester);
  if (!component) return undefined;
  const { producer } = component;
  if (producer && (type.args.length || requester?.producer === producer)) checkNotEndless(producer, requester);
  draft.registry.add(component);
  return component;
}
