import { collectionOf, convert, isKeyed, type Converters } from "../../../runtime/config/conversion.js";
import { isSecret } from "../../../runtime/config/secrets.js";
import { isSecretParameter } from "../../../runtime/node/known-keys.js";
import { memberTypeOf } from "../../../runtime/plan/collections.js";
import type { Parameter } from "../../../runtime/types/class-model.js";
import { factOf, literalOf, showType, supertypesOf, type Type } from "../../../runtime/types/type.js";

export type Schema = Readonly<Record<string, unknown>>;

/** What a parameter's schema depends on, beside its type. */
export interface Context {
  readonly converters: Converters;
  readonly hasPlaceholders: boolean;
  /** The names of the components that a parameter of the type can be given. */
  namesOf(type: Type): string[];
}

export const NULL: Schema = { type: "null" };

/** YAML's `1.10` and `no` are a number and a boolean to an editor, and text to a parameter. */
const SCALARS: readonly Schema[] = [{ type: "string" }, { type: "number" }, { type: "boolean" }];

export function text(pattern: string): Schema {
  return { type: "string", pattern };
}

/** A pattern for the words in any case. JSON Schema has no flag for that. */
function anyCase(words: readonly string[]): Schema {
  const spell = (character: string): string =>
    /[a-z]/i.test(character)
      ? `[${character.toLowerCase()}${character.toUpperCase()}]`
      : character.replace(/[\\^$.*+?()[\]{}|/]/, "\\$&");
  return text(`^\\s*(${words.map((word) => [...word].map(spell).join("")).join("|")})\\s*$`);
}

const WHOLE = [{ type: "integer" }, text("^\\s*[+-]?\\d+\\s*$")];

const PRIMITIVES: Readonly<Record<string, readonly Schema[]>> = {
  "pixie-ts#Int": WHOLE,
  bigint: WHOLE,
  number: [{ type: "number" }, text("^\\s*[+-]?(\\d+(\\.\\d*)?|\\.\\d+)([eE][+-]?\\d+)?\\s*$")],
  boolean: [{ type: "boolean" }, { enum: [0, 1] }, anyCase(["true", "false", "yes", "no", "on", "off", "1", "0"])],
};

function choicesOf(type: Type): [name: string, value: unknown][] | undefined {
  const literal = literalOf(type);
  if (literal === undefined) return factOf(type)?.choices;
  return [[String(literal), typeof literal === "bigint" ? Number(literal) : literal]];
}

/** The ways to write one value of the type. */
function formsOf(type: Type, context: Context): readonly Schema[] {
  if (context.converters.has(type.key)) return SCALARS;
  const members = type.id === "|" ? type.args : [type];
  const choices = members.flatMap((member) => choicesOf(member) ?? []);
  if (choices.length || type.id === "|") {
    const spellings = [...new Set(choices.flat())];
    const named = choices.length ? [{ enum: spellings }, anyCase([...new Set(spellings.map(String))])] : [];
    return [...named, ...members.filter((member) => !choicesOf(member)).flatMap((member) => formsOf(member, context))];
  }
  if (isKeyed(type))
    return [{ type: "string" }, { type: "object", additionalProperties: valueSchema(type.args[1], context) }];
  if (collectionOf(type)) {
    const items = withPlaceholders(formsOf(type.args[0], context), context);
    // One item may stand alone, and text holds any number of them.
    return [{ type: "array", items: { anyOf: items } }, { type: "string" }, ...items];
  }
  const primitive = Object.keys(PRIMITIVES).find((id) => supertypesOf(type).some((each) => each.id === id));
  return primitive ? PRIMITIVES[primitive] : SCALARS;
}

function withPlaceholders(forms: readonly Schema[], { hasPlaceholders }: Context): readonly Schema[] {
  return hasPlaceholders ? [...forms, text("\\$\\{")] : forms;
}

/** The value of one entry of a map. */
export function valueSchema(type: Type, context: Context): Schema {
  // An object spells a key that has dots.
  const deeper = { type: "object" };
  return { anyOf: [...withPlaceholders(formsOf(type, context), context), deeper, NULL] };
}

function referenceForms(type: Type, context: Context): readonly Schema[] {
  const memberType = memberTypeOf(type);
  const names = context.namesOf(memberType ?? type).map((name) => `@${name}`);
  // The names are offered. Any other is let through, since another source may declare it.
  const one = [...(names.length ? [{ enum: names }] : []), text("^\\s*@")];
  return memberType
    ? [{ type: "array", items: { anyOf: withPlaceholders(one, context) } }, ...one, { const: "" }]
    : one;
}

export function formsOfParameter({ descriptor, type }: Parameter, context: Context): readonly Schema[] {
  return withPlaceholders(
    descriptor.role === "param" ? formsOf(type, context) : referenceForms(type, context),
    context,
  );
}

/** The parameter's type, and its `@Default` unless that is secret. */
export function notesOn(key: string, parameter: Parameter, { converters }: Context): Schema {
  const { descriptor, type } = parameter;
  const description = showType(type);
  const fallback = descriptor.default;
  if (fallback === undefined || isSecretParameter(parameter) || isSecret(key, fallback)) return { description };
  const isPlain =
    descriptor.role === "param" && /^(number|boolean|pixie-ts#Int)$/.test(type.id) && !converters.has(type.key);
  return { description, default: isPlain ? convert(type, fallback, converters) : fallback };
}
