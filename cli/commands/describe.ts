import { printable } from "../../runtime/errors.js";
import type { Parameter } from "../../runtime/types/class-model.js";
import type { Entry, Placeholder } from "../../runtime/node/entries.js";
import { settingFor } from "../../runtime/plan/draft.js";
import { isConfigurable } from "../../runtime/plan/shared-keys.js";
import { behindLazy, componentsIn, type Component, type Input, type Plan } from "../../runtime/plan/steps.js";
import { few } from "../../runtime/config/spelling.js";
import { isSecret } from "../../runtime/config/secrets.js";
import { holdsSecretType, showType, type Type } from "../../runtime/types/type.js";
import { subKeysFor, takesSubKeys } from "../../runtime/plan/values.js";
import { lifetimeOf, listOf, typeNameOf, type Lifetime, type Listed } from "../components.js";
import { inspectQuietly, type Request } from "../inspection.js";
import { printProblems } from "../report.js";
import { HIDDEN, holdsSecret } from "../secrets.js";
import { colorsFor, printJson, printLines, shorten } from "../terminal.js";

/** One property, as `--json` prints it. */
interface Property {
  readonly key: string;
  readonly type: string;
  readonly default: string | null;
  readonly value: string | null;
  readonly hidden: boolean;
  /** What decided the value. */
  readonly from: "source" | "default" | "type" | "initializer" | "absent" | "missing" | "argument" | "scope";
  readonly origin: string | null;
  /** Only if the value has any. */
  readonly placeholders?: readonly Named[];
}

/** A placeholder, without its text. */
type Named = Pick<Placeholder, "name" | "from" | "origin">;

interface Described {
  readonly name: string;
  readonly type: string | null;
  /** An auto-created component has none. */
  readonly origin: string | null;
  readonly placeholders?: readonly Named[];
  /** Only if it is switched off. `origin` then says where. */
  readonly off?: true;
  /** Only if it is not a singleton that is built with the load. */
  readonly lifetime?: Exclude<Lifetime, "off">;
  /** Only if its product is someone else's to dispose. */
  readonly borrowed?: true;
  readonly properties: readonly Property[];
}

const MAX_CELL = 60;

function placeholdersOf(entry: Entry | undefined): Named[] | undefined {
  return entry?.placeholders?.map(({ name, from, origin }) => ({ name, from, origin }));
}

function valueProperty(key: string, type: Type, entry: Entry | undefined, fallback?: string): Property {
  const value = entry?.value ?? fallback ?? null;
  const hidesDefault = fallback !== undefined && (holdsSecretType(type) || isSecret(key, fallback));
  const hidden = entry ? holdsSecretType(type) || holdsSecret(entry) : hidesDefault;
  return {
    key,
    type: showType(type),
    default: hidesDefault ? HIDDEN : (fallback ?? null),
    value: hidden ? HIDDEN : value,
    hidden,
    from: entry ? "source" : "default",
    origin: entry?.origin ?? null,
    placeholders: placeholdersOf(entry),
  };
}

/** The components that an input gives, or that its maker makes. */
function shownIn(input: Input): readonly Component[] {
  return input.kind === "maker" ? (input.root ? [input.root] : []) : componentsIn(behindLazy(input));
}

/** The names of the makers' arguments that the parameter gets. */
function argumentsFor({ instances, makers }: Listed, index: number): string[] {
  const names = instances.flatMap(({ inputs }, at) => {
    const input = behindLazy(inputs[index]);
    return input.kind === "argument" ? makers[at].args[input.index].name : [];
  });
  return [...new Set(names)];
}

function propertiesOf(listed: Listed, parameter: Parameter, index: number, plan: Plan): Property[] {
  const { component, instances } = listed;
  const { type, descriptor } = parameter;
  if (!isConfigurable(parameter)) return [];
  const { absent } = descriptor;
  const key = `${component.name}.${descriptor.key}`;
  const entry = settingFor(component, parameter, plan.shared) as Entry | undefined;
  const own = valueProperty(key, type, entry, descriptor.default);
  const args = argumentsFor(listed, index);
  if (args.length) return [{ ...own, value: args.join(" "), hidden: false, from: "argument", origin: null }];

  const subKeys = takesSubKeys(parameter, plan.converters) ? [...subKeysFor(component, parameter, plan.shared)] : [];
  const below = subKeys.map(([name, setting]) => valueProperty(`${key}.${name}`, type.args[1], setting as Entry));
  if (below.length) return entry ? [own, ...below] : below;

  const input = behindLazy(instances[0].inputs[index]);
  const given = shownIn(input);
  // No maker of this load reaches the scoped component, so that nothing has settled what it gets.
  if (input.kind === "postponed" && own.value === null) return [{ ...own, from: "scope" }];
  if (given.length || input.kind === "collection" || input.kind === "maker") {
    // The names of components are no secret, whatever the key is called.
    const value = given.map(({ name, named }) => (named ? `@${name}` : name)).join(" ");
    return [
      {
        ...own,
        default: descriptor.default ?? null,
        value,
        hidden: false,
        from: own.value === null ? "type" : own.from,
      },
    ];
  }
  if (own.value !== null) return [own];
  return [{ ...own, from: !absent ? "missing" : absent === "initializer" ? absent : "absent" }];
}

function describeComponent(listed: Listed, plan: Plan): Described {
  const { component } = listed;
  const lifetime = lifetimeOf(component);
  const parameters = component.producer?.parameters ?? [];
  return {
    name: component.name,
    type: typeNameOf(component),
    origin: component.declaration?.origin ?? null,
    placeholders: placeholdersOf(component.declaration as Entry | undefined),
    off: lifetime === "off" || undefined,
    lifetime: lifetime === "off" ? undefined : lifetime,
    borrowed: component.producer?.borrowed || undefined,
    properties: parameters.flatMap((parameter, index) => propertiesOf(listed, parameter, index, plan)),
  };
}

const FROM = {
  default: "@Default",
  type: "by type",
  initializer: "initializer",
  absent: "not set",
  missing: "MISSING",
  argument: "argument",
  scope: "by its scope",
};

/** An origin, and the names that were put into the value there. */
function showOrigin(origin: string, placeholders: readonly Named[] = []): string {
  const names = placeholders.map(({ name, from }) => `\${${name}}${from === "default" ? " (default)" : ""}`);
  return printable(names.length ? `${origin}, ${few([...new Set(names)])}` : origin);
}

function printTable(components: readonly Described[]): void {
  const { bold, dim } = colorsFor(process.stdout);
  const cell = (text: string | null): string => (text === "" ? '""' : printable(shorten(text ?? "", MAX_CELL)));
  const rows = [
    ["PROPERTY", "TYPE", "DEFAULT", "VALUE", "FROM"],
    ...components.flatMap(({ name, type, origin, placeholders, off, lifetime, borrowed, properties }) => [
      [
        cell(name),
        cell(type ?? (off ? null : "?")),
        "",
        [off ? "off" : lifetime, borrowed && "borrowed"].filter(Boolean).join(", "),
        showOrigin(origin ?? "auto-created", placeholders),
      ],
      ...properties.map((property) => [
        `  ${cell(property.key)}`,
        ...[property.type, property.default, property.value].map(cell),
        property.from === "source" ? showOrigin(property.origin!, property.placeholders) : FROM[property.from],
      ]),
    ]),
  ];
  const widths = rows[0].map((_, column) => rows.reduce((width, row) => Math.max(width, row[column].length), 0));
  const lines = rows.map((row) =>
    row
      .map((text, column) => text.padEnd(widths[column]))
      .join("  ")
      .trimEnd(),
  );
  printLines(lines.map((line, index) => (index ? (line.startsWith(" ") ? line : bold(line)) : dim(line))));
}

/** It describes a faulty configuration too, as far as it can: that is how one learns what is left to set. */
export async function describe(request: Request & { json?: boolean }): Promise<number> {
  const { plan, problems, hasErrors } = await inspectQuietly(request);
  const components = listOf(plan).map((listed) => describeComponent(listed, plan));
  if (request.json) {
    printJson({ ok: !hasErrors, components, problems });
  } else {
    if (components.length) printTable(components);
    printProblems(problems, process.stderr);
  }
  return hasErrors ? 1 : 0;
}
