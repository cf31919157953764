import { isSecret } from "../../../runtime/config/secrets.js";
import { OWN } from "../../../runtime/descriptor.js";
import type { Entry } from "../../../runtime/node/entries.js";
import { isDeclaration } from "../../../runtime/node/combining/overrides.js";
import { FAILED, settingFor } from "../../../runtime/plan/draft.js";
import type { ArgumentInput, Component, Input } from "../../../runtime/plan/steps.js";
import { subKeysFor, takesSubKeys } from "../../../runtime/plan/values.js";
import type { Parameter } from "../../../runtime/types/class-model.js";
import { holdsSecretType } from "../../../runtime/types/type.js";
import type { ValueKind } from "../../../runtime/wired/values.js";
import type { Inspection } from "../../inspection.js";
import { holdsSecret } from "../../secrets.js";
import type { WiringFile } from "./file.js";
import { Literals } from "./literals.js";
import { array, block, braces, call, member, quote } from "./syntax.js";

/** One key of `values`. Components of the same name share it, as they share the property. */
interface Key {
  readonly types: Set<string>;
  kind: ValueKind;
  isRequired: boolean;
}

const KINDS: ReadonlyMap<string, ValueKind> = new Map([
  ["string", "string"],
  ["number", "number"],
  ["bigint", "bigint"],
  ["boolean", "boolean"],
  [`${OWN}Int`, "integer"],
  [`${OWN}Secret`, "string"],
]);

/** Settles which values are in the file and which are given to `wire`, and writes the code for both. */
export class Parameters {
  readonly #file: WiringFile;
  readonly #inspection: Inspection;
  readonly #literals: Literals;
  readonly #keys: Map<string, Key> = new Map();
  /** The entries that parameters take. */
  readonly #taken: Set<Entry> = new Set();

  constructor(file: WiringFile, inspection: Inspection) {
    this.#file = file;
    this.#inspection = inspection;
    this.#literals = new Literals(file, inspection.plan);
  }

  get isEmpty(): boolean {
    return !this.#keys.size;
  }

  /** The argument for a `@Param`. */
  argumentFor(component: Component, index: number, input: Input): string {
    const parameter = component.producer!.parameters[index];
    const name = `${component.name}.${parameter.descriptor.key}`;
    const isRequired = this.#isWithheld(component, parameter, name) || input.kind !== "value";
    this.#note(name, component, index, isRequired);
    const given = member("values", name);
    if (isRequired || input.value === undefined) return given;
    if (input.value === null) return `${given} ?? null`;
    const literal = this.#literals.of(component, parameter, input);
    if (parameter.descriptor.absent) return `${given} === undefined ? ${literal} : ${given}`;
    return `${given} ?? ${literal.endsWith(" as never") ? `(${literal})` : literal}`;
  }

  /** What stands in for a maker's argument that is left out. A value of the deployment does, even if it is not set here. */
  fallbackOf(component: Component, index: number, { fallback }: ArgumentInput): Input | undefined {
    const parameter = component.producer!.parameters[index];
    const isUnset =
      !fallback && parameter.descriptor.role === "param" && this.#entriesOf(component, parameter).length > 0;
    return isUnset ? FAILED : fallback;
  }

  /** The indices of the maker's arguments that the component cannot do without. */
  requiredArguments(component: Component): number[] {
    return component.inputs.flatMap((input, at) =>
      input.kind === "argument" && !this.fallbackOf(component, at, input) ? input.index : [],
    );
  }

  /** Refuses what chooses a class or a component, and is known only where the app runs. */
  checkChoices(): void {
    const { settings, plan } = this.#inspection;
    const references = new Set<unknown>();
    for (const component of plan.components) {
      for (const parameter of component.producer?.parameters ?? [])
        if (parameter.descriptor.role === "param")
          for (const entry of this.#entriesOf(component, parameter)) this.#taken.add(entry);
        else references.add(settingFor(component, parameter, plan.shared));
    }
    for (const entry of settings) {
      const isUsedOtherwise = references.has(entry) || (plan.used.has(entry) && !this.#taken.has(entry));
      const isChoice = isDeclaration(entry) || entry.namesComponent || /^\s*off:/i.test(entry.value) || isUsedOtherwise;
      if (!isChoice || !this.#isOfDeployment(entry)) continue;
      this.#file.refuse(
        "it chooses a class or a component, and comes from the environment, a placeholder or a folder",
        "Write the choice in a file, and wire once for each.",
        { property: entry.key, origin: entry.origin },
      );
    }
  }

  /** The declaration of the type `Values`. */
  declaration(): string {
    const fields = [...this.#keys].map(([name, { types, isRequired }]) => {
      const type = [...types].join(" & ");
      if (!isRequired) return `readonly ${quote(name)}?: ${type} | undefined;`;
      return `readonly ${quote(name)}: ${/^\w+$/.test(type) ? type : `NonNullable<${type}>`};`;
    });
    return `export interface Values ${block(fields)}`;
  }

  /** The first parameter of `wire`. */
  signature(): string {
    const keys = [...this.#keys.values()];
    if (!keys.length) return "_values?: Record<string, never>";
    return `values: Values${keys.some(({ isRequired }) => isRequired) ? "" : " = {}"}`;
  }

  /** The statement that checks the values. */
  check(): string {
    const keys = [...this.#keys];
    const kinds = braces(keys.map(([name, { kind }]) => `${quote(name)}: ${quote(kind)}`));
    const required = keys.filter(([, { isRequired }]) => isRequired).map(([name]) => quote(name));
    return `values = ${call(this.#file.helper("readValues"), ["values", kinds, ...(required.length ? [array(required)] : [])])};`;
  }

  #entriesOf(component: Component, parameter: Parameter): Entry[] {
    const { shared, converters } = this.#inspection.plan;
    const setting = settingFor(component, parameter, shared);
    const subKeys = takesSubKeys(parameter, converters) ? subKeysFor(component, parameter, shared).values() : [];
    return [...(setting ? [setting] : []), ...subKeys] as Entry[];
  }

  /** Whether the entry may be another on the next machine. A placeholder that is not set here has not been filled in. */
  #isOfDeployment({ source: { format }, placeholders, isVerbatim, value }: Entry): boolean {
    const isUnfilled = !!this.#inspection.options.placeholders && !isVerbatim && value.includes("${");
    return format === "environment" || format === "folder" || !!placeholders?.length || isUnfilled;
  }

  /** Whether the parameter has a value that must stay out of the file. */
  #isWithheld(component: Component, parameter: Parameter, name: string): boolean {
    const entries = this.#entriesOf(component, parameter);
    for (const entry of entries) this.#taken.add(entry);
    const fallback = parameter.descriptor.default;
    if (!entries.length) return fallback !== undefined && (holdsSecretType(parameter.type) || isSecret(name, fallback));
    // A `.env` file stands for the environment, and is seldom committed.
    const isLocal = (entry: Entry): boolean => entry.source.format === "env" || this.#isOfDeployment(entry);
    return holdsSecretType(parameter.type) || entries.some((entry) => holdsSecret(entry) || isLocal(entry));
  }

  #note(name: string, component: Component, index: number, isRequired: boolean): void {
    const { type, descriptor } = component.producer!.parameters[index];
    const kind = KINDS.get(type.id) ?? "any";
    const key = this.#keys.get(name) ?? { types: new Set(), kind, isRequired };
    const isSimple = kind !== "any" && descriptor.absent !== "null";
    key.types.add(isSimple ? kind.replace("integer", "number") : this.#typeOfParameter(component, index));
    key.isRequired ||= isRequired;
    if (key.kind !== kind) key.kind = "any";
    this.#keys.set(name, key);
  }

  /** It is taken from the signature, so that no type has to be found and imported. */
  #typeOfParameter(component: Component, index: number): string {
    const { class: target, method, parameters, grouping, isFunction } = component.producer!;
    const { setter, descriptor } = parameters[index];
    const name = this.#file.valueOf(target, { component });
    const callee = isFunction || method === undefined ? `typeof ${name}` : `(typeof ${name})[${quote(method)}]`;
    if (setter !== undefined) return `Parameters<ReturnType<${callee}>[${quote(setter)}]>[0]`;
    const list =
      method === undefined
        ? `ConstructorParameters<${callee}${this.#file.typeArgumentsOf(target, component.type)}>`
        : `Parameters<${callee}>`;
    const position = grouping?.findIndex((entry) => [entry].flat().includes(descriptor)) ?? index;
    if (descriptor.member === undefined) return `${list}[${position}]`;
    return `NonNullable<${list}[${position}]>[${quote(descriptor.member)}]`;
  }
}
