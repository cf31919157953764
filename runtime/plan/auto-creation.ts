import { CircularReferencesError } from "../errors.js";
import { modelOf, type Producer } from "../types/class-model.js";
import { matches } from "../types/matching.js";
import { makeType, type Class, type Type } from "../types/type.js";
import type { Draft } from "./draft.js";
import type { Component } from "./steps.js";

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

/** Adds a component of the class, if the class can produce a `type`. */
export function autoCreate(target: Class, type: Type, draft: Draft, requester?: Component): Component | undefined {
  const { described, identity } = modelOf(target);
  // A class of plain JavaScript may have a component already, which its id did not find.
  const declared = described ? undefined : draft.registry.first(identity, requester);
  if (declared) return declared;
  const { name, producer } = modelOf(target, type.id === "|" ? undefined : type.args);
  if (typeof producer === "string" || (described && !matches(producer.type, type))) return undefined;
  if (draft.rules.ruledOut?.(type)) return undefined;
  if (type.args.length || requester?.producer === producer) checkNotEndless(producer, requester);
  // Of a class without a descriptor, only whoever asks knows the id.
  const component = draft.sketch(
    "eager",
    name,
    described ? producer.type : makeType("&", [producer.type, type]),
    producer,
  );
  component.requester = requester;
  draft.registry.add(component);
  return component;
}
