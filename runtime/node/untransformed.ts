import { failure } from "../errors.js";
import { tryModelOf, type Catalog } from "../plan/catalog.js";
import type { Class } from "../types/type.js";
import type { Entry, Findings } from "./entries.js";
import { classOf } from "./modules.js";

/** Whether a static or an instance method could be a factory or an observer. */
function mayHaveMarkers(target: Class): boolean {
  const methodsOf = (holder: unknown): Class[] =>
    Object.entries(Object.getOwnPropertyDescriptors(Object(holder)))
      .map(([key, { value }]) => key !== "constructor" && value)
      .filter((value) => typeof value === "function");
  return methodsOf(target).length > 0 || methodsOf(target.prototype).some(({ length }) => length === 1);
}

/** Marker types leave nothing behind, so that only the lack of any descriptor hints that the transformer did not run. */
export function checkTransformed(declarations: readonly Entry[], catalog: Catalog, findings: Findings): void {
  let suspect: Entry | undefined;
  for (const declaration of declarations) {
    const target = classOf(declaration, catalog);
    const model = target && tryModelOf(target);
    // Any other class either has a descriptor, or gets an error of its own.
    if (!model || model.described || typeof model.producer === "string") return;
    if (mayHaveMarkers(target)) suspect ??= declaration;
  }
  if (!suspect) return;
  const problem = "no declared class has a descriptor, so that any marker types have no effect";
  const place = { component: { name: suspect.key }, origin: suspect.origin };
  findings.tolerate(failure("TRANSFORMER_MISSING", problem, "If they have some, build with the transformer.", place));
}
