import type { Double } from "../config/settings.js";
import { didYouMean } from "../config/spelling.js";
import { NamedComponentNotFoundError, failure } from "../errors.js";
import { matches } from "../types/matching.js";
import { showType, supertypesOf, type Type } from "../types/type.js";
import type { Draft } from "./draft.js";
import type { Component } from "./steps.js";

/** Warns of an added object that cannot be meant for the declaration of its name, such as one that was not awaited. */
export function checkStandIn(double: Pick<Component, "name" | "type">, declared: Type, draft: Draft): void {
  const odd = supertypesOf(double.type).find(({ id }) => /^(string|number|bigint|boolean|Promise)$/.test(id));
  if (!odd || matches(double.type, declared) || matches(declared, odd)) return;
  const problem = `a ${odd.id} stands for the declared ${showType(declared)}`;
  draft.warnings.push(failure("DOUBTFUL_VALUE", problem, "Add an object, or rename it.", { component: double }));
}

/** The real component would be built if a misspelt name went unnoticed. */
export function undeclaredDouble({ key }: Double, draft: Draft): NamedComponentNotFoundError {
  const names = draft.neighbours().flatMap(({ declaration }) => declaration?.key ?? []);
  const remedy = `${didYouMean(key, names)}For a component that is auto-created, write replace<T>(double).`;
  return new NamedComponentNotFoundError("replace() names no declaration", remedy, { property: key });
}

/** Warns of a `replace` that missed a component of a related type, as it does when `T` is inferred from a subclass. */
export function checkReplacements(draft: Draft): void {
  const { registry } = draft;
  for (const { replaces, position } of registry.doubles()) {
    if (registry.all().some(({ double }) => double?.position === position)) continue;
    const related = supertypesOf(replaces!).find((type) => type.id.includes("#") && registry.first(type)?.producer);
    if (!related) continue;
    const problem = `replace<${showType(replaces!)}>() replaces no component`;
    draft.warnings.push(failure("DOUBTFUL_VALUE", problem, `State the type: replace<${showType(related)}>(...).`));
  }
}
