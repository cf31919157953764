import { tryModelOf } from "../runtime/plan/catalog.js";
import { matches } from "../runtime/types/matching.js";
import { modelOf, type Observed } from "../runtime/types/class-model.js";
import type { Component } from "../runtime/plan/steps.js";
import { linkedClass, showType } from "../runtime/types/type.js";

/** The type that a component is declared as, without all that it extends. A faulty declaration has none. */
export function typeNameOf({ producer, declaration }: Component): string | null {
  if (!producer) return declaration ? null : "System";
  return producer.method === undefined ? modelOf(producer.class).name : showType(producer.type);
}

/** What a factory's result observes is certain only once it exists. Its declared class is the best that is known. */
export function observedBy({ producer }: Component): readonly Observed[] {
  if (!producer || producer.observed) return producer?.observed ?? [];
  const model = [linkedClass(producer.type), producer.class]
    .map((candidate) => candidate && tryModelOf(candidate))
    .find((candidate) => candidate && matches(producer.type, candidate.identity));
  return model?.observed ?? [];
}
