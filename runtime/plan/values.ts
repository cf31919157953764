import { Unconvertible, collectionOf, convert, isKeyed, splitPairs, type Converters } from "../config/conversion.js";
import { isHidden, showValue } from "../config/secrets.js";
import type { Setting } from "../config/settings.js";
import type { SettingTable } from "../config/table.js";
import { InvalidParamValueError, MissingRequiredParamError, type Place } from "../errors.js";
import type { Parameter } from "../types/class-model.js";
import { showType, type Type } from "../types/type.js";
import { absentInput, placeOf, settingFor, sharedKeysFor, valueInput, type Draft } from "./draft.js";
import type { Component, Input } from "./steps.js";

/** Converts one piece of a parameter's value. `subKey` says which entry of a map's text it is. */
type Reader = (type: Type, value: unknown, from: Setting | undefined, subKey?: string) => unknown;

type SubKeys = ReadonlyMap<string, Setting>;

/** Slips that make text look like a value without being one. */
const SLIPS: readonly [RegExp, string][] = [
  [/^["'“‘]/, "Quotes are part of a value: remove them. "],
  [/\s(#|!|;|\/\/)/, "A comment needs a line of its own. "],
  [/^[+-]?[\d.]+,\d/, "Use a point for decimals, and no separator for thousands. "],
];

function invalidValue(reason: Unconvertible, place: Place): InvalidParamValueError {
  const { text, type, thrown } = reason;
  const hidden = isHidden(text, place);
  return new InvalidParamValueError(
    `${showValue(text, place)} cannot be converted to ${showType(type)}`,
    (SLIPS.find(([slip]) => slip.test(text))?.[1] ?? "") + (hidden ? reason.remedy : reason.explain()),
    hidden || thrown === undefined ? place : { ...place, cause: thrown },
  );
}

function missingValue(component: Component, parameter: Parameter): MissingRequiredParamError {
  const place = placeOf(component, parameter);
  return new MissingRequiredParamError(
    `a value of type ${showType(parameter.type)} is required`,
    `Set "${place.property}", or give the parameter a @Default.`,
    place,
  );
}

export function takesSubKeys({ descriptor, type }: Parameter, converters: Converters): boolean {
  return descriptor.role === "param" && isKeyed(type) && !converters.has(type.key);
}

/** The properties below a map parameter. They come from the closest place that sets the map at all. */
export function subKeysFor(component: Component, parameter: Parameter, shared: SettingTable): SubKeys {
  const below = (table: SettingTable | undefined, key: string): SubKeys | undefined =>
    table && (table.subKeysOf(key).size || table.get(key)) ? table.subKeysOf(key) : undefined;
  const [closest] = sharedKeysFor(component, parameter);
  return below(component.settings, parameter.key) ?? below(shared, closest) ?? shared.subKeysOf(parameter.key);
}

/** A reader that notes each fault as an issue, and goes on. */
function readerFor(component: Component, parameter: Parameter, draft: Draft): Reader {
  // A place is made once for each setting: that reads the whole text, and a map may have a fault on each line.
  let places: Map<Setting | undefined, Place> | undefined;
  return (type, value, from, subKey) => {
    const items = from?.kind === "property" && value === from.value ? from.items : undefined;
    try {
      return typeof value === "string" ? convert(type, value, draft.rules.converters, items) : value;
    } catch (error) {
      if (!(error instanceof Unconvertible)) return draft.fail(error);
      places ??= new Map();
      const place = places.get(from) ?? placeOf(component, parameter, from);
      places.set(from, place);
      const showsSubKey = subKey !== undefined && !isHidden("", place);
      return draft.fail(
        invalidValue(error, showsSubKey ? { ...place, property: `${place.property}.${subKey}` } : place),
      );
    }
  };
}

function readMap(
  type: Type,
  pairs: readonly [string, string][],
  setting: Setting | undefined,
  subKeys: SubKeys,
  read: Reader,
): unknown {
  const [keyType, valueType] = type.args;
  const entries = new Map<unknown, unknown>();
  for (const [key, text] of pairs) entries.set(read(keyType, key, setting), read(valueType, text, setting, key));
  for (const [key, entry] of subKeys) entries.set(read(keyType, key, entry), read(valueType, entry.value, entry));
  return collectionOf(type) === "Map" ? entries : Object.fromEntries(entries);
}

/** The input of a `@Param`. */
export function planValue(component: Component, parameter: Parameter, draft: Draft): Input {
  const { type, descriptor } = parameter;
  const { shared } = draft.registry;
  const setting = settingFor(component, parameter, shared);
  // What `comp` set is for a `@Component`, and is reported as taken by none.
  if (setting?.kind === "comp") return absentInput(parameter);
  if (setting) draft.used.add(setting);
  const given = setting ? setting.value : descriptor.default;
  const isReady = setting && typeof given !== "string";
  const isMap = !isReady && takesSubKeys(parameter, draft.rules.converters);
  const subKeys = isMap ? subKeysFor(component, parameter, shared) : undefined;
  if (given === undefined && !subKeys?.size)
    return descriptor.absent ? absentInput(parameter) : draft.fail(missingValue(component, parameter));

  const read = readerFor(component, parameter, draft);
  if (!subKeys) return valueInput(read(type, given, setting));

  for (const entry of subKeys.values()) draft.used.add(entry);
  // Sub-keys go over the lines of a property, and in place of those of a `@Default`.
  const pairs = splitPairs(setting || !subKeys.size ? (given as string) : "");
  if (!pairs) {
    const place = placeOf(component, parameter, setting);
    draft.fail(new InvalidParamValueError('a line has no "="', "Write key=value lines, or use sub-keys.", place));
  }
  return valueInput(readMap(type, pairs ?? [], setting, subKeys, read));
}
