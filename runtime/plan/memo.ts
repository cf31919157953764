import type { Setting } from "../config/settings.js";
import type { Known } from "./draft.js";
import { planLoad, type FiledPlan } from "./planner.js";

/**
 * All that the first plan of a System depends on. There is no such list if the System has had a load already, or if the
 * plan rests on what may change unseen: a converter's result, or the contents of a ready object.
 */
function premisesOf(settings: readonly Setting[], { rules, registry, nextPosition }: Known): unknown[] | undefined {
  const added = registry.all();
  if (!registry.shared.isEmpty() || added.some(({ status }) => status !== "added")) return undefined;
  if (rules.converters.size || settings.some(({ value }) => typeof value === "object")) return undefined;
  const premises: unknown[] = [nextPosition, rules.warnOnUnused];
  for (const { position, name, named, type, replaces } of added)
    premises.push(position, name, named, type.key, replaces?.key);
  return premises.concat(rules.catalog.contents(), settings);
}

/** The plan of a builder that is built again and again, as in a test suite. */
export class PlanMemo {
  #premises: readonly unknown[] | undefined;
  #plan: FiledPlan | undefined;

  /** A plan that other Systems may run too, or `undefined` if these settings have none that can be kept. */
  planFor(settings: readonly Setting[], known: Known): FiledPlan | undefined {
    const premises = premisesOf(settings, known);
    if (!premises) return undefined;
    const earlier = this.#premises;
    const isSame = premises.length === earlier?.length && premises.every((each, at) => each === earlier[at]);
    if (!isSame || this.#plan!.issues.length) {
      this.#plan = planLoad(settings, known);
      this.#premises = premises;
    }
    return this.#plan!;
  }
}
