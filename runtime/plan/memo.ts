import type { Setting } from "../config/settings.js";
import type { Known } from "./draft.js";
import { planLoad, type FiledPlan } from "./planner.js";

/** All that the first plan of a System depends on, or `undefined` if the System has had a load already. */
function premisesOf(settings: readonly Setting[], { rules, registry, nextPosition }: Known): unknown[] | undefined {
  const added = registry.all();
  if (!registry.shared.isEmpty() || added.some(({ status }) => status !== "added")) return undefined;
  const premises: unknown[] = [nextPosition, rules.warnOnUnused];
  for (const { position, name, named, type, replaces } of added)
    premises.push(position, name, named, type.key, replaces?.key);
  return premises.concat([...rules.converters].flat(), rules.catalog.contents(), settings);
}

/** The plan of a builder that is built again and again, as in a test suite. */
export class PlanMemo {
  #premises: readonly unknown[] | undefined;
  #plan: FiledPlan | undefined;

  planFor(settings: readonly Setting[], known: Known): FiledPlan {
    const premises = premisesOf(settings, known);
    const earlier = this.#premises;
    const isSame =
      premises && premises.length === earlier?.length && premises.every((each, at) => each === earlier[at]);
    if (!isSame || this.#plan!.issues.length) {
      this.#plan = planLoad(settings, known);
      this.#premises = premises;
    }
    return this.#plan!;
  }
}
