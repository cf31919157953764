import { Unconvertible, collectionOf, convert, isKeyed, splitPairs, type Converters } from "../config/conversion.js";
import { fitValue } from "../config/ready-values.js";
import { isHidden, showValue } from "../config/secrets.js";
import type { Setting } from "../config/settings.js";
import type { SettingTable } from "../config/table.js";
import { InvalidParamValueError, MissingRequiredParamError, type Place } from "../errors.js";
import { isDisposable } from "../lifecycle/disposal.js";
import type { Parameter } from "../types/class-model.js";
import { matches } from "../types/matching.js";
import { showType, type Type } from "../types/type.js";
import { absentInput, placeOf, settingFor, sharedKeysFor, valueInput, type Draft } from "./draft.js";
import { checkClass } from "./given-objects.js";
import { namesakeOf } from "./namesakes.js";
import type { Component, Input, ValueInput } from "./steps.js";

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
    component.status === "made"
      ? `Give the maker an argument "${parameter.descriptor.key}", or set "${place.property}" for all its calls.`
      : `Set "${place.property}", or give the parameter a ${parameter.descriptor.member ? "default" : "@Default"}.`,
    place,
  );
}

/** The input of a `@Param` that has no value. Another container would give a member the component of its name. */
function unsetInput(component: Component, parameter: Parameter, draft: Draft): Input {
  const { absent } = parameter.descriptor;
  const namesake = namesakeOf(parameter, draft.registry);
  if (namesake && (namesake.status === "added" || matches(namesake.type, parameter.type))) {
    const error = new MissingRequiredParamError(
      `it is a Param, and does not get the component "${namesake.name}"`,
      "Set it as a property, or make its type a Component<…>.",
      placeOf(component, parameter),
    );
    if (!absent) return draft.fail(error);
    draft.warnings.push(error);
  }
  return absent ? absentInput(parameter) : draft.fail(missingValue(component, parameter));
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

function readPiece(type: Type, value: unknown, from: Setting | undefined, converters: Converters): unknown {
  if (typeof value !== "string") return fitValue(type, value, converters);
  return convert(type, value, converters, from?.kind === "property" && value === from.value ? from.items : undefined);
}

/** The input of what `make` reads. An object can be read again: that went well once, and needs no draft to report to. */
function repeatable(make: (read: Reader) => unknown, read: Reader, converters: Converters): ValueInput {
  const value = make(read);
  if (Object(value) !== value) return valueInput(value);
  return valueInput(value, () => make((type, piece, from) => readPiece(type, piece, from, converters)));
}

/** A reader that notes each fault as an issue, and goes on. */
function readerFor(component: Component, parameter: Parameter, draft: Draft): Reader {
  // A place is made once for each setting: that reads the whole text, and a map may have a fault on each line.
  let places: Map<Setting | undefined, Place> | undefined;
  return (type, value, from, subKey) => {
    try {
      const result = readPiece(type, value, from, draft.rules.converters);
      if (value && typeof value === "object") checkClass(value, type, placeOf(component, parameter, from), draft);
      return result;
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
  const { converters } = draft.rules;
  const setting = settingFor(component, parameter, shared);
  // What `comp` set is for a `@Component`, and is reported as taken by none.
  if (setting?.kind === "comp") return absentInput(parameter);
  if (setting) draft.used.add(setting);
  const given = setting ? setting.value : descriptor.default;
  if (given === null && !descriptor.absent) return draft.fail(missingValue(component, parameter));
  const isReady = setting && typeof given !== "string";
  const isMap = !isReady && takesSubKeys(parameter, converters);
  const subKeys = isMap ? subKeysFor(component, parameter, shared) : undefined;
  if (given === undefined && !subKeys?.size) return unsetInput(component, parameter, draft);

  const reader = readerFor(component, parameter, draft);
  if (Object(given) === given) {
    draft.borrowed.push(given);
    return valueInput(reader(type, given, setting));
  }
  if (!subKeys) {
    const input = repeatable((read) => read(type, given, setting), reader, converters);
    // A conversion may give an object that others have too, and a factory may pass that on.
    if (input.again && isDisposable(input.value)) draft.borrowed.push(input.value);
    return input;
  }

  for (const entry of subKeys.values()) draft.used.add(entry);
  // Sub-keys go over the lines of a property, and in place of those of a `@Default`.
  const pairs = splitPairs(setting || !subKeys.size ? (given as string) : "");
  if (!pairs) {
    const place = placeOf(component, parameter, setting);
    draft.fail(new InvalidParamValueError('a line has no "="', "Write key=value lines, or use sub-keys.", place));
  }
  return repeatable((read) => readMap(type, pairs ?? [], setting, subKeys, read), reader, converters);
}
