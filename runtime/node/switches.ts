import { ComponentNotFoundError, MissingComponentClassError, NamedComponentNotFoundError } from "../errors.js";
import { tryModelOf, type Catalog } from "../plan/catalog.js";
import type { RuledOut } from "../plan/draft.js";
import { matches } from "../types/matching.js";
import type { Type } from "../types/type.js";
import type { Entry, Findings } from "./entries.js";
import { classOf } from "./modules.js";

/** The type that a declaration would have had, if its class is known. */
function typeOf(declaration: Entry, catalog: Catalog): Type | undefined {
  const target = classOf(declaration, catalog);
  const model = target && tryModelOf(target);
  return typeof model?.producer === "object" ? model.producer.type : model?.type;
}

/** Keeps what is switched off from being auto-created or named. `off` has the `off://` entry of each declaration. */
export function ruleOut(off: ReadonlyMap<Entry, Entry>, catalog: Catalog, findings: Findings): RuledOut {
  const switches = [...off].map(([declaration, { origin }]) => {
    const { key: name, value } = declaration;
    const type = typeOf(declaration, catalog);
    if (!type) {
      const problem = `${value.trim()} names no known class, so that nothing keeps that from being auto-created`;
      const place = { component: { name }, origin: declaration.origin };
      findings.warnings.push(new MissingComponentClassError(problem, 'List the class in the "classes" option.', place));
    }
    return { name, type, origin };
  });
  return (sought, place) => {
    const isName = typeof sought === "string";
    const found = switches.find(({ name, type }) =>
      isName ? name.toLowerCase() === sought.toLowerCase() : type && matches(type, sought, true),
    );
    if (!found) return undefined;
    const Kind = isName ? NamedComponentNotFoundError : ComponentNotFoundError;
    const remedy = "Declare it again, declare another in its place, or make the parameter optional.";
    return new Kind(`"${found.name}" is switched off by ${found.origin}`, remedy, place);
  };
}
