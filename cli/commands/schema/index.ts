import { declaredClassName } from "../../../runtime/config/settings.js";
import { Catalog, labelOf, simpleName, tryModelOf, type Listing } from "../../../runtime/plan/catalog.js";
import { fitsByName } from "../../../runtime/plan/references.js";
import { configurable } from "../../../runtime/plan/shared-keys.js";
import { modelOf } from "../../../runtime/types/class-model.js";
import type { Type } from "../../../runtime/types/type.js";
import { listOf } from "../../components.js";
import { inspectQuietly, type Inspection, type Request } from "../../inspection.js";
import { printProblems } from "../../report.js";
import { holdsSecret } from "../../secrets.js";
import { printJson } from "../../terminal.js";
import { KeyTree } from "./keys.js";

/** What is still to be set is no reason to withhold the schema that helps to set it. */
const UNSET = new Set(["MISSING_REQUIRED_PARAM", "UNRESOLVED_PLACEHOLDER"]);

function emptyTree({ plan, options }: Inspection): KeyTree {
  const named = plan.components.filter(({ named, producer }) => named && producer);
  const names = new Map<string, string[]>();
  const namesOf = (type: Type): string[] => {
    if (!names.has(type.key))
      names.set(
        type.key,
        named.filter((each) => fitsByName(each, type)).map(({ name }) => name),
      );
    return names.get(type.key)!;
  };
  const buildable = new Catalog(options.classes)
    .list()
    .filter((each) => typeof tryModelOf(each.class)?.producer === "object");
  const nameOf = (listing: Listing): string =>
    listing.path.includes("/") ? modelOf(listing.class).name : simpleName(labelOf(listing));
  const classNames = new Set(buildable.map(nameOf).filter((name) => name !== "default"));
  return new KeyTree({ converters: plan.converters, hasPlaceholders: !!options.placeholders, namesOf }, [
    ...classNames,
  ]);
}

function treeOf(inspection: Inspection): KeyTree {
  const { plan, configuration, settings } = inspection;
  const tree = emptyTree(inspection);
  for (const { component } of listOf(plan)) {
    for (const parameter of configurable(component.producer)) {
      const { key } = parameter.descriptor;
      for (const each of [`${component.name}.${key}`, key]) tree.at(each).parameters.push(parameter);
    }
  }
  const { declarations } = configuration;
  for (const entry of declarations.all) {
    const name = holdsSecret(entry) ? "?" : declaredClassName(entry)!;
    tree.at(entry.key).classNames = [name];
  }
  for (const { key, ifUnused, variable } of settings) {
    const isOff = declarations.isOff(key) && declarations.ownerOf(key)!.key !== key;
    if (variable !== undefined && !isOff) continue;
    const targets = configuration.known().targetsOf(key);
    if (isOff || (ifUnused && !targets.length && !tree.at(key).classNames)) tree.at(key).isFree = true;
    // A key in another case, or one of a listed class that is auto-created later.
    for (const { parameter, subKey } of isOff || declarations.ownerOf(key)?.key === key ? [] : targets) {
      const { parameters } = tree.at(subKey === undefined ? key : key.slice(0, -subKey.length - 1));
      if (!parameters.includes(parameter)) parameters.push(parameter);
    }
  }
  return tree;
}

export async function schema(request: Request): Promise<number> {
  const inspection = await inspectQuietly(request);
  const { plan, settings } = inspection;
  const isWhole = plan.components.every(({ status }) => status !== "broken");
  const problems = inspection.problems.filter(({ code }) => !isWhole || !UNSET.has(code));
  const hasErrors = problems.some(({ severity }) => severity === "error");
  if (settings.length || !hasErrors) printJson(treeOf(inspection).toSchema());
  printProblems(problems, process.stderr);
  return hasErrors ? 1 : 0;
}
