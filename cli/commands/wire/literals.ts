import { convert, type Converters } from "../../../runtime/config/conversion.js";
import { OWN } from "../../../runtime/descriptor.js";
import type { Place } from "../../../runtime/errors.js";
import { emptySystem } from "../../../runtime/node/dry-run.js";
import { Draft, placeOf, settingFor } from "../../../runtime/plan/draft.js";
import { Registry } from "../../../runtime/plan/registry.js";
import type { Component, Plan, ValueInput } from "../../../runtime/plan/steps.js";
import { planValue } from "../../../runtime/plan/values.js";
import type { Parameter } from "../../../runtime/types/class-model.js";
import { factOf, linkedClass, literalOf, showType, type Type } from "../../../runtime/types/type.js";
import type { WiringFile } from "./file.js";
import { array, braces, call, keyOf, member, quote } from "./syntax.js";

/** Stands in a converted value for a piece that is made by code. */
class Code {
  constructor(readonly text: string) {}
}

/** Types whose values pass the type checker as they are written. An enum or a brand does not. */
const PLAIN = new RegExp(
  `^(string|number|bigint|boolean|\\||(Readonly)?(Array|Set|Map)|Iterable|Record|${OWN}(Int|Secret))$`,
);

/** Made anew from their text. A date without an offset is in the zone of the machine that runs, as in a System. */
const FROM_TEXT = /^(URL|RegExp|Date)$/;

/** The compiler infers no union for the entries of a map. */
const LOOSE_MAP = "new Map<any, any>";

function typesIn(type: Type): Type[] {
  return [type, ...type.args.flatMap(typesIn)];
}

function isData(value: object): boolean {
  const fields = Object.getOwnPropertyDescriptors(value) as Record<PropertyKey, PropertyDescriptor>;
  const isPlain = (key: PropertyKey): boolean =>
    typeof key === "string" && !!fields[key].enumerable && !!fields[key].writable;
  const keys = Reflect.ownKeys(value).filter((key) => !(Array.isArray(value) && key === "length"));
  const count = Array.isArray(value) ? value.length : value instanceof Set || value instanceof Map ? 0 : keys.length;
  return Object.isExtensible(value) && keys.length === count && keys.every(isPlain);
}

/** The code that makes an equal value, if it is primitive or plain data in which no object occurs twice. */
function codeOf(value: unknown, newMap: string = LOOSE_MAP, seen: Set<unknown> = new Set()): string | undefined {
  if (value instanceof Code) return value.text;
  if (typeof value === "string") return quote(value);
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "symbol" || typeof value === "function") return undefined;
  if (typeof value !== "object" || !value) return Object.is(value, -0) ? "-0" : String(value);
  if (seen.has(value) || !isData(value)) return undefined;
  seen.add(value);
  const each = (items: Iterable<unknown>, join: (pieces: string[]) => string): string | undefined => {
    const pieces = [...items].map((item) => codeOf(item, newMap, seen));
    return pieces.includes(undefined) ? undefined : join(pieces as string[]);
  };
  switch (Object.getPrototypeOf(value)) {
    case Array.prototype:
      return each(value as unknown[], array);
    case Set.prototype:
      return each(value as Set<unknown>, (pieces) => call("new Set", [array(pieces)]));
    case Map.prototype:
      return each(value as Map<unknown, unknown>, (pieces) => call(newMap, [array(pieces)]));
    case Object.prototype:
      return each(Object.values(value), (pieces) =>
        braces(Object.keys(value).map((key, index) => `${keyOf(key)}: ${pieces[index]}`)),
      );
  }
  return undefined;
}

/** Writes the values of parameters as code. */
export class Literals {
  readonly #file: WiringFile;
  readonly #plan: Plan;

  constructor(file: WiringFile, plan: Plan) {
    this.#file = file;
    this.#plan = plan;
  }

  /** The value of a `@Param`, converted as the plan did, but with code in place of each object of a class. */
  of(component: Component, parameter: Parameter, { value }: ValueInput): string {
    const { converters, shared } = this.#plan;
    const place = placeOf(component, parameter, settingFor(component, parameter, shared));
    const types = typesIn(parameter.type);
    const coded = types.filter((type) => converters.has(type.key) || FROM_TEXT.test(type.id) || factOf(type)?.parse);
    if (coded.length) value = this.#convertAgain(component, parameter, coded, place);
    const isPlain = (type: Type): boolean =>
      !converters.has(type.key) && (coded.includes(type) || PLAIN.test(type.id) || literalOf(type) !== undefined);
    const code = codeOf(value, types.some(({ id }) => id === "|") ? LOOSE_MAP : "new Map")!;
    return types.every(isPlain) ? code : `${code} as never`;
  }

  #convertAgain(component: Component, parameter: Parameter, coded: readonly Type[], place: Place): unknown {
    const converters: Converters = new Map(coded.map((type) => [type.key, (text) => this.#pieceOf(type, text, place)]));
    const known = emptySystem({});
    const registry = new Registry(undefined, this.#plan.shared);
    const draft = new Draft({ ...known, registry, rules: { ...known.rules, converters } });
    return (planValue(component, parameter, draft) as ValueInput).value;
  }

  /** It throws if the type does not take the text, so that a union goes on to its next member. */
  #pieceOf(type: Type, text: string, place: Place): unknown {
    const { converters } = this.#plan;
    const value = convert(type, text, converters);
    if (converters.has(type.key)) return this.#converted(type, value, convert(type, text, converters), place);
    if (FROM_TEXT.test(type.id)) return new Code(`new ${type.id}(${quote(text)})`);
    // It may be the key of a record.
    if (typeof value === "string") return value;
    const parse = factOf(type)!.parse!;
    const target = this.#file.valueOf(linkedClass(type)!, place);
    // The text was accepted just now, whatever the method's return type allows for.
    return new Code(parse === true ? `new ${target}(${quote(text)})` : `${member(target, parse)}(${quote(text)})!`);
  }

  /** A converter cannot be called without the transformer, so that its result has to be written out. */
  #converted(type: Type, value: unknown, again: unknown, place: Place): unknown {
    const isObject = Object(value) === value;
    const code = codeOf(value);
    if (code !== undefined && code === codeOf(again) && !(isObject && value === again))
      return isObject ? new Code(code) : value;
    const problem = `the converter of ${showType(type)} gives what cannot be written as code: it is not new, plain data`;
    const remedy =
      "Take the property out of the sources and give the value to wire(), or let the class parse its text.";
    return new Code(this.#file.refuse(problem, remedy, place));
  }
}
