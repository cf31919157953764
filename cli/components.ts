import { modelOf } from "../runtime/types/class-model.js";
import type { Component } from "../runtime/plan/steps.js";
import { showType } from "../runtime/types/type.js";

/** The type that a component is declared as, without all that it extends. A faulty declaration has none. */
export function typeNameOf({ producer, declaration }: Component): string | null {
  if (!producer) return declaration ? null : "System";
  return producer.method === undefined ? modelOf(producer.class).name : showType(producer.type);
}
