import type { Parameter } from "../types/class-model.js";
import { Unconvertible, collectionOf, convert, isKeyed, splitPairs, type Converters } from "../config/conversion.js";
import { InvalidParamValueError, MissingRequiredParamError, type Place } from "../errors.js";
import { absentValue, placeOf, settingFor, type Planning } from "./draft.js";
import type { Component } from "./registry.js";
import { isHidden, showValue, type Setting, type Settings } from "../config/settings.js";
import { showType, type Type } from "../types/type.js";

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

function subKeysIn(settings: Settings | undefined, key: string): [string, Setting][] {
  const depth = key.split(".").length;
  return [...(settings ?? [])]
    .filter(([candidate]) => candidate.startsWith(`${key}.`))
    .map(([candidate, setting]) => [
      setting.key
        .split(".")
        .slice(depth - candidate.split(".").length)
        .join("."),
      setting,
    ]);
}

/** The properties below a map parameter, as `alpha` for `quota.limits.alpha`: the component's own, or else shared ones. */
export function subKeysFor(component: Component, { key }: Parameter, planning: Planning): [string, Setting][] {
  const own = subKeysIn(component.settings, key);
  if (own.length || component.settings?.has(key)) return own;
  const { sharedSubKeys, registry } = planning;
  for (const prefix of component.named ? [key] : [`${component.name.toLowerCase()}.${key}`, key]) {
    if (!sharedSubKeys.has(prefix)) sharedSubKeys.set(prefix, subKeysIn(registry.shared, prefix));
    if (sharedSubKeys.get(prefix)!.length || registry.shared.has(prefix)) return sharedSubKeys.get(prefix)!;
  }
  return [];
}

export function takesSubKeys({ descriptor, type }: Parameter, converters: Converters): boolean {
  return descriptor.role === "param" && isKeyed(type) && !converters.has(type.key);
}

/** The value of a `@Param`. A problem goes to the plan's issues. */
export function planValue(component: Component, parameter: Parameter, planning: Planning): unknown {
  const { type, descriptor } = parameter;
  const { issues, used, converters } = planning;
  const setting = settingFor(component, parameter, planning.registry);
  // What `comp` set is for a `@Component`, and is reported as taken by none.
  if (setting?.ifUnused === "missing") return undefined;
  if (setting) used.add(setting);
  const given = setting ? setting.value : descriptor.default;
  if (setting && typeof given !== "string") return given;

  // Made once: it reads the whole text, and a map may have a fault on each line.
  let ownPlace: Place | undefined;
  const read = (as: Type, value: unknown, from?: Setting, suffix: string = ""): unknown => {
    try {
      return typeof value === "string"
        ? convert(as, value, converters, value === from?.value ? from.items : undefined)
        : value;
    } catch (error) {
      const place =
        from === setting ? (ownPlace ??= placeOf(component, parameter, from)) : placeOf(component, parameter, from);
      issues.push(
        error instanceof Unconvertible
          ? invalidValue(error, { ...place, property: place.property + (isHidden("", place) ? "" : suffix) })
          : error,
      );
      return undefined;
    }
  };

  const subKeys = takesSubKeys(parameter, converters) ? subKeysFor(component, parameter, planning) : undefined;
  if (given === undefined && !subKeys?.length) {
    if (!descriptor.absent) {
      const place = placeOf(component, parameter);
      issues.push(
        new MissingRequiredParamError(
          `a value of type ${showType(type)} is required`,
          `Set "${place.property}", or give the parameter a @Default.`,
          place,
        ),
      );
    }
    return absentValue(parameter);
  }
  if (!subKeys) return read(type, given, setting);

  const [keyType, valueType] = type.args;
  const pairs = splitPairs(((setting || !subKeys.length) && (given as string)) || "");
  if (!pairs) {
    issues.push(
      new InvalidParamValueError(
        'a line has no "="',
        "Write key=value lines, or use sub-keys.",
        placeOf(component, parameter, setting),
      ),
    );
  }
  const entries = new Map(
    pairs?.map(([key, text]) => [read(keyType, key, setting), read(valueType, text, setting, `.${key}`)]),
  );
  for (const [key, entry] of subKeys) {
    used.add(entry);
    entries.set(read(keyType, key, entry), read(valueType, entry.value, entry));
  }
  return collectionOf(type) === "Map" ? entries : Object.fromEntries(entries);
}
